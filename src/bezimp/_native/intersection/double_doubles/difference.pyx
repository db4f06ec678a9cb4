"""The difference of two pieces of curves as a curve of its own, accurate for its own size however small that is."""

from libc.math cimport INFINITY

from ...algebra.binomials cimport binomial_row
from ...algebra.double_double cimport add, divide, exact_product, multiply, subtract
from ...algebra.plane cimport Vector, taxicab
from ...location.double_double_curve cimport Point, between
from ...location.restriction cimport restricted
from ...runtime.arena cimport allocate, zeroed
from .arcs cimport FRAME_ERROR, LEVEL_ERROR, SMALLEST_WEIGHT


cdef enum:
    # In levels, for each degree: two cuts of two products each, the binomials, and the product of the curves.
    LEVELS_A_DEGREE = 8


cdef void times_binomials(DoubleDoubleCurve *curve, double ratio) noexcept nogil:
    """In this basis a product is a convolution, and the powers of `ratio` make a Möbius change of parameter."""
    cdef int n = curve.degree, axis, i
    cdef DoubleDouble factor = DoubleDouble(1 if curve.c[2 * (n + 1)].high > 0 else -1, 0)
    for i in range(n + 1):
        for axis in range(3):
            curve.c[axis * (n + 1) + i] = multiply(curve.c[axis * (n + 1) + i], factor)
        factor = divide(multiply(factor, exact_product(ratio, n - i)), DoubleDouble(i + 1, 0))


cdef bint subtract_fractions(Arena *arena, DoubleDoubleCurve *a, DoubleDoubleCurve *b, double ratio,
                             Polygon *difference) noexcept nogil:
    cdef int n = a.degree + 1, m = b.degree + 1, count = n + m - 1, axis, i, j
    cdef DoubleDouble *top = <DoubleDouble *>zeroed(arena, 2 * count * sizeof(DoubleDouble))
    cdef double *w = <double *>zeroed(arena, count * sizeof(double))
    cdef const double *binomials = binomial_row(arena, count - 1)
    cdef double largest = 0
    times_binomials(a, 1)
    times_binomials(b, ratio)
    for i in range(n):
        for j in range(m):
            if not (a.c[2 * n + i].high > 0 and b.c[2 * m + j].high > 0):
                return False
            w[i + j] += a.c[2 * n + i].high * b.c[2 * m + j].high
            for axis in range(2):
                top[axis * count + i + j] = add(top[axis * count + i + j], subtract(
                    multiply(b.c[axis * m + j], a.c[2 * n + i]), multiply(a.c[axis * n + i], b.c[2 * m + j])))
    for i in range(count):
        difference.points[i] = Vector(top[i].high / w[i], top[count + i].high / w[i])
        w[i] /= binomials[i]
        largest = max(largest, w[i])
    for i in range(count):
        w[i] /= largest
        if not min(w[i], w[i] * largest) > SMALLEST_WEIGHT:
            return False
    difference.degree, difference.weights = count - 1, w if a.rational or b.rational or ratio != 1 else NULL
    return True


cdef bint subtract_curves(Arena *arena, const DoubleDoubleCurve *a, const DoubleDouble *s, const DoubleDoubleCurve *b,
                          const DoubleDouble *t, double ratio, Polygon *difference) noexcept nogil:
    """b from t[0] to t[1], less a from s[0] to s[1]. False if the weights of either piece differ in sign."""
    cdef double a_growth, b_growth, size = 0
    cdef DoubleDoubleCurve first = restricted(arena, a, s[0], s[1], &a_growth)
    cdef DoubleDoubleCurve second = restricted(arena, b, t[0], t[1], &b_growth)
    cdef int count = a.degree + 1, degrees = a.degree + b.degree, i
    difference.points = <Vector *>allocate(arena, (degrees + 1) * sizeof(Vector))
    if a.rational or b.rational or ratio != 1 or a.degree != b.degree:
        if not subtract_fractions(arena, &first, &second, ratio, difference):
            return False
    else:
        difference.degree, difference.weights = a.degree, NULL
        for i in range(count):
            difference.points[i] = between(Point(first.c[i], first.c[count + i]),
                                           Point(second.c[i], second.c[count + i]))
    for i in range(difference.degree + 1):
        if not taxicab(difference.points[i]) < INFINITY:
            return False
        size = max(size, taxicab(difference.points[i]))
    difference.size = size
    difference.error = FRAME_ERROR * degrees * size + LEVEL_ERROR * LEVELS_A_DEGREE * degrees * a_growth * b_growth
    return difference.error < INFINITY
