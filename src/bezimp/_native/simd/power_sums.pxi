# The resultant of a curve of degree n with one denominator, from power sums along the lines x = 0, 1, ..., n.
# A line meets the curve at the roots of f = x * w - x.num, and there the resultant is a constant times the
# characteristic polynomial of g = y.num / w modulo f. The trace of g**k is a dot product of a baby step g**b with the
# series of f' * g**(k - b) / f, a giant step. Modulo f, g**k has degree k in x, so k + 1 lines give it on all others.
# Polynomials in t run from the leading term down, and all tables are packed. See docs/internals/bounds.md.

cdef struct Pencil:
    int degree
    # A polynomial modulo f takes `row` vectors on each line. The monic f and a series over f take twice as many.
    Py_ssize_t row
    vec *moduli
    vec *series
    vec *scratch
    # 1 / (the leading term of f) on each line; k!, 1 / k! and 1 / k. Only the last is packed.
    vec *scales
    vec *factorials
    vec *inverse_factorials
    vec *reciprocals


cdef inline int group_start(int start, int count) noexcept nogil:
    """The last group overlaps the one before it."""
    return min(start, count - GROUP)


cdef vec invert_denominator(Arena *arena, MovingLine curve, Field field, vec **cofactors) noexcept nogil:
    """Returns u * x.num + v * w, a constant. The terms of u and v alternate in `cofactors`, from the lowest up."""
    cdef int n = curve.degree, high = n, low = n, k, shift
    cdef vec *a = <vec *>memset(vectors(arena, 6 * (n + 1)), 0, 6 * (n + 1) * sizeof(vec))
    cdef vec *b = a + n + 1
    cdef vec *of_a = b + n + 1
    cdef vec *of_b = of_a + 2 * (n + 1)
    cdef vec top, lead
    for k in range(n + 1):
        a[k], b[k] = curve.terms[3 * k + 1], curve.terms[3 * k]
    of_a[0] = of_b[1] = splat(1)
    while low:
        top, lead, shift = a[0], b[0], 2 * (high - low)
        for k in range(1, low + 1):
            a[k] = reduced(fnmadd(top, b[k], lead * a[k]), field)
        if shift:
            a[high] = times(lead, a[high], field)
        for k in range(shift):
            of_a[k] = times(lead, of_a[k], field)
        for k in range(shift, 2 * (n - low + 1)):
            of_a[k] = reduced(fnmadd(top, of_b[k - shift], lead * of_a[k]), field)
        a, high = a + 1, high - 1
        if high < low:
            a, b, of_a, of_b, high, low = b, a, of_b, of_a, low, high
    cofactors[0] = of_b
    return b[0]


cdef vec open_pencil(Arena *arena, Pencil *pencil, MovingLine curve, vec constant, Field field) noexcept nogil:
    """Returns 1 / constant, or zero if that or a leading term has no inverse."""
    cdef int n = curve.degree, row = (n + GROUP) // GROUP * GROUP, i, k
    cdef Py_ssize_t size = 2 * row * (n + 2)  # A spare line takes the padding.
    pencil[0] = Pencil(n, row, vectors(arena, size) + GROUP, vectors(arena, size), vectors(arena, 3 * row),
                       vectors(arena, row), vectors(arena, row), vectors(arena, row), vectors(arena, row + GROUP))
    cdef vec *leads = pencil.scratch
    cdef vec *modulus
    cdef vec product = constant, inverse, scale, slope
    pencil.factorials[0] = splat(1)
    for i in range(n + 1):
        leads[i] = reduced(fmadd(splat(i), curve.terms[0], -curve.terms[1]), field)
        pencil.scales[i], product = product, times(product, leads[i], field)
        if i:
            pencil.factorials[i] = times(pencil.factorials[i - 1], splat(i), field)
    inverse = inverse_of(times(product, pencil.factorials[n], field), field)
    pencil.inverse_factorials[n], inverse = times(inverse, product, field), times(inverse, pencil.factorials[n], field)
    for i in range(n, -1, -1):
        pencil.scales[i], inverse = times(pencil.scales[i], inverse, field), times(inverse, leads[i], field)
        if i:
            pencil.reciprocals[i] = packed(times(pencil.inverse_factorials[i], pencil.factorials[i - 1], field))
            pencil.inverse_factorials[i - 1] = times(pencil.inverse_factorials[i], splat(i), field)
    for i in range(n + 1):
        modulus, scale = pencil.moduli + 2 * i * row, pencil.scales[i]
        slope = times(scale, splat(i), field)
        memset(modulus - GROUP, 0, GROUP * sizeof(vec))
        memset(modulus + n + 1, 0, GROUP * sizeof(vec))
        for k in range(n + 1):
            modulus[k] = packed(reduced(fnmadd(scale, curve.terms[3 * k + 1], slope * curve.terms[3 * k]), field))
    return inverse


cdef void expand_series(Arena *arena, const Pencil *pencil, const vec *numerators, int lines, int length,
                        Field field) noexcept nogil:
    """Sets the series on the first lines to so many terms of numerator / f, in powers of 1 / t."""
    cdef Py_ssize_t row = pencil.row
    cdef int n = pencil.degree, start, line, first, k, g, i
    cdef words earlier[GROUP][GROUP]
    cdef words totals[GROUP]
    cdef const vec *moduli
    cdef vec *series
    for start from 0 <= start < lines by GROUP:
        if n > CHECKPOINT_DEGREE:
            checkpoint(arena)
        line = group_start(start, lines)
        moduli, series = pencil.moduli + 2 * line * row, pencil.series + 2 * line * row
        for k from 0 <= k < length by GROUP:
            # Earlier terms go in line by line. Within a group each term waits for the last, so lines alternate.
            first = max(k - n, 0)
            for g in range(GROUP):
                sum_products(Sequences(series + 2 * g * row + first, 1, 0),
                             Sequences(moduli + 2 * g * row + k - first, -1, 1), k - first, earlier[g])
            for i in range(GROUP):
                for g in range(GROUP):
                    totals[g] = earlier[g][i]
                add_products(Sequences(moduli + i, -1, 2 * row), Sequences(series + k, 1, 2 * row), i, totals)
                for g in range(GROUP):
                    series[2 * g * row + k + i] = as_vec(
                        (as_words(numerators[(line + g) * row + k + i]) if k + i < n else splat_word(0)) -
                        as_words(packed_residue(totals[g], field)))


cdef void multiply_series(const Pencil *pencil, int line, const vec *factor, vec *result, Field field) noexcept nogil:
    """n terms of the line's series times `factor`: a Hankel product, by one level of Karatsuba's method."""
    cdef int n = pencil.degree, half = (n + 1) // 2, k, g
    cdef const vec *series = pencil.series + 2 * line * pencil.row + n - 1
    cdef vec *folded = pencil.scratch
    cdef vec *differences = folded + half + n
    cdef words shared[GROUP]
    cdef words totals[GROUP]
    for k in range(half):
        folded[k] = as_vec(as_words(factor[k]) + as_words(factor[half + k])) if half + k < n else factor[k]
    for k in range(1 - n, half + GROUP):
        differences[k] = as_vec(as_words(series[k]) - as_words(series[k + half]))
    for k from (half - 1) // GROUP * GROUP >= k >= 0 by GROUP:  # Downwards, since the top group overruns its half.
        sum_products(Sequences(folded, 1, 0), Sequences(series + k, -1, 1), half, shared)
        for g in range(GROUP):
            totals[g] = shared[g]
        add_products(Sequences(factor + half, 1, 0), Sequences(differences + k - half, -1, 1), n - half, totals)
        for g in range(GROUP):
            result[k + g] = packed_residue(totals[g], field)
        sum_products(Sequences(factor, 1, 0), Sequences(differences + k, -1, 1), half, totals)
        for g in range(min(GROUP, n - half - k)):
            result[half + k + g] = packed_residue(shared[g] - totals[g], field)


cdef void series_numerator(const Pencil *pencil, int line, const vec *series, vec *result, Field field) noexcept nogil:
    cdef const vec *modulus = pencil.moduli + 2 * line * pencil.row
    cdef int n = pencil.degree, k
    for k from 0 <= k < n by GROUP:
        dot_products(Sequences(series, 1, 0), Sequences(modulus + k, -1, 1), min(k + GROUP, n), field, result + k)


cdef inline vec lagrange_weight(const Pencil *pencil, int node, int degree, Field field) noexcept nogil:
    cdef vec weight = times(pencil.inverse_factorials[node], pencil.inverse_factorials[degree - node], field)
    return -weight if (degree - node) & 1 else weight


cdef inline vec node_product(const Pencil *pencil, int x, int degree, Field field) noexcept nogil:
    """x * (x - 1) * ... * (x - degree)."""
    return times(pencil.factorials[x], pencil.inverse_factorials[x - degree - 1], field)


cdef void extrapolate(Arena *arena, const Pencil *pencil, vec *table, int degree, int lines,
                      Field field) noexcept nogil:
    """A polynomial modulo f that has this degree in x, from the first degree + 1 lines to `lines`."""
    cdef Py_ssize_t row = pencil.row
    cdef vec *weights = pencil.scratch + row
    cdef vec *factors = pencil.scratch
    cdef vec product
    cdef int line, i, k
    if pencil.degree > CHECKPOINT_DEGREE:
        checkpoint(arena)
    for i in range(degree + 1):
        weights[i] = packed(lagrange_weight(pencil, i, degree, field))
    for line in range(degree + 1, lines):
        product = packed(node_product(pencil, line, degree, field))
        for i in range(degree + 1):
            factors[i] = packed_times(packed_times(weights[i], pencil.reciprocals[line - i], field), product, field)
        for k from 0 <= k < pencil.degree by GROUP:
            dot_products(Sequences(factors, 1, 0), Sequences(table + k, row, 1), degree + 1, field,
                         table + line * row + k)


cdef vec *baby_steps(Arena *arena, const Pencil *pencil, MovingLine curve, const vec *cofactors, vec scale, int count,
                     Field field) noexcept nogil:
    """The tables of g, g**2, ..., g**count on all lines, where 1 / w = (u * x + v) * scale."""
    cdef int n = pencil.degree, line, b, k
    cdef Py_ssize_t row = pencil.row, size = (n + 1) * row
    cdef vec *powers = vectors(arena, count * size)
    cdef vec *inverse = powers + size
    cdef vec *product = vectors(arena, row)
    cdef const vec *terms
    for line in range(GROUP):
        terms = pencil.moduli + 2 * line * row + 1
        for k in range(n):
            powers[line * row + k] = packed(reduced(fnmadd(curve.terms[2], unpacked(terms[k]), curve.terms[3 * k + 5]),
                                                    field))
    expand_series(arena, pencil, powers, GROUP, 2 * n - 1, field)
    for line in range(2):
        for k in range(n):
            terms = cofactors + 2 * (n - 1 - k)
            inverse[k] = packed(times(fmadd(splat(line), terms[0], terms[1]), scale, field))
        multiply_series(pencil, line, inverse, product, field)
        series_numerator(pencil, line, product, powers + line * row, field)
    extrapolate(arena, pencil, powers, 1, n + 1, field)
    expand_series(arena, pencil, powers, count + 1, 2 * n - 1, field)
    for b in range(1, count):
        for line in range(b + 2):
            multiply_series(pencil, line, powers + (b - 1) * size + line * row, product, field)
            series_numerator(pencil, line, product, powers + b * size + line * row, field)
        extrapolate(arena, pencil, powers + b * size, b + 1, n + 1, field)
    return powers


cdef void take_traces(const Pencil *pencil, int line, const vec *series, const vec *powers, int count, vec *traces,
                      Field field) noexcept nogil:
    """Of one giant step times each of `count` baby steps. They go into a column of `traces`."""
    cdef Py_ssize_t row = pencil.row, size = (pencil.degree + 1) * row
    cdef vec values[GROUP]
    cdef int start, first, g
    for start from 0 <= start < count by GROUP:
        first = max(group_start(start, count), 0)
        dot_products(Sequences(series + pencil.degree - 1, -1, 0),
                     Sequences(powers + first * size + line * row, 1, size), pencil.degree, field, values)
        for g in range(min(GROUP, count)):
            traces[(first + g) * row + line] = packed_times(values[g], packed(-pencil.scales[line]), field)


cdef vec *giant_steps(Arena *arena, const Pencil *pencil, MovingLine curve, const vec *powers, int count,
                      Field field) noexcept nogil:
    """Row k of the result has minus the trace of g**k on the first k + 1 lines."""
    cdef int n = pencil.degree, done, line, k
    cdef Py_ssize_t row = pencil.row, size = (n + 1) * row
    cdef vec *traces = vectors(arena, size)
    cdef vec *giant = vectors(arena, size)
    # The series of all giant steps, line by line, so that each line of baby steps is read from memory once.
    cdef Py_ssize_t steps = (n + count - 1) // count
    cdef vec *series = vectors(arena, steps * size)
    cdef vec *here
    for line in range(min(2 * count, n) + 1):
        for k in range(n):
            giant[line * row + k] = packed(reduced(
                fmadd(splat(line), curve.terms[3 * k], -curve.terms[3 * k + 1]) * splat(n - k), field))
    expand_series(arena, pencil, giant, count + 1, n, field)
    for line in range(count + 1):
        memcpy(series + line * steps * row, pencil.series + 2 * line * row, n * sizeof(vec))
    expand_series(arena, pencil, powers + (count - 1) * size, n + 1, 2 * n - 1, field)
    for done from count <= done < n by count:
        for line in range(min(done + count, n) + 1):
            if n > CHECKPOINT_DEGREE * GROUP:
                checkpoint(arena)
            here = series + (line * steps + done // count) * row
            multiply_series(pencil, line, giant + line * row, here, field)
            if line <= done + 1 and done + count < n:
                series_numerator(pencil, line, here, giant + line * row, field)
        if done + count < n:
            extrapolate(arena, pencil, giant, done + 1, min(done + 2 * count, n) + 1, field)
    for line in range(n + 1):
        if n > CHECKPOINT_DEGREE * GROUP:
            checkpoint(arena)
        for done from max(line - 1, 0) // count * count <= done < n by count:
            take_traces(pencil, line, series + (line * steps + done // count) * row, powers, min(count, n - done),
                        traces + (done + 1) * row, field)
    return traces


cdef void spread_traces(const Pencil *pencil, vec *traces, int degree, Field field) noexcept nogil:
    """One row of traces from its first degree + 1 lines to all."""
    cdef vec *weighted = pencil.scratch
    cdef vec values[GROUP]
    cdef int line, g
    for line in range(degree + 1):
        weighted[line] = packed_times(traces[line], packed(lagrange_weight(pencil, line, degree, field)), field)
    for line from degree < line <= pencil.degree by GROUP:
        dot_products(Sequences(weighted, 1, 0), Sequences(pencil.reciprocals + line, -1, 1), degree + 1, field, values)
        for g in range(min(GROUP, pencil.degree + 1 - line)):
            traces[line + g] = packed_times(values[g], packed(node_product(pencil, line + g, degree, field)), field)


cdef vec *characteristic_terms(Arena *arena, const Pencil *pencil, vec *traces, vec lead, Field field) noexcept nogil:
    """By Newton's identities. Row k has the coefficient of y**(n - k) on each line."""
    cdef int n = pencil.degree, line, k, g
    cdef Py_ssize_t row = pencil.row
    cdef vec *terms = vectors(arena, (n + 1) * row)
    cdef vec values[GROUP]
    for k in range(1, n + 1):
        spread_traces(pencil, traces + k * row, k, field)
    for line from 0 <= line <= n by GROUP:
        if n > CHECKPOINT_DEGREE:
            checkpoint(arena)
        for g in range(GROUP):
            terms[line + g] = packed(lead)
        for k in range(1, n + 1):
            dot_products(Sequences(traces + k * row + line, -row, 1), Sequences(terms + line, row, 1), k, field, values)
            for g in range(GROUP):
                terms[k * row + line + g] = packed_times(values[g], pencil.reciprocals[k], field)
    return terms


cdef void store_terms(Arena *arena, const Pencil *pencil, const vec *terms, Field field,
                      double *residues) noexcept nogil:
    """Interpolates each row: to Newton's form by a convolution, and to powers by Stirling's numbers."""
    cdef int n = pencil.degree, i, j, k, g
    cdef Py_ssize_t row = pencil.row
    cdef vec *stirling = <vec *>memset(vectors(arena, (n + 1) * row), 0, (n + 1) * row * sizeof(vec))
    cdef vec *c = pencil.scratch
    cdef vec *newton = vectors(arena, 2 * row + GROUP)
    cdef vec *signs = newton + row + GROUP
    cdef vec values[GROUP]
    memset(signs - GROUP, 0, (row + GROUP) * sizeof(vec))
    stirling[0] = packed(splat(1))
    for k in range(n + 1):
        signs[k] = packed(-pencil.inverse_factorials[k] if k & 1 else pencil.inverse_factorials[k])
        if k:
            stirling[k * row], stirling[k * row + k] = packed(splat(0)), packed(splat(1))
        for i in range(1, k):
            stirling[k * row + i] = packed(reduced(fnmadd(splat(k - 1), unpacked(stirling[(k - 1) * row + i]),
                                                          unpacked(stirling[(k - 1) * row + i - 1])), field))
    for k in range(n + 1):
        if n > CHECKPOINT_DEGREE * GROUP:
            checkpoint(arena)
        for i in range(k + 1):
            c[i] = packed_times(terms[k * row + i], packed(pencil.inverse_factorials[i]), field)
        for i from 0 <= i <= k by GROUP:
            dot_products(Sequences(c, 1, 0), Sequences(signs + i, -1, 1), min(i + GROUP, k + 1), field, newton + i)
        for i from 0 <= i <= k by GROUP:
            dot_products(Sequences(newton + i, 1, 0), Sequences(stirling + i * row + i, row, 1), k + 1 - i, field,
                         values)
            for g in range(min(GROUP, k + 1 - i)):
                j = i + g
                store(residues + (j * (2 * n + 3 - j) // 2 + n - k) * WIDTH, reduced(unpacked(values[g]), field))


cdef vec resultant_by_power_sums(Arena *arena, MovingLine curve, Field field, double *residues) noexcept nogil:
    """Stores the terms row by row, and returns their denominator. Both coordinates have the curve's degree."""
    cdef int n = curve.degree, k
    # This many baby steps balance their cost, which grows as their square, with that of the giant steps.
    cdef int giants = <int>(cbrt(n / 0.3) + 0.5), babies = max((n + giants - 1) // giants, GROUP)
    cdef vec *c = vectors(arena, 2 * (n + 1))
    cdef vec *cofactors
    cdef vec denominator
    cdef Pencil pencil
    for k in range(n + 1):
        c[k], c[n + 1 + k] = curve.terms[3 * k + 1], curve.terms[3 * k]
    cdef vec lead = form_resultant(arena, c, n, c + n + 1, n, field, &denominator)
    cdef vec scale = open_pencil(arena, &pencil, curve, invert_denominator(arena, curve, field, &cofactors), field)
    cdef vec *powers = baby_steps(arena, &pencil, curve, cofactors, scale, babies, field)
    cdef vec *traces = giant_steps(arena, &pencil, curve, powers, babies, field)
    store_terms(arena, &pencil, characteristic_terms(arena, &pencil, traces, lead, field), field, residues)
    return choose(is_zero(scale), splat(0), denominator)
