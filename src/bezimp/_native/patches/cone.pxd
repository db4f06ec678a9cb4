from ..runtime.arena cimport Arena
from .modular cimport Cube
from .surface cimport Surface


cdef bint cone_equation(Arena *arena, Surface surface, Cube *result) noexcept nogil
