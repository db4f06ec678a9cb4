"""The tree of a curve's halves in double-doubles. docs/internals/bounds.md derives the errors."""

from libc.math cimport INFINITY, fabs
from libc.string cimport memcpy

from ...algebra.double_double cimport divide, multiply, subtract
from ...algebra.interval cimport clearance, including, magnitude, widened
from ...algebra.plane cimport dot, in_frame, moved, norm, stretched, taxicab
from ...curves.control_points cimport has_one_signed_weights
from ...location.double_double_curve cimport between, coefficient_count, gather_axes, lane_of
from ...location.polygon cimport is_cubic
from ...runtime.arena cimport allocate, doubles
from ...simd.vector cimport WIDTH, load, splat, store, sum_error, vec


# A shorter chord loses digits to underflow.
cdef double SHORTEST_CHORD = 1e-100
# Weights within these ratios keep an arc's derivatives small, and its widening of tol nearly even.
cdef double EVEN_WEIGHTS = 64, EVEN_CANCELLING_WEIGHTS = 4
# Below this share of the largest weight, tol has reached its greatest widening.
cdef double POLAR_WEIGHT = 1e-4


cdef inline Interval coefficient_range(const DoubleDouble *c, int count) noexcept nogil:
    cdef Interval values = Interval(c[0].high, c[0].high)
    cdef int i
    for i in range(1, count):
        values = including(values, c[i].high)
    return values


cdef void describe_unbounded(Arc *arc, Interval weights, double error) noexcept nogil:
    cdef int count = arc.curve.degree + 1
    cdef double nearest = max(clearance(widened(coefficient_range(arc.curve.c, count), error)),
                              clearance(widened(coefficient_range(arc.curve.c + count, count), error)))
    arc.inner_radius, arc.outer_radius = max(nearest, 0.0) / magnitude(widened(weights, error)), INFINITY
    arc.polar, arc.thickness = magnitude(weights) < POLAR_WEIGHT, INFINITY


cdef inline void set_polygon(Arc *arc, int n, bint rational, double largest_weight) noexcept nogil:
    cdef int count = n + 1, i
    cdef const DoubleDouble *x = arc.curve.c
    cdef const DoubleDouble *y = x + count
    cdef const DoubleDouble *w = y + count
    cdef Vector *points = arc.polygon.points
    cdef Point origin
    for i in range(2):
        arc.ends[i] = Point(x[i * n], y[i * n])
        if rational:
            arc.ends[i] = Point(divide(x[i * n], w[i * n]), divide(y[i * n], w[i * n]))
    origin, points[0] = arc.ends[0], Vector(0, 0)
    for i in range(1, count):
        if rational:
            points[i] = Vector(subtract(x[i], multiply(origin.x, w[i])).high / w[i].high,
                               subtract(y[i], multiply(origin.y, w[i])).high / w[i].high)
        else:
            points[i] = between(origin, Point(x[i], y[i]))
    for i in range(count if rational else 0):
        arc.polygon.weights[i] = fabs(w[i].high) / largest_weight


cdef inline void set_ranges(Arc *arc, int n) noexcept nogil:
    cdef const Vector *points = arc.polygon.points
    cdef int i
    cdef double length = norm(points[n])
    cdef Interval x = Interval(0, 0), y = x, along = x, across = x
    cdef Vector direction = stretched(points[n], 1 / length) if length > SHORTEST_CHORD else Vector(1, 0)
    for i in range(1, n + 1):
        x, y = including(x, points[i].x), including(y, points[i].y)
        along, across = including(along, dot(direction, points[i])), including(across, perp_dot(direction, points[i]))
    arc.direction, arc.polygon.size = direction, magnitude(x) + magnitude(y)
    cdef Vector origin = Vector(arc.ends[0].x.high, arc.ends[0].y.high)
    arc.outer_radius = (taxicab(origin) + arc.polygon.size) * (1 + FRAME_ERROR)
    arc.error *= 1 + arc.outer_radius
    cdef double error = FRAME_ERROR * arc.polygon.size + 2 * arc.error
    arc.polygon.error, arc.along, arc.across = error, widened(along, error), widened(across, error)
    error += FRAME_ERROR * arc.outer_radius
    arc.x = Interval(origin.x + x.low - error, origin.x + x.high + error)
    arc.y = Interval(origin.y + y.low - error, origin.y + y.high + error)
    arc.inner_radius = max(clearance(arc.x), clearance(arc.y))


cdef inline void set_cone(Arc *arc, int n, double weight_ratio) noexcept nogil:
    """The velocity is a combination of the legs with positive factors."""
    cdef int i
    cdef int first = arc.source.zero_legs[0] * ends_curve(arc, 0)
    cdef int last = n - arc.source.zero_legs[1] * ends_curve(arc, 1)
    cdef double error = 2 * arc.polygon.error, least = INFINITY, inverse
    cdef Interval slopes = Interval(0, 0)
    cdef Vector leg
    for i in range(first, last):
        leg = in_frame(arc.direction, moved(arc.polygon.points[i + 1], -1, arc.polygon.points[i]))
        leg.x -= error
        if not leg.x > fabs(leg.y) + 2 * error:
            return
        least, inverse = min(least, leg.x), 1 / leg.x
        slopes = Interval(min(slopes.low, (leg.y - 2 * error) * inverse),
                          max(slopes.high, (leg.y + 2 * error) * inverse))
    arc.advances, arc.narrow, arc.stops = True, magnitude(slopes) <= NARROW_SLOPE, last - first < n
    arc.slopes, arc.least_speed = slopes, n * least / (weight_ratio * weight_ratio * arc.width)
    cdef Vector left = Vector(-arc.direction.y, arc.direction.x)
    arc.cone[0], arc.cone[1] = moved(arc.direction, slopes.low, left), moved(arc.direction, slopes.high, left)


cdef inline void describe_arc(Arc *arc, int n, bint rational) noexcept nogil:
    cdef const Source *source = arc.source
    cdef Interval weights = coefficient_range(arc.curve.c + 2 * (n + 1), n + 1) if rational else Interval(1, 1)
    cdef double smallest = clearance(weights), ratio = magnitude(weights) / smallest
    cdef double error = HALVING_ERROR * (n * arc.depth + 4)
    arc.halves = NULL
    arc.alignment = NULL
    arc.widening = max(widening_at(source, arc.start), widening_at(source, end_of_range(arc, 1)))
    arc.polar = arc.advances = arc.narrow = arc.stops = arc.has_bend = False
    arc.bounded = smallest > (2 * error if source.mixed else SMALLEST_WEIGHT)
    if not arc.bounded:
        describe_unbounded(arc, weights, error * source.largest)
        return
    arc.error = error * source.largest / (smallest if rational and source.mixed else 1)
    set_polygon(arc, n, rational, magnitude(weights))
    set_ranges(arc, n)
    if ratio <= (EVEN_CANCELLING_WEIGHTS if source.rounding else EVEN_WEIGHTS):
        set_cone(arc, n, ratio)
    arc.thickness = arc.across.high - arc.across.low if arc.narrow else arc.polygon.size


cdef Arc *new_arcs(Arena *arena, const Source *source, int arc_count) noexcept nogil:
    cdef int count = source.curve.degree + 1, k
    cdef size_t stride = coefficient_count(count - 1) * sizeof(DoubleDouble) + count * (sizeof(Vector) + sizeof(double))
    cdef Arc *arcs = <Arc *>allocate(arena, arc_count * (sizeof(Arc) + stride))
    cdef Arc *arc
    for k in range(arc_count):
        arc = arcs + k
        arc.source, arc.curve, arc.polygon.degree = source, source.curve, count - 1
        arc.curve.c = <DoubleDouble *>(<char *>(arcs + arc_count) + k * stride)
        arc.polygon.points = <Vector *>(arc.curve.c + coefficient_count(count - 1))
        arc.polygon.weights = <double *>(arc.polygon.points + count) if source.curve.rational else NULL
    return arcs


cdef int zero_legs(const CurveInput *given, int end) noexcept nogil:
    cdef const double *point = given.points + 2 * given.degree * end
    cdef int step = -2 if end else 2, count = 0
    while point[step] == point[0] and point[step + 1] == point[1]:
        point += step
        count += 1
    return count


cdef Arc *whole_arc(Arena *arena, Source *source) noexcept nogil:
    """Completes a source that has its curve, its rounding and its slow speed."""
    cdef int count = source.curve.degree + 1, i
    cdef const DoubleDouble *c = source.curve.c
    cdef bint as_given = source.given.lossless and has_one_signed_weights(source.given)
    source.mixed, source.largest = not clearance(coefficient_range(c + 2 * count, count)) > 0, 1
    for i in range(2 * count):
        source.largest = max(source.largest, fabs(c[i].high / (1 if source.mixed else c[2 * count + i % count].high)))
    for i in range(2):
        source.zero_legs[i] = zero_legs(source.given, i) if as_given else 0
    source.scratch = doubles(arena, 3 * count)
    cdef Arc *arc = new_arcs(arena, source, 1)
    arc.start, arc.width, arc.depth = 0, 1, 0
    memcpy(arc.curve.c, c, 3 * count * sizeof(DoubleDouble))
    describe_arc(arc, count - 1, source.curve.rational)
    return arc


cdef inline void halve_axes(const Arc *arc, int n, int first_axis, int axes, Arc *halves) noexcept nogil:
    """For as many coordinates as there are lanes."""
    cdef int count = n + 1, level, axis, i
    cdef double *c = <double *>(arc.curve.c + 3 * count)
    cdef vec high, following, total, low
    gather_axes(&arc.curve, n, first_axis, c)
    for level in range(count):
        for axis in range(axes):
            i = (first_axis + axis) * count
            halves[0].curve.c[i + level] = lane_of(c, 0, axis)
            halves[1].curve.c[i + n - level] = lane_of(c, n - level, axis)
        for i in range(n - level):
            high, following = load(c + 2 * WIDTH * i), load(c + 2 * WIDTH * (i + 1))
            total = high + following
            low = sum_error(high, following, total) + (load(c + WIDTH * (2 * i + 1)) + load(c + WIDTH * (2 * i + 3)))
            high = total + low
            store(c + 2 * WIDTH * i, splat(0.5) * high)
            store(c + WIDTH * (2 * i + 1), splat(0.5) * sum_error(total, low, high))


cdef inline void halve(const Arc *arc, int n, bint rational, Arc *halves) noexcept nogil:
    cdef int axes = 3 if rational else 2, i = 0
    while i < axes:
        halve_axes(arc, n, i, min(axes - i, WIDTH), halves)
        i += WIDTH
    for i in range(2):
        halves[i].start, halves[i].width, halves[i].depth = arc.start + i * arc.width / 2, arc.width / 2, arc.depth + 1
        describe_arc(halves + i, n, rational)


cdef Arc *halves_of(Arena *arena, Arc *arc) noexcept nogil:
    if not arc.halves:
        arc.halves = new_arcs(arena, arc.source, 2)
        if is_cubic(&arc.polygon):
            halve(arc, 3, False, arc.halves)
        else:
            halve(arc, arc.curve.degree, arc.curve.rational, arc.halves)
    return arc.halves
