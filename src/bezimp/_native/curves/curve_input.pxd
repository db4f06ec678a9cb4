from libc.string cimport memset

from ..runtime.externs cimport Q


# A curve as its owner gave it.
cdef struct CurveInput:
    # Control points (x, y pairs) and weights in doubles. Weights may be NULL, and so may the points of an inexact copy.
    int degree
    const double *points
    const double *weights
    # Whether those doubles are the curve exactly. If not, the lists are.
    bint lossless
    # Whether the owner gave exact numbers, to which tol does not apply.
    bint exact
    # x numerator, x denominator, y numerator, y denominator, in the power basis or in the Bernstein basis.
    const Q *lists[4]
    int lengths[4]
    bint power


cdef inline CurveInput input_of(int degree, const double *points, const double *weights) noexcept nogil:
    cdef CurveInput given
    memset(&given, 0, sizeof(CurveInput))
    given.degree, given.points, given.weights, given.lossless = degree, points, weights, True
    return given
