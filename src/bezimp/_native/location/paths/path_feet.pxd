# The nearest point of a path.
from ...algebra.plane cimport Vector
from ...runtime.arena cimport Arena
from .packed cimport PackedPath


cdef struct PathFoot:
    Py_ssize_t segment
    double t, distance


cdef PathFoot nearest_on_path(Arena *arena, const PackedPath *path, Vector point, bint with_chords,
                              double *scratch) noexcept nogil
