"""Bareiss's fraction-free elimination, in which every entry is a minor and every division is exact."""

from ..runtime.arena cimport CHECKPOINT_DEGREE, CHECKPOINT_LIMBS, checkpoint, integers
from ..runtime.gmp cimport limb_count, mpz_divexact, mpz_mul, mpz_set_si, mpz_submul, negate, swap


cdef void determinant_bareiss(Arena *arena, int order, Z *matrix, Z *result) noexcept nogil:
    """The order is at least 2. The matrix may have its entries swapped and negated, but they never grow."""
    cdef Z *minors = integers(arena, <size_t>order * order)
    cdef Z *top = matrix
    cdef Z *row
    cdef const Z *divisor = NULL
    cdef int i, j, k
    for k in range(order - 1):
        i = k
        while not matrix[i * order + k].size:
            i += 1
            if i == order:
                mpz_set_si(result, 0)
                return
        for j in range(k, order if i != k else 0):  # Negating one of two swapped rows keeps the determinant.
            swap(top + j, matrix + i * order + j)
            negate(top + j)
        for i in range(k + 1, order):
            row = matrix + i * order
            for j in range(k + 1, order):
                if limb_count(row + j) > CHECKPOINT_LIMBS or order > CHECKPOINT_DEGREE:
                    checkpoint(arena)
                mpz_mul(result, row + j, top + k)
                mpz_submul(result, row + k, top + j)
                if divisor:
                    mpz_divexact(row + j, result, divisor)
                else:
                    swap(minors + i * order + j, result)
        divisor, matrix, top = top + k, minors, minors + (k + 1) * order
    swap(result, top + order - 1)
