from ..runtime.arena cimport Arena
from .surface cimport Surface


cdef Surface without_inner_maps(Arena *arena, Surface surface) noexcept nogil
