"""Equations of patches, as C calls them."""

from libc.math cimport isfinite
from libc.string cimport memcpy

from ...capi_types cimport (
    BEZIMP_BAD_BOX, BEZIMP_BAD_DEGREE, BEZIMP_BAD_EQUATION, BEZIMP_MAX_SURFACE_DEGREE, BEZIMP_NULL_POINTER, BEZIMP_OK,
    BEZIMP_TOO_LARGE, BEZIMP_TRIANGLE, bezimp_mpq, bezimp_patch_equation, bezimp_progress, bezimp_rationals,
)
from ..algebra.basis cimport integer_binomials
from ..algebra.trivariate cimport Tensor, entry_count
from ..equations.trivariate_evaluation cimport TrivariateEvaluation, evaluate_trivariate
from ..equations.trivariate_rounding cimport round_on_box
from ..patches.equation cimport SurfaceRequest, find_surface_equation
from ..runtime.arena cimport Arena, allocate, fail, rationals
from ..runtime.externs cimport Q, Z
from ..runtime.gmp cimport is_one, mpq_mul, mpz_bin_uiui, mpz_mul
from .arguments cimport check_count, check_rationals
from .rationals cimport hand_over
from .session cimport Session, finish, run, run_reporting


cdef struct ExactPatch:
    bint triangular
    const Q *points
    const Q *weights
    SurfaceRequest request


cdef void patch_body(Arena *arena, void *context) noexcept nogil:
    """Weighted points times their binomials are the terms of the same surface in other parameters."""
    cdef ExactPatch *job = <ExactPatch *>context
    cdef int m = job.request.m, size = (m + 1) * (job.request.n + 1), count = 0, n, axis, i, j
    cdef Q *terms = rationals(arena, 4 * size)
    cdef Z *binomials = integer_binomials(arena, m)
    cdef Q *weight
    for i in range(m + 1):
        n = m - i if job.triangular else job.request.n
        for j in range(n + 1):
            weight = terms + 3 * size + i * (job.request.n + 1) + j
            mpz_bin_uiui(&weight.num, n, j)
            mpz_mul(&weight.num, &weight.num, binomials + i)
            check_rationals(arena, job.points + 3 * count, 3)
            if job.weights:
                check_rationals(arena, job.weights + count, 1)
                mpq_mul(weight, weight, job.weights + count)
            for axis in range(3):
                mpq_mul(weight - (3 - axis) * size, weight, job.points + 3 * count + axis)
            count += 1
    job.request.terms = terms
    find_surface_equation(arena, &job.request)


cdef int implicitize_patch_q_with_progress(int m, int n, const bezimp_mpq *points, const bezimp_mpq *weights,
                                           int workers, bezimp_progress progress, void *data, int *degrees,
                                           bezimp_rationals *power) noexcept nogil:
    if power:
        power[0] = bezimp_rationals(0, 0, NULL)
    if not (power and points and degrees):
        return BEZIMP_NULL_POINTER
    if m < 0 or n < BEZIMP_TRIANGLE:
        return BEZIMP_BAD_DEGREE
    if max(m, n) > BEZIMP_MAX_SURFACE_DEGREE:
        return BEZIMP_TOO_LARGE
    cdef ExactPatch job
    job.triangular, job.points, job.weights = n == BEZIMP_TRIANGLE, <const Q *>points, <const Q *>weights
    job.request.m, job.request.n = m, m if job.triangular else n
    cdef Session session
    cdef int status = run_reporting(&session, workers, patch_body, &job, progress, data)
    if not status:
        memcpy(degrees, job.request.degrees, sizeof(job.request.degrees))
        status = hand_over(power, degrees[0] + 1, (degrees[1] + 1) * (degrees[2] + 1), job.request.power, True)
    return finish(&session, status)


cdef int implicitize_patch_q(int m, int n, const bezimp_mpq *points, const bezimp_mpq *weights, int workers,
                             int *degrees, bezimp_rationals *power) noexcept nogil:
    return implicitize_patch_q_with_progress(m, n, points, weights, workers, NULL, NULL, degrees, power)


cdef int check_patch_equation(const bezimp_patch_equation *equation) noexcept nogil:
    if not (equation and equation.coefficients):
        return BEZIMP_NULL_POINTER
    cdef double width
    cdef int axis
    for axis in range(3):
        width = equation.box[2 * axis + 1] - equation.box[2 * axis]
        if not (width > 0 and isfinite(width) and isfinite(1 / width)):
            return BEZIMP_BAD_BOX
        if not 0 <= equation.degrees[axis] <= BEZIMP_MAX_SURFACE_DEGREE:
            return BEZIMP_BAD_DEGREE
    return BEZIMP_OK


cdef struct Rounding:
    const Q *power
    bezimp_patch_equation *equation


cdef void rounding_body(Arena *arena, void *context) noexcept nogil:
    cdef Rounding *job = <Rounding *>context
    cdef Tensor power
    cdef Py_ssize_t k
    cdef bint is_zero = True
    for k in range(3):
        power.shape[k] = job.equation.degrees[k] + 1
    # Read-only views of the caller's numerators.
    power.c = <Z *>allocate(arena, entry_count(power) * sizeof(Z))
    for k in range(entry_count(power)):
        if not is_one(&job.power[k].den):
            fail(arena, BEZIMP_BAD_EQUATION)
        power.c[k] = job.power[k].num
        is_zero = is_zero and not power.c[k].size
    if is_zero:
        fail(arena, BEZIMP_BAD_EQUATION)
    round_on_box(arena, power, &job.equation.box[0], job.equation.coefficients)


cdef int round_patch_equation(const bezimp_rationals *power, bezimp_patch_equation *equation) noexcept nogil:
    cdef int status = check_patch_equation(equation) if power and power.values else BEZIMP_NULL_POINTER
    if status:
        return status
    if power.rows != equation.degrees[0] + 1 or power.columns != (equation.degrees[1] + 1) * (equation.degrees[2] + 1):
        return BEZIMP_BAD_EQUATION
    cdef Rounding job = Rounding(<const Q *>power.values, equation)
    cdef Session session
    return finish(&session, run(&session, 1, rounding_body, &job))


cdef int evaluate_patch(const bezimp_patch_equation *equation, size_t count, const double *x, const double *y,
                        const double *z, double *values) noexcept nogil:
    cdef int status = check_patch_equation(equation) if x and y and z and values else BEZIMP_NULL_POINTER
    status = status or check_count(count)
    if status:
        return status
    cdef TrivariateEvaluation job = TrivariateEvaluation(
        equation.coefficients, equation.degrees[0] + 1, equation.degrees[1] + 1, equation.degrees[2] + 1,
        &equation.box[0], x, y, z, values, count)
    cdef Session session
    return finish(&session, run(&session, 1, evaluate_trivariate, &job))
