from ..arena cimport Arena
from ..parametrization cimport Source
from .meeting cimport Meeting


cdef bint meet_in_doubles(Arena *arena, const Source *a, const Source *b, double tol, Meeting *meeting) noexcept nogil
