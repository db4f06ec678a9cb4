# The resultant's coefficients modulo one prime a lane: evaluate on a grid, then interpolate.
# The parameter and the grid are moved by offsets that depend on the prime. That makes every curve generic, however
# sparse or symmetric, so that a degree drop is an accident of one prime, which the caller replaces.

include "moving_conics.pxi"
include "newton_form.pxi"

cdef enum:
    # From this degree on, halving the degree at every node repays finding the basis.
    MU_BASIS_DEGREE = 6
    # From this degree of the higher line on, moving conics leave `finish_euclid` the cubic that it needs.
    CONIC_DEGREE = 4
    # From this degree on, power sums along lines are faster than a resultant at each node.
    POWER_SUM_DEGREE = 40

# An irrational share of each prime seeds its offsets, so that they follow no pattern that a curve could have.
cdef double OFFSET_RATIO = 0.38196601125


cdef struct NodeGrid:
    const ResultantShape *shape
    vec *x
    vec *y
    # Node (i, j) is at i * stride + j. Each row ends in a spare item, and a spare row follows the last.
    int stride
    vec *values


cdef inline int column_length(const ResultantShape *shape, int j) noexcept nogil:
    return min(shape.rows, shape.total - j + 1)


cdef MovingLine coordinate_line(Arena *arena, MovingLine curve, int axis, int degree) noexcept nogil:
    """x * w - x.num for axis 1, and y * w - y.num for axis 2, from the curve's terms (w, x.num, y.num)."""
    cdef vec *c = vectors(arena, 3 * (degree + 1))
    cdef int k
    for k in range(degree + 1):
        c[3 * k], c[3 * k + axis], c[3 * k + 3 - axis] = -curve.terms[3 * k + axis], curve.terms[3 * k], splat(0)
    return MovingLine(degree, c)


cdef MovingLine shifted_curve(Arena *arena, const ResultantShape *shape, const vec *inputs, bint over_y_den, vec offset,
                              Field field) noexcept nogil:
    """The terms (w, x.num, y.num) at t + offset. Read from the front, they are polynomials in 1/t."""
    cdef int degree = max(shape.rows, shape.columns) - 1, part, i, j
    cdef const vec *parts[3]
    cdef int lengths[3]
    parts[1], parts[2] = inputs, inputs + shape.lengths[0]
    parts[0] = parts[2] + shape.lengths[1] + (shape.lengths[2] if over_y_den else 0)
    lengths[0], lengths[1], lengths[2] = shape.lengths[2 + over_y_den], shape.lengths[0], shape.lengths[1]
    cdef vec *c = <vec *>memset(vectors(arena, 3 * (degree + 1)), 0, 3 * (degree + 1) * sizeof(vec))
    for i in range(degree, -1, -1):  # Horner's rule, in which the terms of one step do not wait for each other.
        for j in range(degree - i, 0, -1):
            for part in range(3):
                c[3 * j + part] = reduced(fmadd(offset, c[3 * j + part], c[3 * j - 3 + part]), field)
        for part in range(3):
            c[part] = reduced(fmadd(offset, c[part], parts[part][i] if i < lengths[part] else splat(0)), field)
    return MovingLine(degree, c)


cdef vec *node_line(Arena *arena, int count, vec start, Field field) noexcept nogil:
    cdef vec *nodes = vectors(arena, count)
    cdef int i
    for i in range(count):
        nodes[i] = reduced(start + splat(i), field)
    return nodes


cdef void resultants_of_lines(Arena *arena, const NodeGrid *grid, const MovingLine *low, const MovingLine *high,
                              Field field, vec *numerators, vec *denominators) noexcept nogil:
    cdef const ResultantShape *shape = grid.shape
    cdef vec *first = vectors(arena, 2 * GROUP * (high.degree + 1))
    cdef vec *second = first + GROUP * (high.degree + 1)
    cdef vec x[GROUP]
    cdef vec y[GROUP]
    cdef Py_ssize_t start
    cdef int i = 0, j = 0, g
    for start from 0 <= start < shape.terms by GROUP:
        if high.degree > CHECKPOINT_DEGREE:
            checkpoint(arena)
        for g in range(GROUP):
            x[g], y[g] = grid.x[i], grid.y[j]
            if start + g + 1 < shape.terms:  # The last node fills the last group.
                j += 1
                if j == row_length(shape, i):
                    i, j = i + 1, 0
        fix_line(high, x, y, field, first)
        fix_line(low, x, y, field, second)
        euclid(first, high.degree, second, low.degree, field, numerators + start, denominators + start)


cdef vec evaluate_nodes(Arena *arena, NodeGrid *grid, const MovingLine *low, const MovingLine *high,
                        Field field) noexcept nogil:
    """The resultants at all nodes, over the one denominator that is returned."""
    cdef const ResultantShape *shape = grid.shape
    cdef Py_ssize_t size = (shape.terms + GROUP - 1) // GROUP * GROUP
    cdef vec *numerators = vectors(arena, 2 * size)
    cdef vec *denominators = numerators + size
    cdef vec *row
    cdef int i
    if high.degree - low.degree <= 1 and high.degree >= CONIC_DEGREE:
        resultants_of_conics(arena, shape, moving_conics(arena, low[0], high[0], grid.x[0], grid.y[0], field),
                             high.degree - 1, field, numerators, denominators)
    else:
        resultants_of_lines(arena, grid, low, high, field, numerators, denominators)
    cdef vec common = common_denominator(numerators, denominators, size, field)
    memset(grid.values + shape.rows * grid.stride, 0, grid.stride * sizeof(vec))
    for i in range(shape.rows):
        row = <vec *>memcpy(grid.values + i * grid.stride, numerators, row_length(shape, i) * sizeof(vec))
        row[row_length(shape, i)] = splat(0)
        numerators += row_length(shape, i)
    return common


cdef void interpolate_nodes(Arena *arena, NodeGrid *grid, const vec *weights, vec scale, Field field) noexcept nogil:
    """Axis by axis, times `scale`. In Newton form that works on a triangle of nodes as on a rectangle."""
    cdef const ResultantShape *shape = grid.shape
    cdef vec *row
    cdef vec weight
    cdef int i, j
    for i from 0 <= i < shape.rows by LINES:
        take_differences(grid.values + i * grid.stride, row_length(shape, i), 1, LINES, grid.stride, field)
    for i in range(shape.rows if shape.total > MOST_DOUBLINGS else 0):
        row = grid.values + i * grid.stride
        for j in range(row_length(shape, i)):
            row[j] = reduced(row[j], field)
    for j from 0 <= j < shape.columns by LINES:
        if shape.rows > CHECKPOINT_DEGREE:
            checkpoint(arena)
        take_differences(grid.values + j, column_length(shape, j), grid.stride, LINES, 1, field)
    for i in range(shape.rows):
        row, weight = grid.values + i * grid.stride, times(weights[i], scale, field)
        for j in range(row_length(shape, i)):
            row[j] = times(reduced(row[j], field), times(weight, weights[j], field), field)
        row[row_length(shape, i)] = splat(0)  # For the shorter line of a pair.
    for j from 0 <= j < shape.columns by LINES:
        if shape.rows > CHECKPOINT_DEGREE:
            checkpoint(arena)
        expand_newton(grid.values + j, column_length(shape, j), grid.stride, LINES, 1, grid.x, field)
    for i from 0 <= i < shape.rows by LINES:
        expand_newton(grid.values + i * grid.stride, row_length(shape, i), 1, LINES, grid.stride, grid.y, field)


cdef vec resultant_at(Arena *arena, const MovingLine *low, const MovingLine *high, vec x, vec y, Field field,
                      vec *denominator) noexcept nogil:
    cdef vec *c = vectors(arena, low.degree + high.degree + 2)
    cdef int k
    for k in range(low.degree + 1):
        c[k] = line_term(low, k, x, y, field)
    for k in range(high.degree + 1):
        c[low.degree + 1 + k] = line_term(high, k, x, y, field)
    return form_resultant(arena, c, low.degree, c + low.degree + 1, high.degree, field, denominator)


cdef void curve_resultant(Arena *arena, const void *resultant_shape, const Digits *inputs, const double *primes,
                          double *residues) noexcept nogil:
    """The terms come row by row."""
    cdef const ResultantShape *shape = <const ResultantShape *>resultant_shape
    cdef Field field = field_of(primes)
    cdef vec seed = nearest_integer(field.p, splat(OFFSET_RATIO)), offset = times(seed, seed, field)
    cdef vec x_start = reduced(fmadd(offset, offset, seed), field)
    cdef vec y_start = reduced(fmadd(x_start, x_start, seed), field)
    cdef int m = shape.columns - 1, n = shape.rows - 1, degree = max(m, n), i, j
    cdef const vec *coefficients = input_residues(arena, inputs, field)
    cdef MovingLine curve = shifted_curve(arena, shape, coefficients, False, offset, field)
    if HAS_INTEGER_SUMS and shape.shared_denominator and m == n and degree >= POWER_SUM_DEGREE:
        store(residues + shape.terms * WIDTH, resultant_by_power_sums(arena, curve, field, residues))
        return
    cdef MovingLine high = coordinate_line(arena, curve, 1, m)
    if not shape.shared_denominator:
        curve = shifted_curve(arena, shape, coefficients, True, offset, field)
    cdef MovingLine low = coordinate_line(arena, curve, 2, n)
    if m < n:
        high, low = low, high
    cdef NodeGrid grid = NodeGrid(shape, node_line(arena, shape.rows, x_start, field),
                                  node_line(arena, shape.columns, y_start, field), shape.columns + 1,
                                  vectors(arena, (shape.rows + 1) * (shape.columns + 1)))

    # Every value is still to be multiplied by `above` and divided by `below`. A lane fails if either is zero.
    # The signs come from negating both lines, from reversing t and from the order of the arguments.
    cdef vec above = splat(-1 if (m + n + (m * n if m < n else 0)) & 1 else 1), below
    if shape.shared_denominator and degree >= MU_BASIS_DEGREE:
        # One true resultant fixes the scale. That it and the top coefficient are not zero proves that the curve
        # has no base point modulo the prime, which the theory of mu-bases needs.
        above = times(above, resultant_at(arena, &low, &high, x_start, y_start, field, &below), field)
        if m != n:
            below = choose(is_zero(high.terms[3 * degree]), splat(0), below)
        if not mu_basis(arena, curve, field, &low, &high):
            store(residues + shape.terms * WIDTH, splat(0))
            return
        below = choose(is_zero(evaluate_nodes(arena, &grid, &low, &high, field)), splat(0), below)
        below = times(below, grid.values[0], field)
    else:
        below = evaluate_nodes(arena, &grid, &low, &high, field)

    cdef vec *weights = vectors(arena, degree + 1)  # degree! / i!
    weights[degree] = splat(1)
    for i in range(degree, 0, -1):
        weights[i - 1] = times(weights[i], splat(i), field)
    below = times(below, times(weights[0], weights[0], field), field)
    interpolate_nodes(arena, &grid, weights, above, field)
    for i in range(shape.rows):
        for j in range(row_length(shape, i)):
            store(residues, grid.values[i * grid.stride + j])
            residues += WIDTH
    store(residues, choose(is_zero(above), splat(0), below))
