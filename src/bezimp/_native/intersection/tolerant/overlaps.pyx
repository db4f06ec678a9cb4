"""Overlaps within tol. One runs between two boundary pairs, at which a curve ends or turns back."""

from libc.math cimport fabs
from libc.stdlib cimport qsort

from ...runtime.arena cimport checkpoint, enlarge
from ..double_doubles.contacts cimport same_place
from ..results cimport add_overlap
from .connectivity cimport connected, is_between
from .near_pairs cimport (
    BOTH_ENDS, LITERAL, ONE_END, TURNING_POINT, Kind, NearPairs, add_near_pair, add_near_pairs_from, add_open_pair,
    contact_target, near_pair_at, reaches,
)


cdef struct OverlapCandidate:
    int start, end
    double length
    # A literal overlap, which needs no test.
    bint proven


cdef struct OverlapCandidates:
    NearPairs boundaries
    int count
    OverlapCandidate *items


cdef double special_parameter(const TolerantProblem *problem, int side, int index) noexcept nogil:
    """The two ends, then the turning points."""
    return index if index < 2 else problem.turning_points[side].items[index - 2].t


cdef void add_boundary_pairs(TolerantProblem *problem) noexcept nogil:
    """Pairs of special parameters come before feet, which are poorly determined beside a cusp."""
    cdef double s, t
    cdef Kind kind
    cdef int side, i, j
    for i in range(2 + problem.turning_points[0].count):
        for j in range(2 + problem.turning_points[1].count):
            s, t = special_parameter(problem, 0, i), special_parameter(problem, 1, j)
            if reaches(problem, 1, t, contact_target(problem, 0, s)):
                kind = BOTH_ENDS if max(i, j) < 2 else ONE_END if min(i, j) < 2 else TURNING_POINT
                add_open_pair(problem, near_pair_at(problem, s, t, kind, 0))
    for side in range(2):
        for i in range(2 + problem.turning_points[side].count):
            add_near_pairs_from(problem, side, special_parameter(problem, side, i), ONE_END if i < 2 else TURNING_POINT)


cdef int boundary_index(TolerantProblem *problem, NearPairs *boundaries, NearPair near) noexcept nogil:
    """The index of the boundary pair at this point. The first pair there becomes it."""
    cdef int i
    checkpoint(problem.arena)
    for i in range(boundaries.count):
        if same_place(problem.pair, boundaries.items[i].at, near.at):
            return i
    add_near_pair(problem.arena, boundaries, near)
    return boundaries.count - 1


cdef void add_candidate(TolerantProblem *problem, OverlapCandidates *candidates, int start, int end,
                        bint proven) noexcept nogil:
    cdef const double *first = candidates.boundaries.items[start].at
    cdef const double *last = candidates.boundaries.items[end].at
    cdef double in_s = last[0] - first[0], in_t = last[1] - first[1]
    cdef bint crosses = first[0] < first[1] and last[0] > last[1]
    if in_s > 0 and in_t != 0 and not (problem.pair.itself and crosses):
        candidates.items = <OverlapCandidate *>enlarge(problem.arena, candidates.items, candidates.count,
                                                       sizeof(OverlapCandidate))
        candidates.items[candidates.count] = OverlapCandidate(start, end, in_s + fabs(in_t), proven)
        candidates.count += 1


cdef int longest_first(const void *first, const void *second) noexcept nogil:
    """A total order, so that every C library sorts alike."""
    cdef const OverlapCandidate *a = <const OverlapCandidate *>first
    cdef const OverlapCandidate *b = <const OverlapCandidate *>second
    if a.length != b.length:
        return -1 if a.length > b.length else 1
    return (b.proven - a.proven) or (a.start - b.start) or (a.end - b.end)


cdef OverlapCandidates overlap_candidates(TolerantProblem *problem, Intersections literal) noexcept nogil:
    cdef OverlapCandidates candidates = OverlapCandidates(NearPairs(0, NULL), 0, NULL)
    cdef Overlap overlap
    cdef int kind, i, j
    for kind in range(<int>TURNING_POINT + 1):
        for i in range(problem.near_pairs.count):
            if <int>problem.near_pairs.items[i].kind == kind:
                boundary_index(problem, &candidates.boundaries, problem.near_pairs.items[i])
    for overlap in literal.overlaps[:literal.overlap_count]:
        i = boundary_index(problem, &candidates.boundaries, near_pair_at(problem, overlap.s0, overlap.t0, LITERAL, 1))
        j = boundary_index(problem, &candidates.boundaries, near_pair_at(problem, overlap.s1, overlap.t1, LITERAL, 1))
        add_candidate(problem, &candidates, i, j, True)
    for i in range(candidates.boundaries.count):
        for j in range(candidates.boundaries.count):
            add_candidate(problem, &candidates, i, j, False)
    if candidates.count:
        qsort(candidates.items, candidates.count, sizeof(OverlapCandidate), longest_first)
    return candidates


cdef NearPair end_of(const TolerantProblem *problem, Overlap overlap, bint last) noexcept nogil:
    return near_pair_at(problem, overlap.s1 if last else overlap.s0, overlap.t1 if last else overlap.t0, ONE_END, 0)


cdef bint lies_on(TolerantProblem *problem, const NearPair *near, Overlap overlap) noexcept nogil:
    """Being connected to an overlap is not enough: where a curve turns back, the next overlap is too."""
    cdef NearPair start = end_of(problem, overlap, False), end = end_of(problem, overlap, True)
    if same_place(problem.pair, near.at, start.at) or same_place(problem.pair, near.at, end.at):
        return True
    return (is_between(near.at[0], overlap.s0, overlap.s1) and is_between(near.at[1], overlap.t0, overlap.t1) and
            (connected(problem, near, &start) or connected(problem, near, &end)))


cdef bint is_covered(TolerantProblem *problem, const NearPair *start, const NearPair *end) noexcept nogil:
    """Whether one overlap of the result holds both pairs, which may be the same."""
    cdef Overlap known
    for known in problem.result.overlaps[:problem.result.overlap_count]:
        if lies_on(problem, start, known) and (end == start or lies_on(problem, end, known)):
            return True
    return False


cdef void find_overlaps(TolerantProblem *problem, Intersections literal) noexcept nogil:
    """For a problem that holds its boundary pairs and no others."""
    cdef OverlapCandidates candidates = overlap_candidates(problem, literal)
    cdef const NearPair *start
    cdef const NearPair *end
    cdef OverlapCandidate candidate
    for candidate in candidates.items[:candidates.count]:
        start, end = candidates.boundaries.items + candidate.start, candidates.boundaries.items + candidate.end
        if (candidate.proven or connected(problem, start, end)) and not is_covered(problem, start, end):
            add_overlap(problem.arena, &problem.result, Overlap(start.at[0], end.at[0], start.at[1], end.at[1]))
