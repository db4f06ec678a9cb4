"""The C API's checks of arguments, and what its statuses mean."""

from libc.math cimport isfinite

from ...capi_types cimport (
    BEZIMP_BAD_BOX, BEZIMP_BAD_COUNT, BEZIMP_BAD_DEGREE, BEZIMP_BAD_EQUATION, BEZIMP_BAD_NODES, BEZIMP_BAD_OPTION,
    BEZIMP_BAD_RATIONAL, BEZIMP_BAD_TOLERANCE, BEZIMP_BAD_WORKERS, BEZIMP_CANCELLED, BEZIMP_DEFAULT_TOL,
    BEZIMP_EMPTY_PATH, BEZIMP_MAX_BITS, BEZIMP_MAX_DEGREE, BEZIMP_NOT_IMPORTED, BEZIMP_NOT_IMPORTED_TEXT,
    BEZIMP_NULL_POINTER, BEZIMP_OK, BEZIMP_TOO_LARGE, bezimp_curve,
)
from ..curves.curve_input cimport CurveInput, input_of
from ..runtime.arena cimport Arena, fail
from ..runtime.externs cimport Q
from ..runtime.gmp cimport bit_length
from ..runtime.status cimport describe


cdef const char *status_text(int status) noexcept nogil:
    if status == BEZIMP_NULL_POINTER:
        return "a pointer that is needed is NULL"
    if status == BEZIMP_BAD_DEGREE:
        return "a degree is negative, or an equation's is past the limit"
    if status == BEZIMP_BAD_COUNT:
        return "a count or an order is negative, or a contour has no curves"
    if status == BEZIMP_BAD_TOLERANCE:
        return "a tolerance is negative or NaN, or tol is infinite"
    if status == BEZIMP_BAD_OPTION:
        return "the method or the fill rule is unknown"
    if status == BEZIMP_BAD_WORKERS:
        return "workers must be at least 1"
    if status == BEZIMP_BAD_RATIONAL:
        return "a rational's denominator is zero or negative"
    if status == BEZIMP_BAD_BOX:
        return "each side of a box must have a positive, finite length"
    if status == BEZIMP_BAD_NODES:
        return "the nodes must increase, strictly between 0 and 1"
    if status == BEZIMP_BAD_EQUATION:
        return "the coefficients must be integers, not all zero, that fit the degrees"
    if status == BEZIMP_EMPTY_PATH:
        return "the path has no segments"
    if status == BEZIMP_CANCELLED:
        return "the progress function cancelled the call"
    if status == BEZIMP_NOT_IMPORTED:
        return BEZIMP_NOT_IMPORTED_TEXT
    return describe(status)


cdef int check_count(size_t count) noexcept nogil:
    """Catches a negative count, which arrives as a huge one."""
    return BEZIMP_BAD_COUNT if <Py_ssize_t>count < 0 else BEZIMP_OK


cdef int check_curve(const bezimp_curve *curve, double tol) noexcept nogil:
    if not (curve and curve.points):
        return BEZIMP_NULL_POINTER
    if curve.degree < 0:
        return BEZIMP_BAD_DEGREE
    if not (isfinite(tol) and (tol >= 0 or tol == BEZIMP_DEFAULT_TOL)):
        return BEZIMP_BAD_TOLERANCE
    return BEZIMP_TOO_LARGE if curve.degree > BEZIMP_MAX_DEGREE else BEZIMP_OK


cdef void check_rationals(Arena *arena, const Q *values, int count) noexcept nogil:
    cdef int k
    for k in range(count):
        if values[k].den.size <= 0:
            fail(arena, BEZIMP_BAD_RATIONAL)
        if max(bit_length(&values[k].num), bit_length(&values[k].den)) > BEZIMP_MAX_BITS:
            fail(arena, BEZIMP_TOO_LARGE)


cdef CurveInput input_from(const bezimp_curve *curve) noexcept nogil:
    return input_of(curve.degree, curve.points, curve.weights)
