from .arena cimport Arena
from .basis cimport Grid
from .externs cimport Q
from .parametrization cimport Parametrization


cdef void paper_factor(Arena *arena, int m, int n, Q *factor) noexcept nogil
cdef Grid bezout_resultant(Arena *arena, Parametrization curve, double bits) noexcept nogil
cdef void bezout_in_doubles(Arena *arena, Parametrization curve, const double *box, double *coefficients) noexcept nogil
