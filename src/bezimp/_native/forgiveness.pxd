from .arena cimport Arena
from .parametrization cimport Parametrization, Source


cdef int farthest_point(const Source *source) noexcept nogil
cdef bint hugs_line(Arena *arena, const Source *source, const double *start, const double *end,
                    double tol) noexcept nogil
cdef Parametrization forgiven(Arena *arena, const Source *source, double tol) noexcept nogil
