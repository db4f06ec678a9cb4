"""The steps of `bezimp.linalg`, as C calls them."""

from libc.string cimport memcpy, memset

from ...capi_types cimport (
    BEZIMP_BAD_ARGUMENT, BEZIMP_BAD_COUNT, BEZIMP_BAD_DEGREE, BEZIMP_BAD_NODES, BEZIMP_BAD_RATIONAL,
    BEZIMP_NULL_POINTER, bezimp_mpq, bezimp_rationals,
)
from ..linalg.algorithms cimport FASTEST
from ..linalg.job cimport Kernel, LinalgJob, run_linalg
from ..runtime.externs cimport Z
from .rationals cimport hand_over
from .session cimport Session, finish, run


cdef int kind_of_bad_argument(const LinalgJob *job) noexcept nogil:
    """Which argument `run_linalg` refused."""
    cdef bint polynomials = job.kernel == Kernel.BEZOUT_MATRIX or job.kernel == Kernel.RESULTANT
    if job.rows < 0 or job.columns < 0:
        return BEZIMP_BAD_DEGREE if polynomials else BEZIMP_BAD_COUNT
    cdef int k
    cdef int inputs = 3 if job.kernel == Kernel.INTERPOLATE else 2 if polynomials or job.kernel == Kernel.SOLVE else 1
    for k in range(inputs):
        if not job.inputs[k]:
            return BEZIMP_NULL_POINTER
    if job.kernel != Kernel.VANDERMONDE_FACTORS:
        return BEZIMP_BAD_RATIONAL
    for k in range(job.rows if job.exact else 0):
        if (<const bezimp_mpq *>job.inputs[0])[k].den.size <= 0:
            return BEZIMP_BAD_RATIONAL
    return BEZIMP_BAD_NODES


cdef int run_kernel(Kernel kernel, bint exact, int rows, int columns, const void *first, const void *second,
                    const void *third, void *output) noexcept nogil:
    if not output:
        return BEZIMP_NULL_POINTER
    if exact:
        memset(output, 0, sizeof(bezimp_rationals))
    cdef LinalgJob job
    job.kernel, job.exact, job.rows, job.columns = kernel, exact, rows, columns
    job.algorithm = FASTEST
    job.inputs[0], job.inputs[1], job.inputs[2] = first, second, third
    cdef Session session
    cdef int status = run(&session, 1, run_linalg, &job)
    if status == BEZIMP_BAD_ARGUMENT:
        status = kind_of_bad_argument(&job)
    if kernel == Kernel.DETERMINANT or kernel == Kernel.RESULTANT:
        rows = columns = 1
    if not status and exact:
        status = hand_over(<bezimp_rationals *>output, rows, columns, <Z *>job.result, False)
    elif not status:
        memcpy(output, job.result, job.result_count * sizeof(double))
    return finish(&session, status)


cdef int bernstein_bezout(int degree, const double *p, const double *q, double *matrix) noexcept nogil:
    return run_kernel(Kernel.BEZOUT_MATRIX, False, degree, degree, p, q, NULL, matrix)


cdef int determinant(int order, const double *matrix, double *value) noexcept nogil:
    return run_kernel(Kernel.DETERMINANT, False, order, order, matrix, NULL, NULL, value)


cdef int resultant(int degree, const double *p, const double *q, double *value) noexcept nogil:
    return run_kernel(Kernel.RESULTANT, False, degree, degree, p, q, NULL, value)


cdef int neville(int order, const double *matrix, double *factors) noexcept nogil:
    return run_kernel(Kernel.NEVILLE, False, order, order, matrix, NULL, NULL, factors)


cdef int vandermonde_factors(int order, const double *nodes, double *factors) noexcept nogil:
    return run_kernel(Kernel.VANDERMONDE_FACTORS, False, order, order, nodes, NULL, NULL, factors)


cdef int solve(int order, const double *factors, int columns, const double *sides, double *solutions) noexcept nogil:
    return run_kernel(Kernel.SOLVE, False, order, columns, factors, sides, NULL, solutions)


cdef int interpolate(int rows, const double *x_factors, int columns, const double *y_factors, const double *values,
                     double *coefficients) noexcept nogil:
    return run_kernel(Kernel.INTERPOLATE, False, rows, columns, x_factors, y_factors, values, coefficients)


cdef int bernstein_bezout_q(int degree, const bezimp_mpq *p, const bezimp_mpq *q,
                            bezimp_rationals *matrix) noexcept nogil:
    return run_kernel(Kernel.BEZOUT_MATRIX, True, degree, degree, p, q, NULL, matrix)


cdef int determinant_q(int order, const bezimp_mpq *matrix, bezimp_rationals *value) noexcept nogil:
    return run_kernel(Kernel.DETERMINANT, True, order, order, matrix, NULL, NULL, value)


cdef int resultant_q(int degree, const bezimp_mpq *p, const bezimp_mpq *q, bezimp_rationals *value) noexcept nogil:
    return run_kernel(Kernel.RESULTANT, True, degree, degree, p, q, NULL, value)


cdef int neville_q(int order, const bezimp_mpq *matrix, bezimp_rationals *factors) noexcept nogil:
    return run_kernel(Kernel.NEVILLE, True, order, order, matrix, NULL, NULL, factors)


cdef int vandermonde_factors_q(int order, const bezimp_mpq *nodes, bezimp_rationals *factors) noexcept nogil:
    return run_kernel(Kernel.VANDERMONDE_FACTORS, True, order, order, nodes, NULL, NULL, factors)


cdef int solve_q(int order, const bezimp_mpq *factors, int columns, const bezimp_mpq *sides,
                 bezimp_rationals *solutions) noexcept nogil:
    return run_kernel(Kernel.SOLVE, True, order, columns, factors, sides, NULL, solutions)


cdef int interpolate_q(int rows, const bezimp_mpq *x_factors, int columns, const bezimp_mpq *y_factors,
                       const bezimp_mpq *values, bezimp_rationals *coefficients) noexcept nogil:
    return run_kernel(Kernel.INTERPOLATE, True, rows, columns, x_factors, y_factors, values, coefficients)
