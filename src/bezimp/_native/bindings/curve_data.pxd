cimport cython

from ..curves.curve_input cimport CurveInput
from ..runtime.externs cimport Q


cdef class CurveData:
    # If it has lists, another thread may fill in its doubles at any time. So kernels get it from `kernel_input`.
    cdef CurveInput given
    cdef Q *views
    cdef readonly bint has_doubles
    cdef readonly object points, weights
    # None until asked for, if the views hold short integers of their own or look into `points`.
    cdef tuple rational_lists
    cdef object doubles
    # What `curve_points` reads in place of the lists. None until the curve is evaluated at a float.
    cdef object rounded_fractions
    cdef void set_lists(self, tuple lists, bint power) except *
    cdef bint set_short_lists(self, tuple lists, bint power) except -1
    cdef void set_doubles(self, tuple net, bint lossless) except *


cdef inline CurveInput kernel_input(CurveData data) noexcept:
    """A copy that has all of the curve's doubles or none."""
    if not data.given.lists[0]:
        return data.given
    with cython.critical_section(data):
        return data.given
