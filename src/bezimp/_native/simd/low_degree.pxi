# Closed forms in doubles for lines, polynomial curves up to cubics, and rational quadratics.
# Each works about a point near the curve, from inputs of small relative error, so that a count of roundings times the
# formula on absolute values bounds the error.

cdef enum:
    # The most roundings in a term, each derived in docs/internals/bounds.md: of c_ij, of a polynomial curve's
    # coefficient, of a conic's coefficient, and of a conic's X**2 or Y**2.
    MINOR_ROUNDINGS = 6
    POLYNOMIAL_ROUNDINGS = 36
    CONIC_ROUNDINGS = 26
    SQUARE_ROUNDINGS = 16
    # Adding and removing 1.5 * 2**7 times a power of two rounds to 2**-45 of it.
    SPLITTER = 192
    # Within tol of a line, no c_ij exceeds so many times tol.
    STRAIGHT_MINOR = 7
    # After a block without a true cubic, the next ones are likely to have none either.
    SKIPPED_BLOCKS = 16

# Down to this fraction of the largest coordinate, the fine parts of a split lose nothing that matters.
cdef double SPLIT_RANGE = 1e-11


# One coordinate as middle + a[1] u + a[2] u**2 + a[3] u**3 for u = 2t - 1; low and high are the box's, from the middle.
cdef struct Centred:
    vec a[4]
    vec chord, low, high


# c_ij = x.a[i] y.a[j] - x.a[j] y.a[i], each within e_ij.
cdef struct Minors:
    vec c21, c31, c32, e21, e31, e32


# power[i][j] multiplies X**i * Y**j, for X from x_low to x_high and Y from y_low to y_high.
cdef struct LocalEquation:
    vec power[4][4]
    vec x_low, x_high, y_low, y_high


cdef inline void centre_parts(int n, const vec *p, vec low, vec high, Centred *result) noexcept nogil:
    cdef vec ends = p[n] + p[0], inner, middle
    result.chord = (p[n] - p[0]) * splat(0.5)
    if n == 3:
        inner = p[2] + p[1]
        middle = fmadd(inner, splat(3), ends) * splat(0.125)
        result.a[2] = (ends - inner) * splat(0.375)
        inner = (p[2] - p[1]) * splat(0.375)
        result.a[1], result.a[3] = fmadd(result.chord, splat(0.75), inner), fmadd(result.chord, splat(0.25), -inner)
    else:
        middle = fmadd(p[1], splat(2), ends) * splat(0.25)
        result.a[1], result.a[2], result.a[3] = result.chord, fnmadd(p[1], splat(2), ends) * splat(0.25), splat(0)
    result.low, result.high = low - middle, high - middle


cdef inline vec coarse_part(vec a, vec splitter) noexcept nogil:
    return (a + splitter) - splitter


cdef inline vec centre_in_parts(int n, const vec *p, vec low, vec high, vec splitter, Centred *result) noexcept nogil:
    """Returns the size of the smallest result."""
    cdef vec coarse[4]
    cdef vec fine[4]
    cdef vec coarse_low = coarse_part(low, splitter), coarse_high = coarse_part(high, splitter)
    cdef Centred rest
    cdef int i
    for i in range(n + 1):
        coarse[i] = coarse_part(p[i], splitter)
        fine[i] = p[i] - coarse[i]
    centre_parts(n, coarse, coarse_low, coarse_high, result)
    centre_parts(n, fine, low - coarse_low, high - coarse_high, &rest)
    result.low, result.high, result.chord = result.low + rest.low, result.high + rest.high, result.chord + rest.chord
    cdef vec least = vabs(result.chord)
    for i in range(1, n + 1):
        result.a[i] = result.a[i] + rest.a[i]
        least = vmin(least, vabs(result.a[i]))
    return least


cdef inline mask centre(int n, Block *block, Centred *x, Centred *y) noexcept nogil:
    """Returns the usable lanes where each result is within two roundings, and so is zero only if it should be.

    Coordinates are split at 2**-46 of the largest. The formulas are exact on the coarse parts, and on the fine parts
    too unless some coordinate is tiny; then the results themselves must not be.
    """
    cdef vec splitter = vand(block.largest, splat(INFINITY)) * splat(SPLITTER)
    cdef vec raw_splitter = vand(block.raw_largest, splat(INFINITY)) * splat(SPLITTER)
    cdef mask coarse = is_zero(splat(0))
    cdef int i
    for i in range(2 * (n + 1)):
        coarse = coarse & same(coarse_part(block.raw[i], raw_splitter), block.raw[i])
    if lane_bits(coarse) == (1 << WIDTH) - 1:  # as with the integers of a font
        centre_parts(n, block.x, block.left, block.right, x)
        centre_parts(n, block.y, block.bottom, block.top, y)
        return block.usable
    cdef vec least = vmin(centre_in_parts(n, block.x, block.left, block.right, splitter, x),
                          centre_in_parts(n, block.y, block.bottom, block.top, splitter, y))
    check_smallest(n, block)
    return block.usable & (coarse | less(block.largest * splat(SPLIT_RANGE), vmax(block.smallest, least)))


cdef inline void blossoms(int n, vec low, vec high, vec table[4][4]) noexcept nogil:
    """table[k][i]: Bernstein coefficient i, at degree n, of X**k on [low, high]. For 1 <= k <= n <= 3."""
    cdef vec mixed = low * high, third = splat(1.0 / 3)
    table[1][0], table[1][n] = low, high
    table[2][0], table[2][n] = low * low, high * high
    if n == 2:
        table[1][1], table[2][1] = (low + high) * splat(0.5), mixed
    elif n == 3:
        table[1][1], table[1][2] = fmadd(low, splat(2), high) * third, fmadd(high, splat(2), low) * third
        table[2][1] = fmadd(mixed, splat(2), table[2][0]) * third
        table[2][2] = fmadd(mixed, splat(2), table[2][3]) * third
        table[3][0], table[3][1] = table[2][0] * low, mixed * low
        table[3][2], table[3][3] = mixed * high, table[2][3] * high


cdef inline void local_to_bernstein(const LocalEquation *f, int total, int rows, int columns, vec *c) noexcept nogil:
    """At most 14 roundings a term."""
    cdef vec in_x[4][4]
    cdef vec in_y[4][4]
    cdef vec partial[4]
    cdef vec value
    cdef int i, j, k
    blossoms(rows - 1, f.x_low, f.x_high, in_x)
    blossoms(columns - 1, f.y_low, f.y_high, in_y)
    for i in range(rows):
        for j in range(columns):
            partial[j] = f.power[0][j]
            for k in range(1, min(rows, total - j + 1)):
                partial[j] = fmadd(f.power[k][j], in_x[k][i], partial[j])
        for j in range(columns):
            value = partial[0]
            for k in range(1, columns):
                value = fmadd(partial[k], in_y[k][j], value)
            c[i * columns + j] = value


cdef inline vec cross_with_error(const Centred *x, const Centred *y, int i, int j, vec *error) noexcept nogil:
    cdef vec first = x.a[i] * y.a[j], second = x.a[j] * y.a[i]
    error[0] = roundings(MINOR_ROUNDINGS) * (vabs(first) + vabs(second))
    return first - second


cdef inline vec degree_of_coordinate(const Centred *p) noexcept nogil:
    cdef vec degree = splat(0)
    cdef int i
    for i in range(1, 4):
        degree = choose(is_zero(p.a[i]), degree, splat(i))
    return degree


cdef inline void drop_terms(Centred *p, mask conic, mask line, vec reach, vec low, vec high) noexcept nogil:
    """To the parabola through the same ends and middle, or to the line from the first point to the farthest."""
    p.a[1] = choose(line, reach, choose(conic, p.chord, p.a[1]))
    p.a[2], p.a[3] = choose(line, splat(0), p.a[2]), choose(line | conic, splat(0), p.a[3])
    p.low, p.high = choose(line, low, p.low), choose(line, high, p.high)


cdef inline Minors minors_of(const Centred *x, const Centred *y) noexcept nogil:
    cdef Minors m
    m.c21, m.c31 = cross_with_error(x, y, 2, 1, &m.e21), cross_with_error(x, y, 3, 1, &m.e31)
    m.c32 = cross_with_error(x, y, 3, 2, &m.e32)
    return m


cdef inline vec polynomial_equation(const Block *block, const Centred *x, const Centred *y, Minors m, bint has_lines,
                                    LocalEquation *f) noexcept nogil:
    """With L_i = y.a[i] X - x.a[i] Y, the Bézout determinant is

        L3 (2 c31 L2 + c32 L1 - c21 L3 - L3**2) - c32 L2**2 + k L1,  where k = c21 c32 - c31**2.

    Setting c32 = -1 turns it into a parabola's equation, and k = 1 into a line's. Returns the error bound.
    """
    cdef vec c21 = m.c21, c31 = m.c31, c32 = m.c32, e21 = m.e21, e31 = m.e31, e32 = m.e32
    cdef vec k = fnmadd(c31, c31, c21 * c32), twice = c31 + c31
    if has_lines:
        k = choose(block.straight, splat(1), k)
    cdef vec gx = fmadd(twice, x.a[2], fnmadd(c21, x.a[3], c32 * x.a[1]))
    cdef vec gy = fmadd(twice, y.a[2], fnmadd(c21, y.a[3], c32 * y.a[1]))
    cdef vec xx = x.a[3] * x.a[3], yy = y.a[3] * y.a[3], x2 = c32 * x.a[2]
    f.power[0][0], f.power[1][0], f.power[0][1] = splat(0), k * y.a[1], -k * x.a[1]
    f.power[2][0], f.power[0][2] = fnmadd(c32 * y.a[2], y.a[2], y.a[3] * gy), fnmadd(x2, x.a[2], x.a[3] * gx)
    f.power[1][1] = fnmadd(y.a[3], gx, fnmadd(x.a[3], gy, (x2 + x2) * y.a[2]))
    f.power[3][0], f.power[2][1] = -yy * y.a[3], splat(3) * yy * x.a[3]
    f.power[1][2], f.power[0][3] = splat(-3) * xx * y.a[3], xx * x.a[3]
    f.x_low, f.x_high, f.y_low, f.y_high = x.low, x.high, y.low, y.high

    cdef vec x_radius = vmax(-x.low, x.high), y_radius = vmax(-y.low, y.high)
    cdef vec l1 = fmadd(vabs(y.a[1]), x_radius, vabs(x.a[1]) * y_radius)
    cdef vec l2 = fmadd(vabs(y.a[2]), x_radius, vabs(x.a[2]) * y_radius)
    cdef vec l3 = fmadd(vabs(y.a[3]), x_radius, vabs(x.a[3]) * y_radius)
    cdef vec m21 = vabs(c21) + e21, m31 = vabs(c31) + e31, m32 = vabs(c32) + e32
    # The derivatives by each c, on absolute values, carry the c's own errors.
    cdef vec by21 = fmadd(l3, l3, m32 * l1), half_by31 = fmadd(l2, l3, m31 * l1), by32 = fmadd(l2, l2, l1 * l3)
    cdef vec size = fmadd(m32, by32, fmadd(m21, by21, fmadd(m31, fmadd(l2, l3, half_by31), l3 * l3 * l3)))
    cdef vec error = fmadd(e32, fmadd(m21, l1, by32), fmadd(e31 + e31, half_by31, e21 * by21))
    return fmadd(roundings(POLYNOMIAL_ROUNDINGS), choose(block.straight, l1, size) if has_lines else size, error)


cdef inline vec parabola_limit(const Block *block) noexcept nogil:
    """For `cubic_term`: the fit of a parabola moves the inner control points by 4/3 of that term."""
    return block.tol * block.tol * splat(0.75 * 0.75)


cdef inline vec cubic_term(const Centred *x, const Centred *y) noexcept nogil:
    return fmadd(x.a[3], x.a[3], y.a[3] * y.a[3])


cdef inline int polynomial_block(const Batch *batch, int n, int rows, int columns,
                                 const Py_ssize_t *taken) noexcept nogil:
    cdef Block block
    cdef Centred x, y
    load_block(batch, n, taken, &block)
    cdef mask line = block.straight, curved = block.curved & block.equal_weights, conic = curved
    if n > 1:
        curved = curved & centre(n, &block, &x, &y)
    else:
        memset(&x, 0, sizeof(x))
        y = x
    if n == 3:
        conic = curved & at_most(cubic_term(&x, &y), surely_below(parabola_limit(&block)))
        curved = conic | (curved & less(surely_above(parabola_limit(&block)), cubic_term(&x, &y)))
    drop_terms(&x, conic, line, block.reach_x, block.left - block.x[0], block.right - block.x[0])
    drop_terms(&y, conic, line, block.reach_y, block.bottom - block.y[0], block.top - block.y[0])
    cdef Minors m = minors_of(&x, &y)
    m.c32 = choose(conic, splat(-1), m.c32)
    cdef LocalEquation f
    cdef vec degrees[3]
    cdef vec c[16]
    cdef vec error = polynomial_equation(&block, &x, &y, m, True, &f)
    degrees[0], degrees[1] = degree_of_coordinate(&y), degree_of_coordinate(&x)
    degrees[2] = vmax(degrees[0], degrees[1])
    local_to_bernstein(&f, n, rows, columns, c)
    return store_block(batch, rows * columns, taken, &block, c, error, degrees,
                       line | (curved & (~conic | less(m.e21, vabs(m.c21)))))


cdef inline void store_cubic_degrees(const Centred *x, const Centred *y, const Py_ssize_t *rows,
                                     int16_t *degrees) noexcept nogil:
    """Without a branch: fonts have too many cubics with a coordinate of lower degree for one to be predicted."""
    cdef int x3 = lane_bits(is_zero(x.a[3])), x2 = x3 & lane_bits(is_zero(x.a[2]))
    cdef int y3 = lane_bits(is_zero(y.a[3])), y2 = y3 & lane_bits(is_zero(y.a[2])), i
    for i in range(WIDTH):
        degrees[3 * rows[i]] = 3 - (y3 >> i & 1) - (y2 >> i & 1)
        degrees[3 * rows[i] + 1] = 3 - (x3 >> i & 1) - (x2 >> i & 1)
        degrees[3 * rows[i] + 2] = 3


cdef inline int true_cubic_block(const Batch *batch, const Py_ssize_t *taken, int *blocks_to_skip) noexcept nogil:
    """The same results as `polynomial_block`, for the usual cubic that is far from any line or parabola."""
    cdef Block block
    cdef Centred x, y
    cdef LocalEquation f
    cdef vec c[16]
    load_points(batch, 3, taken, &block)
    scatter(block.box, 4, taken, batch.boxes, 4)
    cdef mask certain = block.equal_weights & centre(3, &block, &x, &y)
    cdef Minors m = minors_of(&x, &y)
    cdef vec area = vmax(vabs(m.c21) - m.e21, vabs(m.c31) - m.e31)
    certain = (certain & less(block.tol * splat(STRAIGHT_MINOR), area) &
               less(surely_above(parabola_limit(&block)), cubic_term(&x, &y)))
    if not lane_bits(certain):
        blocks_to_skip[0] = SKIPPED_BLOCKS
        return 0
    store_cubic_degrees(&x, &y, taken, batch.degrees)
    cdef vec error = polynomial_equation(&block, &x, &y, m, False, &f)
    local_to_bernstein(&f, 3, 4, 4, c)
    return store_scaled(batch, 16, taken, c, error, certain)


cdef int true_cubic_kernel(const Batch *batch, const Py_ssize_t *taken, void *scratch) noexcept nogil:
    cdef int *blocks_to_skip = <int *>scratch
    if blocks_to_skip[0]:
        blocks_to_skip[0] -= 1
        return 0
    return true_cubic_block(batch, taken, blocks_to_skip)


cdef int run_consecutive_cubics(const Batch *shared, Py_ssize_t *rows, int count) noexcept nogil:
    """As `run_blocks` with `true_cubic_kernel`, for whole blocks of consecutive rows, whose addresses are at hand."""
    cdef Batch batch = shared[0]  # No store to the results can change a copy, so its fields are read once.
    cdef Py_ssize_t taken[WIDTH]
    cdef Py_ssize_t first = rows[0]
    cdef int left = 0, blocks_to_skip = 0, start, done, i
    for start from 0 <= start < count by WIDTH:
        for i in range(WIDTH):
            taken[i] = first + start + i
        if blocks_to_skip:
            blocks_to_skip, done = blocks_to_skip - 1, 0
        else:
            done = true_cubic_block(&batch, taken, &blocks_to_skip)
        if done != (1 << WIDTH) - 1:
            for i in range(WIDTH):
                if not done >> i & 1:
                    rows[left] = first + start + i
                    left += 1
    return left


cdef int conic_kernel(const Batch *batch, const Py_ssize_t *taken, void *scratch) noexcept nogil:
    """With Q measured from the middle control point, P = x.a[2] Y - y.a[2] X and C = x.a[1] Y - y.a[1] X,

        w0 w2 (D - C)**2 - w1**2 (C**2 - 4 P**2),  where D = 2 (x.a[1] y.a[2] - x.a[2] y.a[1]).

    The C**2 terms nearly cancel on a short arc, so their weights are subtracted first, without error.
    """
    cdef Block block
    cdef Centred x, y
    cdef LocalEquation f
    load_block(batch, 2, taken, &block)
    cdef mask certain = block.curved & ~block.equal_weights & centre(2, &block, &x, &y)
    if not lane_bits(certain):
        return 0
    cdef vec outer = block.w[0] * block.w[2], inner = block.w[1] * block.w[1], four_inner = inner * splat(4)
    cdef vec excess = (outer - inner) + (product_error(block.w[0], block.w[2], outer) -
                                         product_error(block.w[1], block.w[1], inner))
    cdef vec excess_size = fmadd(roundings(4), outer + inner, vabs(excess))
    cdef vec d_error, d = splat(2) * cross_with_error(&x, &y, 1, 2, &d_error), slope = splat(2) * outer * d
    cdef vec x2 = four_inner * x.a[2], y2 = four_inner * y.a[2], x1 = excess * x.a[1], y1 = excess * y.a[1]
    f.power[0][0], f.power[1][0], f.power[0][1] = outer * d * d, slope * y.a[1], -slope * x.a[1]
    f.power[2][0], f.power[0][2] = fmadd(y2, y.a[2], y1 * y.a[1]), fmadd(x2, x.a[2], x1 * x.a[1])
    f.power[1][1] = splat(-2) * fmadd(x2, y.a[2], x1 * y.a[1])
    f.x_low, f.x_high = block.left - block.x[1], block.right - block.x[1]
    f.y_low, f.y_high = block.bottom - block.y[1], block.top - block.y[1]

    cdef vec x_radius = vmax(-f.x_low, f.x_high), y_radius = vmax(-f.y_low, f.y_high)
    cdef vec chord = fmadd(vabs(y.a[1]), x_radius, vabs(x.a[1]) * y_radius)
    cdef vec bulge = fmadd(vabs(y.a[2]), x_radius, vabs(x.a[2]) * y_radius), d_size = fmadd(d_error, splat(2), vabs(d))
    cdef vec size = fmadd(outer * d_size, fmadd(chord, splat(2), d_size),
                          fmadd(excess_size * chord, chord, four_inner * bulge * bulge))
    cdef vec error = fmadd(roundings(CONIC_ROUNDINGS), size, splat(4) * d_error * outer * (d_size + chord))
    # Both degrees are 2 only if neither square drops out.
    cdef vec relative = roundings(SQUARE_ROUNDINGS)
    certain = (certain &
               less(relative * fmadd(y2, y.a[2], excess_size * y.a[1] * y.a[1]), vabs(f.power[2][0])) &
               less(relative * fmadd(x2, x.a[2], excess_size * x.a[1] * x.a[1]), vabs(f.power[0][2])))
    cdef vec degrees[3]
    cdef vec c[9]
    degrees[0] = degrees[1] = degrees[2] = splat(2)
    local_to_bernstein(&f, 2, 3, 3, c)
    return store_block(batch, 9, taken, &block, c, error, degrees, certain)


cdef int line_kernel(const Batch *batch, const Py_ssize_t *taken, void *scratch) noexcept nogil:
    return polynomial_block(batch, 1, 2, 2, taken)


cdef int quadratic_kernel(const Batch *batch, const Py_ssize_t *taken, void *scratch) noexcept nogil:
    return polynomial_block(batch, 2, 3, 3, taken)


cdef int cubic_kernel(const Batch *batch, const Py_ssize_t *taken, void *scratch) noexcept nogil:
    return polynomial_block(batch, 3, 4, 4, taken)


cdef int any_shape_kernel(const Batch *batch, const Py_ssize_t *taken, void *scratch) noexcept nogil:
    return polynomial_block(batch, batch.degree, batch.rows, batch.columns, taken)


cdef int polynomial_tier(Arena *arena, const Batch *batch, Py_ssize_t *rows, int count) noexcept nogil:
    cdef BlockKernel kernel = line_kernel if batch.degree == 1 else quadratic_kernel
    cdef int blocks_to_skip = 0
    if batch.degree == 3:
        kernel = cubic_kernel
    if min(batch.rows, batch.columns) <= batch.degree:
        kernel = any_shape_kernel
    elif batch.degree == 3 and count and count % WIDTH == 0 and rows[count - 1] - rows[0] < count:  # Rows ascend.
        count = run_consecutive_cubics(batch, rows, count)
    elif batch.degree == 3:
        count = run_blocks(true_cubic_kernel, batch, rows, count, &blocks_to_skip)
    return run_blocks(kernel, batch, rows, count, NULL)
