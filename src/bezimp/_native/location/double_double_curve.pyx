"""Curves in double-doubles, to measure distances that are only a few ulps of the coordinates."""

from libc.math cimport fabs, frexp, isfinite, ldexp
from libc.string cimport memcpy

from ..algebra.basis cimport to_bernstein
from ..algebra.double_double cimport divide, exact_product, exact_sum, multiply, subtract
from ..algebra.poly cimport Poly
from ..algebra.rounding cimport round_rational
from ..curves.control_points cimport has_one_signed_weights
from ..equations.algebraic_curve cimport algebraic_curve
from ..runtime.arena cimport allocate, fail, rationals
from ..runtime.externs cimport OUT_OF_RANGE, Q, Z
from ..runtime.gmp cimport mpq_canonicalize, mpq_mul, mpq_set_d, mpq_sub, mpz_cmpabs, mpz_set
from ..simd.vector cimport load, product_error, splat, store, sum_error, vec


cdef double scale_for(double largest) noexcept nogil:
    """The power of two that brings `largest` to between 1/2 and 1, as far as doubles reach."""
    cdef int exponent
    frexp(largest, &exponent)
    return ldexp(1, min(-exponent, 1000))


cdef DoubleDoubleCurve new_curve(Arena *arena, int degree, bint rational, double scale) noexcept nogil:
    cdef DoubleDouble *c = <DoubleDouble *>allocate(arena, coefficient_count(degree) * sizeof(DoubleDouble))
    return DoubleDoubleCurve(degree, rational, scale, c)


cdef DoubleDoubleCurve copy_curve(Arena *arena, const DoubleDoubleCurve *curve) noexcept nogil:
    """With its own scratch, for another thread."""
    cdef DoubleDoubleCurve copy = new_curve(arena, curve.degree, curve.rational, curve.scale)
    memcpy(copy.c, curve.c, 3 * (curve.degree + 1) * sizeof(DoubleDouble))
    return copy


cdef DoubleDoubleCurve double_double_curve(Arena *arena, const CurveInput *given, double scale) noexcept nogil:
    if not (given.lossless and has_one_signed_weights(given)):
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


cdef inline void de_casteljau(const DoubleDoubleCurve *curve, int n, int first_axis, int axes, double t,
                              DoubleDouble *values, DoubleDouble *slopes) noexcept nogil:
    """For as many coordinates as there are lanes. `slopes` gets the last differences."""
    cdef double *c = <double *>(curve.c + 3 * (n + 1))
    cdef vec high, low, following, step, step_low, product, total, factor = splat(t)
    cdef int level, axis, i
    gather_axes(curve, n, first_axis, c)
    for level in range(n, 0, -1):
        for i in range(level):
            high = load(c + 2 * WIDTH * i)
            low = load(c + 2 * WIDTH * i + WIDTH)
            following = load(c + 2 * WIDTH * (i + 1))
            step = following - high
            step_low = sum_error(following, -high, step) + (load(c + 2 * WIDTH * (i + 1) + WIDTH) - low)
            product = step * factor
            total = high + product
            low = sum_error(high, product, total) + (low + (product_error(step, factor, product) + step_low * factor))
            high = total + low
            store(c + 2 * WIDTH * i, high)
            store(c + 2 * WIDTH * i + WIDTH, sum_error(total, low, high))
    store(c + 2 * WIDTH, step)
    store(c + 3 * WIDTH, step_low)
    for axis in range(axes):
        values[axis] = lane_of(c, 0, axis)
        slopes[axis] = exact_sum(c[2 * WIDTH + axis], c[3 * WIDTH + axis])


cdef Sample sample(const DoubleDoubleCurve *curve, double t) noexcept nogil:
    """The point, and the velocity in plain doubles. Not finite at a pole. Uses the curve's scratch."""
    cdef int n = curve.degree, count = 3 if curve.rational else 2, axis = 0
    cdef DoubleDouble values[3]
    cdef DoubleDouble slopes[3]
    while axis < count:
        if t == 1:  # The scheme would round the last coefficient.
            values[axis] = curve.c[axis * (n + 1) + n]
            slopes[axis] = subtract(values[axis], curve.c[axis * (n + 1) + n - 1])
            axis += 1
            continue
        if n == 3:
            de_casteljau(curve, 3, axis, min(count - axis, WIDTH), t, values + axis, slopes + axis)
        else:
            de_casteljau(curve, n, axis, min(count - axis, WIDTH), t, values + axis, slopes + axis)
        axis += WIDTH
    if not curve.rational:
        return Sample(Point(values[0], values[1]), n * slopes[0].high, n * slopes[1].high)
    for axis in range(2):
        values[axis] = divide(values[axis], values[2])
        slopes[axis] = subtract(slopes[axis], multiply(values[axis], slopes[2]))
    return Sample(Point(values[0], values[1]), n * slopes[0].high / values[2].high, n * slopes[1].high / values[2].high)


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
