"""Where a curve meets itself: the half of its intersection with itself that has s < t. And its cusps."""

from ..algebra.roots cimport Roots, approximate
from ..equations.algebraic_curve cimport AlgebraicCurve
from ..location.inversion cimport near_stationary_points
from ..location.projection cimport Feet
from ..runtime.arena cimport appended, doubles
from ..runtime.externs cimport Hit, Overlap
from .double_doubles.contacts cimport settle_all
from .double_doubles.cover cimport Cover, find_cells, open_cover
from .even_pieces cimport EvenPiece, whole_parameter
from .exact.substitution cimport ExactPair, exact_pair, rounded_intersections, stationary_points
from .pair cimport intersect_pieces, pair_tol, require_curve
from .piecewise cimport Piecewise, add_results, joined_results, open_piecewise
from .results cimport add_hit, add_overlap, strictly_inside
from .tolerant.components cimport intersect_within


cdef void exact_cusps(Arena *arena, const AlgebraicCurve *curve, SelfIntersections *result) noexcept nogil:
    cdef Roots roots = stationary_points(arena, curve)
    cdef int i
    result.cusp_count, result.cusps = roots.count, doubles(arena, roots.count)
    for i in range(roots.count):
        result.cusps[i] = strictly_inside(approximate(arena, roots.items + i))


cdef void near_cusps(Arena *arena, const CurveInput *given, double tol, SelfIntersections *result) noexcept nogil:
    cdef Feet stationary = near_stationary_points(arena, given, tol)
    cdef int i
    result.cusp_count, result.cusps = stationary.count, doubles(arena, stationary.count)
    for i in range(stationary.count):
        result.cusps[i] = stationary.items[i].t


cdef SelfIntersections intersect_as_given(Arena *arena, const CurveInput *given, double tol) noexcept nogil:
    cdef SelfIntersections result = SelfIntersections(Intersections(0, 0, NULL, NULL), 0, NULL)
    cdef Intersections whole
    cdef ExactPair pair
    cdef Cover cover
    if given.points:
        open_cover(arena, &cover, given, given, tol, True)
        if find_cells(&cover, True) and settle_all(&cover, &whole):
            return SelfIntersections(whole, 0, NULL)
    if tol and not cover.pair.literal:
        find_cells(&cover, False)
        whole = intersect_within(&cover)
        near_cusps(arena, given, tol, &result)
    else:
        pair = exact_pair(arena, given, given)
        pair.itself = True
        whole = rounded_intersections(arena, &pair)
        exact_cusps(arena, pair.curves, &result)
    cdef Hit hit
    cdef Overlap overlap
    for hit in whole.hits[:whole.hit_count]:
        if hit.s < hit.t:
            add_hit(arena, &result.found, hit)
    for overlap in whole.overlaps[:whole.overlap_count]:
        if overlap.s0 < overlap.t0:
            add_overlap(arena, &result.found, overlap)
    return result


cdef void add_cusp(Arena *arena, SelfIntersections *result, double t) noexcept nogil:
    result.cusps = <double *>appended(arena, result.cusps, &result.cusp_count, &t, sizeof(double))


cdef SelfIntersections self_intersect(Arena *arena, const CurveInput *given, double tol) noexcept nogil:
    cdef Piecewise parts
    require_curve(arena, given)
    tol = pair_tol(arena, given, given, tol)
    if not open_piecewise(arena, &parts, given, given, tol, True):
        return intersect_as_given(arena, given, tol)
    cdef SelfIntersections result = SelfIntersections(Intersections(0, 0, NULL, NULL), 0, NULL), own
    cdef const EvenPiece *pieces = parts.pieces[0].items
    cdef int i, j
    for i in range(parts.pieces[0].count):
        own = intersect_as_given(arena, &pieces[i].curve, tol)
        add_results(&parts, i, i, own.found)
        for j in range(own.cusp_count):
            add_cusp(arena, &result, whole_parameter(&parts.pieces[0], i, own.cusps[j]))
        if pieces[i].stops_at_end and i + 1 < parts.pieces[0].count:
            add_cusp(arena, &result, whole_parameter(&parts.pieces[0], i, 1))
        for j in range(i + 1, parts.pieces[0].count):
            add_results(&parts, i, j, intersect_pieces(arena, &pieces[i].curve, &pieces[j].curve, tol))
    result.found = joined_results(&parts)
    return result


cdef void run_one_curve(Arena *arena, void *one_curve) noexcept nogil:
    cdef OneCurve *job = <OneCurve *>one_curve
    job.result = self_intersect(arena, &job.given, job.tol)
