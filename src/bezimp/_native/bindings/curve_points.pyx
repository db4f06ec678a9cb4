"""A curve's points in doubles, as Python calls for them."""

cimport cython
cimport numpy as cnp
from cpython.float cimport PyFloat_Check
from cpython.long cimport PyLong_AsLongLongAndOverflow
from libc.math cimport NAN, fabs, frexp, ldexp

from ..curves.curve_input cimport CurveInput
from ..curves.float_curve cimport Bernstein, Coordinate, FloatCurve
from ..runtime.arena cimport Arena, checkpoint
from ..runtime.externs cimport MAX_DEGREE
from ..simd.dispatch cimport active_lanes
from .arrays cimport doubles_in, doubles_out, new_doubles
from .call cimport new_call
from .curve_data cimport CurveData

import numpy as np

cnp.import_array()

cdef enum:
    # So many steps of de Casteljau's algorithm take well under a millisecond. They run between two checkpoints, and
    # a job that has no more keeps the GIL.
    BLOCK_STEPS = 1 << 18
    # A block fills whole vectors on every path.
    MOST_LANES = 8


cdef struct Request:
    FloatCurve curve
    const double *t
    double *points
    Py_ssize_t count, block
    bint finite
    # The coefficients of a curve that is given by its control points.
    double columns[3][MAX_DEGREE + 1]


cdef class Fractions:
    """The Bernstein coefficients of x, x_den, y and y_den in doubles, and the values x(0), x(1), y(0) and y(1)."""

    cdef FloatCurve curve
    cdef tuple held

    def __init__(self, arrays, ends):
        cdef Bernstein lists[4]
        cdef int k
        self.held = tuple(arrays)
        for k in range(4):
            if not 0 < len(arrays[k]) <= MAX_DEGREE + 1:
                raise ValueError(f"expected 1 to {MAX_DEGREE + 1} coefficients")
            lists[k] = Bernstein(len(arrays[k]), doubles_in(arrays[k]))
            if k % 2 and lists[k].count == 1 and lists[k].coefficients[0] == 1:
                lists[k].count = 0
        if np.array_equal(arrays[1], arrays[3]):
            lists[3] = lists[1]
        for k in range(2):
            self.curve.coordinates[k] = Coordinate(lists[2 * k], lists[2 * k + 1], ends[2 * k], ends[2 * k + 1])


cdef void read_control_points(Request *request, const CurveInput *given) noexcept:
    """The weights are scaled by the power of two that puts the largest between 1 and 2."""
    cdef int n = given.degree, exponent = 0, axis, i
    cdef double *weights = request.columns[2]
    cdef double largest = 0
    if given.weights:
        for i in range(n + 1):
            largest = max(largest, fabs(given.weights[i]))
        frexp(largest, &exponent)
        for i in range(n + 1):
            weights[i] = ldexp(given.weights[i], 1 - exponent)
    for axis in range(2):
        for i in range(n + 1):
            request.columns[axis][i] = given.points[2 * i + axis] * (weights[i] if given.weights else 1)
        request.curve.coordinates[axis] = Coordinate(
            Bernstein(n + 1, &request.columns[axis][0]), Bernstein(n + 1 if given.weights else 0, weights),
            NAN if given.weights and given.weights[0] == 0 else given.points[axis],
            NAN if given.weights and given.weights[n] == 0 else given.points[2 * n + axis])


cdef bint read_curve(Request *request, CurveData data) noexcept:
    """False for a curve that is given by rationals, until it has its `Fractions`."""
    if not data.given.lists[0]:
        read_control_points(request, &data.given)
        return True
    with cython.critical_section(data):
        if type(data.rounded_fractions) is not Fractions:
            return False
        request.curve = (<Fractions>data.rounded_fractions).curve
    return True


cdef void run_blocks(Arena *arena, void *context) noexcept nogil:
    cdef Request *request = <Request *>context
    cdef Py_ssize_t first = 0
    request.finite = True
    while first < request.count:
        checkpoint(arena)
        request.finite &= active_lanes().curve_points(&request.curve, request.t + first, request.points + 2 * first,
                                                      min(request.block, request.count - first))
        first += request.block


cdef object points_of_array(Request *request, cnp.ndarray t):
    cdef Py_ssize_t length = 0
    cdef int axis
    for axis in range(2):
        length = max(length, request.curve.coordinates[axis].top.count, request.curve.coordinates[axis].bottom.count)
    cdef cnp.ndarray parameters = cnp.PyArray_FROM_OTF(t, cnp.NPY_DOUBLE, cnp.NPY_ARRAY_CARRAY_RO)
    request.count = cnp.PyArray_SIZE(t)
    request.block = MOST_LANES * (1 + BLOCK_STEPS // (MOST_LANES * length * length))
    points = new_doubles(request.count, 2)
    request.t, request.points = doubles_in(parameters), doubles_out(points)
    if request.count <= request.block:
        request.finite = active_lanes().curve_points(&request.curve, request.t, request.points, request.count)
    else:
        new_call().run(run_blocks, request)
    return points if cnp.PyArray_NDIM(t) == 1 else points.reshape((*(<object>t).shape, 2))


cdef bint read_number(t, bint exact, double *parameter) except -1:
    """Whether t is a float, or a short int that a float curve rounds."""
    cdef int overflow = 0
    if PyFloat_Check(t):
        parameter[0] = t
    elif type(t) is int and not exact:
        parameter[0] = PyLong_AsLongLongAndOverflow(t, &overflow)
    else:
        return False
    return not overflow


def regular_points(CurveData data not None, t):
    """The points at a plain number or an array of doubles. None for other input, or unless all are finite."""
    cdef Request request
    cdef double parameter = 0
    if not read_curve(&request, data):
        return None
    if read_number(t, data.given.exact, &parameter):
        point = new_doubles(2)
        return point if active_lanes().curve_points(&request.curve, &parameter, doubles_out(point), 1) else None
    if not (cnp.PyArray_CheckExact(t) and cnp.PyArray_TYPE(t) == cnp.NPY_DOUBLE):
        return None
    points = points_of_array(&request, t)
    return points if request.finite else None


def raw_points(CurveData data not None, cnp.ndarray t not None):
    """The points, and whether all are finite. A coordinate is not if its denominator vanished or a step overflowed."""
    cdef Request request
    if not read_curve(&request, data):
        raise ValueError("the curve has no coefficients in doubles")
    points = points_of_array(&request, t)
    return points, request.finite
