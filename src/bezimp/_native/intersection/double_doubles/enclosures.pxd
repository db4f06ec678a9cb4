# Ranges of a curve's coordinates and of their derivatives, in a frame and for a parameter that runs from 0 to 1.
from ...algebra.interval cimport Interval
from ...algebra.plane cimport Vector
from ...location.polygon cimport Polygon
from ...runtime.arena cimport Arena
from .arcs cimport Arc


cdef struct Enclosure:
    Interval x, y, vx, vy, ax, ay
    # The homogeneous Bernstein coefficients x, y and w, and the error of the control points that they give.
    int degree
    bint rational
    double *c
    double error


cdef Enclosure enclose(Arena *arena, const Polygon *polygon, Vector direction, double start, double end) noexcept nogil
cdef Interval bend_in(const Enclosure *ranges) noexcept nogil
cdef Interval bend_of(Arena *arena, Arc *arc) noexcept nogil
