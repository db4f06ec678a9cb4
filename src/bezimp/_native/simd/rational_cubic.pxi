# The Bézout determinant of a rational cubic in doubles, multiplied out in the Bernstein basis of its box.

cdef enum:
    # The most roundings in a term, and how many errors a third difference must exceed: see docs/internals/bounds.md.
    RATIONAL_CUBIC_ROUNDINGS = 50
    THIRD_DIFFERENCE_ERRORS = 16


# A linear function of X and Y by its values at the box's corners, and a bound on the sizes of their terms.
cdef struct CornerValues:
    vec at[2][2]
    vec size


cdef inline CornerValues line_through(const Block *block, const vec *weights, int i, int j) noexcept nogil:
    """The line through control points j and i, times their weights."""
    cdef vec weight = weights[i] * weights[j]
    cdef vec dx = (block.x[i] - block.x[j]) * weight, dy = (block.y[i] - block.y[j]) * weight
    cdef vec left = (block.x[j] - block.left) * dy, right = (block.x[j] - block.right) * dy
    cdef vec bottom = (block.y[j] - block.bottom) * dx, top = (block.y[j] - block.top) * dx
    cdef CornerValues line
    line.at[0][0], line.at[0][1], line.at[1][0], line.at[1][1] = bottom - left, top - left, bottom - right, top - right
    line.size = vmax(vabs(left), vabs(right)) + vmax(vabs(bottom), vabs(top))
    return line


cdef inline void add_line_product(vec *total, double factor, const CornerValues *line, const vec *form,
                                  int side) noexcept nogil:
    """total += factor * line * form, for a form with side * side terms. Binomials are left out of the basis."""
    cdef int a, b, i, j
    cdef vec value
    for a in range(2):
        for b in range(2):
            value = line.at[a][b] * splat(factor)
            for i in range(side):
                for j in range(side):
                    total[(a + i) * (side + 1) + b + j] = fmadd(value, form[i * side + j],
                                                                total[(a + i) * (side + 1) + b + j])


cdef inline void add_minor_product(vec *total, const CornerValues *line, double factor, const CornerValues *p,
                                   const CornerValues *q, const CornerValues *r, const CornerValues *s) noexcept nogil:
    """total += line * (factor * p * q - r * s), where r may be NULL."""
    cdef vec minor[9]
    cdef int i
    for i in range(9):
        minor[i] = splat(0)
    add_line_product(minor, factor, p, &q.at[0][0], 2)
    if r:
        add_line_product(minor, -1, r, &s.at[0][0], 2)
    add_line_product(total, 1, line, minor, 3)


cdef int rational_cubic_kernel(const Batch *batch, const Py_ssize_t *taken, void *scratch) noexcept nogil:
    """The determinant of the symmetric matrix [[l10, l20, l30], [., l21 + l30, l31], [., ., l32]]."""
    cdef Block block
    load_block(batch, 3, taken, &block)
    cdef mask certain = beyond_lower_degree(batch, 3, &block) & ~block.equal_weights
    if not lane_bits(certain):
        return 0
    cdef vec w[4]
    w[0], w[1], w[2], w[3] = block.w[0], block.w[1] * splat(3), block.w[2] * splat(3), block.w[3]
    cdef CornerValues l10 = line_through(&block, w, 1, 0), l20 = line_through(&block, w, 2, 0)
    cdef CornerValues l30 = line_through(&block, w, 3, 0), middle = line_through(&block, w, 2, 1)
    cdef CornerValues l31 = line_through(&block, w, 3, 1), l32 = line_through(&block, w, 3, 2)
    cdef vec c[16]
    cdef int i
    for i in range(4):
        middle.at[i // 2][i % 2] = middle.at[i // 2][i % 2] + l30.at[i // 2][i % 2]
    middle.size = middle.size + l30.size
    for i in range(16):
        c[i] = splat(0)
    add_minor_product(c, &l10, 1, &middle, &l32, &l31, &l31)
    add_minor_product(c, &l20, 2, &l30, &l31, &l20, &l32)
    add_minor_product(c, &l30, -1, &l30, &middle, NULL, NULL)
    for i in range(16):
        c[i] = c[i] * splat(1.0 / ((3 if 0 < i // 4 < 3 else 1) * (3 if 0 < i % 4 < 3 else 1)))
    cdef vec size = (l10.size * fmadd(middle.size, l32.size, l31.size * l31.size) +
                     l20.size * fmadd(l30.size + l30.size, l31.size, l20.size * l32.size) +
                     l30.size * l30.size * middle.size)
    cdef vec error = roundings(RATIONAL_CUBIC_ROUNDINGS) * size, least = error * splat(THIRD_DIFFERENCE_ERRORS)
    # Both degrees are 3 only if neither cube drops out.
    certain = (certain & less(least, vabs(fmadd(c[4] - c[8], splat(3), c[12] - c[0]))) &
               less(least, vabs(fmadd(c[1] - c[2], splat(3), c[3] - c[0]))))
    cdef vec degrees[3]
    degrees[0] = degrees[1] = degrees[2] = splat(3)
    return store_block(batch, 16, taken, &block, c, error, degrees, certain)


cdef int rational_tier(Arena *arena, const Batch *batch, Py_ssize_t *rows, int count) noexcept nogil:
    """For degree 2 or 3."""
    if batch.degree == 2:
        return run_blocks(conic_kernel, batch, rows, count, NULL)
    return run_blocks(rational_cubic_kernel, batch, rows, count, NULL)
