from .arena cimport Arena
from .basis cimport Grid
from .parametrization cimport Parametrization


cdef double resultant_bits(Arena *arena, Parametrization curve) noexcept nogil
cdef Grid modular_resultant(Arena *arena, Parametrization curve, double bits) noexcept nogil
