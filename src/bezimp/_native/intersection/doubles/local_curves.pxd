# Two curves in local coordinates, and the bounds on rounding and on derivatives that every test of the filter uses.
# docs/internals/bounds.md derives them.
from libc.math cimport INFINITY, fabs

from ...curves.curve_input cimport CurveInput
from ...runtime.externs cimport ROUNDOFF, UNDERFLOW
from .pieces cimport Filter, LocalCurve, extent, set_bounds


cdef extern from *:
    # Within this range no homogeneous coordinate overflows, or loses more than a rounding to underflow.
    const double WEIGHT_RANGE "1e100"
    # Beyond this the derivative bounds are of no use.
    const double MOST_WEIGHT_RATIO "1e6"


cdef enum:
    # Of one curve. A piece this short is straight to within rounding, so splitting it further shows nothing.
    MOST_SPLITS = 26
    # Over the roundings that a level of de Casteljau's scheme adds to values under 1: 3, or 6 with weights.
    POLYNOMIAL_LEVEL = 3
    RATIONAL_LEVEL = 10
    # In levels: over the move to local coordinates, for one piece and for the difference of two points.
    PIECE_SETUP = 4
    EVALUATION_SETUP = 2
    # In point errors: one for each piece, and one for the rounding of the test that compares them.
    GAP_ERRORS = 3
    # In evaluation errors: 4 for the rounding of an extent, and 4 so that the speed bound holds a computed velocity.
    SPEED_ERRORS = 8
    # Three times the 2 of the quotient rule. Kantorovich's test spends the rest on the rounding of the Jacobian.
    ACCELERATION_FACTOR = 6


cdef inline void set_errors(Filter *search, const CurveInput *a, const CurveInput *b, double tol,
                            double slack) noexcept nogil:
    cdef double level = ROUNDOFF * (RATIONAL_LEVEL if a.weights or b.weights else POLYNOMIAL_LEVEL)
    search.tol = max(tol * search.scale, UNDERFLOW) if tol else 0
    search.point_error = level * (max(a.degree, b.degree) * MOST_SPLITS + PIECE_SETUP) + slack * search.scale
    search.evaluation_error = level * (a.degree + b.degree + EVALUATION_SETUP) + slack * search.scale
    search.gap = GAP_ERRORS * search.point_error + search.tol


cdef inline bint prepare_curve(Filter *search, LocalCurve *curve, const CurveInput *given,
                               double *memory) noexcept nogil:
    """False if the weights are out of range."""
    cdef int n = given.degree, i
    cdef double smallest = INFINITY, largest = 0, weight
    curve.given, curve.degree, curve.rational, curve.weight_ratio = given, n, given.weights != NULL, 1
    curve.whole.start, curve.whole.width, curve.whole.p = 0, 1, memory
    for i in range(n + 1):
        memory[2 * i] = (given.points[2 * i] - search.origin[0]) * search.scale
        memory[2 * i + 1] = (given.points[2 * i + 1] - search.origin[1]) * search.scale
    set_bounds(&curve.whole, n)
    if curve.rational:
        for i in range(n + 1):
            weight = memory[2 * (n + 1) + i] = fabs(given.weights[i])
            smallest, largest = min(smallest, weight), max(largest, weight)
        curve.weight_ratio = largest / smallest
        if not (1 / WEIGHT_RANGE < smallest and largest < WEIGHT_RANGE and curve.weight_ratio < MOST_WEIGHT_RATIO):
            return False
    curve.speed_bound = n * curve.weight_ratio * (extent(&curve.whole) + SPEED_ERRORS * search.evaluation_error)
    curve.acceleration_bound = ACCELERATION_FACTOR * n * curve.weight_ratio * curve.speed_bound
    return True
