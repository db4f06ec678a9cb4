from ..algebra.basis cimport Grid
from ..runtime.arena cimport Arena
from ..runtime.externs cimport Z


cdef void first_subresultant(Arena *arena, const Z *curve, int degree, Grid *result) noexcept nogil
