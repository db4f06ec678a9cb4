"""Bidiagonal solves on integers: one denominator a row and one a column, reduced once at the end."""

from ... cimport _core
from ..algebra.basis cimport clear_denominators, scale_to_integers
from ..runtime.arena cimport (
    CHECKPOINT_LIMBS, Mark, allocate, checkpoint, fail, integers, rationals, release, require_memory,
)
from ..runtime.externs cimport NOT_TOTALLY_POSITIVE, Z
from ..runtime.gmp cimport (
    bit_length, is_one, limb_count, mpq_canonicalize, mpz_add, mpz_bin_uiui, mpz_cmp, mpz_divexact, mpz_divisible_p,
    mpz_gcd, mpz_lcm, mpz_mul, mpz_set, mpz_set_si, mpz_sub, mpz_submul, reserve_limbs, swap,
)
from .scratch cimport most_limbs

cdef enum:
    # A row's content is removed once its denominator has grown by this many limbs and by half. Measured.
    GROWTH_LIMBS = 2
    # Entries grow in steps of this many limbs, since GMP would reallocate them for each limb.
    RESERVED_LIMBS = 16


# Entry (i, k) stands for entries[i * count + k] / (row_denominators[i] * column_denominators[k]).
cdef struct ScaledMatrix:
    Py_ssize_t count
    Z *entries
    Z *row_denominators
    Z *column_denominators
    # The length of each row's denominator when the row's content was last removed.
    int *reduced_limbs
    Q *ratio
    Z *scratch


cdef ScaledMatrix scaled_matrix(Arena *arena, int order, Py_ssize_t count, const Q *values) noexcept nogil:
    cdef ScaledMatrix matrix = ScaledMatrix(
        count, integers(arena, order * count), integers(arena, order), integers(arena, count),
        <int *>allocate(arena, order * sizeof(int)), rationals(arena, 1), integers(arena, 1))
    cdef Py_ssize_t k
    for k in range(order):
        mpz_set_si(matrix.row_denominators + k, 1)
        matrix.reduced_limbs[k] = 1
    for k in range(count):
        mpz_set_si(matrix.column_denominators + k, 1)
        scale_to_integers(arena, values + k, order, count, matrix.column_denominators + k, matrix.entries + k)
    return matrix


cdef void take_solutions(Arena *arena, ScaledMatrix *matrix, int order, Q *solutions) noexcept nogil:
    cdef Py_ssize_t i, k
    cdef Q *solution
    for i in range(order):
        for k in range(matrix.count):
            checkpoint(arena)
            solution = solutions + i * matrix.count + k
            swap(&solution.num, matrix.entries + i * matrix.count + k)
            mpz_mul(&solution.den, matrix.column_denominators + k, matrix.row_denominators + i)
            mpq_canonicalize(solution)


cdef void remove_content(Arena *arena, ScaledMatrix *matrix, int target) noexcept nogil:
    """Cancels what the row has in common with its denominator."""
    cdef Z *row = matrix.entries + target * matrix.count
    cdef Z *denominator = matrix.row_denominators + target
    cdef Z *divisor = matrix.scratch
    cdef Py_ssize_t k
    mpz_set(divisor, denominator)
    for k in range(matrix.count):
        if not is_one(divisor) and not mpz_divisible_p(row + k, divisor):
            checkpoint(arena)
            mpz_gcd(divisor, divisor, row + k)
    for k in range(0 if is_one(divisor) else matrix.count):
        mpz_divexact(row + k, row + k, divisor)
    mpz_divexact(denominator, denominator, divisor)
    matrix.reduced_limbs[target] = limb_count(denominator)


cdef void subtract_row(Arena *arena, ScaledMatrix *matrix, int target, const Q *multiplier, int other) noexcept nogil:
    """With b / a the multiplier in the rows' own units, the row becomes a * row - b * other, over a."""
    cdef Z *row = matrix.entries + target * matrix.count
    cdef const Z *source = matrix.entries + other * matrix.count
    cdef Z *denominator = matrix.row_denominators + target
    cdef Q *ratio = matrix.ratio
    cdef Py_ssize_t k, longest
    if not (multiplier.num.size and matrix.count):
        return
    mpz_mul(&ratio.num, &multiplier.num, denominator)
    mpz_mul(&ratio.den, &multiplier.den, matrix.row_denominators + other)
    mpq_canonicalize(ratio)
    cdef double limbs = limb_count(row) + limb_count(source) + limb_count(&ratio.num) + ratio.den.size
    if limbs * matrix.count > CHECKPOINT_LIMBS:
        checkpoint(arena)
        require_memory(arena, 32 * limbs * matrix.count)
    for k in range(matrix.count):
        longest = max(limb_count(row + k) + ratio.den.size, limb_count(source + k) + limb_count(&ratio.num))
        reserve_limbs(row + k, (longest // RESERVED_LIMBS + 1) * RESERVED_LIMBS)
        if not is_one(&ratio.den):
            mpz_mul(row + k, row + k, &ratio.den)
        mpz_submul(row + k, &ratio.num, source + k)
    mpz_mul(denominator, denominator, &ratio.den)
    if limb_count(denominator) > matrix.reduced_limbs[target] * 3 // 2 + GROWTH_LIMBS:
        remove_content(arena, matrix, target)


cdef void divide_row(Arena *arena, ScaledMatrix *matrix, int target, const Q *pivot) noexcept nogil:
    cdef Z *row = matrix.entries + target * matrix.count
    cdef Z *denominator = matrix.row_denominators + target
    cdef Q *ratio = matrix.ratio
    cdef Py_ssize_t k
    checkpoint(arena)
    mpz_set(&ratio.num, &pivot.den)
    mpz_mul(&ratio.den, &pivot.num, denominator)
    mpq_canonicalize(ratio)
    for k in range(matrix.count):
        mpz_mul(row + k, row + k, &ratio.num)
    swap(denominator, &ratio.den)
    matrix.reduced_limbs[target] = limb_count(denominator)


cdef void solve_fraction_free(Arena *arena, int order, const Q *factors, Py_ssize_t count, const Q *sides,
                              Q *solutions) noexcept nogil:
    """The steps of `_core.solve`."""
    cdef Mark mark = arena.top
    cdef int i, j
    for i in range(order):
        if not factors[i * order + i].num.size:
            fail(arena, NOT_TOTALLY_POSITIVE)
    cdef ScaledMatrix matrix = scaled_matrix(arena, order, count, sides)
    for j in range(order - 1):
        for i in range(order - 1, j, -1):
            subtract_row(arena, &matrix, i, factors + i * order + j, i - 1)
    for i in range(order):
        divide_row(arena, &matrix, i, factors + i * order + i)
    for j in range(order - 2, -1, -1):
        for i in range(j + 1, order):
            subtract_row(arena, &matrix, i - 1, factors + j * order + i, i)
    take_solutions(arena, &matrix, order, solutions)
    release(arena, mark)


cdef void divide_differences(Arena *arena, ScaledMatrix *matrix, int order, const Z *nodes) noexcept nogil:
    """From values at the nodes to the coefficients of Newton's form."""
    cdef Q *one = rationals(arena, 1)
    cdef Z *denominators = matrix.row_denominators
    cdef Py_ssize_t i, j, k
    mpz_set_si(&one.num, 1)
    require_memory(arena, 8.0 * order * order * nodes[order - 1].size)
    for j in range(1, order):
        for i in range(order - 1, j - 1, -1):
            checkpoint(arena)
            if mpz_cmp(denominators + i, denominators + i - 1):
                subtract_row(arena, matrix, i, one, i - 1)
            else:  # as always with even nodes
                for k in range(i * matrix.count, (i + 1) * matrix.count):
                    mpz_sub(matrix.entries + k, matrix.entries + k, matrix.entries + k - matrix.count)
            mpz_sub(matrix.scratch, nodes + i, nodes + i - j)
            mpz_mul(denominators + i, denominators + i, matrix.scratch)


cdef void multiply_row(Arena *arena, ScaledMatrix *matrix, int target, const Z *factor) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(target * matrix.count, (target + 1) * matrix.count):
        if factor.size > CHECKPOINT_LIMBS:
            checkpoint(arena)
        mpz_mul(matrix.entries + k, matrix.entries + k, factor)


cdef void newton_to_bernstein(Arena *arena, ScaledMatrix *matrix, int order, const Z *nodes,
                              const Z *scale) noexcept nogil:
    """Newton's form is in the variable scale * t. It goes by way of powers, over one denominator."""
    cdef Z *common = integers(arena, 1)
    cdef Z *c = matrix.entries
    cdef Z *factor = matrix.scratch
    cdef Py_ssize_t count = matrix.count, i, j, k
    mpz_set(common, matrix.row_denominators + order - 1)
    for i in range(order - 1):
        if not mpz_divisible_p(common, matrix.row_denominators + i):
            checkpoint(arena)
            mpz_lcm(common, common, matrix.row_denominators + i)
    cdef double growth = 2.0 * common.size + order * (bit_length(scale) + 2) / 64.0
    require_memory(arena, 8 * (order + 8.0) * count * (most_limbs(c, order * count, 1) + growth))
    for i in range(order):
        mpz_divexact(factor, common, matrix.row_denominators + i)
        multiply_row(arena, matrix, i, factor)
    for j in range(order - 2, -1, -1):
        for i in range(j, order - 1):
            checkpoint(arena)
            for k in range(i * count, (i + 1) * count):
                mpz_submul(c + k, nodes + j, c + k + count)
    mpz_set_si(factor, 1)
    for i in range(1, order):
        mpz_mul(factor, factor, scale)
        multiply_row(arena, matrix, i, factor)
    for j in range(order, 1, -1):  # t**i becomes t**i * (t + (1 - t))**(order - 1 - i).
        checkpoint(arena)
        for k in range(count, j * count):
            mpz_add(c + k, c + k, c + k - count)
    for i in range(order):
        mpz_bin_uiui(factor, order - 1, i)
        mpz_mul(matrix.row_denominators + i, common, factor)


cdef void solve_at_nodes(Arena *arena, int order, const Q *nodes, Py_ssize_t count, const Q *sides,
                         Q *solutions) noexcept nogil:
    """For a Bernstein-Vandermonde matrix, by Newton's interpolation.

    Its multipliers are as short as the nodes, where those of Neville elimination hold their powers.
    """
    cdef Mark mark = arena.top
    cdef Z *scale = integers(arena, 1)
    mpz_set_si(scale, 1)
    cdef Z *scaled_nodes = clear_denominators(arena, nodes, order, scale)
    cdef ScaledMatrix matrix = scaled_matrix(arena, order, count, sides)
    divide_differences(arena, &matrix, order, scaled_nodes)
    newton_to_bernstein(arena, &matrix, order, scaled_nodes, scale)
    take_solutions(arena, &matrix, order, solutions)
    release(arena, mark)


cdef void interpolate_fraction_free(Arena *arena, int rows, const Q *x_factors, int columns, const Q *y_factors,
                                    const Q *values, Q *coefficients, bint at_nodes=False) noexcept nogil:
    """`coefficients` may be `values`. With `at_nodes`, nodes stand in place of the factors."""
    solve = solve_at_nodes if at_nodes else solve_fraction_free
    cdef Q *transposed = rationals(arena, <size_t>rows * columns)
    solve(arena, rows, x_factors, columns, values, coefficients)
    _core.transpose(rows, columns, coefficients, transposed)
    solve(arena, columns, y_factors, rows, transposed, transposed)
    _core.transpose(columns, rows, transposed, coefficients)
