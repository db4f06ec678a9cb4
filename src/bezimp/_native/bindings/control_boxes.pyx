"""What `curve_box` gives, for the rows of an exact batch, without making each curve's doubles first."""

cimport numpy as cnp
from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from ..curves.control_points cimport control_box, default_tol
from ..curves.curve_input cimport CurveInput, input_of
from ..runtime.externs cimport OK, Q, Z
from ..runtime.gmp cimport limb_count, rational_of
from .arrays cimport doubles_in
from .curve_data cimport CurveData, kernel_input

cnp.import_array()


cdef object box_of(int degree, const double *points):
    cdef double box[4]
    cdef CurveInput given = input_of(degree, points, NULL)
    if not points or control_box(&given, default_tol(&given), box) != OK:
        return None
    return box[0], box[1], box[2], box[3]


cdef inline bint is_safe_integer(const Z *value) noexcept:
    return not value.size or (limb_count(value) == 1 and value.limbs[0] <= <uint64_t>1 << 53)


cdef bint round_corners(list flat, double *corners) noexcept:
    """Whether each coordinate is a quotient of two doubles, which one division rounds correctly."""
    cdef const Q *value
    cdef double rounded
    cdef Py_ssize_t k
    corners[0] = corners[1] = INFINITY
    corners[2] = corners[3] = -INFINITY
    for k in range(len(flat)):
        value = rational_of(flat[k])
        if not (is_safe_integer(&value.num) and is_safe_integer(&value.den)):
            return False
        rounded = <double>value.num.limbs[0] * value.num.size / <double>value.den.limbs[0] if value.num.size else 0
        corners[k & 1], corners[2 + (k & 1)] = min(corners[k & 1], rounded), max(corners[2 + (k & 1)], rounded)
    return True


def stack_box(cnp.ndarray points not None, Py_ssize_t row):
    """The box of one curve in contiguous doubles of shape (N, n+1, 2)."""
    cdef const cnp.npy_intp *shape = cnp.PyArray_DIMS(points)
    if cnp.PyArray_NDIM(points) != 3 or shape[1] < 1 or shape[2] != 2 or not 0 <= row < shape[0]:
        raise IndexError("the stack has no such curve")
    return box_of(<int>shape[1] - 1, doubles_in(points) + 2 * shape[1] * row)


def exact_box(curve):
    """The box of the numbers that an exact equation reads."""
    cdef CurveData data = <CurveData?>curve._for_exact_kernel()
    cdef double corners[4]
    if type(data.points) is list and round_corners(data.points, corners):
        return box_of(1, corners)
    cdef CurveInput given = kernel_input(<CurveData?>curve._for_kernel(0))
    return box_of(given.degree, given.points)
