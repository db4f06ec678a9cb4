"""Decides whether a pair of arcs is apart, is a cell, or must be split. docs/internals/bounds.md has the proofs."""

from libc.math cimport INFINITY, fabs, sqrt

from ...algebra.interval cimport Interval, clearance, magnitude, multiple
from ...algebra.plane cimport Vector, dot, norm, perp_dot, stretched
from ...curves.control_points cimport has_one_signed_weights
from ...curves.curve_input cimport CurveInput
from ...location.double_double_curve cimport between
from ...runtime.arena cimport Mark, release
from ..doubles.joints cimport examine_joint
from .alignment cimport Pace, align_locally, align_whole, find_pace
from .arcs cimport FRAME_ERROR, NARROW_SLOPE, Gap, ends_curve
from .crossings cimport FOUND, NO_NEAR_PAIR, UNSURE, Finding, residual_error, shallow_root, steep_root
from .enclosures cimport bend_of
from .gaps cimport follows, gap_beside, meets_diagonal, sharp_gap_beside
from .separation cimport (
    Corner, apart_at_corner, apart_in_frame, apart_in_sliver, nearest_corner, runs_through, sines, within_right_angle,
)
from .tangencies cimport estimate_parallel, lowest_gap, parallel_witness, relative_bend
from .witnesses cimport corner_witness, edge_witness, end_witness


# In units of tol: an arc of this size counts as a point, and a gap of this height as flat.
cdef double POINT_SIZE = 1.0 / 16, FLAT_GAP = 1.25
# Below this sine, Newton's method in doubles is no help in finding a crossing.
cdef double SHALLOW_SINE = 1e-6
# An arc extended by its margin, and the gap beside it, may have this slope.
cdef double EXTENDED_SLOPE = 1.0 / 3
# In bends times the square of the ends' distance: four times the most gap that two hits between those ends leave.
cdef double DOUBLE_HIT_GAP = 8
# Beside an arc with steeper legs, the bounds on a gap seldom exclude 0.
cdef double GENTLE_SLOPE = 0.6
# An arc this straight that an alignment of the whole curves leaves open gets one of its own.
cdef double STRAIGHT_CONE = 1.0 / 64


# What the tests of one pair of arcs share.
cdef struct Examination:
    CurvePair *pair
    Cell *cell
    Arc *a
    Arc *b
    double tol
    # From a's first end to b's.
    Vector shift
    Corner corner
    int orientation


cdef int exact_joint(const CurvePair *pair, const Witness *found, Joint *joint) noexcept nogil:
    """Whether the pair is an end point that the curves share exactly, and the filter can describe it."""
    cdef const CurveInput *a = pair.sources[0].given
    cdef const CurveInput *b = pair.sources[1].given
    cdef int a_end = <int>found.at[0], b_end = <int>found.at[1]
    return (a_end == found.at[0] and b_end == found.at[1] and (a.lossless and b.lossless or pair.literal) and
            has_one_signed_weights(a) and has_one_signed_weights(b) and
            examine_joint(pair.arena, a, b, a_end, b_end, pair.rounding / pair.sources[0].curve.scale, joint) > 0)


cdef inline double gap_error(const Examination *box) noexcept nogil:
    """Of a height that comes from a sample of each arc."""
    return residual_error(box.a, 0) + residual_error(box.b, 0)


cdef inline Verdict accept_flat(Examination *box) noexcept nogil:
    if not edge_witness(box.a, box.b, WITNESS_REACH * box.tol, &box.cell.witness):
        return SPLIT
    box.cell.shape = FLAT
    return NOT_LITERAL if box.pair.literal else ACCEPTED


cdef inline bint accept_diagonal(Examination *box) noexcept nogil:
    """Only the first alignment takes arcs that are not narrow, so that two cells can always be linked by proof."""
    cdef const Alignment *aligned
    cdef int k
    for k in range(box.pair.alignment_count if box.a.advances and box.b.advances else 0):
        aligned = &box.pair.alignments[k]
        if (aligned.coincides and (k == 0 or box.a.narrow and box.b.narrow) and
                within_right_angle(box.a, box.b, aligned.orientation) and meets_diagonal(box.a, box.b, aligned)):
            box.cell.shape, box.cell.diagonal, box.cell.witness = DIAGONAL, aligned, aligned.ends[0]
            return True
    return False


cdef inline bint gap_exceeds(Gap gap, double tol) noexcept nogil:
    return gap.room > LINK_REACH * tol and clearance(gap.height) > tol * sqrt(1 + gap.own_slope * gap.own_slope)


cdef inline bint apart_when_aligned(Examination *box) noexcept nogil:
    """This needs no narrow arcs, which spares them some halvings."""
    cdef const Alignment *aligned
    cdef int k
    if not (box.a.advances and box.b.advances and magnitude(box.a.slopes) < GENTLE_SLOPE):
        return False
    for k in range(box.pair.alignment_count):
        aligned = &box.pair.alignments[k]
        if (not aligned.coincides and within_right_angle(box.a, box.b, aligned.orientation) and
                follows(box.a, box.b, aligned)):
            return gap_exceeds(gap_beside(box.pair.arena, box.a, aligned), box.tol)
    return False


cdef Verdict examine_transversal(Examination *box, Interval angle) noexcept nogil:
    cdef Cell *cell = box.cell
    cdef double reach = WITNESS_REACH * box.tol
    cdef Finding finding = UNSURE
    cdef const Arc *arc
    cdef int side, end
    cell.shape, cell.sign, cell.slope, cell.crosses = TRANSVERSAL, 1 if angle.low > 0 else -1, clearance(angle), False
    if box.a.stops or box.b.stops:  # No crossing can be placed accurately there, so only the end itself will do.
        for side in range(2):
            arc = cell.arcs[side]
            for end in range(2):
                if (arc.source.zero_legs[end] and ends_curve(arc, end) and
                        end_witness(box.a, box.b, side, end, reach, &cell.witness)):
                    return ACCEPTED
        cell.side = box.b.stops if box.a.stops != box.b.stops else box.b.polygon.size > box.a.polygon.size
        return SPLIT
    if cell.slope > SHALLOW_SINE and steep_root(box.a, box.b, box.shift, &cell.witness):
        finding = FOUND
    elif cell.slope <= SHALLOW_SINE and fabs(dot(box.a.direction, box.b.direction)) > SIDE_BY_SIDE:
        finding = shallow_root(box.a, box.b, box.shift, box.orientation, box.tol, &cell.witness)
    if finding == NO_NEAR_PAIR:
        return EMPTY
    cell.crosses = finding == FOUND and cell.witness.distance <= box.tol
    return ACCEPTED if cell.crosses or edge_witness(box.a, box.b, reach, &cell.witness) else SPLIT


cdef bint accept_end_to_end(Examination *box) noexcept nogil:
    """For arcs that run through their corner. Where both curves end there, it must hold one literal hit at most."""
    cdef const Corner *corner = &box.corner
    if not (corner.distance <= box.tol and within_right_angle(box.a, box.b, box.orientation)):
        return False
    cdef Cell *cell = box.cell
    cdef Joint joint
    cdef int k
    cell.shape, cell.witness = END_TO_END, corner_witness(box.a, box.b, corner.end[0], corner.end[1])
    if not (ends_curve(box.a, corner.end[0]) and ends_curve(box.b, corner.end[1])):
        for k in range(box.pair.alignment_count):
            if box.pair.alignments[k].coincides and follows(box.a, box.b, &box.pair.alignments[k]):
                return True
        return False
    if exact_joint(box.pair, &cell.witness, &joint):
        return True
    # Two literal hits so close together would leave a smaller gap than this.
    cdef Vector velocity = cell.witness.velocities[0]
    cdef double bend = magnitude(bend_of(box.pair.arena, box.a)) + magnitude(bend_of(box.pair.arena, box.b))
    cdef double error = corner.distance * (DOUBLE_HIT_GAP * bend * corner.distance + sqrt(FRAME_ERROR)) + gap_error(box)
    return fabs(perp_dot(velocity, corner.offset)) > error * norm(velocity)


cdef Verdict examine_gap(Examination *box, Gap gap) noexcept nogil:
    if gap_exceeds(gap, box.tol):
        return EMPTY
    if not (gap.room > LINK_REACH * box.tol and max(gap.own_slope, magnitude(gap.slope)) <= EXTENDED_SLOPE):
        return SPLIT
    if clearance(gap.slope) > 0:
        # The slope is that of b above a, and its sine is over half of it.
        return examine_transversal(box, multiple(gap.slope, 0.5 * box.orientation))
    return accept_flat(box) if magnitude(gap.height) <= FLAT_GAP * box.tol else SPLIT


cdef Verdict examine_convex(Examination *box, Interval bend) noexcept nogil:
    cdef Cell *cell = box.cell
    cdef double place[2]
    if estimate_parallel(box.a, box.b, box.shift, bend, place) < -2 * box.tol:
        return SPLIT
    cell.witness = parallel_witness(box.a, box.b, place, &cell.height, &cell.slope)
    cdef double lowest = lowest_gap(box.a, bend, &cell.witness, cell.height, cell.slope) - gap_error(box)
    cdef double slope = magnitude(box.a.slopes) + magnitude(box.a.bend) * box.tol
    if lowest > box.tol * sqrt(1 + slope * slope):
        return EMPTY
    if not (lowest >= -FLAT_GAP * box.tol and cell.witness.distance <= WITNESS_REACH * box.tol):
        return SPLIT
    cell.shape, cell.sign = CONVEX, 1 if bend.low > 0 else -1
    return NOT_LITERAL if box.pair.literal else ACCEPTED


cdef const Alignment *known_alignment(const Examination *box) noexcept nogil:
    cdef int k
    for k in range(box.pair.alignment_count):
        if follows(box.a, box.b, &box.pair.alignments[k]):
            return &box.pair.alignments[k]
    return NULL


cdef bint add_alignment(CurvePair *pair, const Pace *pace) noexcept nogil:
    if pair.alignment_count == MOST_ALIGNMENTS or not (pair.wholes[0].bounded and pair.wholes[1].bounded):
        return False
    cdef Alignment *aligned = &pair.alignments[pair.alignment_count]
    cdef Mark mark = pair.arena.top
    if not align_whole(pair.arena, pair.wholes[0], pair.wholes[1], pace[0], pair.tol, aligned):
        release(pair.arena, mark)
        return False
    aligned.cell = -1
    aligned.coincides = (aligned.distance <= FLAT_GAP * pair.tol and
                         max(aligned.ends[0].distance, aligned.ends[1].distance) <= pair.tol)
    pair.alignment_count += 1
    return True


cdef Verdict examine_locally(Examination *box, const Pace *pace) noexcept nogil:
    cdef CurvePair *pair = box.pair
    cdef Mark mark = pair.arena.top
    cdef Alignment aligned
    cdef Verdict verdict = SPLIT
    pair.local_alignments -= pair.literal
    if pair.local_alignments < 0:
        return NOT_LITERAL
    if align_locally(pair.arena, box.a, box.b, pace, &aligned) and follows(box.a, box.b, &aligned):
        verdict = examine_gap(box, sharp_gap_beside(pair.arena, box.a, &aligned))
    release(pair.arena, mark)
    return verdict


cdef Verdict examine_parallel(Examination *box, double strip) noexcept nogil:
    """For narrow arcs whose cones meet."""
    cdef CurvePair *pair = box.pair
    if runs_through(&box.corner, box.orientation):
        if apart_in_sliver(box.a, box.b, &box.corner, box.tol):
            return EMPTY
        if accept_end_to_end(box):
            return ACCEPTED
    cdef const Alignment *aligned = known_alignment(box)
    cdef Verdict verdict
    cdef Gap gap
    if aligned:
        gap = gap_beside(pair.arena, box.a, aligned)
        verdict = examine_gap(box, gap)
        if verdict != SPLIT:
            return verdict
        if strip > FLAT_GAP * box.tol and box.a.slopes.high - box.a.slopes.low > STRAIGHT_CONE:
            return SPLIT
    cdef Interval bend = relative_bend(pair.arena, box.a, box.b, box.tol)
    cdef Pace pace
    cdef bint resemble = False
    if clearance(bend) > 0:
        verdict = examine_convex(box, bend)
        if verdict != SPLIT:
            return verdict
    else:
        resemble = find_pace(pair.arena, box.a, box.b, box.shift, &pace)
    if resemble and not aligned and add_alignment(pair, &pace):
        if pair.literal and pair.alignments[pair.alignment_count - 1].coincides:
            return NOT_LITERAL
        return ACCEPTED if accept_diagonal(box) else SPLIT
    if strip <= FLAT_GAP * box.tol:
        return accept_flat(box)
    return examine_locally(box, &pace) if resemble else SPLIT


cdef Verdict examine(CurvePair *pair, Cell *cell) noexcept nogil:
    """Completes a cell that has its arcs, if it is accepted."""
    cdef Arc *a = cell.arcs[0]
    cdef Arc *b = cell.arcs[1]
    cdef double tol = tol_between(pair, a, b), strip = INFINITY
    cell.side = b.thickness > a.thickness or (b.thickness == a.thickness and b.depth < a.depth)
    if not (a.bounded and b.bounded):
        if max(a.inner_radius - b.outer_radius, b.inner_radius - a.outer_radius) > tol:
            return EMPTY
        cell.shape = UNRESOLVED
        return SPLIT if not (a.polar and b.polar) else NOT_LITERAL if pair.literal else ACCEPTED
    cdef Examination box
    box.pair, box.cell, box.a, box.b, box.tol = pair, cell, a, b, tol
    if accept_diagonal(&box):
        return ACCEPTED
    if apart_when_aligned(&box):
        return EMPTY
    box.shift = between(a.ends[0], b.ends[0])
    if apart_in_frame(a, b, box.shift, tol, &strip) or apart_in_frame(b, a, stretched(box.shift, -1), tol, &strip):
        return EMPTY
    cdef bint a_is_point = a.polygon.size <= POINT_SIZE * tol, b_is_point = b.polygon.size <= POINT_SIZE * tol
    if not ((a.narrow or a_is_point) and (b.narrow or b_is_point)):
        return SPLIT
    box.corner = nearest_corner(a, b, box.shift)
    if tol < box.corner.distance < 2 * tol and apart_at_corner(a, b, &box.corner, box.shift, tol):
        return EMPTY
    if a_is_point or b_is_point:
        return accept_flat(&box)
    box.orientation = 1 if dot(a.direction, b.direction) > 0 else -1
    cdef Interval angle = sines(a, b)
    if clearance(angle) > 0:
        # The cones' edges are a little longer than 1.
        return examine_transversal(&box, multiple(angle, 1 / (1 + NARROW_SLOPE * NARROW_SLOPE)))
    return examine_parallel(&box, strip)
