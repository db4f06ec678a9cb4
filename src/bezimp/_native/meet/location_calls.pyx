"""Point location and exact parameters, as Python calls them.

An exact parameter comes as (polynomial, low, bits, exact), the fields of a Root.
"""

from libc.math cimport fabs

from ..arena cimport Arena, allocate, fail, integers
from ..arrays cimport doubles_in, doubles_out, new_doubles, take_integers
from ..basis cimport clear_denominators
from ..call cimport Call, new_call
from ..control_points cimport default_tol, largest_coordinate
from ..curve_data cimport CurveData
from ..externs cimport DEFAULT_TOL, OUT_OF_RANGE, Q
from ..gmp cimport mpz_set, take_integer
from ..parallel cimport for_each
from ..parametrization cimport Source, passes
from ..poly cimport Poly, integer, padded
from .algebraic_curve cimport algebraic_curve
from .double_double cimport Pair
from .exact cimport ExactPair, exact_pair, meet_exactly
from .meeting cimport ExactMeeting
from .pair cimport require_curve
from .passes cimport feet_within
from .path cimport Path, Point, copy_path, path_of, scale_for
from .projection cimport Feet, Foot, nearest_foot
from .roots cimport Root, Roots, isolate, refine

from gmpy2 import mpq

cdef enum:
    POINTS_A_STEP = 256


cdef struct ExactRequest:
    Source a, b
    Q *numbers
    int count
    long long bits
    # Results.
    Roots roots
    Root root


cdef Root own_copy(Arena *arena, const Root *root) noexcept nogil:
    """Roots share their polynomials, and Python is about to take the numbers."""
    cdef Root copy = Root(padded(arena, root.p, root.p.degree), integers(arena, 1), root.bits, root.exact)
    mpz_set(copy.low, root.low)
    return copy


cdef list take_roots(Roots roots):
    cdef Root root
    cdef list result = []
    for root in roots.items[:roots.count]:
        result.append((take_integers(root.p.c, root.p.degree + 1).tolist(), take_integer(root.low), root.bits,
                       root.exact))
    return result


cdef void contacts_body(Arena *arena, void *context) noexcept nogil:
    cdef ExactRequest *request = <ExactRequest *>context
    cdef ExactPair pair = exact_pair(arena, &request.a, &request.b)
    cdef ExactMeeting meeting = meet_exactly(arena, &pair)
    cdef Root *roots = <Root *>allocate(arena, 2 * meeting.contact_count * sizeof(Root))
    cdef int k
    for k in range(meeting.contact_count):
        roots[2 * k], roots[2 * k + 1] = own_copy(arena, meeting.contacts[k].s), own_copy(arena, meeting.contacts[k].t)
    request.roots = Roots(2 * meeting.contact_count, roots)


def exact_contacts(CurveData a, CurveData b):
    """s and t of each hit in turn, in no set order."""
    cdef ExactRequest request
    request.a, request.b = a.source, b.source
    cdef Call call = new_call()
    call.run(contacts_body, &request)
    return take_roots(request.roots)


cdef void inversion_body(Arena *arena, void *context) noexcept nogil:
    cdef ExactRequest *request = <ExactRequest *>context
    request.roots = isolate(arena, passes(arena, algebraic_curve(arena, &request.a).map, request.numbers))
    cdef int k
    for k in range(request.roots.count):
        request.roots.items[k] = own_copy(arena, request.roots.items + k)


def invert_exactly(CurveData curve, x, y):
    cdef ExactRequest request
    cdef Call call = new_call()
    request.a, request.numbers = curve.source, call.views([x, y])
    call.run(inversion_body, &request)
    return take_roots(request.roots)


cdef void refinement_body(Arena *arena, void *context) noexcept nogil:
    cdef ExactRequest *request = <ExactRequest *>context
    request.root.low = clear_denominators(arena, request.numbers, request.count + 1, integer(arena, 1))
    request.root.p = Poly(request.count - 1, request.root.low + 1)
    refine(arena, &request.root, request.bits)


def refine_root(polynomial, low, long long bits, long long wanted_bits):
    """The new low, bits and exact."""
    cdef ExactRequest request
    cdef Call call = new_call()
    request.numbers, request.count = call.views([mpq(value) for value in (low, *polynomial)]), len(polynomial)
    request.root.bits, request.root.exact, request.bits = bits, False, wanted_bits
    call.run(refinement_body, &request)
    return take_integer(request.root.low), request.root.bits, request.root.exact


cdef struct PointRequest:
    Source curve
    const double *points
    Py_ssize_t count
    double tol
    Path path
    # Results.
    double *parameters
    double *distances
    Feet feet


cdef void start_path(Arena *arena, PointRequest *request) noexcept nogil:
    require_curve(arena, &request.curve)
    if not request.curve.points:
        fail(arena, OUT_OF_RANGE)
    request.path = path_of(arena, &request.curve, scale_for(largest_coordinate(&request.curve)))


cdef Point scaled_point(Arena *arena, const PointRequest *request, Py_ssize_t index) noexcept nogil:
    cdef double x = request.points[2 * index] * request.path.scale
    cdef double y = request.points[2 * index + 1] * request.path.scale
    if not fabs(x) + fabs(y) < 1e300:
        fail(arena, OUT_OF_RANGE)
    return Point(Pair(x, 0), Pair(y, 0))


cdef void nearest_step(Arena *arena, void *context, Py_ssize_t step) noexcept nogil:
    cdef const PointRequest *request = <PointRequest *>context
    cdef Path path = copy_path(arena, &request.path)
    cdef Foot foot
    cdef Py_ssize_t k
    for k in range(step * POINTS_A_STEP, min((step + 1) * POINTS_A_STEP, request.count)):
        foot = nearest_foot(arena, &path, scaled_point(arena, request, k))
        request.parameters[k], request.distances[k] = foot.t, foot.distance / path.scale


cdef void nearest_body(Arena *arena, void *context) noexcept nogil:
    cdef PointRequest *request = <PointRequest *>context
    start_path(arena, request)
    for_each(arena, (request.count + POINTS_A_STEP - 1) // POINTS_A_STEP, nearest_step, request, True, 0)


def nearest_points(CurveData curve, points, int workers):
    """Parameters and distances, for a float array of shape (N, 2)."""
    parameters, distances = new_doubles(len(points)), new_doubles(len(points))
    cdef PointRequest request
    request.curve, request.points, request.count = curve.source, doubles_in(points), len(points)
    request.parameters, request.distances = doubles_out(parameters), doubles_out(distances)
    new_call(workers).run(nearest_body, &request)
    return parameters, distances


cdef void passes_body(Arena *arena, void *context) noexcept nogil:
    cdef PointRequest *request = <PointRequest *>context
    start_path(arena, request)
    if request.tol < 0:
        request.tol = default_tol(&request.curve) + DEFAULT_TOL * max(
            fabs(request.points[0]), fabs(request.points[1]), largest_coordinate(&request.curve))
    request.feet = feet_within(arena, &request.path, scaled_point(arena, request, 0), request.tol * request.path.scale)


def invert_within(CurveData curve, point, double tol):
    cdef PointRequest request
    request.curve, request.points, request.tol = curve.source, doubles_in(point), tol
    cdef Call call = new_call()
    call.run(passes_body, &request)
    return [request.feet.items[k].t for k in range(request.feet.count)]
