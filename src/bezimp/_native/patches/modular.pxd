from ..runtime.arena cimport Arena
from ..runtime.externs cimport Z
from .surface cimport Surface


# terms[(i * (degree + 1) + j) * (degree + 1) + k] goes with x**i * y**j * z**k.
cdef struct Cube:
    int degree
    Z *terms


cdef Cube certified_equation(Arena *arena, Surface surface) noexcept nogil
