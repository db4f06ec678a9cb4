# The error of the doubles that stand for an exact curve. docs/internals/bounds.md derives it.
from ...curves.control_points cimport largest_coordinate
from ...curves.curve_input cimport CurveInput
from ...runtime.externs cimport ROUNDOFF, UNDERFLOW


cdef enum:
    # Over the 1 rounding of an exact curve's points and the 2 that its rounded weights can move it by.
    WEIGHT_CONVERSION = 12


cdef inline double conversion_error(const CurveInput *given) noexcept nogil:
    """How far the doubles of a curve that they do not hold exactly may be from it."""
    if given.lossless:
        return 0
    return ROUNDOFF * (WEIGHT_CONVERSION if given.weights else 1) * largest_coordinate(given) + UNDERFLOW
