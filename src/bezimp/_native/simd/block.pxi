# WIDTH curves side by side: loading them, the checks that every float kernel starts with, and storing equations.
# A comparison with NaN is false, so each test is written to say "this lane is safe".

cdef enum:
    MOST_POINTS = DOUBLE_DOUBLE_MAX_DEGREE + 1
    # Counts of roundings, each derived in docs/internals/bounds.md: in a product of two differences, in comparing a
    # distance with tol, in the highest difference of the control points, and in dividing by the pivot.
    CROSS_ROUNDINGS = 4
    TOL_ROUNDINGS = 16
    DIFFERENCE_ROUNDINGS = 40
    SCALING_ROUNDINGS = 2
    # A large batch waits for memory unless its rows are fetched this far ahead.
    PREFETCH_ROWS = 48
    DOUBLES_A_CACHE_LINE = 8

# A coefficient's error and the pivot's count alike. The excess covers the rounding of the bound itself.
cdef double PIVOT_ERROR_FACTOR = 2.001
# Above this size the pivot dwarfs whatever underflow may have lost.
cdef double SMALLEST_PIVOT = 1e-200
# However loose rtol is, an equation keeps four digits.
cdef double LARGEST_ERROR = 1e-4


cdef struct Block:
    # In units of a power of two near the box's longer side, as are `left` to `top` and `tol`.
    vec x[MOST_POINTS]
    vec y[MOST_POINTS]
    vec left, right, bottom, top, tol
    # Scaled so that the largest is under 2.
    vec w[MOST_POINTS]
    vec box[4]
    # From the first control point to the farthest.
    vec reach_x, reach_y
    # The largest coordinate in size, and the smallest that is not zero.
    vec largest, smallest
    # The coordinates as given, in which nothing has underflowed, and what they were multiplied by.
    vec raw[2 * MOST_POINTS]
    vec raw_largest, scale
    # Lanes whose numbers are in the range that the bounds assume.
    mask usable
    # Lanes proven to be within tol of a line, and proven not to be. A lane that is out of range is neither.
    mask straight, curved
    mask equal_weights


cdef inline vec roundings(double count) noexcept nogil:
    return splat(count * 1.1102230246251568e-16)  # a shade over 2**-53


cdef inline vec surely_below(vec limit) noexcept nogil:
    return limit * (splat(1) - roundings(TOL_ROUNDINGS))


cdef inline vec surely_above(vec limit) noexcept nogil:
    return limit * (splat(1) + roundings(TOL_ROUNDINGS))


cdef inline vec unit_scale(vec size) noexcept nogil:
    """The power of two that takes `size` into [1, 2)."""
    return splat(1) / vand(size, splat(INFINITY))


cdef inline vec nonzero_size(vec a) noexcept nogil:
    return choose(is_zero(a), splat(INFINITY), vabs(a))


cdef inline void prefetch_rows(const double *array, int length, Py_ssize_t row) noexcept nogil:
    """For a later block. The address may lie past the array's end, which a prefetch allows."""
    cdef size_t address = <size_t>array + (row + PREFETCH_ROWS) * length * sizeof(double)
    cdef int i
    for i from 0 <= i < WIDTH * length by DOUBLES_A_CACHE_LINE:
        prefetch(<const void *>(address + i * sizeof(double)))


cdef inline void gather(const double *source, int length, const Py_ssize_t *rows, vec *columns) noexcept nogil:
    cdef vec square[WIDTH]
    cdef double staged[WIDTH]
    cdef const double *starts[WIDTH]
    cdef int start, i
    for i in range(WIDTH):
        starts[i] = source + rows[i] * length
    for start from 0 <= start <= length - WIDTH by WIDTH:
        for i in range(WIDTH):
            square[i] = load(starts[i] + start)
        transpose(square)
        for i in range(WIDTH):
            columns[start + i] = square[i]
    for start in range(length - length % WIDTH, length):
        for i in range(WIDTH):
            staged[i] = starts[i][start]
        columns[start] = load(staged)


cdef inline void scatter(const vec *columns, int length, const Py_ssize_t *rows, double *target,
                         int stride) noexcept nogil:
    cdef vec square[WIDTH]
    cdef double *starts[WIDTH]
    cdef int start, i
    for i in range(WIDTH):
        starts[i] = target + rows[i] * stride
    for start from 0 <= start <= length - WIDTH by WIDTH:
        for i in range(WIDTH):
            square[i] = columns[start + i]
        transpose(square)
        for i in range(WIDTH):
            store(starts[i] + start, square[i])
    for start in range(length - length % WIDTH, length):
        for i in range(WIDTH):
            starts[i][start] = (<const double *>(columns + start))[i]


cdef inline mask load_weights(const Batch *batch, int n, const Py_ssize_t *rows, Block *block) noexcept nogil:
    """Returns the lanes whose weights are positive and of a moderate spread."""
    cdef int i
    for i in range(n + 1):
        block.w[i] = splat(1)
    if not batch.weights:
        block.equal_weights = is_zero(splat(0))
        return block.equal_weights
    gather(batch.weights, n + 1, rows, block.w)
    cdef vec least = block.w[0], most = least, total = least
    for i in range(1, n + 1):
        least, most, total = vmin(least, block.w[i]), vmax(most, block.w[i]), total + block.w[i]
    block.equal_weights = same(least, most)
    for i in range(n + 1):
        block.w[i] = block.w[i] * unit_scale(most)
    # Within these ranges no product of weights underflows or overflows.
    return less(splat(1e-100), least) & less(total, splat(1e100)) & less(most, least * splat(1e9))


cdef inline void test_straightness(int n, Block *block, mask usable, mask flat) noexcept nogil:
    cdef vec dx[MOST_POINTS]
    cdef vec dy[MOST_POINTS]
    cdef vec reach = splat(0), first, second, off, slack
    cdef mask farther, is_reach, straight = usable, curved = usable & ~usable
    cdef int i
    block.reach_x = block.reach_y = splat(0)
    for i in range(1, n + 1):
        dx[i], dy[i] = block.x[i] - block.x[0], block.y[i] - block.y[0]
        off = vmax(vabs(dx[i]), vabs(dy[i]))
        farther = at_most(reach, off)
        reach = vmax(reach, off)
        block.reach_x, block.reach_y = choose(farther, dx[i], block.reach_x), choose(farther, dy[i], block.reach_y)
    cdef vec limit = block.tol * vsqrt(fmadd(block.reach_x, block.reach_x, block.reach_y * block.reach_y))
    cdef vec end_x = block.x[n], end_y = block.y[n]
    is_reach = farther
    for i in range(1, n + 1):
        first, second = dx[i] * block.reach_y, dy[i] * block.reach_x
        off, slack = vabs(first - second), roundings(CROSS_ROUNDINGS) * (vabs(first) + vabs(second))
        # The usual farthest point is the last one, and a copy of it lies on the line whatever the rounding.
        straight = straight & (at_most(off + slack, surely_below(limit)) |
                               (is_reach & same(block.x[i], end_x) & same(block.y[i], end_y)))
        curved = curved | less(surely_above(limit), off - slack)
    block.straight, block.curved = straight, curved & usable & ~flat


cdef inline void load_points(const Batch *batch, int n, const Py_ssize_t *rows, Block *block) noexcept nogil:
    """With the bounding box as the box. `usable` still ignores the smallest coordinate."""
    cdef vec *raw = block.raw
    gather(batch.points, 2 * (n + 1), rows, raw)
    prefetch_rows(batch.points, 2 * (n + 1), rows[0])
    prefetch_rows(batch.boxes, 4, rows[0])
    prefetch_rows(batch.errors, 1, rows[0])
    cdef vec left = raw[0], right = left, bottom = raw[1], top = bottom, total = left + bottom
    cdef int i
    for i in range(1, n + 1):
        left, right = vmin(left, raw[2 * i]), vmax(right, raw[2 * i])
        bottom, top = vmin(bottom, raw[2 * i + 1]), vmax(top, raw[2 * i + 1])
        total = total + (raw[2 * i] + raw[2 * i + 1])
    cdef vec largest = vmax(vmax(-left, right), vmax(-bottom, top))
    cdef vec side = vmax(right - left, top - bottom), scale = unit_scale(side)
    block.box[0], block.box[1], block.box[2], block.box[3] = left, right, bottom, top
    for i in range(n + 1):
        block.x[i], block.y[i] = raw[2 * i] * scale, raw[2 * i + 1] * scale
    block.left, block.right, block.bottom, block.top = left * scale, right * scale, bottom * scale, top * scale
    block.raw_largest, block.largest, block.scale = largest, largest * scale, scale
    block.tol = block.largest * splat(DEFAULT_TOL) if is_unset(batch.tol) else splat(batch.tol) * scale
    # Within these ranges no product of differences underflows or overflows. The total shows a NaN.
    block.usable = (same(total, total) & less(largest, splat(1e200)) & less(splat(1e-200), side) &
                    less(block.largest, splat(1e30)) &
                    load_weights(batch, n, rows, block))


cdef inline void check_smallest(int n, Block *block) noexcept nogil:
    cdef int i
    block.smallest = splat(INFINITY)
    for i in range(n + 1):
        block.smallest = vmin(block.smallest, vmin(nonzero_size(block.raw[2 * i]), nonzero_size(block.raw[2 * i + 1])))
    block.smallest = block.smallest * block.scale
    block.usable = block.usable & less(splat(1e-45), block.smallest)


cdef inline mask widen_flat_box(Block *block) noexcept nogil:
    """As `control_box` does for one curve. Returns the lanes that were flat."""
    cdef vec width = block.right - block.left, height = block.top - block.bottom
    cdef vec half_side = vmax(block.box[1] - block.box[0], block.box[3] - block.box[2]) * splat(0.5), margin
    cdef mask flat[2]
    cdef vec *ends
    cdef int axis
    flat[0], flat[1] = at_most(width, block.tol) & less(width, height), at_most(height, block.tol) & less(height, width)
    for axis in range(2):
        ends = block.box + 2 * axis
        margin = choose(flat[axis], vmax(half_side, vmax(-ends[0], ends[1]) * splat(FLAT_MARGIN)), splat(0))
        ends[0], ends[1] = ends[0] - margin, ends[1] + margin
    block.left, block.right = block.box[0] * block.scale, block.box[1] * block.scale
    block.bottom, block.top = block.box[2] * block.scale, block.box[3] * block.scale
    return flat[0] | flat[1]


cdef inline void load_block(const Batch *batch, int n, const Py_ssize_t *rows, Block *block) noexcept nogil:
    load_points(batch, n, rows, block)
    check_smallest(n, block)
    test_straightness(n, block, block.usable, widen_flat_box(block))


cdef inline mask beyond_lower_degree(const Batch *batch, int n, const Block *block) noexcept nogil:
    """Lanes whose n-th homogeneous difference is too large for a curve of lower degree to be within tol."""
    if batch.tol == 0 or n < 3:
        return block.curved
    cdef vec centre_x = (block.left + block.right) * splat(0.5), centre_y = (block.bottom + block.top) * splat(0.5)
    cdef vec radius = ((block.right - block.left) + (block.top - block.bottom)) * splat(0.5)
    cdef vec dx = splat(0), dy = dx, dw = dx, weight_size = dx, weight
    cdef double binomial = 1
    cdef int i
    for i in range(n + 1):
        weight = block.w[i] * splat(binomial)
        dx, dy = fmadd(weight, block.x[i] - centre_x, dx), fmadd(weight, block.y[i] - centre_y, dy)
        dw, weight_size = dw + weight, weight_size + vabs(weight)
        binomial = -binomial * (n - i) / (i + 1)
    cdef vec change = vmax(vmax(vabs(dx), vabs(dy)), radius * vabs(dw))
    return block.curved & less(weight_size * fmadd(roundings(DIFFERENCE_ROUNDINGS), radius, block.tol * splat(2)),
                               change)


cdef inline void store_degrees(const Batch *batch, const Py_ssize_t *rows, const vec *degrees) noexcept nogil:
    cdef vec packed = fmadd(fmadd(degrees[2], splat(256), degrees[1]), splat(256), degrees[0])
    cdef int16_t *target
    cdef int i, word
    for i in range(WIDTH):
        target, word = batch.degrees + 3 * rows[i], <int>(<const double *>&packed)[i]
        target[0], target[1], target[2] = word & 255, word >> 8 & 255, word >> 16


cdef inline vec first_largest(const vec *c, int size, mask wanted) noexcept nogil:
    """The first coefficient of largest magnitude.

    Four short chains of comparisons find it, unless signs tie within a half. Those of a symmetric curve tie across.
    """
    cdef vec high = c[0], low = c[0], other_high = c[size - 1], other_low = c[size - 1]
    cdef int i
    for i in range(1, (size + 1) // 2):
        high, other_high = vmax(high, c[i]), vmax(other_high, c[size - 1 - i])
        low, other_low = vmin(low, c[i]), vmin(other_low, c[size - 1 - i])
    cdef vec early = choose(less(high, -low), low, high)
    cdef vec late = choose(less(other_high, -other_low), other_low, other_high)
    cdef vec pivot = choose(less(vabs(early), vabs(late)), late, early)
    if lane_bits((same(high, -low) | same(other_high, -other_low)) & wanted):
        high = vabs(pivot)
        for i in range(size - 1, -1, -1):
            pivot = choose(same(vabs(c[i]), high), c[i], pivot)
    return pivot


cdef inline vec over_pivot(vec c, vec pivot, vec inverse, vec remainder) noexcept nogil:
    """The pivot becomes exactly 1, and adding 0 turns -0.0 into 0.0."""
    if HAS_FMA:
        return fmadd(c, inverse, fmadd(c, remainder, splat(0)))
    return choose(same(c, pivot), splat(1), fmadd(c, inverse, splat(0)))


cdef inline int store_scaled(const Batch *batch, int size, const Py_ssize_t *rows, const vec *c, vec error,
                             mask certain) noexcept nogil:
    """Scale `size` coefficients, each within `error`, and store them. Returns the bits of the lanes that meet rtol."""
    cdef vec pivot = first_largest(c, size, certain), inverse = splat(1) / pivot
    prefetch_rows(batch.coefficients, size, rows[0])
    cdef vec remainder = fnmadd(pivot, inverse, splat(1)) * inverse, value
    cdef vec square[WIDTH]
    cdef int start, i
    for start from 0 <= start <= size - WIDTH by WIDTH:  # A square at a time, which stays in registers.
        for i in range(WIDTH):
            square[i] = over_pivot(c[start + i], pivot, inverse, remainder)
        scatter(square, WIDTH, rows, batch.coefficients + start, size)
    for start in range(size - size % WIDTH, size):
        value = over_pivot(c[start], pivot, inverse, remainder)
        scatter(&value, 1, rows, batch.coefficients + start, size)
    error = fmadd(error * splat(PIVOT_ERROR_FACTOR), vabs(inverse), roundings(SCALING_ROUNDINGS))
    scatter(&error, 1, rows, batch.errors, 1)
    certain = certain & less(splat(SMALLEST_PIVOT), vabs(pivot))
    return lane_bits(certain & at_most(error, splat(min(batch.rtol, LARGEST_ERROR))))


cdef inline int store_block(const Batch *batch, int size, const Py_ssize_t *rows, const Block *block, const vec *c,
                            vec error, const vec *degrees, mask certain) noexcept nogil:
    cdef int done = store_scaled(batch, size, rows, c, error, certain)
    scatter(block.box, 4, rows, batch.boxes, 4)
    store_degrees(batch, rows, degrees)
    return done


ctypedef int (*BlockKernel)(const Batch *batch, const Py_ssize_t *rows, void *scratch) noexcept nogil


cdef inline int run_blocks(BlockKernel kernel, const Batch *batch, Py_ssize_t *rows, int count,
                           void *scratch) noexcept nogil:
    cdef Py_ssize_t last_block[WIDTH]
    cdef const Py_ssize_t *taken
    cdef int left = 0, start, i, done
    for i in range(WIDTH if count % WIDTH else 0):
        last_block[i] = rows[min(count - count % WIDTH + i, count - 1)]
    for start from 0 <= start < count by WIDTH:
        taken = rows + start if start + WIDTH <= count else &last_block[0]
        done = kernel(batch, taken, scratch)
        if done != (1 << WIDTH) - 1:
            for i in range(min(WIDTH, count - start)):
                if not done >> i & 1:
                    rows[left] = taken[i]
                    left += 1
    return left
