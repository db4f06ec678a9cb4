from ..runtime.arena cimport Arena
from ..runtime.externs cimport Z
from .surface cimport Surface


cdef bint has_area(Arena *arena, Surface surface) noexcept nogil
cdef Z *plane_of(Arena *arena, Surface surface) noexcept nogil
