# Pieces of two curves, and the tests that prove them apart or transversal. Every test allows for rounding, as
# docs/internals/bounds.md shows.
from libc.math cimport INFINITY, fabs
from libc.string cimport memcpy

from ...algebra.de_casteljau cimport halve_points
from ...curves.curve_input cimport CurveInput
from ...runtime.arena cimport Arena
from ...runtime.externs cimport UNDERFLOW
from ..results cimport Intersections
from .joints cimport Joint

cdef enum:
    # In point errors: over the error of a leg's |x| + |y|, or of an extent. A point error has room for the rounding.
    LEG_ERRORS = 4


# Two polynomial cubics get their own copy of the code, with the loops unrolled.
cdef struct Cubics:
    char unused

cdef struct AnyDegrees:
    char unused

ctypedef fused Degrees:
    Cubics
    AnyDegrees


cdef struct Piece:
    double start, width
    double left, right, bottom, top
    # x, y pairs; then, for a rational curve, the weights.
    double *p


cdef struct LocalCurve:
    const CurveInput *given
    int degree
    bint rational
    Piece whole
    # The largest weight over the smallest, and bounds on the first two derivatives.
    double weight_ratio, speed_bound, acceleration_bound


cdef struct Filter:
    Arena *arena
    LocalCurve curves[2]
    # Local coordinates are (point - origin) * scale, and under 1 in size. The distances below are local too.
    double origin[2]
    double scale
    # `point_error` bounds the rounding in any piece's control points, and `evaluation_error` that in a(s) - b(t).
    double tol, point_error, gap, evaluation_error
    Joint joints[4]
    int joint_count, budget
    Intersections *found


cdef inline int curve_degree(const Degrees *degrees, const LocalCurve *curve) noexcept nogil:
    return 3 if Degrees is Cubics else curve.degree


cdef inline bint is_rational(const Degrees *degrees, const LocalCurve *curve) noexcept nogil:
    return False if Degrees is Cubics else curve.rational


cdef inline void set_bounds(Piece *piece, int degree) noexcept nogil:
    cdef const double *p = piece.p
    cdef double left = p[0], right = left, bottom = p[1], top = bottom
    cdef int i
    for i in range(1, degree + 1):
        left, right = min(left, p[2 * i]), max(right, p[2 * i])
        bottom, top = min(bottom, p[2 * i + 1]), max(top, p[2 * i + 1])
    piece.left, piece.right, piece.bottom, piece.top = left, right, bottom, top


cdef inline double extent(const Piece *piece) noexcept nogil:
    return (piece.right - piece.left) + (piece.top - piece.bottom)


cdef inline void split(const Degrees *degrees, const LocalCurve *curve, const Piece *piece, Piece *halves,
                       double *memory) noexcept nogil:
    cdef int n = curve_degree(degrees, curve), i, axis
    cdef int size = (3 if is_rational(degrees, curve) else 2) * (n + 1)
    cdef double *left = memory
    cdef double *right = memory + size
    cdef const double *p = piece.p
    cdef double first, middle, last
    if Degrees is Cubics:
        for axis in range(2):
            first, middle = 0.5 * (p[axis] + p[2 + axis]), 0.5 * (p[2 + axis] + p[4 + axis])
            last = 0.5 * (p[4 + axis] + p[6 + axis])
            left[axis], left[2 + axis], right[4 + axis], right[6 + axis] = p[axis], first, last, p[6 + axis]
            first, last = 0.5 * (first + middle), 0.5 * (middle + last)
            left[4 + axis], right[2 + axis] = first, last
            left[6 + axis] = right[axis] = 0.5 * (first + last)
    else:
        memcpy(right, p, size * sizeof(double))
        halve_points(right, right + 2 * (n + 1) if curve.rational else NULL, n, left, left + 2 * (n + 1))
    for i in range(2):
        halves[i].width, halves[i].p = 0.5 * piece.width, right if i else left
        halves[i].start = piece.start + i * halves[i].width
        set_bounds(halves + i, n)


cdef inline bint boxes_overlap(const Piece *a, const Piece *b, double gap) noexcept nogil:
    return max(max(a.left - b.right, b.left - a.right), max(a.bottom - b.top, b.bottom - a.top)) <= gap


cdef inline double fat_line_gap(const double *p, int n, const double *q, int m, double gap) noexcept nogil:
    """Positive if q lies clear of the strip about p's chord that holds p."""
    cdef double x = p[1] - p[2 * n + 1], y = p[2 * n] - p[0], value
    cdef double p_low = x * p[0] + y * p[1], p_high = p_low, q_low = x * q[0] + y * q[1], q_high = q_low
    cdef int i
    for i in range(1, n):
        value = x * p[2 * i] + y * p[2 * i + 1]
        p_low, p_high = min(p_low, value), max(p_high, value)
    for i in range(1, m + 1):
        value = x * q[2 * i] + y * q[2 * i + 1]
        q_low, q_high = min(q_low, value), max(q_high, value)
    return max(q_low - p_high, p_low - q_high) - gap * (fabs(x) + fabs(y)) - UNDERFLOW


cdef inline double least_cross(const Piece *a, int n, const Piece *b, int m, double point_error) noexcept nogil:
    """A lower bound on |leg of a x leg of b|. If positive, no tangents are parallel: the pieces meet at most once."""
    cdef double low = INFINITY, high = -INFINITY, x, y, value
    cdef int i, j
    for i in range(n):
        x, y = a.p[2 * i + 2] - a.p[2 * i], a.p[2 * i + 3] - a.p[2 * i + 1]
        for j in range(m):
            value = x * (b.p[2 * j + 3] - b.p[2 * j + 1]) - y * (b.p[2 * j + 2] - b.p[2 * j])
            low, high = min(low, value), max(high, value)
    cdef double leg_error = LEG_ERRORS * point_error
    return max(low, -high) - leg_error * (extent(a) + extent(b) + leg_error)


cdef inline bint holds_end(const Piece *piece, int end) noexcept nogil:
    return piece.start + piece.width == 1 if end else piece.start == 0


cdef inline bint leaves_joint(const Filter *search, const Joint *joint, int side, const Piece *piece) noexcept nogil:
    """Whether the piece stays on its own side of the line through the joint, and never comes back within tol of it."""
    cdef int n = search.curves[side].degree, order = joint.order[side], k, _
    cdef const double *corner = piece.p + 2 * n * joint.end[side]
    cdef const double *p
    cdef double x = joint.normal[0] * (1 - 2 * side), y = joint.normal[1] * (1 - 2 * side), clearance = INFINITY
    for k in range(order, n + 1):
        p = piece.p + 2 * (n - k if joint.end[side] else k)
        clearance = min(clearance, x * (p[0] - corner[0]) + y * (p[1] - corner[1]))
    clearance /= fabs(x) + fabs(y)
    if not clearance > search.gap:
        return False
    if search.tol == 0 or order == n:
        return True
    # The part within tol of the line must be so short that it is nearly straight, or it could swing past the joint.
    cdef double leg_error = LEG_ERRORS * search.point_error, weight_ratio = search.curves[side].weight_ratio
    clearance = max(clearance - leg_error, 0.0)
    cdef double steepness = clearance / (weight_ratio * (extent(piece) + leg_error))
    for _ in range(order):
        clearance *= steepness
    return clearance > weight_ratio * search.tol
