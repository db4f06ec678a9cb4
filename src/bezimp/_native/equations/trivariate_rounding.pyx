"""The Bernstein coefficients of an equation in three variables, found exactly and rounded once, without Python."""

from ..algebra.basis cimport Grid, integer_binomials
from ..algebra.rounding cimport round_ratio
from ..algebra.trivariate cimport entry_count, multiply_axes
from ..runtime.arena cimport integers, rationals
from ..runtime.externs cimport Q, Z
from ..runtime.gmp cimport mpq_set_d, mpz_addmul, mpz_cmpabs, mpz_divexact, mpz_lcm, mpz_mul, mpz_set_si


cdef void multiply_linear(Z *terms, int stride, int degree, const Z *low, const Z *high) noexcept nogil:
    """Multiplies a form in (1 - u, u), whose next term is zero, by low (1 - u) + high u."""
    cdef int i
    for i in range(degree, -1, -1):
        mpz_addmul(terms + (i + 1) * stride, terms + i * stride, high)
        mpz_mul(terms + i * stride, terms + i * stride, low)


cdef Grid to_bernstein(Arena *arena, int size, const double *side) noexcept nogil:
    """Column k has the Bernstein coefficients of x^k on the side, all times one positive number."""
    cdef Q *ends = rationals(arena, 2)
    cdef Z *scale = integers(arena, 3)
    cdef Z *matrix = integers(arena, size * size)
    cdef Z *binomials = integer_binomials(arena, size - 1)
    cdef Z *multiple = scale + 1
    cdef Z *factor = scale + 2
    cdef int i, k
    mpq_set_d(ends, side[0])
    mpq_set_d(ends + 1, side[1])
    mpz_lcm(scale, &ends[0].den, &ends[1].den)
    for i in range(2):
        mpz_divexact(factor, scale, &ends[i].den)
        mpz_mul(&ends[i].num, &ends[i].num, factor)
    for k in range(size):
        mpz_set_si(matrix + k, 1)
        for i in range(size - 1):
            multiply_linear(matrix + k, size, i, &ends[0].num if i < k else scale, &ends[1].num if i < k else scale)
    mpz_set_si(multiple, 1)
    for i in range(size):
        mpz_lcm(multiple, multiple, binomials + i)
    for i in range(size):
        mpz_divexact(factor, multiple, binomials + i)
        for k in range(size):
            mpz_mul(matrix + i * size + k, matrix + i * size + k, factor)
    return Grid(size, size, matrix)


cdef void round_on_box(Arena *arena, Tensor power, const double *box, double *coefficients) noexcept nogil:
    """They are scaled so that the first of the largest is 1. `power` must not be zero."""
    cdef Grid matrices[3]
    cdef Py_ssize_t k, pivot = 0
    for k in range(3):
        matrices[k] = to_bernstein(arena, power.shape[k], box + 2 * k)
    cdef Tensor exact = multiply_axes(arena, power, matrices)
    for k in range(entry_count(exact)):
        if mpz_cmpabs(exact.c + k, exact.c + pivot) > 0:
            pivot = k
    for k in range(entry_count(exact)):
        coefficients[k] = round_ratio(arena, exact.c + k, exact.c + pivot)
