# Resultants at GROUP nodes side by side, by a division-free Euclid.
# Term k of node g is at k * stride + g, where the stride is GROUP unless given. Terms run from the leading one down.

# A polynomial in t whose coefficient k is terms[3k] + x * terms[3k + 1] + y * terms[3k + 2].
cdef struct MovingLine:
    int degree
    vec *terms


cdef inline vec line_term(const MovingLine *line, int k, vec x, vec y, Field field) noexcept nogil:
    return reduced(fmadd(y, line.terms[3 * k + 2], fmadd(x, line.terms[3 * k + 1], line.terms[3 * k])), field)


cdef inline void fix_line(const MovingLine *moving, const vec *x, const vec *y, Field field,
                          vec *result) noexcept nogil:
    cdef MovingLine line = moving[0]  # A copy, which no store can change.
    cdef int k, g
    for k in range(line.degree + 1):
        for g in range(GROUP):
            result[g] = line_term(&line, k, x[g], y[g], field)
        result += GROUP


cdef inline vec cross(vec a, vec b, vec c, vec d, Field field) noexcept nogil:
    """a * b - c * d."""
    return reduced(fnmadd(c, d, a * b), field)


cdef inline void next_remainder(vec *a, const vec *b, int degree, int stride, Field field, vec *leads,
                                vec *denominators) noexcept nogil:
    """Replaces a, of degree + 1, by its pseudo-remainder modulo b."""
    cdef vec square[GROUP]
    cdef vec first[GROUP]
    cdef vec second[GROUP]
    cdef int g, _
    for g in range(GROUP):
        square[g], first[g] = times(b[g], b[g], field), times(a[g], b[g], field)
        second[g] = cross(b[g], a[stride + g], a[g], b[stride + g], field)
    for g in range(GROUP):
        leads[g] = times(leads[g], square[g], field)
    for _ in range(degree - 1):
        for g in range(GROUP):
            a[g] = reduced(fnmadd(second[g], b[stride + g],
                                  fnmadd(first[g], b[2 * stride + g], square[g] * a[2 * stride + g])), field)
        a, b = a + stride, b + stride
    for g in range(GROUP):
        a[g] = cross(square[g], a[2 * stride + g], second[g], b[stride + g], field)
        denominators[g] = times(denominators[g], leads[g], field)


cdef inline void finish_euclid(vec *a, vec *b, int degree, int stride, int count, Field field, vec *leads,
                               vec *denominators) noexcept nogil:
    """From a of degree + 1 and b of degree >= 2, at `count` nodes. The numerators take the place of `leads`.

    The next remainder is a subresultant times `denominators`, which is `leads` times the same factor for b.
    """
    cdef vec top, middle
    cdef int g
    while degree > 2:
        for g from 0 <= g < count by GROUP:
            next_remainder(a + g, b + g, degree, stride, field, leads + g, denominators + g)
        a, b, degree = b, a, degree - 1
    for g in range(count):  # Half a step leaves two quadratics, whose resultant is Bezout's determinant.
        top = a[g]
        a[g] = cross(b[g], a[stride + g], top, b[stride + g], field)
        a[stride + g] = cross(b[g], a[2 * stride + g], top, b[2 * stride + g], field)
        a[2 * stride + g] = times(b[g], a[3 * stride + g], field)
        leads[g] = times(leads[g], b[g], field)
    for g in range(count):
        denominators[g] = times(denominators[g], leads[g], field)
        middle = cross(b[g], a[2 * stride + g], a[g], b[2 * stride + g], field)
        leads[g] = cross(middle, middle, cross(b[g], a[stride + g], a[g], b[stride + g], field),
                         cross(b[stride + g], a[2 * stride + g], a[stride + g], b[2 * stride + g], field), field)


cdef inline void euclid(vec *high, int high_degree, vec *low, int degree, Field field, vec *numerators,
                        vec *denominators) noexcept nogil:
    """Res(low, high) as fractions. Needs high_degree >= degree >= 1.

    numerator = resultant * denominator is a polynomial identity, so a remainder that drops more than one degree
    shows as a zero denominator and never as a wrong value.
    """
    cdef vec first[GROUP]
    cdef vec second[GROUP]
    cdef vec *leads = numerators
    cdef vec *a
    cdef vec *b
    cdef int g, k, step
    for step in range(high_degree, degree - 1, -1):
        for g in range(GROUP):
            first[g], second[g] = high[g], low[g]
            leads[g] = low[g] if step == high_degree else times(leads[g], low[g], field)
        a, b = high, low
        for k in range(degree):
            for g in range(GROUP):
                a[g] = cross(second[g], a[GROUP + g], first[g], b[GROUP + g], field)
            a, b = a + GROUP, b + GROUP
        for k in range(degree, step):
            for g in range(GROUP):
                a[g] = times(second[g], a[GROUP + g], field)
            a += GROUP
    for g in range(GROUP):
        denominators[g] = leads[g] if degree > 1 else splat(1)
    if degree > 2:
        finish_euclid(low, high, degree - 1, GROUP, GROUP, field, leads, denominators)
        return
    for g in range(GROUP):
        numerators[g] = high[g] if degree == 1 else cross(
            times(high[g], high[g], field), low[2 * GROUP + g],
            cross(high[g], low[GROUP + g], low[g], high[GROUP + g], field), high[GROUP + g], field)


cdef inline vec common_denominator(vec *numerators, const vec *denominators, Py_ssize_t count,
                                   Field field) noexcept nogil:
    """Multiplies each numerator by all other denominators, and returns the product of all. GROUP divides `count`."""
    cdef vec before[GROUP]
    cdef vec after[GROUP]
    cdef Py_ssize_t start
    cdef int g, other
    for g in range(GROUP):
        before[g] = after[g] = splat(1)
    for start from 0 <= start < count by GROUP:
        for g in range(GROUP):
            numerators[start + g] = times(numerators[start + g], before[g], field)
            before[g] = times(before[g], denominators[start + g], field)
    for other in range(1, GROUP):
        for g in range(GROUP):
            after[g] = times(after[g], before[(g + other) % GROUP], field)
    for start from count - GROUP >= start >= 0 by GROUP:
        for g in range(GROUP):
            numerators[start + g] = times(numerators[start + g], after[g], field)
            after[g] = times(after[g], denominators[start + g], field)
    return after[0]
