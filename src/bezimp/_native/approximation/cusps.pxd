from ..runtime.arena cimport Arena
from .spans cimport CentredCurve


cdef struct Cusps:
    double *parameters
    Py_ssize_t count


cdef Cusps find_cusps(Arena *arena, const CentredCurve *curve, double length) noexcept nogil
