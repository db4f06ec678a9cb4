"""Exact resultants of two polynomials in the Bernstein basis.

The change from (t, 1) to (t, 1 - t) has determinant 1, so the coefficients times their binomials serve as they are.
"""

from ..algebra.norms cimport log2_norm
from ..multimodular.engine cimport ModularJob, compute_modulo_primes
from ..runtime.arena cimport allocate, integers, require_memory
from ..runtime.externs cimport Z
from ..runtime.gmp cimport (
    bit_length, is_one, mpq_canonicalize, mpz_divexact, mpz_mul, mpz_pow_ui, mpz_set, mpz_set_si, mpz_sub, mpz_submul,
    negate, swap,
)
from ..simd.dispatch cimport active_lanes
from ..simd.table cimport Lanes
from .algorithms cimport FASTEST, FRACTION_FREE
from .bezout cimport scaled_coefficients, scratch_bezout
from .determinant cimport integer_determinant
from .scratch cimport most_limbs, scratch_integers

cdef enum:
    # Measured. Up to this degree the Bézout determinant in GMP beats the primes.
    BEZOUT_DEGREE = 5
    # Measured. So does a pseudo-remainder first, against a polynomial up to this degree and while it is this short.
    REMAINDER_DEGREE = 3
    REMAINDER_LIMBS = 128


cdef Z *resultant_modular(Arena *arena, int m, const Z *p, int n, const Z *q) noexcept nogil:
    cdef Z *result = integers(arena, 1)
    cdef Z *inputs = <Z *>allocate(arena, (m + n + 2) * sizeof(Z))
    cdef int degrees[2]
    cdef int k
    for k in range(m + n + 2):
        inputs[k] = p[m - k] if k <= m else q[m + n + 1 - k]
    degrees[0], degrees[1] = m, n
    cdef const Lanes *lanes = active_lanes()
    cdef double bits = n * log2_norm(p, m + 1) + m * log2_norm(q, n + 1), size = m + n
    cdef ModularJob job = ModularJob(lanes, lanes.resultant, &degrees[0], inputs, m + n + 2, &result, 1, bits,
                                     size * size, size)
    compute_modulo_primes(arena, &job)
    return result


cdef Z *resultant_bezout(Arena *arena, int degree, const Z *p, const Z *q) noexcept nogil:
    cdef Z *result = integer_determinant(arena, degree, scratch_bezout(arena, degree, p, q), FRACTION_FREE)
    if degree & 2:  # (-1)**(n(n-1)/2)
        negate(result)
    return result


cdef Z *resultant_by_remainder(Arena *arena, int m, const Z *p, int n, const Z *q, Py_ssize_t limbs) noexcept nogil:
    """For m > n > 0 and q[n] != 0. Pseudo-division lowers p to degree n, in numbers of at most `limbs`.

    Each step multiplies the resultant by (-1)**n * q[n]**(n - 1).
    """
    cdef Z *leading = scratch_integers(arena, n + 3, limbs)  # the n + 1 highest terms of the remainder
    cdef Z *top = leading + n + 1
    cdef Z *power = top + 1
    cdef int j, k, _
    for j in range(n + 1):
        mpz_set(leading + j, p + m - n + j)
    mpz_set_si(power, 1)
    for k in range(m - n - 1, -1, -1):
        swap(top, leading + n)
        for j in range(n - 1, -1, -1):
            mpz_mul(leading + j + 1, leading + j, q + n)
            mpz_submul(leading + j + 1, top, q + j)
        mpz_mul(power, power, q + n)
        mpz_mul(leading, power, p + k)
    cdef Z *result = resultant_bezout(arena, n, leading, q)
    for _ in range(n - 1):
        mpz_divexact(result, result, power)
    if n & (m - n) & 1:
        negate(result)
    return result


cdef bint has_full_degree(Arena *arena, int degree, const Z *p) noexcept nogil:
    """The coefficient of t**degree is the alternating sum."""
    cdef Z *total = scratch_integers(arena, 1, most_limbs(p, degree + 1, 1) + 1)
    cdef int k
    for k in range(degree + 1):
        mpz_sub(total, p + k, total)
    return total.size != 0


cdef bint rational_resultant(Arena *arena, int m, const Q *p, int n, const Q *q, Algorithm algorithm,
                             Q *result) noexcept nogil:
    """At the degrees as written. False, with no result, if one is longer and has a lower degree than written."""
    cdef bint opposite = m < n and m & n & 1
    if m < n:
        m, p, n, q = n, q, m, p
    cdef Z *multiplier = integers(arena, 1)
    cdef Z *first = scaled_coefficients(arena, m, p, &result.den)
    cdef Z *second = scaled_coefficients(arena, n, q, multiplier)
    cdef Py_ssize_t limbs = most_limbs(first, m + 1, 1) + (m - n) * most_limbs(second, n + 1, 1) + m // 64 + 1
    if m > n and not has_full_degree(arena, m, first):
        return False
    if m == n and (algorithm == FRACTION_FREE or (algorithm == FASTEST and n <= BEZOUT_DEGREE)):
        swap(&result.num, resultant_bezout(arena, n, first, second))
    elif algorithm == FASTEST and 0 < n <= REMAINDER_DEGREE and limbs <= REMAINDER_LIMBS and second[n].size:
        swap(&result.num, resultant_by_remainder(arena, m, first, n, second, limbs))
    else:
        swap(&result.num, resultant_modular(arena, m, first, n, second))
    if opposite:
        negate(&result.num)
    if is_one(&result.den) and is_one(multiplier):
        return True
    require_memory(arena, <double>n * bit_length(&result.den) + <double>m * bit_length(multiplier))
    mpz_pow_ui(&result.den, &result.den, n)
    mpz_pow_ui(multiplier, multiplier, m)
    mpz_mul(&result.den, &result.den, multiplier)
    mpq_canonicalize(result)
    return True
