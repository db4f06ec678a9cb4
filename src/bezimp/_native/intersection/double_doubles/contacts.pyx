"""The hit or overlap that a connected set of cells stands for, where that needs no exact arithmetic."""

from libc.math cimport INFINITY, fabs, sqrt

from ...algebra.interval cimport Interval, clearance, unknown
from ...algebra.plane cimport dot, moved, perp_dot
from ...curves.curve_input cimport CurveInput
from ...location.double_double_curve cimport between, sample
from ...location.restriction cimport stays_near
from ...runtime.externs cimport Hit, Overlap
from ..doubles.joints cimport Joint
from ..doubles.newton cimport ACCURACY, SAME_ROOT
from ..results cimport add_hit, add_overlap, strictly_inside
from .arcs cimport Arc, Source, ends_curve, widening_at
from .cells cimport (
    CONVEX, DIAGONAL, END_TO_END, SIDE_BY_SIDE, TRANSVERSAL, UNRESOLVED, WITNESS_REACH, Cell, exact_joint, tol_between,
)
from .collinear cimport project_onto_axis
from .crossings cimport refine_root
from .tangencies cimport lowest_gap, relative_bend
from .witnesses cimport Witness, corner_witness, end_witness, least_witness, witness_at


# In tol. Two pairs are one place if neither curve gets farther away between them, and shorter arcs are not plain.
cdef double SAME_PLACE = 3, SHORTEST_ARC = 8
# In roundings. Arcs that part faster than this are not searched for a tangency: it is far above 4 times a leg factor.
cdef double CLEAR_PARTING = 1e5


# What the cells of one set have in common.
cdef struct Summary:
    int shapes
    # Whether no arc may turn back, and whether all signs agree.
    bint regular, one_sign
    double least_slope, least_speed
    const Cell *crossing
    # The different places in it where a curve ends. There are more than are kept if the count is 3.
    Witness ends[3]
    int end_count


cdef bint same_place(const CurvePair *pair, const double *first, const double *second) noexcept nogil:
    """Whether neither curve gets farther than 3 tol away between two pairs, allowing for the last bit of each."""
    cdef const Source *source
    cdef Sample at
    cdef double reach
    cdef int side
    for side in range(2):
        if first[side] == second[side]:
            continue
        source = &pair.sources[side]
        at = sample(&source.curve, first[side])
        reach = SAME_PLACE * pair.tol + last_bit_of(at) + widening_at(source, first[side])
        if not (norm(between(at.point, sample(&source.curve, second[side]).point)) <= reach and
                stays_near(pair.arena, &source.curve, first[side], second[side], at.point, reach)):
            return False
    return True


cdef double leg_factor(const Source *source, double t) noexcept nogil:
    """The velocity over the last leg of de Casteljau's scheme. Both change alike with the parametrization."""
    cdef int n = source.curve.degree, level, i
    if source.mixed or not source.curve.rational:
        return n
    cdef double *w = source.scratch
    for i in range(n + 1):
        w[i] = source.curve.c[2 * (n + 1) + i].high
    for level in range(n, 1, -1):
        for i in range(level):
            w[i] = (1 - t) * w[i] + t * w[i + 1]
    cdef double weight = (1 - t) * w[0] + t * w[1]
    return n * (w[0] / weight) * (w[1] / weight)


cdef bint nearly_tangent(const CurvePair *pair, double s, double t, Vector a_velocity,
                         Vector b_velocity) noexcept nogil:
    """Whether rounding the control points could make the velocities parallel."""
    return fabs(perp_dot(a_velocity, b_velocity)) <= 2 * pair.rounding * (
        leg_factor(&pair.sources[0], s) * norm(b_velocity) + leg_factor(&pair.sources[1], t) * norm(a_velocity))


cdef inline bint is_tangent_at(const CurvePair *pair, const Witness *place) noexcept nogil:
    return nearly_tangent(pair, place.at[0], place.at[1], place.velocities[0], place.velocities[1])


cdef double sine_of(Witness at) noexcept nogil:
    return fabs(perp_dot(at.velocities[0], at.velocities[1])) / norm(at.velocities[0]) / norm(at.velocities[1])


cdef bint holds_tangency(const Cover *cover, int leader) noexcept nogil:
    """Whether the curves touch up to rounding anywhere in a set. At an inflection that is far from their crossing."""
    cdef const Cell *cell
    cdef Witness flattest
    cdef double parting
    cdef int side
    while leader >= 0:
        cell, leader = cover.cells + leader, cover.cells[leader].next
        parting = cell.slope * min(cell.arcs[0].least_speed, cell.arcs[1].least_speed)
        if cell.shape == UNRESOLVED or (cell.shape == TRANSVERSAL and parting > CLEAR_PARTING * cover.pair.rounding):
            continue
        # Along the longer arc, most points would have their foot at an end of the other.
        side = cell.arcs[1].polygon.size < cell.arcs[0].polygon.size
        flattest = least_witness(cell.arcs[side], cell.arcs[1 - side], sine_of)
        if flattest.distance <= 2 * cover.pair.rounding and nearly_tangent(
                &cover.pair, flattest.at[side], flattest.at[1 - side], flattest.velocities[side],
                flattest.velocities[1 - side]):
            return True
    return False


cdef inline int end_rank(const Witness *end) noexcept nogil:
    """An end of both curves is preferred, and then an end of the first."""
    return 2 * (end.at[0] == <int>end.at[0]) + (end.at[1] == <int>end.at[1])


cdef void add_end(const CurvePair *pair, Summary *summary, const Witness *end) noexcept nogil:
    cdef Witness *known
    cdef int k
    for k in range(summary.end_count):
        known = &summary.ends[k]
        if (norm(moved(known.point, -1, end.point)) <= 2 * SAME_PLACE * pair.tol + MOST_FOR_LAST_BIT and
                same_place(pair, known.at, end.at)):
            if end_rank(end) > end_rank(known):
                known[0] = end[0]
            return
    if summary.end_count < 3:
        summary.ends[summary.end_count] = end[0]
        summary.end_count += 1


cdef void add_ends_of(const CurvePair *pair, Summary *summary, const Cell *cell) noexcept nogil:
    cdef const Arc *a = cell.arcs[0]
    cdef const Arc *b = cell.arcs[1]
    cdef double reach = WITNESS_REACH * tol_between(pair, a, b)
    cdef Witness end
    cdef int k
    for k in range(4):
        if ends_curve(a, k >> 1) and ends_curve(b, k & 1):
            end = corner_witness(a, b, k >> 1, k & 1)
            if end.distance <= reach:
                add_end(pair, summary, &end)
    for k in range(4):
        if ends_curve(cell.arcs[k >> 1], k & 1) and end_witness(a, b, k >> 1, k & 1, reach, &end):
            add_end(pair, summary, &end)


cdef void summarize(const Cover *cover, int k, Summary *summary) noexcept nogil:
    cdef const Cell *cell
    cdef const Arc *arc
    cdef int sign = 0, side
    summary.shapes, summary.regular, summary.one_sign, summary.crossing, summary.end_count = 0, True, True, NULL, 0
    summary.least_slope = summary.least_speed = INFINITY
    while k >= 0:
        cell, k = cover.cells + k, cover.cells[k].next
        summary.shapes |= cell.shape
        for side in range(2):
            arc = cell.arcs[side]
            if not (arc.advances and arc.least_speed > arc.source.slow_speed and arc.polygon.size > SHORTEST_ARC *
                    cover.pair.tol):
                summary.regular = False
                return
            summary.least_speed = min(summary.least_speed, 0 if arc.stops else arc.least_speed)
        if cell.shape == UNRESOLVED:
            summary.regular = False
            return
        if not cell.diagonal:
            add_ends_of(&cover.pair, summary, cell)
        elif cell == cover.cells + cell.diagonal.cell and not cell.diagonal.identity:
            for side in range(2):
                add_end(&cover.pair, summary, &cell.diagonal.ends[side])
        if cell.shape == TRANSVERSAL:
            summary.one_sign &= sign * cell.sign >= 0
            sign, summary.least_slope = cell.sign, min(summary.least_slope, cell.slope)
            summary.crossing = cell if cell.crosses else summary.crossing


cdef inline bint record_hit(const CurvePair *pair, const Witness *place, int multiplicity,
                            Intersections *found) noexcept nogil:
    cdef double scale = pair.sources[0].curve.scale
    cdef Hit known
    for known in found.hits[:found.hit_count if pair.literal else 0]:
        if fabs(known.s - place.at[0]) < SAME_ROOT and not known.s == place.at[0] == <int>known.s:
            return False  # Only exact arithmetic can order the two.
    add_hit(pair.arena, found, Hit(place.at[0], place.at[1], place.point.x / scale, place.point.y / scale,
                                   multiplicity))
    return True


cdef inline bint lies_on_one_line(const CurvePair *pair) noexcept nogil:
    cdef CurveInput projections[2]
    return not pair.literal and project_onto_axis(pair, projections)


cdef bint settle_single(const Cover *cover, int leader, const Summary *summary, Intersections *found) noexcept nogil:
    """For a set with at most one literal hit."""
    cdef const CurvePair *pair = &cover.pair
    cdef const Witness *place = &summary.ends[0]
    cdef Witness crossing
    cdef Joint joint
    cdef int stops = 0, side
    if summary.end_count and exact_joint(pair, place, &joint):
        if joint.multiplicity != 1 and lies_on_one_line(pair):
            joint.multiplicity = 1
        return (joint.multiplicity == 1 or not pair.itself) and record_hit(pair, place, joint.multiplicity, found)
    if summary.end_count:
        for side in range(2):
            if place.at[side] == <int>place.at[side]:
                stops += pair.sources[side].zero_legs[<int>place.at[side]]
        if pair.literal or stops > 1:
            return False
    else:
        if not summary.crossing:
            return False
        crossing, place = summary.crossing.witness, &crossing
        for side in range(2):
            crossing.at[side] = strictly_inside(crossing.at[side])
        if not 2 * place.distance < (ACCURACY - ULP) * summary.least_slope * summary.least_speed:
            return False
    cdef bint tangent = not pair.literal and (is_tangent_at(pair, place) or
                                              not summary.end_count and holds_tangency(cover, leader))
    if tangent and lies_on_one_line(pair):
        return record_hit(pair, place, 1, found)
    return not (tangent and pair.itself) and record_hit(pair, place, 1 + tangent, found)


cdef bint move_to_mean(const Cell *cell, Interval bend, Witness *place) noexcept nogil:
    """From the deepest pair of a convex gap to the mean of its two crossings."""
    cdef const Arc *a = cell.arcs[0]
    cdef const Arc *b = cell.arcs[1]
    cdef double u = (place.at[0] - a.start) / a.width, total = 0
    cdef double half = sqrt(2 * fabs(cell.height) / clearance(bend)) / (norm(place.velocities[0]) * a.width)
    cdef Witness root
    cdef int k
    if half * a.width < sqrt(ACCURACY):  # The mean is then within about ACCURACY already.
        return True
    for k in range(-1, 2, 2):
        if not (0 <= u + k * half <= 1 and refine_root(a, b, u + k * half, 0, &root) and
                k * (root.at[0] - place.at[0]) > 0):
            return False
        total += root.at[0]
    place[0] = witness_at(a, (total / 2 - a.start) / a.width, b)
    return True


cdef bint settle_tangency(const Cover *cover, int k, const Summary *summary, Intersections *found) noexcept nogil:
    """If the gap is convex all along the set, it has two literal hits at most."""
    cdef const CurvePair *pair = &cover.pair
    cdef const Cell *deepest = NULL
    cdef const Cell *cell
    cdef Interval bend, deepest_bend = unknown(), least_bend = unknown()
    cdef double sign = 0
    while k >= 0:
        cell, k = cover.cells + k, cover.cells[k].next
        if not fabs(dot(cell.arcs[0].direction, cell.arcs[1].direction)) > SIDE_BY_SIDE:
            return False
        bend = relative_bend(pair.arena, cell.arcs[0], cell.arcs[1], tol_between(pair, cell.arcs[0], cell.arcs[1]))
        if not (clearance(bend) > 0 and sign * bend.low >= 0):
            return False
        if not sign or clearance(bend) < clearance(least_bend):
            least_bend = bend
        sign = bend.low
        if cell.shape == CONVEX and not (deepest and fabs(deepest.slope) < fabs(cell.slope)):
            deepest, deepest_bend = cell, bend
    if pair.itself:  # Its multiplicity counts literal hits only.
        return False
    if summary.end_count:  # An end may cut off either literal hit, which only exact arithmetic can tell.
        return is_tangent_at(pair, &summary.ends[0]) and record_hit(pair, &summary.ends[0], 2, found)
    cdef Witness place = deepest.witness
    # A deeper gap may part the two crossings into two sets.
    return (lowest_gap(deepest.arcs[0], least_bend, &place, deepest.height, deepest.slope) >= -pair.tol and
            (deepest.sign * deepest.height >= 0 or move_to_mean(deepest, deepest_bend, &place)) and
            record_hit(pair, &place, 2, found))


cdef bint settle_set(const Cover *cover, int leader, Intersections *found) noexcept nogil:
    """Whether the result of the set whose first cell is `leader` is now recorded."""
    cdef const CurvePair *pair = &cover.pair
    cdef Summary summary
    summarize(cover, leader, &summary)
    if not summary.regular or summary.end_count > 2:
        return False
    if pair.itself and pair.alignments[0].cell >= 0 and cover.cells[pair.alignments[0].cell].parent == leader:
        return summary.shapes == DIAGONAL and not summary.end_count
    cdef const double *first = summary.ends[0].at
    cdef const double *last = summary.ends[1].at
    if summary.end_count == 2:
        if first[0] > last[0]:
            first, last = last, first
        if pair.literal or first[0] == last[0] or first[1] == last[1]:
            return False
        add_overlap(pair.arena, found, Overlap(first[0], last[0], first[1], last[1]))
        return True
    if summary.shapes == END_TO_END or summary.shapes == TRANSVERSAL and summary.one_sign:
        return settle_single(cover, leader, &summary, found)
    return (summary.shapes & ~TRANSVERSAL) == CONVEX and settle_tangency(cover, leader, &summary, found)


cdef bint settle_all(const Cover *cover, Intersections *found) noexcept nogil:
    cdef int k
    found[0] = Intersections(0, 0, NULL, NULL)
    for k in range(cover.cell_count):
        if cover.cells[k].parent == k and not settle_set(cover, k, found):
            return False
    return True
