# A determinant in double-doubles by Gaussian elimination, with each lane's own pivots and a proven error bound.

# The computed factors are exact for a matrix whose entries differ by this share of their sizes: see
# docs/internals/bounds.md.
cdef double ELIMINATION_ERROR = 2.0 ** -95
# Above this a column's norm loses nothing to the underflow of its squares.
cdef double SMALLEST_NORM = 1e-150


# A double-double without its size, which the elimination bounds by columns instead.
cdef struct Entry:
    vec high, low


cdef inline Entry normalized_entry(Entry a) noexcept nogil:
    cdef vec high = a.high + a.low
    return Entry(high, sum_error(a.high, a.low, high))


cdef inline Entry entry_product(Entry a, Entry b) noexcept nogil:
    cdef vec high = a.high * b.high
    return Entry(high, fmadd(a.high, b.low, fmadd(a.low, b.high, product_error(a.high, b.high, high))))


cdef inline Entry entry_reciprocal(Entry a) noexcept nogil:
    cdef vec high = splat(1) / a.high, product = a.high * high
    return Entry(high, fnmadd(a.low, high, (splat(1) - product) - product_error(a.high, high, product)) * high)


cdef inline mask move_pivot_up(Entry *top, int k, int n) noexcept nogil:
    """Swaps row k, which is `top`, with the row of the largest entry in column k. Returns the lanes that did."""
    cdef vec largest = splat(-1), place = splat(0), size
    cdef Entry *row
    cdef Entry above
    cdef mask chosen
    cdef int i, j
    for i in range(n - k):
        top[i * n + k] = normalized_entry(top[i * n + k])
        size = vabs(top[i * n + k].high)
        place, largest = choose(less(largest, size), splat(i), place), vmax(largest, size)
    for i in range(1, n - k):
        chosen, row = same(place, splat(i)), top + i * n
        for j in range(k, n if lane_bits(chosen) else 0):
            above = top[j]
            top[j] = Entry(choose(chosen, row[j].high, above.high), choose(chosen, row[j].low, above.low))
            row[j] = Entry(choose(chosen, above.high, row[j].high), choose(chosen, above.low, row[j].low))
    return ~is_zero(place)


cdef inline void eliminate_under(Entry *top, int k, int n) noexcept nogil:
    """Under a zero pivot all entries are zero, and so are the multipliers."""
    cdef Entry inverse = entry_reciprocal(Entry(choose(is_zero(top[k].high), splat(-1), -top[k].high), -top[k].low))
    cdef Entry factor, term
    cdef Entry *row = top
    cdef vec high
    cdef int _, j
    for _ in range(k + 1, n):
        row += n
        factor = entry_product(row[k], inverse)
        for j in range(k + 1, n):
            term = entry_product(factor, top[j])
            high = row[j].high + term.high
            row[j] = Entry(high, (row[j].low + term.low) + sum_error(row[j].high, term.high, high))


cdef inline DoubleDouble bounded_determinant(int n, Entry *matrix, const vec *column_sizes) noexcept nogil:
    """Overwrites the matrix. The result's size is such that half of its `dd_error` covers the elimination."""
    cdef vec squares[MOST_POINTS]
    cdef vec pivot_rows[MOST_POINTS]
    cdef Entry value = Entry(splat(1), splat(0))
    cdef Entry *top = matrix
    cdef vec sign, norms = splat(1), error = splat(0), change, norm
    cdef int j, k
    for j in range(n):
        squares[j] = pivot_rows[j] = splat(0)
        for k in range(n):
            squares[j] = fmadd(matrix[k * n + j].high, matrix[k * n + j].high, squares[j])
    for k in range(n):
        sign = choose(move_pivot_up(top, k, n), splat(-1), splat(1))
        for j in range(k, n):
            top[j] = normalized_entry(top[j])
            pivot_rows[j] = pivot_rows[j] + vabs(top[j].high)
        value = normalized_entry(entry_product(value, Entry(top[k].high * sign, top[k].low * sign)))
        eliminate_under(top, k, n)
        top += n
    for j in range(n):  # Hadamard's inequality, changing one column at a time.
        change = fmadd(pivot_rows[j], vsqrt(splat(n)), column_sizes[j]) * splat(ELIMINATION_ERROR)
        norm = vsqrt(squares[j]) + change + splat(SMALLEST_NORM)
        error, norms = fmadd(error, norm, norms * change), norms * norm
    return DoubleDouble(value.high, value.low, fmadd(error, splat(2 / DD_RELATIVE_ERROR), vabs(value.high)))
