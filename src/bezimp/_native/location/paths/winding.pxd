from ...runtime.arena cimport Arena, doubles
from ...runtime.externs cimport Q
from .exact_crossings cimport RayCount
from .packed cimport PackedPath


cdef enum:
    # The most halvings of a piece before exact arithmetic takes over.
    WINDING_LEVELS = 52


cdef RayCount winding_at(Arena *arena, const PackedPath *path, const double *point, const Q *exact,
                         double *scratch) noexcept nogil


cdef inline double *winding_scratch(Arena *arena, const PackedPath *path) noexcept nogil:
    return doubles(arena, 6 * (WINDING_LEVELS + 1) * (path.highest_degree + 1))
