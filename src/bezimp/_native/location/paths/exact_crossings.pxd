# What an edge adds to a winding number, and whether it passes through the point.
from ...algebra.plane cimport Vector
from ...runtime.arena cimport Arena
from ...runtime.externs cimport Q
from .packed cimport Edge, PackedPath


cdef struct RayCount:
    int crossings
    bint on_outline


cdef RayCount count_exactly(Arena *arena, const PackedPath *path, const Edge *edge, const Q *point,
                            Vector rounded) noexcept nogil
