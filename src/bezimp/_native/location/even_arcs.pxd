from libc.math cimport INFINITY, fabs

from ..curves.control_points cimport has_one_signed_weights
from ..curves.curve_input cimport CurveInput
from ..curves.curve_tree cimport Box
from ..runtime.arena cimport Arena
from .double_double_curve cimport DoubleDoubleCurve


cdef enum:
    # Weights that differ by more than this factor cost digits, and crowd the curve into too few parameters.
    EVEN_RATIO = 100


# From an arc's parameter to the curve's: the line from t0 to t1 with the weights 1 and `ratio`, perhaps 0 or infinite.
cdef struct ParameterMap:
    double t0, t1, ratio


# A part of a curve whose weights are positive and alike. A curve that needed no cutting has the box of its scale.
cdef struct EvenArc:
    DoubleDoubleCurve curve
    ParameterMap parameters
    Box box


# In order. They cover the curve, except for parts with a scaled coordinate beyond `extent`, which may be infinite.
cdef struct EvenArcs:
    int count
    EvenArc *items
    double scale, extent


cdef EvenArcs even_arcs(Arena *arena, const CurveInput *given, double scale, double extent) noexcept nogil
cdef EvenArcs fitted_arcs(Arena *arena, const CurveInput *given, double extent) noexcept nogil


cdef inline double weight_ratio(const double *weights, int degree) noexcept nogil:
    cdef double least = INFINITY, most = 0
    cdef int i
    for i in range(degree + 1 if weights else 0):
        least, most = min(least, fabs(weights[i])), max(most, fabs(weights[i]))
    return most / least if weights else 1


cdef inline bint has_even_weights(const CurveInput *given) noexcept nogil:
    return given.points and has_one_signed_weights(given) and weight_ratio(given.weights, given.degree) <= EVEN_RATIO


cdef inline double curve_parameter(ParameterMap line, double u) noexcept nogil:
    """Measured from the nearer end, which keeps the digits there."""
    if u == 0 or u == 1:
        return line.t1 if u else line.t0
    if line.ratio == 1:
        return line.t0 + u * (line.t1 - line.t0)
    cdef double odds = line.ratio * u / (1 - u)
    if odds < 1:
        return line.t0 + odds / (1 + odds) * (line.t1 - line.t0)
    return line.t1 - (line.t1 - line.t0) / (1 + odds)
