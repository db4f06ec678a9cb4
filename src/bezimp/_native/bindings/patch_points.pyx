"""A patch's points in doubles, as Python calls for them."""

cimport numpy as cnp
from cpython.float cimport PyFloat_Check
from libc.float cimport DBL_EPSILON, DBL_MAX, DBL_MIN
from libc.math cimport NAN, fabs
from libc.string cimport memset

from ..runtime.arena cimport Arena, checkpoint
from .arrays cimport doubles_in, doubles_out, new_doubles
from .call cimport new_call

cnp.import_array()

cdef enum:
    HIGHEST_DEGREE = 100
    # So many points are summed side by side, in loops that the compiler turns into vector instructions.
    LANES = 8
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


cdef struct OneLane:
    double at[1]


cdef struct AllLanes:
    double at[LANES]


# A number for each point. The type tells the compiler how long the loops over lanes are.
ctypedef fused Lanes:
    OneLane
    AllLanes


cdef inline Py_ssize_t width(Lanes *_values) noexcept nogil:
    return sizeof(Lanes) // sizeof(double)


cdef inline void fill_powers(Lanes *powers, Py_ssize_t count, Lanes base) noexcept nogil:
    cdef Py_ssize_t i, lane
    for lane in range(width(powers)):
        powers[0].at[lane] = 1
    for i in range(1, count):
        for lane in range(width(powers)):
            powers[i].at[lane] = powers[i - 1].at[lane] * base.at[lane]


cdef inline void fill_basis(Lanes *basis, Py_ssize_t count, Lanes *powers, Lanes *rest_powers) noexcept nogil:
    """The Bernstein polynomials of degree count - 1, without their binomial factors."""
    cdef Py_ssize_t i, lane
    for i in range(count):
        for lane in range(width(basis)):
            basis[i].at[lane] = powers[i].at[lane] * rest_powers[count - 1 - i].at[lane]


cdef void sum_terms(const Terms *terms, Lanes *u, Lanes *v, Lanes *totals) noexcept nogil:
    """X, Y, Z and W. The W of a polynomial patch is left at zero."""
    cdef Lanes powers[HIGHEST_DEGREE + 1]
    cdef Lanes rest_powers[HIGHEST_DEGREE + 1]
    cdef Lanes u_basis[HIGHEST_DEGREE + 1]
    cdef Lanes v_basis[HIGHEST_DEGREE + 1]
    cdef Lanes rest, row
    cdef const double *coefficients
    cdef Py_ssize_t i, j, k, lane, length = terms.columns
    for lane in range(width(u)):
        rest.at[lane] = 1 if terms.power or terms.triangular else 1 - u.at[lane]
    fill_powers(&powers[0], terms.rows, u[0])
    fill_powers(&rest_powers[0], terms.rows, rest)
    fill_basis(&u_basis[0], terms.rows, &powers[0], &rest_powers[0])
    for lane in range(width(u)):
        rest.at[lane] = 1 if terms.power else (1 - u.at[lane] if terms.triangular else 1) - v.at[lane]
    fill_powers(&powers[0], terms.columns, v[0])
    fill_powers(&rest_powers[0], terms.columns, rest)
    memset(totals, 0, 4 * sizeof(Lanes))
    for i in range(terms.rows):
        if i == 0 or terms.triangular:
            length = terms.columns - i
            fill_basis(&v_basis[0], length, &powers[0], &rest_powers[0])
        for k in range(3 + terms.rational):
            coefficients = terms.coefficients + (k * terms.rows + i) * terms.columns
            for lane in range(width(u)):
                row.at[lane] = 0
            for j in range(length):
                for lane in range(width(u)):
                    row.at[lane] += coefficients[j] * v_basis[j].at[lane]
            for lane in range(width(u)):
                totals[k].at[lane] += u_basis[i].at[lane] * row.at[lane]


cdef inline bint is_corner(const Terms *terms, double u, double v) noexcept nogil:
    return (u == 0 or u == 1) and (v == 0 or v == 1) and not (terms.triangular and u + v == 2)


cdef inline bint project(const Terms *terms, double u, double v, Lanes *totals, Py_ssize_t lane,
                         double *point) noexcept nogil:
    """Whether the point is finite. It is not if the denominator vanished, or if a step left the range of doubles."""
    cdef double denominator = totals[3].at[lane]
    cdef int k
    if not SMALLEST_DENOMINATOR <= fabs(denominator) <= DBL_MAX:
        denominator = NAN
    for k in range(3):
        point[k] = totals[k].at[lane] / denominator if terms.rational else totals[k].at[lane]
    if terms.corners and is_corner(terms, u, v):
        for k in range(3):
            point[k] = terms.corners[6 * <int>u + 3 * <int>v + k]
    return fabs(point[0]) <= DBL_MAX and fabs(point[1]) <= DBL_MAX and fabs(point[2]) <= DBL_MAX


cdef bint one_point(const Terms *terms, double u, double v, double *point) noexcept nogil:
    cdef OneLane totals[4]
    cdef OneLane u_lane, v_lane
    u_lane.at[0], v_lane.at[0] = u, v
    sum_terms(terms, &u_lane, &v_lane, &totals[0])
    return project(terms, u, v, &totals[0], 0, point)


cdef void run_block(Request *request, Py_ssize_t first) noexcept nogil:
    cdef AllLanes totals[4]
    cdef AllLanes u, v
    cdef Py_ssize_t k, end = min(first + request.block, request.count)
    while first + LANES <= end:
        for k in range(LANES):
            u.at[k], v.at[k] = request.u[first + k], request.v[first + k]
        sum_terms(request.terms, &u, &v, &totals[0])
        for k in range(LANES):
            request.finite &= project(request.terms, u.at[k], v.at[k], &totals[0], k, request.points + 3 * (first + k))
        first += LANES
    for k in range(first, end):
        request.finite &= one_point(request.terms, request.u[k], request.v[k], request.points + 3 * k)


cdef void run_blocks(Arena *arena, void *context) noexcept nogil:
    cdef Request *request = <Request *>context
    cdef Py_ssize_t first = 0
    while first < request.count:
        checkpoint(arena)
        run_block(request, first)
        first += request.block


cdef class FloatPatch:
    """A patch's terms in doubles, of shape (4, rows, columns), with their binomial factors multiplied in.

    `corners` has shape (2, 2, 3), and saves the corner points of a rational patch from a rounded division.
    """

    cdef Terms terms
    cdef tuple held

    def __init__(self, coefficients, corners, bint power, bint triangular, bint rational):
        depth, rows, columns = coefficients.shape
        if depth != 4 or max(rows, columns) > HIGHEST_DEGREE + 1 or (corners is not None and corners.size != 12):
            raise ValueError("the terms of the patch have the wrong shape")
        self.held = coefficients, corners
        self.terms = Terms(rows, columns, power, triangular, rational, doubles_in(coefficients), doubles_in(corners))

    def point(self, u, v):
        """The point at two floats. None for other input, or unless it is finite."""
        if not (PyFloat_Check(u) and PyFloat_Check(v) and fabs(u) <= DBL_MAX and fabs(v) <= DBL_MAX):
            return None
        point = new_doubles(3)
        return point if one_point(&self.terms, u, v, doubles_out(point)) else None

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
