from libc.stdint cimport int64_t, uint64_t

from ..algebra.basis cimport Grid
from ..curves.parametrization cimport Parametrization
from ..runtime.arena cimport Arena
from ..runtime.externs cimport Z

cdef enum:
    # Coefficients of so many bits give an equation of at most CUBIC terms, each of at most WORDS words.
    FIXED_INPUT_BITS = 61
    WORDS = 6
    CUBIC = 10


# An equation that takes no allocation. Its numbers look into `limbs`, so they must never grow or be taken over.
cdef struct ShortEquation:
    Grid power
    int total
    Z terms[16]
    uint64_t limbs[CUBIC * WORDS]


cdef bint closed_form(Arena *arena, Parametrization curve, Grid *result) noexcept nogil
cdef bint closed_form_of_words(const int64_t *words, int degree, ShortEquation *result) noexcept nogil
cdef Grid owned_copy(Arena *arena, Grid views) noexcept nogil
