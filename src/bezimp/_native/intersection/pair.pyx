"""Intersection of one pair of curves: in doubles, in double-doubles, and then with exact arithmetic."""

from ..curves.control_points cimport check_points, default_tol, has_one_signed_weights
from ..curves.parametrization cimport Parametrization, parametrize, reduce_terms
from ..runtime.arena cimport Mark, attempt, fail, release
from ..runtime.externs cimport OK, OUT_OF_RANGE, SINGLE_POINT, Hit, is_unset
from .double_doubles.contacts cimport settle_all
from .double_doubles.cover cimport Cover, find_cells, open_cover
from .doubles.subdivision cimport intersect_in_doubles
from .exact.substitution cimport ExactPair, exact_pair, joint_multiplicity, rounded_intersections
from .piecewise cimport Piecewise, add_results, joined_results, open_piecewise
from .tolerant.components cimport intersect_within


cdef void check_exactly(Arena *arena, void *given) noexcept nogil:
    cdef Parametrization curve = parametrize(arena, <const CurveInput *>given)
    reduce_terms(arena, &curve)


cdef int curve_status(Arena *arena, const CurveInput *given) noexcept nogil:
    """OK, or why this is no curve."""
    if given.lossless:
        return check_points(given)
    if given.points and has_one_signed_weights(given) and check_points(given) == OK:
        return OK
    cdef Mark mark = arena.top
    cdef int status = attempt(arena, check_exactly, <void *>given)
    if status != OK and status != SINGLE_POINT:
        fail(arena, status)
    release(arena, mark)
    return status


cdef void require_curve(Arena *arena, const CurveInput *given) noexcept nogil:
    cdef int status = curve_status(arena, given)
    if status != OK:
        fail(arena, status)


cdef double pair_tol(Arena *arena, const CurveInput *a, const CurveInput *b, double tol) noexcept nogil:
    """In the default, each curve brings its own rounding."""
    if tol == 0 or (is_unset(tol) and a.exact and b.exact):
        return 0
    if not (a.points and b.points):
        fail(arena, OUT_OF_RANGE)
    return tol if tol > 0 else default_tol(a) + default_tol(b)


cdef Intersections intersect_past_filter(Arena *arena, const CurveInput *a, const CurveInput *b,
                                         double tol) noexcept nogil:
    cdef Intersections found
    cdef Cover cover
    if a.points and b.points:
        open_cover(arena, &cover, a, b, tol, False)
        if find_cells(&cover, False) and settle_all(&cover, &found):
            return found
        if not cover.pair.literal:
            return intersect_within(&cover)
    cdef ExactPair pair = exact_pair(arena, a, b)
    return rounded_intersections(arena, &pair)


cdef inline Intersections completed(Arena *arena, const CurveInput *a, const CurveInput *b, Intersections found,
                                    int unwanted) noexcept nogil:
    """Without the unwanted joints, and with the multiplicities of the others."""
    cdef Hit hit
    cdef int kept = 0, k
    for k in range(found.hit_count):
        hit = found.hits[k]
        if (unwanted & A_THEN_B and hit.s == 1 and hit.t == 0) or (unwanted & B_THEN_A and hit.s == 0 and hit.t == 1):
            continue
        if hit.multiplicity == 0:
            hit.multiplicity = joint_multiplicity(arena, a, <int>hit.s, b, <int>hit.t)
        found.hits[kept] = hit
        kept += 1
    found.hit_count = kept
    return found


cdef Intersections intersect_pieces(Arena *arena, const CurveInput *a, const CurveInput *b, double tol) noexcept nogil:
    """For two even pieces."""
    cdef Intersections found = Intersections(0, 0, NULL, NULL)
    if not intersect_in_doubles(arena, a, b, tol, &found):
        found = intersect_past_filter(arena, a, b, tol)
    return completed(arena, a, b, found, 0)


cdef Intersections intersect_curves(Arena *arena, const CurveInput *a, const CurveInput *b, double tol,
                                    int unwanted) noexcept nogil:
    """For two valid curves."""
    cdef Intersections found = Intersections(0, 0, NULL, NULL)
    cdef Piecewise parts
    cdef int i, j
    tol = pair_tol(arena, a, b, tol)
    if intersect_in_doubles(arena, a, b, tol, &found):
        return completed(arena, a, b, found, unwanted)
    if not open_piecewise(arena, &parts, a, b, tol, False):
        return completed(arena, a, b, intersect_past_filter(arena, a, b, tol), unwanted)
    for i in range(parts.pieces[0].count):
        for j in range(parts.pieces[1].count):
            add_results(&parts, i, j, intersect_pieces(arena, &parts.pieces[0].items[i].curve,
                                                       &parts.pieces[1].items[j].curve, tol))
    return completed(arena, a, b, joined_results(&parts), unwanted)


cdef void run_one_pair(Arena *arena, void *one_pair) noexcept nogil:
    cdef OnePair *job = <OnePair *>one_pair
    require_curve(arena, &job.a)
    require_curve(arena, &job.b)
    job.found = intersect_curves(arena, &job.a, &job.b, job.tol, 0)
