from ..runtime.arena cimport Arena
from ..runtime.externs cimport Z

cdef enum:
    # A fraction is believed if the modulus has this many bits more than its numerator and denominator need.
    EVIDENCE_BITS = 30


cdef bint find_denominator(Arena *arena, const Z *residue, const Z *modulus, Z *denominator) noexcept nogil
