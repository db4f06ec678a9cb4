"""Guesses a fraction from its residue, by Monagan's rule: Euclid's algorithm meets a large quotient there.

Long numbers take their quotients from their leading halves, as a half-gcd does. The caller must check the guess.
"""

from libc.stdint cimport int64_t

from ..runtime.arena cimport Mark, checkpoint, integers, release
from ..runtime.gmp cimport (
    bit_length, mpz_abs, mpz_addmul, mpz_cmp, mpz_fdiv_q_2exp, mpz_mul, mpz_set_si, mpz_submul, mpz_tdiv_qr, negate,
    swap,
)

cdef enum:
    # Fewer bits than this are removed one quotient at a time.
    RECURSION_BITS = 200
    # What the leading parts keep beyond twice the bits to be removed, so that their quotients are the true ones.
    GUARD_BITS = 2 * EVIDENCE_BITS + 16
    # A row is a remainder and the two cofactors that give it.
    ROW = 3


cdef inline bint at_large_quotient(const Z *rows) noexcept nogil:
    return bit_length(rows) - bit_length(rows + ROW) > EVIDENCE_BITS


cdef inline void swap_rows(Z *rows) noexcept nogil:
    cdef int k
    for k in range(ROW):
        swap(rows + k, rows + ROW + k)


cdef Z *starting_rows(Arena *arena, const Z *first, const Z *second, int64_t shift) noexcept nogil:
    """Two rows, and two numbers of scratch."""
    cdef Z *rows = integers(arena, 2 * ROW + 2)
    mpz_fdiv_q_2exp(rows, first, shift)
    mpz_fdiv_q_2exp(rows + ROW, second, shift)
    mpz_set_si(rows + 1, 1)
    mpz_set_si(rows + ROW + 2, 1)
    return rows


cdef void divide_rows(Z *rows) noexcept nogil:
    cdef int k
    mpz_tdiv_qr(rows + 2 * ROW, rows, rows, rows + ROW)
    for k in range(1, ROW):
        mpz_submul(rows + k, rows + 2 * ROW, rows + ROW + k)
    swap_rows(rows)


cdef void apply_cofactors(Z *rows, const Z *leading) noexcept nogil:
    cdef int k, row
    for k in range(ROW):
        for row in range(2):
            mpz_mul(rows + 2 * ROW + row, leading + row * ROW + 1, rows + k)
            mpz_addmul(rows + 2 * ROW + row, leading + row * ROW + 2, rows + ROW + k)
        for row in range(2):
            swap(rows + row * ROW + k, rows + 2 * ROW + row)
    for row in range(2):  # The last quotient may have been off.
        for k in range(ROW if rows[row * ROW].size < 0 else 0):
            negate(rows + row * ROW + k)
    if mpz_cmp(rows, rows + ROW) < 0:
        swap_rows(rows)


cdef void reduce_rows(Arena *arena, Z *rows, int64_t target) noexcept nogil:
    """Until the second remainder has no more than so many bits, or a large quotient is next."""
    cdef Mark mark = arena.top
    cdef int64_t step
    cdef Z *leading
    while bit_length(rows + ROW) > target and not at_large_quotient(rows):
        step = min(bit_length(rows + ROW) - target, bit_length(rows) // 4)
        if step > RECURSION_BITS:
            checkpoint(arena)
            leading = starting_rows(arena, rows, rows + ROW, bit_length(rows) - 2 * step - GUARD_BITS)
            reduce_rows(arena, leading, step + GUARD_BITS)
            apply_cofactors(rows, leading)
            release(arena, mark)
        if rows[ROW].size and not at_large_quotient(rows):
            divide_rows(rows)


cdef bint find_denominator(Arena *arena, const Z *residue, const Z *modulus, Z *denominator) noexcept nogil:
    """Whether a fraction far shorter than the modulus has this residue, which must be the smaller in size."""
    cdef Mark mark = arena.top
    mpz_abs(denominator, residue)
    cdef Z *rows = starting_rows(arena, modulus, denominator, 0)
    reduce_rows(arena, rows, 0)
    cdef bint found = at_large_quotient(rows)
    mpz_abs(denominator, rows + ROW + 2)
    release(arena, mark)
    return found
