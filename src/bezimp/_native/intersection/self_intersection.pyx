"""Where a curve meets itself: the half of its intersection with itself that has s < t. And its cusps."""

from ..algebra.roots cimport Roots, approximate
from ..equations.algebraic_curve cimport AlgebraicCurve
from ..location.inversion cimport near_stationary_points
from ..location.projection cimport Feet
from ..runtime.arena cimport doubles
from ..runtime.externs cimport Hit, Overlap
from .exact.substitution cimport ExactPair, exact_pair, rounded_intersections, stationary_points
from .pair cimport pair_tol, require_curve
from .results cimport add_hit, add_overlap
from .tolerant.components cimport intersect_within
from .wide.contacts cimport settle_all
from .wide.cover cimport Cover, find_cells, open_cover


cdef void exact_cusps(Arena *arena, const AlgebraicCurve *curve, SelfIntersections *result) noexcept nogil:
    cdef Roots roots = stationary_points(arena, curve)
    cdef int i
    result.cusp_count, result.cusps = roots.count, doubles(arena, roots.count)
    for i in range(roots.count):
        result.cusps[i] = approximate(arena, roots.items + i)


cdef void near_cusps(Arena *arena, const CurveInput *given, double tol, SelfIntersections *result) noexcept nogil:
    cdef Feet stationary = near_stationary_points(arena, given, tol)
    cdef int i
    result.cusp_count, result.cusps = stationary.count, doubles(arena, stationary.count)
    for i in range(stationary.count):
        result.cusps[i] = stationary.items[i].t


cdef SelfIntersections self_intersect(Arena *arena, const CurveInput *given, double tol) noexcept nogil:
    cdef SelfIntersections result = SelfIntersections(Intersections(0, 0, NULL, NULL), 0, NULL)
    cdef Intersections whole
    cdef ExactPair pair
    cdef Cover cover
    require_curve(arena, given)
    tol = pair_tol(arena, given, given, tol)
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
