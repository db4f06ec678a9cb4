"""An equation in powers of the coordinates about the middle of its box, to and from the form that is stored."""

from libc.math cimport fabs
from libc.string cimport memcpy

from ..algebra.binomials cimport binomial_row
from ..algebra.double_double cimport DoubleDouble, add, multiply
from ..algebra.plane cimport moved, taxicab
from ..runtime.arena cimport allocate, doubles, zeroed
from ..runtime.externs cimport ROUNDOFF

cdef enum:
    # `binomial_row` is exact up to this degree.
    EXACT_BINOMIAL_DEGREE = 50

# Above the error of double-doubles in the change of basis, up to MOST_FIT_DEGREE, for coefficients up to 1.
cdef double CONVERSION_ERROR = 1e-23


cdef BoxFrame box_frame(const double *box) noexcept nogil:
    cdef Vector half_sides = Vector((box[1] - box[0]) / 2, (box[3] - box[2]) / 2)
    return BoxFrame(Vector(box[0], box[2]), half_sides, max(half_sides.x, half_sides.y))


cdef Span framed_span(Arena *arena, const Span *span, BoxFrame frame) noexcept nogil:
    cdef Vector offset = moved(span.offset, -1, frame.corner), to_corner = moved(offset, 1, span.origin)
    cdef Vector shift = Vector(to_corner.x - frame.half_sides.x, to_corner.y - frame.half_sides.y)
    cdef Span result = span[0]
    cdef double reach = 0
    cdef int i
    result.offset = result.origin = Vector(0, 0)
    result.points = <Vector *>allocate(arena, (span.degree + 1) * sizeof(Vector))
    for i in range(span.degree + 1):
        result.points[i] = Vector((span.points[i].x + shift.x) / frame.unit, (span.points[i].y + shift.y) / frame.unit)
        reach = max(reach, taxicab(result.points[i]))
    cdef double rounded = taxicab(to_corner) + taxicab(shift) + (taxicab(offset) if taxicab(span.offset) else 0)
    result.drift = (span.drift + ROUNDOFF * rounded) / frame.unit
    result.drift += ROUNDOFF * (2 + 3 * reach)
    return result


cdef double *krawtchouk_table(Arena *arena, int degree) noexcept nogil:
    """Row i holds the coefficients of (1 + s)**i * (1 - s)**(degree - i), which are small integers."""
    cdef int count = degree + 1, i, level, k
    cdef double *table = <double *>zeroed(arena, count * count * sizeof(double))
    for i in range(count):
        table[i * count] = 1
        for level in range(degree):
            for k in range(level + 1, 0, -1):
                table[i * count + k] += table[i * count + k - 1] if level < i else -table[i * count + k - 1]
    return table


cdef void store_terms(Arena *arena, int degree, const double *terms, BoxFrame frame,
                      double *coefficients) noexcept nogil:
    """Bernstein coefficients on the frame's box, of largest magnitude 1. The proof starts again from them."""
    cdef int count = degree + 1, i, j, k
    cdef double *table = krawtchouk_table(arena, degree)
    cdef double *binomials = binomial_row(arena, degree)
    cdef double *partial = doubles(arena, count * count)
    cdef double x_scales[MOST_FIT_DEGREE + 1]
    cdef double y_scales[MOST_FIT_DEGREE + 1]
    cdef double total, largest = 0
    for k in range(count):
        x_scales[k] = x_scales[k - 1] * (frame.half_sides.x / frame.unit) if k else 1
        y_scales[k] = y_scales[k - 1] * (frame.half_sides.y / frame.unit) if k else 1
    for i in range(count * count):
        table[i] /= binomials[i % count]
    for i in range(count):
        for j in range(count):
            total = 0
            for k in range(count - i):
                total += terms[i * count + k] * table[j * count + k] * y_scales[k]
            partial[i * count + j] = total
    for i in range(count):
        for j in range(count):
            total = 0
            for k in range(count):
                total += partial[k * count + j] * table[i * count + k] * x_scales[k]
            coefficients[i * count + j], largest = total, max(largest, fabs(total))
    for i in range(count * count):
        coefficients[i] /= largest


cdef void to_centred_powers(Arena *arena, DoubleDouble *values, int degree, int stride, int lists,
                            int list_stride) noexcept nogil:
    """From Bernstein coefficients on [-1, 1], in place."""
    cdef int count = degree + 1, i, k, _
    cdef double *table = krawtchouk_table(arena, degree)
    cdef double *binomials = binomial_row(arena, degree)
    cdef DoubleDouble powers[MOST_FIT_DEGREE + 1]
    cdef double factor
    for _ in range(lists):
        for k in range(count):
            powers[k] = DoubleDouble(0, 0)
            for i in range(count):
                factor = table[i * count + k] * binomials[i] / (1 << degree)
                powers[k] = add(powers[k], multiply(values[i * stride], DoubleDouble(factor, 0)))
        for k in range(count):
            values[k * stride] = powers[k]
        values += list_stride


cdef LocalEquation local_equation(Arena *arena, const double *coefficients, int rows, int columns, int degree,
                                  BoxFrame frame, int curve_degree) noexcept nogil:
    """At the absolute values of a span's control points, the errors also cover the rounding of `values_along`."""
    cdef int count = degree + 1, composed = degree * curve_degree, i, j
    cdef double *memory = <double *>zeroed(arena, 2 * count * count * sizeof(double))
    cdef LocalEquation result = LocalEquation(degree, memory, memory + count * count)
    cdef DoubleDouble *powers = <DoubleDouble *>allocate(arena, rows * columns * sizeof(DoubleDouble))
    cdef double roundings = degree * (curve_degree + 8) + 3 + (4 * composed if composed > EXACT_BINOMIAL_DEGREE else 0)
    cdef double row_scale = 1, scale, term
    for i in range(rows * columns):
        powers[i] = DoubleDouble(coefficients[i], 0)
    to_centred_powers(arena, powers, columns - 1, 1, rows, columns)
    to_centred_powers(arena, powers, rows - 1, columns, columns, 1)
    for i in range(rows):
        scale = row_scale
        for j in range(columns):
            term = powers[i * columns + j].high * scale
            result.terms[i * count + j] = term if i + j <= degree else 0
            result.errors[i * count + j] = (CONVERSION_ERROR * scale +
                                            fabs(term) * (roundings * ROUNDOFF + (i + j > degree)))
            scale *= frame.unit / frame.half_sides.y
        row_scale *= frame.unit / frame.half_sides.x
    return result


cdef void convolve(double *values, int degree, const double *factor, int factor_degree) noexcept nogil:
    """A product in place."""
    cdef double total
    cdef int k, i
    for k in range(degree + factor_degree, -1, -1):
        total = 0
        for i in range(max(0, k - degree), min(k, factor_degree) + 1):
            total += factor[i] * values[k - i]
        values[k] = total


cdef double *values_along(Arena *arena, const LocalEquation *equation, const Span *span) noexcept nogil:
    """The Bernstein coefficients of w**degree times the polynomial on the span."""
    cdef int n = span.degree, d = equation.degree, length = n * d + 1, i, j, k
    cdef double *binomials = binomial_row(arena, n)
    cdef double *x = doubles(arena, 3 * (n + 1) + (d + 3) * length)
    cdef double *y = x + n + 1
    cdef double *w = y + n + 1
    cdef double *total = w + n + 1
    cdef double *row = total + length
    cdef double *powers = row + length
    for k in range(n + 1):
        w[k] = binomials[k] * span.weights[k] if span.weights else binomials[k]
        x[k], y[k] = w[k] * span.points[k].x, w[k] * span.points[k].y
    powers[0] = 1
    for i in range(d):
        convolve(<double *>memcpy(powers + (i + 1) * length, powers + i * length, (i * n + 1) * sizeof(double)), i * n,
                 w, n)
    total[0] = equation.terms[d * (d + 1)]
    for i in range(d - 1, -1, -1):
        row[0] = equation.terms[i * (d + 1) + d - i]
        for j in range(1, d - i + 1):
            convolve(row, (j - 1) * n, y, n)
            for k in range(j * n + 1):
                row[k] += equation.terms[i * (d + 1) + d - i - j] * powers[j * length + k]
        convolve(total, (d - i - 1) * n, x, n)
        for k in range((d - i) * n + 1):
            total[k] += row[k]
    binomials = binomial_row(arena, n * d)
    for k in range(length):
        total[k] /= binomials[k]
    return total


cdef inline void shift_terms(double *terms, int degree, int stride, double offset) noexcept nogil:
    cdef int i, k
    for i in range(degree):
        for k in range(degree - 1, i - 1, -1):
            terms[k * stride] += offset * terms[(k + 1) * stride]


cdef inline void turn_form(double *terms, int degree, int stride, Vector along) noexcept nogil:
    """The terms of one total degree, by ascending powers of x, become those in s and r. This is Horner's rule in x."""
    cdef double total[MOST_FIT_DEGREE + 1]
    cdef double y_power[MOST_FIT_DEGREE + 1]
    cdef double term
    cdef int level, k
    total[0], y_power[0] = terms[degree * stride], 1
    for level in range(1, degree + 1):
        term, total[level], y_power[level] = terms[(degree - level) * stride], 0, 0
        for k in range(level, 0, -1):
            y_power[k] = along.x * y_power[k] + along.y * y_power[k - 1]
            total[k] = along.x * total[k - 1] - along.y * total[k] + term * y_power[k]
        y_power[0] *= along.x
        total[0] = term * y_power[0] - along.y * total[0]
    for k in range(degree + 1):
        terms[k * stride] = total[k]


cdef void expand_about(const LocalEquation *equation, Vector centre, Vector along, double *taylor) noexcept nogil:
    """The terms in s and r at centre + s * along + r * (along turned left)."""
    cdef int degree = equation.degree, count = degree + 1, k
    memcpy(taylor, equation.terms, count * count * sizeof(double))
    for k in range(degree):
        shift_terms(taylor + k * count, degree - k, 1, centre.y)
    for k in range(degree):
        shift_terms(taylor + k, degree - k, count, centre.x)
    for k in range(1, count):
        turn_form(taylor + k, k, degree, along)
