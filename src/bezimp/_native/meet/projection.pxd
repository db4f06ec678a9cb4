from ..arena cimport Arena
from ..parametrization cimport Source
from .path cimport Path, Point


cdef struct Foot:
    double t, distance


cdef struct Feet:
    int count
    Foot *items


cdef double distance_at(const Path *path, double t, Point point) noexcept nogil
cdef Foot nearest_foot(Arena *arena, const Path *path, Point point) noexcept nogil
cdef Feet find_feet(Arena *arena, const Path *path, Point point, double reach, bint shrinks) noexcept nogil
cdef Feet feet_within(Arena *arena, const Path *path, Point point, double tol) noexcept nogil
cdef Feet near_stops(Arena *arena, const Source *source, double tol) noexcept nogil
