"""Exact results that outlive their call."""

from libc.stdlib cimport free, malloc

from ...capi_types cimport BEZIMP_NO_MEMORY, BEZIMP_OK, bezimp_mpq, bezimp_rationals
from ..runtime.externs cimport Q, Z
from ..runtime.gmp cimport mpz_clear, mpz_init, mpz_set_si, swap


cdef int hand_over(bezimp_rationals *matrix, int rows, int columns, Z *parts, bint integral) noexcept nogil:
    """Moves integers, or numerators and denominators in turn, out of the arena."""
    cdef size_t count = <size_t>rows * columns, k
    cdef Q *values = <Q *>malloc(count * sizeof(Q) + 1)
    if not values:
        return BEZIMP_NO_MEMORY
    for k in range(count):
        mpz_init(&values[k].num)
        mpz_init(&values[k].den)
        swap(&values[k].num, parts + (k if integral else 2 * k))
        if integral:
            mpz_set_si(&values[k].den, 1)
        else:
            swap(&values[k].den, parts + 2 * k + 1)
    matrix[0] = bezimp_rationals(rows, columns, <bezimp_mpq *>values)
    return BEZIMP_OK


cdef void free_rationals(bezimp_rationals *matrix) noexcept nogil:
    cdef size_t k
    if matrix:
        for k in range(2 * <size_t>matrix.rows * matrix.columns):
            mpz_clear(<Z *>matrix.values + k)
        free(<void *>matrix.values)
        matrix[0] = bezimp_rationals(0, 0, NULL)
