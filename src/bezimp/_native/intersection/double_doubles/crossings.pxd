from ...algebra.plane cimport Vector
from .arcs cimport Arc
from .witnesses cimport Witness


cdef enum Finding:
    UNSURE
    NO_NEAR_PAIR
    FOUND


cdef double residual_error(const Arc *arc, double step) noexcept nogil
cdef bint refine_root(const Arc *a, const Arc *b, double u, double rate, Witness *found) noexcept nogil
cdef bint steep_root(const Arc *a, const Arc *b, Vector shift, Witness *found) noexcept nogil
cdef Finding shallow_root(const Arc *a, const Arc *b, Vector shift, int orientation, double tol,
                          Witness *found) noexcept nogil
