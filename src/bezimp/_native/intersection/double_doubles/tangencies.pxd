from ...algebra.interval cimport Interval
from ...algebra.plane cimport Vector
from ...runtime.arena cimport Arena
from .arcs cimport Arc
from .witnesses cimport Witness


cdef Interval relative_bend(Arena *arena, Arc *a, Arc *b, double tol) noexcept nogil
cdef double estimate_parallel(const Arc *a, const Arc *b, Vector shift, Interval bend, double *place) noexcept nogil
cdef Witness parallel_witness(const Arc *a, const Arc *b, const double *place, double *height,
                              double *slope) noexcept nogil
cdef double lowest_gap(const Arc *a, Interval bend, const Witness *found, double height, double slope) noexcept nogil
