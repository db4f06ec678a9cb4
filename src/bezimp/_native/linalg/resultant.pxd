from ..runtime.arena cimport Arena
from ..runtime.externs cimport Q
from .algorithms cimport Algorithm


cdef bint rational_resultant(Arena *arena, int m, const Q *p, int n, const Q *q, Algorithm algorithm,
                             Q *result) noexcept nogil
