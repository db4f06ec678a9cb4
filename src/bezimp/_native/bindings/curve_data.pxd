from ..curves.curve_input cimport CurveInput
from ..runtime.externs cimport Q


cdef class CurveData:
    # Copy this before releasing the GIL: `add_doubles` may fill in the doubles of an exact curve later.
    cdef CurveInput given
    cdef Q *views
    cdef readonly bint has_doubles
    cdef readonly object points, weights
    # None until asked for, if the views hold short integers of their own or look into `points`.
    cdef tuple rational_lists
    cdef object doubles
    # What `curve_points` reads in place of the lists. None until the curve is evaluated at a float.
    cdef readonly object fractions
    cdef void set_lists(self, tuple lists, bint power) except *
    cdef bint set_short_lists(self, tuple lists, bint power) except -1
    cdef void set_doubles(self, points, weights, bint lossless) except *
