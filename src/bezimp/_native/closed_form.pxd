from .arena cimport Arena
from .basis cimport Grid
from .parametrization cimport Parametrization


cdef bint closed_form(Arena *arena, Parametrization curve, Grid *result) noexcept nogil
