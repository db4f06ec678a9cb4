"""A patch's points in doubles, as Python calls for them."""

cimport numpy as cnp
from cpython.float cimport PyFloat_Check
from libc.float cimport DBL_EPSILON, DBL_MAX, DBL_MIN
from libc.math cimport NAN, fabs

from ..runtime.arena cimport Arena, checkpoint
from .arrays cimport doubles_in, doubles_out, new_doubles
from .call cimport new_call

cnp.import_array()

cdef enum:
    HIGHEST_DEGREE = 100
    # So many terms take well under a millisecond. They run between two checkpoints, and a job that has no more keeps
    # the GIL.
    BLOCK_TERMS = 1 << 18

MAX_PATCH_DEGREE = HIGHEST_DEGREE

# Underflow may have cost a smaller denominator some of its digits.
cdef double SMALLEST_DENOMINATOR = DBL_MIN / DBL_EPSILON


cdef struct Terms:
    int rows, columns
    bint power, triangular, rational
    const double *coefficients
    const double *corners


cdef struct Request:
    const Terms *terms
    const double *u
    const double *v
    double *points
    Py_ssize_t count, block
    bint finite


cdef inline void fill_powers(double *powers, int count, double base) noexcept nogil:
    cdef double power = 1
    cdef int i
    for i in range(count):
        powers[i] = power
        power *= base


cdef inline void homogeneous_point(const Terms *terms, double u, double v, double *total) noexcept nogil:
    """X, Y, Z and W lie side by side, so that the compiler can sum them as one vector."""
    cdef double u_rest[HIGHEST_DEGREE + 1]
    cdef double v_rest[HIGHEST_DEGREE + 1]
    cdef double v_powers[HIGHEST_DEGREE + 1]
    cdef double row[4]
    cdef double u_power = 1, factor
    cdef const double *coefficients
    cdef int i, j, k, length
    fill_powers(u_rest, terms.rows, 1 if terms.power or terms.triangular else 1 - u)
    fill_powers(v_rest, terms.columns, 1 if terms.power else 1 - u - v if terms.triangular else 1 - v)
    fill_powers(v_powers, terms.columns, v)
    for k in range(4):
        total[k] = 0
    for i in range(terms.rows):
        length = terms.columns - i if terms.triangular else terms.columns
        coefficients = terms.coefficients + 4 * i * terms.columns
        for k in range(4):
            row[k] = 0
        for j in range(length):
            factor = v_powers[j] * v_rest[length - 1 - j]
            for k in range(4):
                row[k] += factor * coefficients[4 * j + k]
        factor = u_power * u_rest[terms.rows - 1 - i]
        for k in range(4):
            total[k] += factor * row[k]
        u_power *= u


cdef inline bint patch_point(const Terms *terms, double u, double v, double *point) noexcept nogil:
    """Whether the point is finite. It is not if the denominator vanished, or if a step left the range of doubles."""
    cdef double total[4]
    cdef double denominator = 1
    cdef int k
    homogeneous_point(terms, u, v, total)
    if terms.rational:
        if terms.corners and (u == 0 or u == 1) and (v == 0 or v == 1) and not (terms.triangular and u + v == 2):
            for k in range(3):
                total[k] = terms.corners[6 * <int>u + 3 * <int>v + k]
        else:
            denominator = total[3] if SMALLEST_DENOMINATOR <= fabs(total[3]) <= DBL_MAX else NAN
            for k in range(3):
                total[k] /= denominator
    for k in range(3):
        point[k] = total[k]
    return fabs(total[0]) <= DBL_MAX and fabs(total[1]) <= DBL_MAX and fabs(total[2]) <= DBL_MAX


cdef void run_block(Request *request, Py_ssize_t first) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(first, min(first + request.block, request.count)):
        request.finite &= patch_point(request.terms, request.u[k], request.v[k], request.points + 3 * k)


cdef void run_blocks(Arena *arena, void *context) noexcept nogil:
    cdef Request *request = <Request *>context
    cdef Py_ssize_t first = 0
    while first < request.count:
        checkpoint(arena)
        run_block(request, first)
        first += request.block


cdef class FloatPatch:
    """A patch's terms in doubles, of shape (rows, columns, 4), with their binomial factors multiplied in.

    `corners` has shape (2, 2, 3), and saves the corner points of a rational patch from a rounded division.
    """

    cdef Terms terms
    cdef tuple held

    def __init__(self, coefficients, corners, bint power, bint triangular, bint rational):
        rows, columns, depth = coefficients.shape
        if depth != 4 or max(rows, columns) > HIGHEST_DEGREE + 1 or (corners is not None and corners.size != 12):
            raise ValueError("the terms of the patch have the wrong shape")
        self.held = coefficients, corners
        self.terms = Terms(rows, columns, power, triangular, rational, doubles_in(coefficients), doubles_in(corners))

    def point(self, u, v):
        """The point at two floats. None for other input, or unless it is finite."""
        if not (PyFloat_Check(u) and PyFloat_Check(v) and fabs(u) <= DBL_MAX and fabs(v) <= DBL_MAX):
            return None
        point = new_doubles(3)
        return point if patch_point(&self.terms, u, v, doubles_out(point)) else None

    def points(self, u, v):
        """The points at two flat arrays of doubles, and whether all are finite."""
        if len(u) != len(v):
            raise ValueError("u and v differ in length")
        points = new_doubles(len(u), 3)
        cdef Request request = Request(&self.terms, doubles_in(u), doubles_in(v), doubles_out(points), len(u),
                                       BLOCK_TERMS // (self.terms.rows * self.terms.columns), True)
        if request.count <= request.block:
            run_block(&request, 0)
        else:
            new_call().run(run_blocks, &request)
        return points, request.finite
