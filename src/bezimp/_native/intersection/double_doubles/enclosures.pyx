"""Bounds on a curve and its first two derivatives, from Bernstein coefficients."""

from libc.math cimport INFINITY, fabs

from ...algebra.de_casteljau cimport keep_between, plan_cuts
from ...algebra.interval cimport including, magnitude, minus, multiple, over, times, unknown, widened
from ...algebra.plane cimport dot, perp_dot
from ...location.polygon cimport is_cubic
from ...runtime.arena cimport Mark, doubles, release
from .arcs cimport FRAME_ERROR


# Over the 3 roundings that a level of de Casteljau's scheme adds, and the 2 of its parameter.
cdef double DOUBLES_LEVEL_ERROR = 6e-16


cdef inline void differences(const double *c, int degree, double error, Interval *first,
                             Interval *second) noexcept nogil:
    """The ranges of the two derivatives, for coefficients that are off by `error`, which includes the rounding here."""
    cdef double step = c[1] - c[0], previous
    cdef Interval steps = Interval(step, step), changes = Interval(INFINITY, -INFINITY)
    cdef int i
    for i in range(1, degree):
        previous, step = step, c[i + 1] - c[i]
        steps, changes = including(steps, step), including(changes, step - previous)
    first[0] = widened(Interval(degree * steps.low, degree * steps.high), 2 * degree * error)
    cdef double factor = degree * (degree - 1)
    second[0] = widened(Interval(factor * changes.low, factor * changes.high),
                        4 * factor * error) if factor else Interval(0, 0)


cdef inline void quotient_rule(Interval value, Interval *first, Interval *second, const Interval *w) noexcept nogil:
    """From the derivatives of a numerator to those of its quotient by w, whose range is `value`."""
    first[0] = over(minus(first[0], times(value, w[1])), w[0])
    second[0] = over(minus(minus(second[0], multiple(times(first[0], w[1]), 2)), times(value, w[2])), w[0])


cdef inline Enclosure enclose_in(double *memory, const Polygon *polygon, int n, bint rational, Vector direction,
                                 double start, double end) noexcept nogil:
    cdef int count = n + 1, axis, i, _
    cdef Enclosure ranges
    ranges.degree, ranges.rational, ranges.c = n, rational, memory
    cdef double *x = ranges.c
    cdef double *y = x + count
    cdef double *w = y + count
    cdef double cuts[4]
    cdef double error = polygon.error, weight_error = FRAME_ERROR, growth, factor
    for i in range(count):
        w[i] = polygon.weights[i] if rational else 1
        x[i], y[i] = dot(direction, polygon.points[i]) * w[i], perp_dot(direction, polygon.points[i]) * w[i]
    cdef bint mirrored
    if start != 0 or end != 1:
        mirrored = plan_cuts(start, end, cuts)
        for axis in range(2 + rational):
            keep_between(ranges.c + axis * count, n, &cuts[0], mirrored)
        growth, factor = 1, (fabs(cuts[0]) + fabs(cuts[1])) * (fabs(cuts[2]) + fabs(cuts[3]))
        for _ in range(n):
            growth *= factor
        error = (error + 2 * n * DOUBLES_LEVEL_ERROR * polygon.size) * growth
        weight_error = (weight_error + 2 * n * DOUBLES_LEVEL_ERROR) * growth
    cdef Interval weights[3]
    ranges.x = ranges.y = weights[0] = Interval(INFINITY, -INFINITY)
    for i in range(count):
        weights[0], factor = including(weights[0], w[i]), 1 / w[i] if rational else 1
        ranges.x, ranges.y = including(ranges.x, x[i] * factor), including(ranges.y, y[i] * factor)
    differences(x, n, error, &ranges.vx, &ranges.ax)
    differences(y, n, error, &ranges.vy, &ranges.ay)
    if rational:
        weights[0] = widened(weights[0], weight_error)
        error = (error + weight_error * (magnitude(ranges.x) + magnitude(ranges.y))) / weights[0].low
    ranges.x, ranges.y, ranges.error = widened(ranges.x, error), widened(ranges.y, error), error
    if not (weights[0].low > 0 and error < INFINITY):
        ranges.x = ranges.y = ranges.vx = ranges.vy = ranges.ax = ranges.ay = unknown()
    elif rational:
        differences(w, n, weight_error, &weights[1], &weights[2])
        quotient_rule(ranges.x, &ranges.vx, &ranges.ax, weights)
        quotient_rule(ranges.y, &ranges.vy, &ranges.ay, weights)
    return ranges


cdef Enclosure enclose(Arena *arena, const Polygon *polygon, Vector direction, double start, double end) noexcept nogil:
    """The range may reach past 0 and 1. The enclosure is unknown if a weight there is not positive."""
    cdef double *memory = doubles(arena, 3 * (polygon.degree + 1))
    if is_cubic(polygon):
        return enclose_in(memory, polygon, 3, False, direction, start, end)
    return enclose_in(memory, polygon, polygon.degree, polygon.weights != NULL, direction, start, end)


cdef Interval bend_in(const Enclosure *ranges) noexcept nogil:
    """The second derivative of y with respect to x. Unknown unless x rises."""
    return over(minus(ranges.ay, times(over(ranges.vy, ranges.vx), ranges.ax)),
                times(ranges.vx, ranges.vx) if ranges.vx.low > 0 else unknown())


cdef Interval bend_of(Arena *arena, Arc *arc) noexcept nogil:
    """In the arc's own frame."""
    cdef Mark mark = arena.top
    cdef Enclosure ranges
    if not arc.has_bend:
        ranges = enclose(arena, &arc.polygon, arc.direction, 0, 1)
        arc.has_bend, arc.bend = True, bend_in(&ranges)
        release(arena, mark)
    return arc.bend
