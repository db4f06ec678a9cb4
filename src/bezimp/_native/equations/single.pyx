"""The equation of one curve, exact or in doubles, for Python and for the C API."""

from libc.stdint cimport int16_t
from libc.string cimport memset

from ..curves.control_points cimport control_box, default_tol
from ..curves.parametrization cimport parametrize
from ..runtime.arena cimport doubles, fail, rationals
from ..runtime.externs cimport METHOD_AUTO, METHOD_BEZOUT, OK, OUT_OF_RANGE, is_unset
from ..simd.table cimport DOUBLE_DOUBLE_MAX_DEGREE, Batch
from .batch cimport filter_one
from .closed_form cimport ShortEquation, owned_copy
from .degree_reduction cimport reduce_degree
from .equation cimport equation_of, normalized, paper_equation, proper_form, round_on_box, total_degree
from .paper cimport bezout_in_doubles
from .short_curves cimport short_equation


cdef Request new_request(CurveInput given, int method, bint normalize, double tol, double rtol) noexcept nogil:
    cdef Request request
    memset(&request, 0, sizeof(Request))
    request.given, request.method, request.normalize, request.tol, request.rtol = given, method, normalize, tol, rtol
    return request


cdef void find_power(Arena *arena, Request *request, int method) noexcept nogil:
    if request.normalize:
        request.curve = reduce_degree(arena, &request.given, request.tol)
        request.power = equation_of(arena, request.curve, method)
    else:
        request.scale = rationals(arena, 1)
        request.power = paper_equation(arena, &request.given, method, request.scale)
    request.total = total_degree(request.power)


cdef void find_exact_equation(Arena *arena, void *context) noexcept nogil:
    cdef Request *request = <Request *>context
    cdef ShortEquation found
    if (request.normalize and request.method == METHOD_AUTO and request.tol == 0 and
            short_equation(&request.given, &found)):
        request.power, request.total = owned_copy(arena, found.power), found.total
        return
    find_power(arena, request, request.method)
    if request.normalize:
        normalized(arena, request.power)


cdef bint certify_in_doubles(Arena *arena, Request *request) noexcept nogil:
    cdef const CurveInput *given = &request.given
    if request.box_given or not request.normalize or request.method != METHOD_AUTO:
        return False
    if not given.lossless or given.degree > DOUBLE_DOUBLE_MAX_DEGREE:
        return False
    cdef int side = given.degree + 1
    cdef int16_t degrees[3]
    request.coefficients = doubles(arena, side * side)
    cdef Batch batch = Batch(given.degree, given.points, given.weights, request.tol, request.rtol, side, side,
                             request.coefficients, &request.box[0], &request.error, &degrees[0])
    if not filter_one(arena, &batch):
        return False
    request.power.rows, request.power.columns, request.total = batch.rows, batch.columns, degrees[2]
    return True


cdef void find_float_equation(Arena *arena, void *context) noexcept nogil:
    cdef Request *request = <Request *>context
    if not request.given.points and not (request.box_given and request.tol == 0):
        fail(arena, OUT_OF_RANGE)
    if is_unset(request.tol):
        request.tol = default_tol(&request.given)
    if certify_in_doubles(arena, request):
        return
    find_power(arena, request, METHOD_AUTO if request.method == METHOD_BEZOUT else request.method)
    if not request.box_given and control_box(&request.given, request.tol, request.box) != OK:
        fail(arena, OUT_OF_RANGE)
    cdef int rows = request.power.rows, columns = request.power.columns
    request.coefficients = doubles(arena, rows * columns)
    request.error = round_on_box(arena, request.power, request.box, rows, columns, request.coefficients, request.scale)
    if request.method == METHOD_BEZOUT and min(rows, columns) > 1:
        request.plain = doubles(arena, rows * columns)
        if not request.normalize:
            request.curve = parametrize(arena, &request.given)
        bezout_in_doubles(arena, proper_form(arena, request.curve), request.box, request.plain)
