"""Point location in doubles, as Python calls it."""

from libc.math cimport fabs

from ..algebra.plane cimport Vector
from ..curves.control_points cimport default_tol, largest_coordinate
from ..curves.curve_input cimport CurveInput
from ..intersection.pair cimport require_curve
from ..location.curve_feet cimport PreparedCurve, nearest_on_curve, passes_within, prepare_curve
from ..location.projection cimport Feet, Foot
from ..runtime.arena cimport Arena, fail
from ..runtime.externs cimport DEFAULT_TOL, OUT_OF_RANGE, is_unset
from ..runtime.parallel cimport for_each
from .arrays cimport doubles_in, doubles_out, new_doubles
from .call cimport Call, kernel_tol, new_call
from .curve_data cimport CurveData, kernel_input

cdef enum:
    POINTS_A_STEP = 256


cdef struct PointRequest:
    CurveInput given
    const double *points
    Py_ssize_t count
    double tol
    PreparedCurve curve
    # Results.
    double *parameters
    double *distances
    Feet feet


cdef void nearest_step(Arena *arena, void *context, Py_ssize_t step) noexcept nogil:
    cdef const PointRequest *request = <PointRequest *>context
    cdef Foot foot
    cdef Py_ssize_t k
    for k in range(step * POINTS_A_STEP, min((step + 1) * POINTS_A_STEP, request.count)):
        foot = nearest_on_curve(arena, &request.curve, Vector(request.points[2 * k], request.points[2 * k + 1]))
        request.parameters[k], request.distances[k] = foot.t, foot.distance


cdef void nearest_body(Arena *arena, void *context) noexcept nogil:
    cdef PointRequest *request = <PointRequest *>context
    require_curve(arena, &request.given)
    request.curve = prepare_curve(arena, &request.given)
    for_each(arena, (request.count + POINTS_A_STEP - 1) // POINTS_A_STEP, nearest_step, request, True, 0)


def nearest_points(CurveData given, points, int workers):
    """Parameters and distances, for a float array of shape (N, 2)."""
    parameters, distances = new_doubles(len(points)), new_doubles(len(points))
    cdef PointRequest request
    request.given, request.points, request.count = kernel_input(given), doubles_in(points), len(points)
    request.parameters, request.distances = doubles_out(parameters), doubles_out(distances)
    new_call(workers).run(nearest_body, &request)
    return parameters, distances


cdef void inversion_body(Arena *arena, void *context) noexcept nogil:
    cdef PointRequest *request = <PointRequest *>context
    require_curve(arena, &request.given)
    if not request.given.points:
        fail(arena, OUT_OF_RANGE)
    if is_unset(request.tol):
        request.tol = default_tol(&request.given) + DEFAULT_TOL * max(
            fabs(request.points[0]), fabs(request.points[1]), largest_coordinate(&request.given))
    request.feet = passes_within(arena, &request.given, Vector(request.points[0], request.points[1]), request.tol)


def invert_within(CurveData given, point, tol):
    cdef PointRequest request
    request.given, request.points, request.tol = kernel_input(given), doubles_in(point), kernel_tol(tol)
    cdef Call call = new_call()
    call.run(inversion_body, &request)
    return [request.feet.items[k].t for k in range(request.feet.count)]
