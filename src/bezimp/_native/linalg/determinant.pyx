"""Exact determinants: clears the denominators once, and picks an algorithm for the integers."""

from libc.stdint cimport uint64_t

from ..algebra.basis cimport scale_to_integers
from ..algebra.norms cimport log2_norm
from ..multimodular.engine cimport ModularJob, compute_modulo_primes
from ..runtime.arena cimport integers, require_memory
from ..runtime.externs cimport multiply_add
from ..runtime.gmp cimport limb_count, mpq_canonicalize, mpz_mul, mpz_set_si, reserve_limbs, sign, swap
from ..simd.dispatch cimport active_lanes
from ..simd.table cimport Lanes
from .algorithms cimport FASTEST, FRACTION_FREE, MODULAR
from .bareiss cimport determinant_bareiss
from .minors cimport determinant_by_minors
from .scratch cimport most_limbs, scratch_integers

cdef enum:
    MINORS_ORDER = 4
    # Measured. Bareiss's algorithm wins below this order, and at it for a determinant of more than so many bits.
    BAREISS_ORDER = 6
    BAREISS_BITS = 40000


cdef double hadamard_bits(int order, const Z *matrix) noexcept nogil:
    cdef double by_rows = 0, by_columns = 0
    cdef int i
    for i in range(order):
        by_rows += log2_norm(matrix + <Py_ssize_t>i * order, order)
        by_columns += log2_norm(matrix + i, order, order)
    return min(by_rows, by_columns)


cdef Z *integer_determinant(Arena *arena, int order, Z *matrix, Algorithm algorithm) noexcept nogil:
    """May swap and negate the matrix's entries."""
    cdef Z *result = integers(arena, 1)
    if not order:
        mpz_set_si(result, 1)
        return result
    if order <= MINORS_ORDER and algorithm != MODULAR:
        determinant_by_minors(arena, order, matrix, result)
        return result
    cdef double bits = hadamard_bits(order, matrix), entries = <double>order * order
    cdef bint bareiss_wins = order < BAREISS_ORDER or (order == BAREISS_ORDER and bits > BAREISS_BITS)
    if algorithm == FRACTION_FREE or (algorithm == FASTEST and bareiss_wins):
        require_memory(arena, (entries / 8 + 4) * bits)
        determinant_bareiss(arena, order, matrix, result)
        return result
    cdef const Lanes *lanes = active_lanes()
    cdef ModularJob job = ModularJob(lanes, lanes.determinant, &order, matrix, <Py_ssize_t>order * order, &result, 1,
                                     bits, entries * order, entries)
    compute_modulo_primes(arena, &job)
    return result


cdef inline void multiply_by_word(Z *result, const Z *value, uint64_t word) noexcept nogil:
    cdef int count = limb_count(value), i
    cdef uint64_t *limbs = reserve_limbs(result, count + 1)
    cdef uint64_t carry = 0
    for i in range(count):
        limbs[i] = multiply_add(word, value.limbs[i], 0, &carry)
    limbs[count] = carry
    result.size = sign(value) * (count + (carry != 0))


cdef Z *scale_rows_by_words(Arena *arena, int order, const Q *matrix, Z *divisor) noexcept nogil:
    """Multiplies each row by its distinct denominators, of one limb each. In a short row a gcd would cost more."""
    cdef Z *entries = scratch_integers(arena, order * order, most_limbs(&matrix.num, order * order, 2) + order)
    cdef uint64_t words[MINORS_ORDER]
    cdef const Q *row
    cdef int i, j, k
    reserve_limbs(divisor, order * order + 2)
    for i in range(order):
        row = matrix + i * order
        for j in range(order):
            words[j] = row[j].den.limbs[0]
            for k in range(j):
                if words[k] == words[j]:
                    words[j] = 1
            multiply_by_word(entries + i * order + j, &row[j].num, 1)
        for k in range(order):
            if words[k] > 1:
                multiply_by_word(divisor, divisor, words[k])
                for j in range(order):
                    if row[j].den.limbs[0] != words[k]:
                        multiply_by_word(entries + i * order + j, entries + i * order + j, words[k])
    return entries


cdef Z *scale_rows(Arena *arena, int order, const Q *matrix, Z *divisor) noexcept nogil:
    """The matrix in integers. Multiplies `divisor` by what that does to the determinant."""
    if 0 < order <= MINORS_ORDER and most_limbs(&matrix.den, order * order, 2) == 1:
        return scale_rows_by_words(arena, order, matrix, divisor)
    cdef Z *entries = integers(arena, <size_t>order * order + 1)
    cdef Z *multiplier = entries + <size_t>order * order
    cdef Py_ssize_t i
    for i in range(order):
        mpz_set_si(multiplier, 1)
        scale_to_integers(arena, matrix + i * order, order, 1, multiplier, entries + i * order)
        mpz_mul(divisor, divisor, multiplier)
    return entries


cdef void rational_determinant(Arena *arena, int order, const Q *matrix, Algorithm algorithm, Q *result) noexcept nogil:
    mpz_set_si(&result.den, 1)
    cdef Z *entries = scale_rows(arena, order, matrix, &result.den)
    swap(&result.num, integer_determinant(arena, order, entries, algorithm))
    mpq_canonicalize(result)
