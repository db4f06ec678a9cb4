from ..runtime.arena cimport Arena
from ..runtime.externs cimport Z
from .surface cimport Surface


cdef bint has_normal_along(Arena *arena, Surface surface, long v) noexcept nogil
cdef bint has_area(Arena *arena, Surface surface) noexcept nogil
cdef Z *plane_of(Arena *arena, Surface surface) noexcept nogil
