from ..runtime.arena cimport Arena
from .surface cimport Surface


cdef Surface without_common_factor(Arena *arena, Surface surface) noexcept nogil
