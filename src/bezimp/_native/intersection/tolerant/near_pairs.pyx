"""Parameter pairs at which two curves are within tol."""

from ...location.double_double_curve cimport Sample, sample
from ...location.projection cimport Foot, distance_at, find_feet
from ...runtime.arena cimport appended
from ..double_doubles.arcs cimport MOST_MAGNIFICATION, widening_at
from ..double_doubles.cells cimport LINK_REACH, UNRESOLVED, WITNESS_REACH
from ..double_doubles.contacts cimport last_bit_of
from ..double_doubles.cover cimport cell_at


cdef NearPair near_pair_at(const TolerantProblem *problem, double s, double t, Kind kind,
                           int multiplicity) noexcept nogil:
    cdef NearPair near
    near.at[0], near.at[1], near.kind = s, t, kind
    near.multiplicity, near.members = multiplicity, kind == LITERAL
    cdef int k = cell_at(problem.cover, near.at)
    near.literal, near.cell = NULL, k
    near.leader = -1 if k < 0 or problem.cover.cells[k].shape == UNRESOLVED else problem.cover.cells[k].parent
    near.total[0], near.total[1] = s * near.members, t * near.members
    return near


cdef void merge(NearPair *representative, const NearPair *near) noexcept nogil:
    cdef int side
    representative.multiplicity += near.multiplicity
    representative.members += near.members
    for side in range(2):
        representative.total[side] += near.total[side]
        if near.kind < representative.kind:
            representative.at[side] = near.at[side]
    if near.kind < representative.kind:
        representative.kind, representative.literal = near.kind, near.literal


cdef void add_near_pair(Arena *arena, NearPairs *near_pairs, NearPair near) noexcept nogil:
    near_pairs.items = <NearPair *>appended(arena, near_pairs.items, &near_pairs.count, &near, sizeof(NearPair))


cdef void add_open_pair(TolerantProblem *problem, NearPair near) noexcept nogil:
    """Keeps the pair if its set still needs a result."""
    if near.cell >= 0 and (near.leader < 0 or not problem.settled[near.leader]):
        add_near_pair(problem.arena, &problem.near_pairs, near)


cdef Target contact_target(const TolerantProblem *problem, int side, double t) noexcept nogil:
    return Target(sample(&problem.pair.sources[side].curve, t).point, WITNESS_REACH * problem.pair.tol +
                  widening_at(&problem.pair.sources[side], t))


cdef Target path_target(const TolerantProblem *problem, int side, double t) noexcept nogil:
    """The slack is that of a link between cells, and allows for the last bit of t."""
    cdef Sample at = sample(&problem.pair.sources[side].curve, t)
    cdef double slack = last_bit_of(at) + widening_at(&problem.pair.sources[side], t)
    return Target(at.point, LINK_REACH * problem.pair.tol + slack)


cdef bint reaches(const TolerantProblem *problem, int side, double t, Target target) noexcept nogil:
    return distance_at(&problem.pair.sources[side].curve, t,
                       target.point) <= target.reach + widening_at(&problem.pair.sources[side], t)


cdef Feet feet_near(TolerantProblem *problem, int side, Target target) noexcept nogil:
    """The feet that reach the target. Those on the two sides of a turning point stay apart, however close."""
    cdef double farthest = target.reach + problem.pair.sources[side].rounding * MOST_MAGNIFICATION
    cdef Feet feet = find_feet(problem.arena, &problem.pair.sources[side].curve, target.point, farthest, False)
    cdef Foot foot
    cdef int kept = 0
    for foot in feet.items[:feet.count]:
        if foot.distance <= target.reach + widening_at(&problem.pair.sources[side], foot.t):
            feet.items[kept] = foot
            kept += 1
    return Feet(kept, feet.items)


cdef void add_near_pairs_from(TolerantProblem *problem, int side, double t, Kind kind) noexcept nogil:
    cdef Feet feet = feet_near(problem, 1 - side, contact_target(problem, side, t))
    cdef Foot foot
    for foot in feet.items[:feet.count]:
        add_open_pair(problem, near_pair_at(problem, foot.t if side else t, t if side else foot.t, kind, 0))
