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

cdef enum:
    # Chinese remaindering holds a second copy of the terms that it is given, so it gets so many at a time.
    TERMS_A_PART = 4096


cdef double divided_modulo(double residue, const Z *divisor, int64_t prime) noexcept nogil:
    """By Fermat's theorem. The result lies about zero, as the vector kernels need."""
    cdef int64_t result = <int64_t>residue + prime, power = mpz_fdiv_ui(divisor, prime), exponent = prime - 2
    while exponent:
        if exponent & 1:
            result = result * power % prime
        power, exponent = power * power % prime, exponent >> 1
    return result - prime if 2 * result > prime else result


cdef void set_denominators(Arena *arena, const Lifting *lifting, const Residues *table, Py_ssize_t first,
                           Py_ssize_t count, const Z *scale, double *denominators) noexcept nogil:
    """The table's own, over `scale`. A long scale goes down a remainder tree."""
    cdef Mark mark = arena.top
    cdef Py_ssize_t half = count // 2, start, length, i
    cdef Z *remainder
    if count <= LEAF_PRIMES or limb_count(scale) <= CHECKPOINT_LIMBS:
        for i in range(first, first + count):
            denominators[i] = divided_modulo(table.residues[i][lifting.count * lifting.lanes.width], scale,
                                             <int64_t>table.primes[i])
        return
    for i in range(2):
        start, length, remainder = first + i * half, count - half if i else half, integers(arena, 1)
        mpz_tdiv_r(remainder, scale, prime_product(arena, table.primes + start, length))
        set_denominators(arena, lifting, table, start, length, remainder, denominators)
        release(arena, mark)


cdef void scale_modulo(Z *value, const Z *factor, const Z *modulus, Z *scratch) noexcept nogil:
    """In place. A short product comes out short, whatever its sign."""
    mpz_mul(scratch, value, factor)
    mpz_tdiv_r(scratch, scratch, modulus)
    if bit_length(scratch) < bit_length(modulus) - 1:
        mpz_set(value, scratch)
    elif scratch.size > 0:
        mpz_sub(value, scratch, modulus)
    else:
        mpz_add(value, scratch, modulus)


cdef bint clear_fractions(Arena *arena, Lifting *lifting, const Z *modulus) noexcept nogil:
    """Scales the terms until all are short. Fails if one is no short fraction, or if all are zero."""
    cdef Z *factor = integers(arena, 3)
    cdef Z *denominator = factor + 1
    cdef Z *scratch = factor + 2
    cdef Z *term
    cdef Py_ssize_t k, earlier
    cdef bint nonzero = False
    mpz_set_si(factor, 1)
    for k in range(lifting.count):
        term = lifting.terms[k]
        if k % CHECKPOINT_DEGREE == 0 or modulus.size > CHECKPOINT_LIMBS:
            checkpoint(arena)
        if not is_one(factor):
            scale_modulo(term, factor, modulus, scratch)
        if bit_length(term) + EVIDENCE_BITS >= bit_length(modulus):
            if not find_denominator(arena, term, modulus, denominator):
                return False
            mpz_mul(factor, factor, denominator)
            for earlier in range(0 if is_one(denominator) else k + 1):
                checkpoint(arena)
                scale_modulo(lifting.terms[earlier], denominator, modulus, scratch)
    for k in range(lifting.count):
        nonzero |= lifting.terms[k].size != 0
    return nonzero


cdef void reconstruct_part(Arena *arena, const Lifting *lifting, const Residues *table, Py_ssize_t first,
                           const double *denominators) noexcept nogil:
    """The denominators must follow the part's residues, so they borrow the place of the next."""
    cdef Mark mark = arena.top
    cdef Py_ssize_t count = min(<Py_ssize_t>TERMS_A_PART, lifting.count - first), width = lifting.lanes.width, i
    cdef Residues part = table[0]
    cdef double *displaced = doubles(arena, table.prime_count)
    part.residues = <double **>allocate(arena, table.prime_count * sizeof(double *))
    for i in range(table.prime_count):
        part.residues[i] = table.residues[i] + first * width
        displaced[i] = part.residues[i][count * width]
        part.residues[i][count * width] = denominators[i]
    reconstruct(arena, lifting.lanes, &part, lifting.terms + first, count, lifting.threaded, 0)
    for i in range(table.prime_count):
        part.residues[i][count * width] = displaced[i]
    release(arena, mark)


cdef bint lift_denominator(Arena *arena, Lifting *lifting, const Residues *table) noexcept nogil:
    """Whether the table's one ratio is a short fraction. If so, the one term is its denominator."""
    cdef Mark mark = arena.top
    cdef Z *modulus = prime_product(arena, table.primes, table.prime_count)
    cdef Z *ratio = integers(arena, 1)
    lifting.modulus_bits = bit_length(modulus) - 1
    reconstruct(arena, lifting.lanes, table, &ratio, 1, False, 0)
    cdef bint found = find_denominator(arena, ratio, modulus, lifting.terms[0])
    release(arena, mark)
    return found


cdef bint lift_terms(Arena *arena, Lifting *lifting, const Residues *table, const Z *scale) noexcept nogil:
    """Whether there is a guess. `scale` is one for the unknown integer, and a poor one only costs more primes."""
    cdef Mark mark = arena.top
    cdef Z *modulus = prime_product(arena, table.primes, table.prime_count)
    cdef double *denominators = doubles(arena, table.prime_count)
    cdef Py_ssize_t first
    lifting.modulus_bits = bit_length(modulus) - 1
    set_denominators(arena, lifting, table, 0, table.prime_count, scale, denominators)
    for first from 0 <= first < lifting.count by TERMS_A_PART:
        reconstruct_part(arena, lifting, table, first, denominators)
    cdef bint found = clear_fractions(arena, lifting, modulus)
    release(arena, mark)
    return found
