"""A curve in double-doubles on another range of its parameter, and a bound on its distance from a point there."""

from libc.math cimport fabs, hypot
from libc.string cimport memcpy

from ..algebra.de_casteljau cimport keep_between, keep_from, reverse
from ..algebra.double_double cimport divide, multiply, subtract
from ..runtime.arena cimport Mark, checkpoint, doubles, release
from .double_double_curve cimport copy_curve

cdef enum:
    # After so many halvings the parameter has no bits left.
    MOST_HALVINGS = 52

# Control points may lie this much farther off than the curve, so that the subdivision ends.
cdef double HULL_SLACK = 1.01


cdef DoubleDoubleCurve restricted(Arena *arena, const DoubleDoubleCurve *curve, DoubleDouble start, DoubleDouble end,
                                  double *growth) noexcept nogil:
    """The range may run backwards, and past 0 or 1. `growth` is the most by which the terms outweigh a new weight."""
    cdef DoubleDoubleCurve part = copy_curve(arena, curve)
    cdef int n = curve.degree, count = n + 1, axis, i
    cdef bint backwards = subtract(end, start).high < 0
    if backwards:
        start, end = end, start
    cdef DoubleDouble one = DoubleDouble(1, 0), rest = subtract(one, end)
    cdef DoubleDouble cuts[4]
    cdef bint mirrored = 1 - start.high < end.high
    cuts[0], cuts[1] = rest if mirrored else start, end if mirrored else subtract(one, start)
    cuts[2], cuts[3] = divide(start if mirrored else rest, cuts[1]), divide(subtract(end, start), cuts[1])
    for axis in range(3 if curve.rational else 2):
        keep_between(part.c + axis * count, n, &cuts[0], mirrored)
    cdef double *sizes = <double *>(part.c + 3 * count)
    cdef double factors[4]
    for i in range(4):
        factors[i] = fabs(cuts[i].high)
    for i in range(count):
        sizes[i] = max(fabs(curve.c[i].high), fabs(curve.c[count + i].high), fabs(curve.c[2 * count + i].high))
    keep_between(sizes, n, &factors[0], mirrored)
    growth[0] = 1
    for i in range(count):
        growth[0] = max(growth[0], sizes[i] / fabs(part.c[2 * count + i].high))
    for axis in range(3 if backwards else 0):
        reverse(part.c + axis * count, n)
    return part


cdef bint piece_stays_near(Arena *arena, const double *piece, int degree, double reach, int depth) noexcept nogil:
    """`piece` holds the homogeneous offsets from the point: x, y and w."""
    cdef int count = degree + 1, half, axis, i
    cdef bint inside = True
    cdef double offset, weight
    for i in range(count):
        offset, weight = hypot(piece[i], piece[count + i]), piece[2 * count + i]
        if i % degree == 0 and not offset <= reach * fabs(weight):
            return False
        inside &= offset <= HULL_SLACK * reach * (weight if piece[2 * count] > 0 else -weight)
    if inside or depth == MOST_HALVINGS:
        return inside
    checkpoint(arena)
    cdef double *part = doubles(arena, 3 * count)
    for half in range(2):
        memcpy(part, piece, 3 * count * sizeof(double))
        for axis in range(3):
            if half:
                reverse(part + axis * count, degree)
            keep_from(part + axis * count, degree, 0.5, 0.5)
        if not piece_stays_near(arena, part, degree, reach, depth + 1):
            return False
    return True


cdef bint stays_near(Arena *arena, const DoubleDoubleCurve *curve, double start, double end, Point point,
                     double reach) noexcept nogil:
    """True if the arc is within `reach` of the point, and False if it is farther off than HULL_SLACK times that."""
    cdef Mark mark = arena.top
    cdef int count = curve.degree + 1, i
    cdef double growth
    cdef const DoubleDouble *c = restricted(arena, curve, DoubleDouble(start, 0), DoubleDouble(end, 0), &growth).c
    cdef double *piece = doubles(arena, 3 * count)
    for i in range(count):
        piece[i] = subtract(c[i], multiply(point.x, c[2 * count + i])).high
        piece[count + i] = subtract(c[count + i], multiply(point.y, c[2 * count + i])).high
        piece[2 * count + i] = c[2 * count + i].high
    cdef bint result = piece_stays_near(arena, piece, curve.degree, reach, 0)
    release(arena, mark)
    return result
