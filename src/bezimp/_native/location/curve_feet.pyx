"""Where a whole curve comes nearest to a point, or within tol of it, found arc by arc. Nothing here comes scaled."""

from libc.math cimport INFINITY, hypot

from ..algebra.double_double cimport DoubleDouble
from ..algebra.plane cimport stretched, taxicab
from ..curves.curve_tree cimport Box
from ..runtime.arena cimport Mark, checkpoint, fail, release
from ..runtime.externs cimport DEFAULT_TOL, OUT_OF_RANGE
from .double_double_curve cimport DoubleDoubleCurve, Point, copy_curve
from .even_arcs cimport EvenArc, curve_parameter, even_arcs, fitted_arcs
from .inversion cimport are_one_parameter, preference
from .projection cimport find_feet, nearest_foot
from .restriction cimport stays_near
from .sorted_lists cimport insert_sorted

# How far, in sizes of the control polygon, a curve is followed towards a pole before a point asks for more.
cdef double FIRST_EXTENT = 255
# From a scaled point farther off, all of a bounded curve is equally near in doubles.
cdef double FARTHEST_POINT = 1e288
# Over the roundings of a box and of a distance to it, for their size.
cdef double BOX_ERROR = 1e-15


cdef PreparedCurve prepare_curve(Arena *arena, const CurveInput *given) noexcept nogil:
    return PreparedCurve(given, fitted_arcs(arena, given, FIRST_EXTENT))


cdef inline Point as_point(Vector point) noexcept nogil:
    return Point(DoubleDouble(point.x, 0), DoubleDouble(point.y, 0))


cdef inline double least_distance(const Box *box, Vector point) noexcept nogil:
    cdef double gap = hypot(max(box.left - point.x, point.x - box.right, 0.0),
                            max(box.bottom - point.y, point.y - box.top, 0.0))
    return gap - BOX_ERROR * (gap + taxicab(point))


cdef Foot nearest_on_arc(Arena *arena, const EvenArc *arc, Vector point) noexcept nogil:
    cdef DoubleDoubleCurve curve = copy_curve(arena, &arc.curve)  # Other threads share the arc.
    cdef Foot foot = nearest_foot(arena, &curve, as_point(point))
    return Foot(curve_parameter(arc.parameters, foot.t), foot.distance)


cdef Foot nearest_on_arcs(Arena *arena, EvenArcs arcs, Vector point) noexcept nogil:
    """The arc with the nearest box goes first, since it most likely rules the others out."""
    if not arcs.count:
        return Foot(0, INFINITY)
    cdef double least = INFINITY, distance
    cdef int first = 0, k
    for k in range(arcs.count if arcs.count > 1 else 0):
        distance = least_distance(&arcs.items[k].box, point)
        if distance < least:
            least, first = distance, k
    cdef Foot best = nearest_on_arc(arena, arcs.items + first, point), foot
    for k in range(arcs.count):
        if k != first and least_distance(&arcs.items[k].box, point) <= best.distance:
            foot = nearest_on_arc(arena, arcs.items + k, point)
            if foot.distance < best.distance or foot.distance == best.distance and foot.t < best.t:
                best = foot
    return best


cdef Foot nearest_on_curve(Arena *arena, const PreparedCurve *curve, Vector point) noexcept nogil:
    """Of equally near points, the first."""
    cdef Vector place = stretched(point, curve.arcs.scale)
    cdef EvenArcs arcs = curve.arcs
    if not taxicab(place) < FARTHEST_POINT:
        if arcs.extent < INFINITY:
            fail(arena, OUT_OF_RANGE)
        return Foot(0, hypot(point.x, point.y))
    cdef Mark mark = arena.top
    cdef Foot foot = nearest_on_arcs(arena, arcs, place)
    cdef double extent
    while arcs.extent < taxicab(place) + foot.distance:  # A part that was left out may be nearer.
        if arcs.extent > FARTHEST_POINT:
            fail(arena, OUT_OF_RANGE)
        checkpoint(arena)
        extent = taxicab(place) + foot.distance if arcs.count else arcs.extent * arcs.extent
        arcs = even_arcs(arena, curve.given, curve.arcs.scale, extent)
        foot = nearest_on_arcs(arena, arcs, place)
    release(arena, mark)
    return Foot(foot.t, foot.distance / curve.arcs.scale)


cdef Feet passes_within(Arena *arena, const CurveInput *given, Vector point, double tol) noexcept nogil:
    """As `feet_within`, across the joints of the arcs."""
    cdef EvenArcs arcs = fitted_arcs(arena, given, FIRST_EXTENT)
    cdef double reach = tol * arcs.scale, previous
    cdef Vector place = stretched(point, arcs.scale)
    if not taxicab(place) < FARTHEST_POINT:
        fail(arena, OUT_OF_RANGE)
    if arcs.extent < taxicab(place) + 3 * reach:
        arcs = even_arcs(arena, given, arcs.scale, taxicab(place) + 3 * reach)
    cdef Feet passes = Feet(0, NULL), feet
    cdef Foot foot, own
    cdef Foot *last
    cdef EvenArc arc
    cdef bint connected = False
    for arc in arcs.items[:arcs.count]:
        feet, previous = find_feet(arena, &arc.curve, as_point(place), reach, False), 0
        for own in feet.items[:feet.count]:
            foot = Foot(curve_parameter(arc.parameters, own.t), own.distance)
            last = passes.items + passes.count - 1 if passes.count else NULL
            if last and (are_one_parameter(last.t, foot.t) or
                         connected and stays_near(arena, &arc.curve, previous, own.t, as_point(place), 2 * reach)):
                if preference(foot, DEFAULT_TOL) < preference(last[0], DEFAULT_TOL):
                    last[0] = foot
            else:
                passes.items = insert_sorted(arena, passes.items, &passes.count, &foot)
            connected, previous = True, own.t
        connected = connected and stays_near(arena, &arc.curve, previous, 1, as_point(place), 2 * reach)
    return passes
