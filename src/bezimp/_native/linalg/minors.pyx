"""Determinants up to order 4 by Laplace's expansion, which needs no division."""

from ..runtime.arena cimport CHECKPOINT_LIMBS, checkpoint, integers, require_memory
from ..runtime.gmp cimport limb_count, mpz_addmul, mpz_mul, mpz_set, mpz_set_si, mpz_submul, negate, reserve_limbs
from .scratch cimport most_limbs, scratch_integers


cdef void set_minor(Z *minor, const Z *top, int order, int first, int second) noexcept nogil:
    """Of the row `top` and the one under it, in two columns."""
    mpz_mul(minor, top + first, top + order + second)
    mpz_submul(minor, top + second, top + order + first)


cdef Z *set_laplace_minors(Arena *arena, const Z *matrix, Z *minors) noexcept nogil:
    cdef int first, second, third, k = 0
    for first in range(4):
        for second in range(first + 1, 4):
            third = 0 if first else 1 if second > 1 else 2  # the first of the other columns
            set_minor(minors + k, matrix, 4, first, second)
            set_minor(minors + k + 1, matrix + 8, 4, third, 6 - first - second - third)
            if limb_count(minors + k) + limb_count(minors + k + 1) > CHECKPOINT_LIMBS:
                checkpoint(arena)
            if not (first + second) & 1:
                negate(minors + k)
            k += 2
    return minors


cdef Z *laplace_minors(Arena *arena, const Z *matrix) noexcept nogil:
    return set_laplace_minors(arena, matrix, integers(arena, LAPLACE_MINORS))


cdef void laplace_sum(Arena *arena, const Z *minors, Z *result) noexcept nogil:
    cdef int k
    mpz_set_si(result, 0)
    for k in range(0, LAPLACE_MINORS, 2):
        if limb_count(minors + k) > CHECKPOINT_LIMBS:
            checkpoint(arena)
        mpz_addmul(result, minors + k, minors + k + 1)


cdef void determinant_by_minors(Arena *arena, int order, const Z *matrix, Z *result) noexcept nogil:
    cdef Py_ssize_t limbs = most_limbs(matrix, order * order, 1), k
    require_memory(arena, 8.0 * 6 * order * limbs)  # the minors, the result and GMP's scratch
    cdef Z *minors = scratch_integers(arena, LAPLACE_MINORS if order == 4 else 1, 2 * limbs + 1)
    reserve_limbs(result, order * limbs + 3)
    if order == 1:
        mpz_set(result, matrix)
    elif order == 2:
        set_minor(result, matrix, 2, 0, 1)
    elif order == 3:
        mpz_set_si(result, 0)
        for k in range(3):
            checkpoint(arena)
            set_minor(minors, matrix + 3, 3, (k + 1) % 3, (k + 2) % 3)
            mpz_addmul(result, matrix + k, minors)
    else:
        laplace_sum(arena, set_laplace_minors(arena, matrix, minors), result)
