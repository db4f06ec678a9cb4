from ..algebra.basis cimport Grid
from ..curves.parametrization cimport Parametrization
from ..runtime.arena cimport Arena


cdef Parametrization to_unit_square(Arena *arena, Parametrization curve, const double *box) noexcept nogil
cdef double round_on_unit_square(Arena *arena, Grid power, int rows, int columns, double *coefficients) noexcept nogil
