from ..multimodular.crt cimport Residues
from ..runtime.arena cimport Arena
from ..runtime.externs cimport Z
from ..simd.table cimport Lanes


# Integers whose residues are known only up to a factor that differs from prime to prime.
cdef struct Lifting:
    const Lanes *lanes
    Z **terms
    Py_ssize_t count
    # The term that the others are divided by, and the one whose fraction is tried first. Both start at -1.
    Py_ssize_t pivot, probe
    bint threaded
    # log2 of the product of the primes that were used, rounded down.
    double modulus_bits


cdef bint lift_terms(Arena *arena, Lifting *lifting, const Residues *table) noexcept nogil
