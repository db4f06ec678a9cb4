"""Equations of curves, as C calls them."""

from libc.stdint cimport int16_t
from libc.string cimport memcpy

from ...capi_types cimport (
    BEZIMP_BAD_BOX, BEZIMP_BAD_COUNT, BEZIMP_BAD_DEGREE, BEZIMP_BAD_OPTION, BEZIMP_BAD_TOLERANCE, BEZIMP_MAX_DEGREE,
    BEZIMP_METHOD_AUTO, BEZIMP_METHOD_MODULAR, BEZIMP_NULL_POINTER, BEZIMP_TOO_LARGE, bezimp_curve, bezimp_equation,
    bezimp_mpq, bezimp_progress, bezimp_rationals,
)
from ..curves.control_points cimport check_points
from ..curves.curve_input cimport CurveInput, input_of
from ..equations.batch cimport BatchRun, implicitize_batch
from ..equations.evaluation cimport Evaluation, evaluate_points
from ..equations.single cimport Request, find_exact_equation, find_float_equation, new_request
from ..runtime.arena cimport Arena, rationals
from ..runtime.externs cimport Q
from ..runtime.gmp cimport mpq_mul, mpz_set_si
from ..simd.table cimport Batch
from .arguments cimport check_count, check_curve, check_rationals, input_from
from .rationals cimport hand_over
from .session cimport Session, finish, run, run_reporting


cdef int check_request(const bezimp_curve *curve, double tol, double rtol) noexcept nogil:
    return check_curve(curve, tol) if rtol >= 0 else BEZIMP_BAD_TOLERANCE


cdef int implicitize(const bezimp_curve *curve, double tol, double rtol, bezimp_equation *equation) noexcept nogil:
    cdef int status = check_request(curve, tol, rtol) if equation and equation.coefficients else BEZIMP_NULL_POINTER
    if status:
        return status
    cdef Request request = new_request(input_from(curve), BEZIMP_METHOD_AUTO, True, tol, rtol)
    status = check_points(&request.given)
    if status:
        return status
    cdef Session session
    status = run(&session, 1, find_float_equation, &request)
    if not status:
        equation.degree_x, equation.degree_y = request.power.rows - 1, request.power.columns - 1
        equation.total_degree, equation.error = request.total, request.error
        memcpy(equation.box, request.box, sizeof(request.box))
        memcpy(equation.coefficients, request.coefficients, request.power.rows * request.power.columns * sizeof(double))
    return finish(&session, status)


cdef int implicitize_many(size_t count, const bezimp_curve *first, double tol, double rtol, int workers,
                          double *coefficients, double *boxes, double *errors, int16_t *degrees) noexcept nogil:
    cdef bint valid = coefficients and boxes and errors and degrees
    cdef int status = (check_request(first, tol, rtol) or check_count(count)) if valid else BEZIMP_NULL_POINTER
    if status:
        return status
    cdef BatchRun job
    job.batch = Batch(first.degree, first.points, first.weights, tol, rtol, first.degree + 1, first.degree + 1,
                      coefficients, boxes, errors, degrees)
    job.count = count
    cdef Session session
    return finish(&session, run(&session, workers, implicitize_batch, &job))


cdef int evaluate(const bezimp_equation *equation, size_t count, const double *x, const double *y,
                  double *values) noexcept nogil:
    if not (equation and equation.coefficients and x and y and values):
        return BEZIMP_NULL_POINTER
    if not (0 <= equation.degree_x <= BEZIMP_MAX_DEGREE and 0 <= equation.degree_y <= BEZIMP_MAX_DEGREE):
        return BEZIMP_BAD_DEGREE
    if not (equation.box[0] < equation.box[1] and equation.box[2] < equation.box[3]):
        return BEZIMP_BAD_BOX
    if check_count(count):
        return BEZIMP_BAD_COUNT
    cdef Evaluation job = Evaluation(equation.coefficients, equation.degree_x + 1, equation.degree_y + 1,
                                     &equation.box[0], x, y, values, count)
    cdef Session session
    return finish(&session, run(&session, 1, evaluate_points, &job))


cdef struct ExactCurve:
    int degree
    const Q *points
    const Q *weights
    Request request


cdef void exact_body(Arena *arena, void *context) noexcept nogil:
    cdef ExactCurve *job = <ExactCurve *>context
    cdef int count = job.degree + 1, axis, k
    cdef Q *values = rationals(arena, 2 * count + 1)
    cdef CurveInput *given = &job.request.given
    mpz_set_si(&values[2 * count].num, 1)
    cdef const Q *weights = job.weights if job.weights else <const Q *>values + 2 * count
    check_rationals(arena, job.points, 2 * count)
    check_rationals(arena, weights, count if job.weights else 1)
    for axis in range(2):
        for k in range(count):
            mpq_mul(values + axis * count + k, job.points + 2 * k + axis, weights + (k if job.weights else 0))
        given.lists[2 * axis], given.lengths[2 * axis] = values + axis * count, count
        given.lists[2 * axis + 1], given.lengths[2 * axis + 1] = weights, count if job.weights else 1
    find_exact_equation(arena, &job.request)


cdef int implicitize_q_with_progress(int degree, const bezimp_mpq *points, const bezimp_mpq *weights, int method,
                                     int workers, bezimp_progress progress, void *data,
                                     bezimp_rationals *power) noexcept nogil:
    if power:
        power[0] = bezimp_rationals(0, 0, NULL)
    if not (power and points):
        return BEZIMP_NULL_POINTER
    if degree < 0:
        return BEZIMP_BAD_DEGREE
    if not BEZIMP_METHOD_AUTO <= method <= BEZIMP_METHOD_MODULAR:
        return BEZIMP_BAD_OPTION
    if degree > BEZIMP_MAX_DEGREE:
        return BEZIMP_TOO_LARGE
    cdef ExactCurve job = ExactCurve(degree, <const Q *>points, <const Q *>weights,
                                     new_request(input_of(0, NULL, NULL), method, True, 0, 0))
    cdef Session session
    return finish(&session, run_reporting(&session, workers, exact_body, &job, progress, data) or
                  hand_over(power, job.request.power.rows, job.request.power.columns, job.request.power.c, True))


cdef int implicitize_q(int degree, const bezimp_mpq *points, const bezimp_mpq *weights, int method, int workers,
                       bezimp_rationals *power) noexcept nogil:
    return implicitize_q_with_progress(degree, points, weights, method, workers, NULL, NULL, power)
