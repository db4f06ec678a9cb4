"""Curves in double-doubles, to measure distances that are only a few ulps of the coordinates."""

from libc.math cimport fabs, frexp, isfinite, ldexp
from libc.string cimport memcpy

from ..algebra.basis cimport to_bernstein
from ..algebra.double_double cimport add, divide, exact_product, multiply
from ..algebra.poly cimport Poly
from ..algebra.rounding cimport round_rational
from ..curves.control_points cimport has_one_signed_weights
from ..equations.algebraic_curve cimport algebraic_curve
from ..runtime.arena cimport allocate, fail, rationals
from ..runtime.externs cimport OUT_OF_RANGE, Q, Z
from ..runtime.gmp cimport mpq_canonicalize, mpq_mul, mpq_set_d, mpq_sub, mpz_cmpabs, mpz_set


cdef double scale_for(double largest) noexcept nogil:
    """The power of two that brings `largest` to between 1/2 and 1, as far as doubles reach."""
    cdef int exponent
    frexp(largest, &exponent)
    return ldexp(1, min(-exponent, 1000))


cdef DoubleDoubleCurve new_curve(Arena *arena, int degree, bint rational, double scale) noexcept nogil:
    cdef DoubleDouble *c = <DoubleDouble *>allocate(arena, 6 * (degree + 1) * sizeof(DoubleDouble))
    return DoubleDoubleCurve(degree, rational, scale, c)


cdef DoubleDoubleCurve copy_curve(Arena *arena, const DoubleDoubleCurve *curve) noexcept nogil:
    """With its own scratch, for another thread."""
    cdef DoubleDoubleCurve copy = new_curve(arena, curve.degree, curve.rational, curve.scale)
    memcpy(copy.c, curve.c, 3 * (curve.degree + 1) * sizeof(DoubleDouble))
    return copy


cdef DoubleDoubleCurve double_double_curve(Arena *arena, const CurveInput *given, double scale) noexcept nogil:
    if not (given.literal and has_one_signed_weights(given)):
        return curve_from_form(arena, algebraic_curve(arena, given).form, scale)
    cdef int count = given.degree + 1, i
    cdef DoubleDoubleCurve curve = new_curve(arena, given.degree, given.weights != NULL, scale)
    cdef double weight = 1, largest_weight = 0
    for i in range(count if given.weights else 0):
        largest_weight = max(largest_weight, fabs(given.weights[i]))
    for i in range(count):
        if given.weights:
            weight = fabs(given.weights[i]) * scale_for(largest_weight)
        curve.c[i] = exact_product(given.points[2 * i] * scale, weight)
        curve.c[count + i] = exact_product(given.points[2 * i + 1] * scale, weight)
        curve.c[2 * count + i] = DoubleDouble(weight, 0)
    return curve


cdef DoubleDouble nearest_double_double(Arena *arena, const Z *numerator, const Z *denominator,
                                        double scale) noexcept nogil:
    cdef Q *value = rationals(arena, 2)
    mpz_set(&value.num, numerator)
    mpz_set(&value.den, denominator)
    mpq_canonicalize(value)
    mpq_set_d(value + 1, scale)
    mpq_mul(value, value, value + 1)
    cdef double high = round_rational(arena, value)
    if not isfinite(high):
        fail(arena, OUT_OF_RANGE)
    mpq_set_d(value + 1, high)
    mpq_sub(value, value, value + 1)
    return DoubleDouble(high, round_rational(arena, value))


cdef DoubleDoubleCurve curve_from_form(Arena *arena, Homogeneous form, double scale) noexcept nogil:
    cdef int degree = max(form.x.degree, form.y.degree, form.w.degree, 1), i
    cdef DoubleDoubleCurve curve = new_curve(arena, degree, form.w.degree > 0, scale)
    cdef Poly x = to_bernstein(arena, form.x, degree), y = to_bernstein(arena, form.y, degree)
    cdef Poly w = to_bernstein(arena, form.w, degree)
    cdef Z *largest_weight = w.c
    for i in range(degree + 1):
        if mpz_cmpabs(w.c + i, largest_weight) > 0:
            largest_weight = w.c + i
    for i in range(degree + 1):
        curve.c[i] = nearest_double_double(arena, x.c + i, largest_weight, scale)
        curve.c[degree + 1 + i] = nearest_double_double(arena, y.c + i, largest_weight, scale)
        curve.c[2 * (degree + 1) + i] = nearest_double_double(arena, w.c + i, largest_weight, 1)
    return curve


cdef inline DoubleDouble de_casteljau(const DoubleDoubleCurve *curve, int axis, double t,
                                      DoubleDouble *slope) noexcept nogil:
    cdef int count = curve.degree + 1, level, i
    cdef DoubleDouble *c = curve.c + 3 * count
    cdef DoubleDouble step = DoubleDouble(0, 0)
    memcpy(c, curve.c + axis * count, count * sizeof(DoubleDouble))
    for level in range(curve.degree, 0, -1):
        for i in range(level):
            step = subtract(c[i + 1], c[i])
            c[i] = c[i + 1] if t == 1 else add(c[i], multiply(step, DoubleDouble(t, 0)))
    slope[0] = step
    return c[0]


cdef Sample sample(const DoubleDoubleCurve *curve, double t) noexcept nogil:
    """The point, and the velocity in plain doubles. Not finite at a pole. Uses the curve's scratch."""
    cdef DoubleDouble dx, dy, dw, w = DoubleDouble(1, 0)
    cdef Point point = Point(de_casteljau(curve, 0, t, &dx), de_casteljau(curve, 1, t, &dy))
    if curve.rational:
        w = de_casteljau(curve, 2, t, &dw)
        point = Point(divide(point.x, w), divide(point.y, w))
        dx, dy = subtract(dx, multiply(point.x, dw)), subtract(dy, multiply(point.y, dw))
    return Sample(point, curve.degree * dx.high / w.high, curve.degree * dy.high / w.high)


cdef double cancellation(const DoubleDoubleCurve *curve, double t) noexcept nogil:
    """How many times the denominator's terms outweigh their sum: 1 for weights of one sign. Uses the scratch."""
    cdef int count = curve.degree + 1, level, i
    cdef double *sums = <double *>(curve.c + 3 * count)
    cdef double *sizes = sums + count
    for i in range(count):
        sums[i] = curve.c[2 * count + i].high
        sizes[i] = fabs(sums[i])
    for level in range(curve.degree, 0, -1):
        for i in range(level):
            sums[i] = (1 - t) * sums[i] + t * sums[i + 1]
            sizes[i] = (1 - t) * sizes[i] + t * sizes[i + 1]
    return sizes[0] / fabs(sums[0])
