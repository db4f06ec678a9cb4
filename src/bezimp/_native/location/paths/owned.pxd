# A packed path that holds a copy of its curves, in one block from malloc.
from ...runtime.arena cimport Arena
from ...runtime.externs cimport PlainCurve
from .packed cimport PackedPath


cdef struct OwnedPath:
    const PlainCurve *curves
    size_t count, contour_count
    const size_t *contour_lengths
    PackedPath *path


cdef void own_path(Arena *arena, void *owned_path) noexcept nogil
