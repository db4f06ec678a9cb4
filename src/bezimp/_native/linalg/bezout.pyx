"""The Bernstein-Bézout matrix without fractions.

In the basis t**k (1-t)**(n-k) the recurrence of `_core.bernstein_bezout` has integer terms only. Entry (i, j) of that
matrix is the paper's, times C(n-1, i) * C(n-1, j).
"""

from ..algebra.basis cimport clear_denominators, integer_binomials, multiply_by_binomials
from ..runtime.arena cimport CHECKPOINT_DEGREE, CHECKPOINT_LIMBS, checkpoint, integers, require_memory
from ..runtime.gmp cimport (
    is_one, limb_count, mpq_canonicalize, mpq_set, mpz_add, mpz_mul, mpz_pow_ui, mpz_set, mpz_set_si, mpz_submul, swap,
)
from .algorithms cimport FASTEST
from .determinant cimport integer_determinant
from .scratch cimport most_limbs, scratch_integers


cdef bint all_integers(const Q *values, int count) noexcept nogil:
    while count and is_one(&values[count - 1].den):
        count -= 1
    return not count


cdef Z *scaled_coefficients(Arena *arena, int degree, const Q *p, Z *multiplier) noexcept nogil:
    """C(degree, k) * p[k] * multiplier, where `multiplier` is set so that these are integers. Only to be read."""
    cdef Z *c
    cdef int k
    mpz_set_si(multiplier, 1)
    if all_integers(p, degree + 1):
        c = scratch_integers(arena, degree + 1, most_limbs(&p.num, degree + 1, 2) + degree // 64 + 1)
        for k in range(degree + 1):
            mpz_set(c + k, &p[k].num)
    else:
        c = clear_denominators(arena, p, degree + 1, multiplier)
    multiply_by_binomials(arena, c, degree, 1)
    return c


cdef Z *set_bezout(Arena *arena, int degree, const Z *p, const Z *q, Z *matrix) noexcept nogil:
    cdef int n = degree, i, j
    require_memory(arena, 16.0 * (most_limbs(p, n + 1, 1) + most_limbs(q, n + 1, 1)) * n * n)
    cdef Z *target
    for j in range(n):
        for i in range(j, n):
            if limb_count(p + i) > CHECKPOINT_LIMBS or n > CHECKPOINT_DEGREE:
                checkpoint(arena)
            target = matrix + i * n + j
            mpz_mul(target, p + i + 1, q + j)
            mpz_submul(target, p + j, q + i + 1)
            if j and i + 1 < n:
                mpz_add(target, target, target + n - 1)
            if i != j:
                mpz_set(matrix + j * n + i, target)
    return matrix


cdef Z *integer_bezout(Arena *arena, int degree, const Z *p, const Z *q) noexcept nogil:
    return set_bezout(arena, degree, p, q, integers(arena, <size_t>degree * degree))


cdef Z *scratch_bezout(Arena *arena, int degree, const Z *p, const Z *q) noexcept nogil:
    """The same in scratch integers."""
    cdef Py_ssize_t limbs = most_limbs(p, degree + 1, 1) + most_limbs(q, degree + 1, 1) + 1
    return set_bezout(arena, degree, p, q, scratch_integers(arena, degree * degree, limbs))


cdef Z *bezout_of(Arena *arena, int degree, const Q *p, const Q *q, Z *divisor) noexcept nogil:
    """The integer matrix, which is too large by `divisor`."""
    cdef Z *other = integers(arena, 1)
    cdef Z *first = scaled_coefficients(arena, degree, p, divisor)
    cdef Z *second = scaled_coefficients(arena, degree, q, other)
    mpz_mul(divisor, divisor, other)
    return integer_bezout(arena, degree, first, second)


cdef void rational_bezout(Arena *arena, int degree, const Q *p, const Q *q, Q *matrix) noexcept nogil:
    cdef Z *divisor = integers(arena, 1)
    cdef Z *entries = bezout_of(arena, degree, p, q, divisor)
    cdef Z *binomials = integer_binomials(arena, degree - 1)
    cdef Q *target
    cdef int i, j
    for i in range(degree):
        for j in range(i + 1):
            checkpoint(arena)
            target = matrix + i * degree + j
            swap(&target.num, entries + i * degree + j)
            mpz_mul(&target.den, binomials + i, binomials + j)
            mpz_mul(&target.den, &target.den, divisor)
            mpq_canonicalize(target)
            mpq_set(matrix + j * degree + i, target)


cdef void bezout_determinant(Arena *arena, int degree, const Q *p, const Q *q, Q *result) noexcept nogil:
    """The determinant of the paper's matrix."""
    cdef Z *entries = bezout_of(arena, degree, p, q, &result.den)
    cdef Z *binomials = integer_binomials(arena, degree - 1)
    cdef int k
    swap(&result.num, integer_determinant(arena, degree, entries, FASTEST))
    mpz_pow_ui(&result.den, &result.den, degree)
    for k in range(2 * degree):
        mpz_mul(&result.den, &result.den, binomials + k // 2)
    mpq_canonicalize(result)
