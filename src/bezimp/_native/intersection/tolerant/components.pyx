"""The results of the connected sets that `settle_set` leaves open: beside turning points and poles, or of high order.

Overlaps are followed from one end or turning point to the next. Exact arithmetic gives the literal hits of the rest.
"""

from libc.math cimport INFINITY, fabs
from libc.string cimport memcpy, memset

from ...algebra.plane cimport Vector
from ...curves.curve_input cimport CurveInput
from ...location.double_double_curve cimport DoubleDoubleCurve, Sample, cancellation, sample
from ...location.inversion cimport feet_within, near_stationary_points
from ...location.projection cimport Feet, Foot
from ...runtime.arena cimport Arena, allocate
from ...runtime.externs cimport Hit, Overlap
from ..double_doubles.cells cimport LINK_REACH, UNRESOLVED
from ..double_doubles.collinear cimport project_onto_axis
from ..double_doubles.contacts cimport holds_tangency, nearly_tangent, same_place, settle_set
from ..double_doubles.cover cimport turning_tol
from ..double_doubles.witnesses cimport Witness
from ..exact.substitution cimport ExactPair, exact_pair, on_other, rounded_intersections
from ..results cimport add_hit
from .approach cimport closest_approach
from .connectivity cimport list_neighbours
from .near_pairs cimport (
    APPROACH, LITERAL, TURNING_POINT, NearPair, Target, TolerantProblem, add_open_pair, merge, near_pair_at,
    path_target, reaches,
)
from .overlaps cimport add_boundary_pairs, end_of, find_overlaps, is_covered

# Where weights cancel by more than this factor, a parameter is near a pole.
cdef double POLE_CANCELLATION = 1e3


cdef void add_literal_pairs(TolerantProblem *problem, Intersections literal) noexcept nogil:
    cdef Overlap overlap
    cdef NearPair near
    cdef int i
    for i in range(literal.hit_count):
        near = near_pair_at(problem, literal.hits[i].s, literal.hits[i].t, LITERAL, <int>literal.hits[i].multiplicity)
        near.literal = literal.hits + i
        add_open_pair(problem, near)
    for overlap in literal.overlaps[:literal.overlap_count]:  # One that is no longer than tol becomes a hit.
        add_open_pair(problem, near_pair_at(problem, overlap.s0, overlap.t0, LITERAL, 1))


cdef void add_approaches(TolerantProblem *problem) noexcept nogil:
    """For each open set that holds no other near pair."""
    cdef const Cover *cover = problem.cover
    cdef char *taken = <char *>memcpy(allocate(problem.arena, cover.cell_count), problem.settled, cover.cell_count)
    cdef Witness closest
    cdef int k
    for k in range(problem.near_pairs.count):
        if problem.near_pairs.items[k].leader >= 0:
            taken[problem.near_pairs.items[k].leader] = True
    for k in range(cover.cell_count):
        if cover.cells[k].parent == k and not taken[k]:
            closest = closest_approach(cover, k)
            if closest.distance < INFINITY:
                add_open_pair(problem, near_pair_at(problem, closest.at[0], closest.at[1], APPROACH, 0))


cdef Hit hit_of(TolerantProblem *problem, NearPair representative, bint at_turning_point) noexcept nogil:
    cdef const DoubleDoubleCurve *first = &problem.pair.sources[0].curve
    cdef const DoubleDoubleCurve *second = &problem.pair.sources[1].curve
    cdef double s = representative.at[0], t = representative.at[1], middle
    cdef Target target
    cdef Feet feet
    cdef Foot foot
    # The mean of a split tangency is well conditioned.
    if representative.kind == LITERAL and representative.members > 1:
        s, middle = representative.total[0] / representative.members, representative.total[1] / representative.members
        target, t = path_target(problem, 0, s), middle
        target.reach += (2 - LINK_REACH) * problem.pair.tol
        feet = feet_within(problem.arena, second, target.point, 2 * problem.pair.tol)
        for foot in feet.items[:feet.count]:
            if fabs(foot.t - middle) < fabs(representative.at[1] - middle) / 2:
                t = foot.t
        if not reaches(problem, 1, t, target):  # A bent set need not hold its mean.
            s, t = representative.at[0], representative.at[1]
    cdef Sample a = sample(first, s), b = sample(second, t)
    cdef bint tangent = (at_turning_point or representative.kind == APPROACH or
                         nearly_tangent(problem.pair, s, t, Vector(a.vx, a.vy), Vector(b.vx, b.vy)) or
                         representative.multiplicity < 2 and holds_tangency(problem.cover, representative.leader))
    cdef Hit hit = Hit(s, t, a.point.x.high / first.scale, a.point.y.high / first.scale,
                       max(representative.multiplicity, 2 if tangent and not problem.one_curve else 1))
    # Where the curve is fast, as near a pole, a rounded s misses the point. One curve may stand for its projection.
    if representative.literal and (representative.members == 1 and not problem.one_curve or
                                   not cancellation(first, s) < POLE_CANCELLATION):
        hit.x, hit.y = representative.literal.x, representative.literal.y
    return hit


cdef inline bint in_one_set(const TolerantProblem *problem, const NearPair *first,
                            const NearPair *second) noexcept nogil:
    if first.leader >= 0 and second.leader >= 0:
        return first.leader == second.leader
    return same_place(problem.pair, first.at, second.at)


cdef void find_hits(TolerantProblem *problem) noexcept nogil:
    cdef NearPair *near_pairs = problem.near_pairs.items
    cdef int count = problem.near_pairs.count, i
    cdef NearPair representative
    cdef bint at_turning_point, on_overlap
    cdef int kept
    while count:
        representative, kept, at_turning_point, on_overlap = near_pairs[0], 0, False, False
        for i in range(count):
            if i and not in_one_set(problem, &representative, near_pairs + i):
                near_pairs[kept] = near_pairs[i]
                kept += 1
                continue
            at_turning_point |= near_pairs[i].kind == TURNING_POINT
            on_overlap = on_overlap or is_covered(problem, near_pairs + i, near_pairs + i)
            if i:
                merge(&representative, near_pairs + i)
        count = kept
        if not on_overlap and (representative.leader < 0 or not problem.settled[representative.leader]):
            add_hit(problem.arena, &problem.result, hit_of(problem, representative, at_turning_point))


cdef bint settle_overlaps(TolerantProblem *problem) noexcept nogil:
    """A set that holds an overlap has no hit. Returns whether every set now has its result."""
    cdef Overlap overlap
    cdef int leader, k
    for overlap in problem.result.overlaps[:problem.result.overlap_count]:
        for k in range(2):
            leader = end_of(problem, overlap, k).leader
            if leader >= 0:
                problem.settled[leader] = True
    for k in range(problem.cover.cell_count):
        if not problem.settled[problem.cover.cells[k].parent]:
            return False
    return True


cdef Intersections literal_intersections(TolerantProblem *problem, const CurveInput *curves) noexcept nogil:
    cdef ExactPair pair = exact_pair(problem.arena, curves, curves + 1)
    pair.itself = problem.pair.itself
    cdef Intersections literal = rounded_intersections(problem.arena, &pair)
    problem.one_curve = on_other(problem.arena, &pair, 0).degree < 0
    return literal


cdef Intersections intersect_within(Cover *cover) noexcept nogil:
    """For a cover that has its cells in the whole square."""
    cdef Arena *arena = cover.pair.arena
    cdef Intersections literal = Intersections(0, 0, NULL, NULL)
    cdef TolerantProblem problem
    cdef bint resolved = True
    cdef int k
    memset(&problem, 0, sizeof(TolerantProblem))
    problem.arena, problem.cover, problem.pair = arena, cover, &cover.pair
    problem.settled = <char *>allocate(arena, cover.cell_count)
    for k in range(cover.cell_count):
        problem.settled[k] = cover.cells[k].parent == k and settle_set(cover, k, &problem.result)
        resolved &= cover.cells[k].shape != UNRESOLVED
    list_neighbours(&problem)
    cdef CurveInput curves[2]
    if not project_onto_axis(problem.pair, curves):
        curves[0], curves[1] = cover.pair.sources[0].given[0], cover.pair.sources[1].given[0]
    for k in range(2):
        problem.turning_points[k] = (problem.turning_points[0] if k and cover.pair.itself else
                                     near_stationary_points(arena, curves + k, turning_tol(cover, k)))
    if not resolved:
        literal = literal_intersections(&problem, curves)
    add_boundary_pairs(&problem)
    find_overlaps(&problem, literal)
    if settle_overlaps(&problem) and resolved:
        return problem.result
    add_literal_pairs(&problem, literal_intersections(&problem, curves) if resolved else literal)
    add_approaches(&problem)
    find_hits(&problem)
    return problem.result
