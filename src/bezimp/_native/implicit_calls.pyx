"""Implicitization and evaluation, as Python calls them. The fronts have checked the arguments."""

cimport numpy as cnp
from libc.stdint cimport int16_t

from .arena cimport Arena, doubles, fail, rationals
from .arrays cimport copy_doubles, doubles_in, doubles_out, frozen, take_integers
from .basis cimport Grid
from .batch cimport Escalations, filter_one, implicitize_batch
from .call cimport Call, new_call
from .control_points cimport control_box, default_tol
from .curve_data cimport CurveData
from .equation cimport equation_of, normalized, paper_equation, proper_form, round_on_box, total_degree
from .evaluation cimport Evaluation, evaluate_points
from .externs cimport METHOD_AUTO, METHOD_BEZOUT, OK, OUT_OF_RANGE, Q
from .forgiveness cimport forgiven
from .gmp cimport take_rational
from .lanes.table cimport WIDE_MAX_DEGREE, Batch
from .paper cimport bezout_in_doubles
from .parametrization cimport Parametrization, Source, parametrize, reduce_terms
from .poly cimport Poly, padded

import numpy as np

cnp.import_array()


cdef struct Request:
    Source source
    int method
    bint normalize
    double tol, rtol
    double box[4]
    bint box_given
    # Results. The equation is `scale` times `power` or `coefficients`; without a scale, those themselves.
    Parametrization curve
    Grid power
    Q *scale
    double *coefficients
    double *plain
    int total
    double error


cdef void find_power(Arena *arena, Request *request, int method) noexcept nogil:
    if request.normalize:
        request.curve = forgiven(arena, &request.source, request.tol)
        request.power = equation_of(arena, request.curve, method)
    else:
        request.scale = rationals(arena, 1)
        request.power = paper_equation(arena, &request.source, method, request.scale)
    request.total = total_degree(request.power)


cdef void exact_body(Arena *arena, void *context) noexcept nogil:
    cdef Request *request = <Request *>context
    find_power(arena, request, request.method)
    if request.normalize:
        normalized(arena, request.power)


def exact_equation(CurveData data, int method, bint normalize, double tol, int workers, report):
    """Integer power coefficients, the factor to take them by (or None), and the total degree."""
    cdef Request request
    request.source, request.method, request.normalize, request.tol = data.source, method, normalize, tol
    request.scale = NULL
    cdef Call call = new_call(workers, report)
    call.run(exact_body, &request)
    return (frozen(take_integers(request.power.c, request.power.rows, request.power.columns)),
            take_rational(request.scale) if request.scale else None, request.total)


cdef bint certify_in_doubles(Arena *arena, Request *request) noexcept nogil:
    cdef const Source *source = &request.source
    if request.box_given or not request.normalize or request.method != METHOD_AUTO:
        return False
    if not source.literal or source.degree > WIDE_MAX_DEGREE:
        return False
    cdef int side = source.degree + 1
    cdef int16_t degrees[3]
    request.coefficients = doubles(arena, side * side)
    cdef Batch batch = Batch(source.degree, source.points, source.weights, request.tol, request.rtol, side, side,
                             request.coefficients, &request.box[0], &request.error, &degrees[0])
    if not filter_one(arena, &batch):
        return False
    request.power.rows, request.power.columns, request.total = batch.rows, batch.columns, degrees[2]
    return True


cdef void float_body(Arena *arena, void *context) noexcept nogil:
    cdef Request *request = <Request *>context
    if not request.source.points and not (request.box_given and request.tol == 0):
        fail(arena, OUT_OF_RANGE)
    if request.tol < 0:
        request.tol = default_tol(&request.source)
    if certify_in_doubles(arena, request):
        return
    find_power(arena, request, METHOD_AUTO if request.method == METHOD_BEZOUT else request.method)
    if not request.box_given and control_box(&request.source, request.tol, request.box) != OK:
        fail(arena, OUT_OF_RANGE)
    cdef int rows = request.power.rows, columns = request.power.columns
    request.coefficients = doubles(arena, rows * columns)
    request.error = round_on_box(arena, request.power, request.box, rows, columns, request.coefficients, request.scale)
    if request.method == METHOD_BEZOUT and min(rows, columns) > 1:
        request.plain = doubles(arena, rows * columns)
        if not request.normalize:
            request.curve = parametrize(arena, &request.source)
        bezout_in_doubles(arena, proper_form(arena, request.curve), request.box, request.plain)


def float_equation(CurveData data, int method, bint normalize, double tol, double rtol, box, int workers, report):
    """Coefficients of largest magnitude 1, box, error, total degree, the paper's scale, and the plain method's result.

    The last two are None unless asked for.
    """
    cdef Request request
    request.source, request.method, request.normalize = data.source, method, normalize
    request.tol, request.rtol, request.box_given, request.scale, request.plain = tol, rtol, box is not None, NULL, NULL
    if box is not None:
        request.box = box
    cdef Call call = new_call(workers, report)
    call.run(float_body, &request)
    cdef int rows = request.power.rows, columns = request.power.columns
    return (frozen(copy_doubles(request.coefficients, rows, columns)),
            (request.box[0], request.box[1], request.box[2], request.box[3]), request.error, request.total,
            take_rational(request.scale) if request.scale else None,
            copy_doubles(request.plain, rows, columns) if request.plain else None)


def curve_box(CurveData data):
    """The default box of a located curve, or None where doubles cannot hold one."""
    cdef double box[4]
    if not data.source.points or control_box(&data.source, default_tol(&data.source), box) != OK:
        return None
    return box[0], box[1], box[2], box[3]


cdef void reduce_body(Arena *arena, void *context) noexcept nogil:
    cdef Request *request = <Request *>context
    request.curve = parametrize(arena, &request.source)
    reduce_terms(arena, &request.curve)
    # Python takes the numbers, so the denominators must not be one polynomial.
    request.curve.y.den = padded(arena, request.curve.y.den, request.curve.y.den.degree)


cdef list take_poly(Poly p):
    return take_integers(p.c, p.degree + 1).tolist() or [0]


def lowest_terms(CurveData data):
    """The four lists in the power basis, without common factors."""
    cdef Request request
    request.source = data.source
    cdef Call call = new_call()
    call.run(reduce_body, &request)
    cdef Parametrization curve = request.curve
    return take_poly(curve.x.num), take_poly(curve.x.den), take_poly(curve.y.num), take_poly(curve.y.den)


cdef struct BatchRequest:
    Batch batch
    Py_ssize_t count
    Escalations escalations


cdef void batch_body(Arena *arena, void *context) noexcept nogil:
    cdef BatchRequest *request = <BatchRequest *>context
    request.escalations = implicitize_batch(arena, &request.batch, request.count)


def fill_batch(points, weights, double tol, double rtol, int workers, coefficients, boxes, errors, cnp.ndarray degrees):
    """Fills the four arrays. Returns how many rows went beyond doubles, and how many of those were done exactly."""
    cdef int side = points.shape[1]
    cdef BatchRequest request
    request.batch = Batch(side - 1, doubles_in(points), doubles_in(weights), tol, rtol, side, side,
                          doubles_out(coefficients), doubles_out(boxes), doubles_out(errors),
                          <int16_t *>cnp.PyArray_DATA(degrees))
    request.count = len(points)
    new_call(workers).run(batch_body, &request)
    return request.escalations.beyond_doubles, request.escalations.exact


cdef void evaluation_body(Arena *arena, void *context) noexcept nogil:
    evaluate_points(arena, <Evaluation *>context)


def evaluate(coefficients, box, x, y):
    """Values at x and y: contiguous float arrays of one shape."""
    values = np.empty(x.shape)
    cdef double ends[4]
    ends = box
    cdef Evaluation job = Evaluation(doubles_in(coefficients), coefficients.shape[0], coefficients.shape[1], &ends[0],
                                     doubles_in(x), doubles_in(y), doubles_out(values), values.size)
    new_call().run(evaluation_body, &job)
    return values
