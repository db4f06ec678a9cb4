from libc.stdint cimport uint64_t

from ...algebra.plane cimport Vector
from ...runtime.arena cimport Arena, doubles
from ...runtime.externs cimport Q
from .exact_crossings cimport RayCount
from .packed cimport PackedPath


cdef enum:
    # The most halvings of a piece before exact arithmetic takes over.
    WINDING_LEVELS = 52


# x and y in doubles. These are the point, unless they round the rationals or the 64-bit integers that are given,
# whose signs they tell.
cdef struct QueryPoint:
    const double *rounded
    const Q *exact
    const uint64_t *words


cdef Vector scaled_exactly(Arena *arena, const Q *point, double scale) noexcept nogil
cdef RayCount winding_at(Arena *arena, const PackedPath *path, const QueryPoint *point, Vector place,
                         double *scratch) noexcept nogil


cdef inline double *winding_scratch(Arena *arena, const PackedPath *path) noexcept nogil:
    return doubles(arena, 6 * (WINDING_LEVELS + 1) * (path.highest_degree + 1))
