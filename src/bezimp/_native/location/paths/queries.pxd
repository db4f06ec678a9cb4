from libc.stdint cimport int64_t, uint64_t

from ...runtime.arena cimport Arena
from ...runtime.externs cimport Q
from .packed cimport PackedPath


# Fills whichever of `windings` and `inside` is given.
cdef struct WindingQuery:
    const PackedPath *path
    Py_ssize_t count
    # x, y pairs. If `exact` is given, these are its nearest doubles.
    const double *points
    const Q *exact
    int64_t *windings
    unsigned char *inside
    bint even_odd
    # What `inside` gets for a point on the outline.
    unsigned char boundary


# If `words` is given, the query's points are the nearest doubles to these 64-bit integers, signed or not.
cdef struct IntegerQuery:
    const WindingQuery *query
    const uint64_t *words


cdef struct NearestQuery:
    const PackedPath *path
    Py_ssize_t count
    const double *points
    # Whether the chords that close open contours count too.
    bint with_chords
    int64_t *segments
    double *parameters
    double *distances


cdef void run_windings(Arena *arena, void *query) noexcept nogil
cdef void run_integer_windings(Arena *arena, void *query) noexcept nogil
cdef void run_nearest(Arena *arena, void *query) noexcept nogil
