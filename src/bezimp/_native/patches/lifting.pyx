"""Guesses integers from residues that are known up to scale.

Whatever is guessed, the integers are a multiple of the residues modulo every prime, which a certificate can build on.
"""

from libc.stdint cimport int64_t

from ..algebra.rational_reconstruction cimport EVIDENCE_BITS, find_denominator
from ..multimodular.crt cimport prime_product, reconstruct
from ..runtime.arena cimport CHECKPOINT_DEGREE, CHECKPOINT_LIMBS, Mark, allocate, checkpoint, doubles, integers, release
from ..runtime.gmp cimport (
    bit_length, is_one, limb_count, mpz_add, mpz_fdiv_ui, mpz_mul, mpz_set, mpz_set_si, mpz_sub, mpz_tdiv_r,
)
from ..simd.table cimport LEAF_PRIMES


cdef inline double residue_of(const Lifting *lifting, const Residues *table, Py_ssize_t prime,
                              Py_ssize_t term) noexcept nogil:
    return table.residues[prime][term * lifting.lanes.width]


cdef void choose_terms(Lifting *lifting, const Residues *table) noexcept nogil:
    """The last and the first that are not zero modulo the first prime."""
    cdef Py_ssize_t k
    for k in range(lifting.count):
        if residue_of(lifting, table, 0, k):
            lifting.pivot, lifting.probe = k, k if lifting.probe < 0 else lifting.probe


cdef Residues usable_primes(Arena *arena, const Lifting *lifting, const Residues *table) noexcept nogil:
    """Those that do not divide the pivot."""
    cdef Residues usable = Residues(0, doubles(arena, table.prime_count),
                                    <double **>allocate(arena, table.prime_count * sizeof(double *)))
    cdef Py_ssize_t i
    for i in range(table.prime_count):
        if residue_of(lifting, table, i, lifting.pivot):
            usable.primes[usable.prime_count], usable.residues[usable.prime_count] = table.primes[i], table.residues[i]
            usable.prime_count += 1
    return usable


cdef Z *probe_residue(Arena *arena, const Lifting *lifting, const Residues *table) noexcept nogil:
    """The probe over the pivot, modulo all the primes."""
    cdef int width = lifting.lanes.width
    cdef Residues pairs = Residues(table.prime_count, table.primes,
                                   <double **>allocate(arena, table.prime_count * sizeof(double *)))
    cdef double *values = doubles(arena, 2 * (table.prime_count + width))
    cdef Z *result = integers(arena, 1)
    cdef Py_ssize_t i
    for i in range(table.prime_count):
        pairs.residues[i] = values + i // width * 2 * width + i % width
        pairs.residues[i][0] = residue_of(lifting, table, i, lifting.probe)
        pairs.residues[i][width] = residue_of(lifting, table, i, lifting.pivot)
    reconstruct(arena, lifting.lanes, &pairs, &result, 1, False, 0)
    return result


cdef double divided_modulo(double residue, const Z *divisor, int64_t prime) noexcept nogil:
    """By Fermat's theorem. The result lies about zero, as the vector kernels need."""
    cdef int64_t result = <int64_t>residue + prime, power = mpz_fdiv_ui(divisor, prime), exponent = prime - 2
    while exponent:
        if exponent & 1:
            result = result * power % prime
        power, exponent = power * power % prime, exponent >> 1
    return result - prime if 2 * result > prime else result


cdef void set_denominators(Arena *arena, const Lifting *lifting, const Residues *table, Py_ssize_t first,
                           Py_ssize_t count, const Z *scale) noexcept nogil:
    """So that the pivot comes out as `scale`. A long scale goes down a remainder tree."""
    cdef Mark mark = arena.top
    cdef Py_ssize_t half = count // 2, start, length, i
    cdef Z *remainder
    if count <= LEAF_PRIMES or limb_count(scale) <= CHECKPOINT_LIMBS:
        for i in range(first, first + count):
            table.residues[i][lifting.count * lifting.lanes.width] = divided_modulo(
                residue_of(lifting, table, i, lifting.pivot), scale, <int64_t>table.primes[i])
        return
    for i in range(2):
        start, length, remainder = first + i * half, count - half if i else half, integers(arena, 1)
        mpz_tdiv_r(remainder, scale, prime_product(arena, table.primes + start, length))
        set_denominators(arena, lifting, table, start, length, remainder)
        release(arena, mark)


cdef void scale_modulo(Z *result, const Z *value, const Z *factor, const Z *modulus) noexcept nogil:
    """A short product comes out short, whatever its sign."""
    mpz_mul(result, value, factor)
    mpz_tdiv_r(result, result, modulus)
    if bit_length(result) >= bit_length(modulus) - 1:
        if result.size > 0:
            mpz_sub(result, result, modulus)
        else:
            mpz_add(result, result, modulus)


cdef bint clear_fractions(Arena *arena, Lifting *lifting, const Z *modulus) noexcept nogil:
    """Scales the terms until all are short. One that is no short fraction becomes the probe."""
    cdef Z *factor = integers(arena, 3)
    cdef Z *scaled = factor + 1
    cdef Z *denominator = factor + 2
    cdef Py_ssize_t k
    mpz_set_si(factor, 1)
    for k in range(lifting.count):
        if k % CHECKPOINT_DEGREE == 0 or modulus.size > CHECKPOINT_LIMBS:
            checkpoint(arena)
        scale_modulo(scaled, lifting.terms[k], factor, modulus)
        if bit_length(scaled) + EVIDENCE_BITS >= bit_length(modulus):
            if not find_denominator(arena, scaled, modulus, denominator):
                lifting.probe = k
                return False
            mpz_mul(factor, factor, denominator)
    for k in range(0 if is_one(factor) else lifting.count):
        if k % CHECKPOINT_DEGREE == 0 or modulus.size > CHECKPOINT_LIMBS:
            checkpoint(arena)
        scale_modulo(scaled, lifting.terms[k], factor, modulus)
        mpz_set(lifting.terms[k], scaled)
    return True


cdef bint lift_terms(Arena *arena, Lifting *lifting, const Residues *table) noexcept nogil:
    """Whether there is a guess. This overwrites the table's denominators."""
    cdef Mark mark = arena.top
    if lifting.pivot < 0:
        choose_terms(lifting, table)
    cdef Residues usable = usable_primes(arena, lifting, table)
    cdef Z *modulus = prime_product(arena, usable.primes, usable.prime_count)
    cdef Z *scale = integers(arena, 1)
    cdef bint found = find_denominator(arena, probe_residue(arena, lifting, &usable), modulus, scale)
    lifting.modulus_bits = bit_length(modulus) - 1
    if found:
        set_denominators(arena, lifting, &usable, 0, usable.prime_count, scale)
        reconstruct(arena, lifting.lanes, &usable, lifting.terms, lifting.count, lifting.threaded, 0)
        found = clear_fractions(arena, lifting, modulus) and lifting.terms[lifting.pivot].size != 0
    release(arena, mark)
    return found
