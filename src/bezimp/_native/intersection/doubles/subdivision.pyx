"""The filter in front of exact intersection: subdivision and Newton's method in doubles, with every step certified.

It settles transversal crossings and shared end points, and gives up on anything else.
"""

from ...curves.control_points cimport bounding_box, has_one_signed_weights
from ...location.double_double_curve cimport scale_for
from ...runtime.arena cimport checkpoint, doubles
from ...runtime.externs cimport Hit
from ..results cimport add_hit
from .conversion cimport conversion_error
from .joints cimport Joint, find_joints
from .local_curves cimport MOST_SPLITS, prepare_curve, set_errors
from .newton cimport SETTLED, UNDECIDED, Outcome, solve_box
from .pieces cimport (
    AnyDegrees, Cubics, Degrees, Filter, Piece, boxes_overlap, curve_degree, extent, fat_line_gap, holds_end,
    least_cross, leaves_joint, split,
)

cdef enum:
    # A pair gets so many splits, and so many more for each crossing that Bézout's theorem allows.
    BASE_BUDGET = 400
    BUDGET_A_CROSSING = 60
    # Where both curves are in so many pieces for each degree, the next tier is the faster way.
    PIECES_A_DEGREE = 20
    # Up to this product of the degrees, the whole budget is spent too soon to need a check for Ctrl-C.
    QUICK_DEGREES = 100

# Within this range the scale is a normal number, and no difference of coordinates overflows.
cdef double SIZE_RANGE = 1e250
# Over the three roundings in comparing the gap between two boxes with tol.
cdef double BOX_MARGIN = 1.01


cdef bint search_box(const Degrees *degrees, Filter *search, const Piece *a, const Piece *b,
                     double *memory) noexcept nogil:
    """Whether all that these two pieces, whose boxes meet, have in common is now recorded."""
    cdef int n = curve_degree(degrees, &search.curves[0]), m = curve_degree(degrees, &search.curves[1]), k
    cdef bint at_joint = False
    cdef const Joint *joint
    for k in range(search.joint_count):
        joint = &search.joints[k]
        if holds_end(a, joint.end[0]) and holds_end(b, joint.end[1]):
            if leaves_joint(search, joint, 0, a) and leaves_joint(search, joint, 1, b):
                return True
            at_joint = True
    cdef double cross
    cdef Outcome outcome
    if not at_joint:
        if max(fat_line_gap(a.p, n, b.p, m, search.gap), fat_line_gap(b.p, m, a.p, n, search.gap)) > 0:
            return True
        cross = least_cross(a, n, b, m, search.point_error)
        if cross > 0:
            outcome = solve_box(degrees, search, a, b, cross, memory)
            if outcome != UNDECIDED:
                return outcome == SETTLED
    cdef int side = extent(b) > extent(a)
    cdef const Piece *larger = b if side else a
    cdef const Piece *other = a if side else b
    search.budget -= 1
    if (search.budget < 0 or larger.width * (1 << MOST_SPLITS) <= 1 or
            max(a.width, b.width) * max(n, m) * PIECES_A_DEGREE < 1):
        return False
    if n * m > QUICK_DEGREES:
        checkpoint(search.arena)
    cdef Piece halves[2]
    cdef const Piece *half
    split(degrees, &search.curves[side], larger, halves, memory)
    memory += 16 if Degrees is Cubics else 6 * (max(n, m) + 1)
    for k in range(2):
        half = halves + k
        if boxes_overlap(half, other, search.gap):
            if not search_box(degrees, search, other if side else half, half if side else other, memory):
                return False
    return True


cdef inline bint add_joints(Filter *search, const CurveInput *a, const CurveInput *b, double tol) noexcept nogil:
    cdef const Joint *joint
    cdef int k
    search.joint_count = 0
    if a.lossless and b.lossless or not tol:
        search.joint_count = find_joints(search.arena, a, b, tol, search.joints)
    for k in range(search.joint_count):
        joint = &search.joints[k]
        add_hit(search.arena, search.found, Hit(joint.end[0], joint.end[1], a.points[2 * a.degree * joint.end[0]],
                                                a.points[2 * a.degree * joint.end[0] + 1], joint.multiplicity))
    return search.joint_count >= 0


cdef bint intersect_in_doubles(Arena *arena, const CurveInput *a, const CurveInput *b, double tol,
                               Intersections *found) noexcept nogil:
    """Whether `found` is now complete, but for joints whose multiplicity is left at 0."""
    if not (a.points and b.points and has_one_signed_weights(a) and has_one_signed_weights(b)):
        return False
    cdef double first[4]
    cdef double second[4]
    cdef double slack = conversion_error(a) + conversion_error(b)
    bounding_box(a, first)
    bounding_box(b, second)
    cdef double gap = max(first[0] - second[1], second[0] - first[1], first[2] - second[3], second[2] - first[3])
    if gap > BOX_MARGIN * (tol + slack):
        return True
    cdef double left = min(first[0], second[0]), bottom = min(first[2], second[2])
    cdef double width = max(first[1], second[1]) - left, height = max(first[3], second[3]) - bottom
    if not 1 / SIZE_RANGE < max(width, height) < SIZE_RANGE:
        return False
    cdef Filter search
    search.arena, search.found, search.scale = arena, found, scale_for(max(width, height))
    search.origin[0], search.origin[1] = left + width / 2, bottom + height / 2
    set_errors(&search, a, b, tol, slack)
    cdef int n = a.degree, m = b.degree, piece_size = 3 * (max(n, m) + 1)
    # The two curves, two halves for each split of either, and scratch.
    cdef double *memory = doubles(arena, piece_size * (4 * MOST_SPLITS + 4))
    if not (prepare_curve(&search, &search.curves[0], a, memory) and
            prepare_curve(&search, &search.curves[1], b, memory + piece_size) and
            add_joints(&search, a, b, tol)):
        return False
    search.budget = BASE_BUDGET + BUDGET_A_CROSSING * n * m
    memory += 2 * piece_size
    if n == 3 and m == 3 and not (a.weights or b.weights):
        return search_box(<const Cubics *>NULL, &search, &search.curves[0].whole, &search.curves[1].whole, memory)
    return search_box(<const AnyDegrees *>NULL, &search, &search.curves[0].whole, &search.curves[1].whole, memory)
