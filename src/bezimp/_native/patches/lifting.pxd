from ..multimodular.crt cimport Residues
from ..runtime.arena cimport Arena
from ..runtime.externs cimport Z
from ..simd.table cimport Lanes


# Integers whose residues are known only as ratios to one unknown integer.
cdef struct Lifting:
    const Lanes *lanes
    Z **terms
    Py_ssize_t count
    bint threaded
    # log2 of the product of the primes that were used, rounded down.
    double modulus_bits


cdef bint lift_denominator(Arena *arena, Lifting *lifting, const Residues *table) noexcept nogil
cdef bint lift_terms(Arena *arena, Lifting *lifting, const Residues *table, const Z *scale) noexcept nogil
