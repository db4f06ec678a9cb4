"""Bounds on the gap between an arc and a curve that is aligned with it. docs/internals/bounds.md derives them."""

from libc.math cimport INFINITY, NAN

from ...algebra.binomials cimport binomial_row
from ...algebra.double_double cimport DoubleDouble, subtract
from ...algebra.interval cimport Interval, including, magnitude, minus, over, plus, times, unknown, widened
from ...algebra.plane cimport dot
from ...location.polygon cimport velocity_degree, velocity_numerator
from ...runtime.arena cimport Mark, release, zeroed
from .alignment cimport image_of, margin_of
from .arcs cimport FRAME_ERROR, end_of_range, parameter_at
from .enclosures cimport Enclosure, bend_in, enclose


# For parameter ranges longer than this, half of the margin covers the rounding of their ends in doubles.
cdef double SHORTEST_RANGE = 1e-12
# In errors of a control point, for each degree: 16 for a coefficient of the velocity, times the ratio of the weights.
cdef double VELOCITY_ERRORS = 16 * 64


cdef inline void remember(Arc *arc, const Alignment *aligned) noexcept nogil:
    if arc.alignment != <const void *>aligned:
        arc.alignment, arc.has_images, arc.has_gap = aligned, False, False


cdef inline double beyond(DoubleDouble value, double limit) noexcept nogil:
    return (value.high - limit) + value.low


cdef bint meets_diagonal(Arc *a, const Arc *b, const Alignment *aligned) noexcept nogil:
    """Whether some aligned pair (s, t) lies on both arcs."""
    cdef int end
    if beyond(aligned.s[0], end_of_range(a, 1)) > 0 or beyond(aligned.s[1], a.start) < 0:
        return False
    if aligned.identity:
        return a.start <= end_of_range(b, 1) and b.start <= end_of_range(a, 1)
    remember(a, aligned)
    if not a.has_images:
        a.has_images = True
        for end in range(2):
            a.images[end if aligned.orientation > 0 else 1 - end] = (
                aligned.t[end] if beyond(aligned.s[end], end_of_range(a, end)) * (1 - 2 * end) >= 0 else
                image_of(aligned, DoubleDouble(end_of_range(a, end), 0)))
    return beyond(a.images[0], end_of_range(b, 1)) <= 0 <= beyond(a.images[1], b.start)


cdef inline double rough_image(const Alignment *aligned, double s) noexcept nogil:
    cdef double before = -beyond(aligned.s[0], s) * aligned.ratio, total = before + beyond(aligned.s[1], s)
    return aligned.t[0].high + (aligned.t[1].high - aligned.t[0].high) * before / total if total > 0 else NAN


cdef bint follows(const Arc *a, const Arc *b, const Alignment *aligned) noexcept nogil:
    """Whether b runs the aligned way, and holds a t that belongs to a or to half its margin."""
    if not aligned.orientation * dot(a.direction, b.direction) > 0:
        return False
    cdef double reach = a.width * margin_of(a) / 2
    cdef double first = rough_image(aligned, a.start - reach), last = rough_image(aligned, end_of_range(a, 1) + reach)
    if aligned.orientation < 0:
        first, last = last, first
    return min(reach, last - first) > SHORTEST_RANGE and first <= end_of_range(b, 1) and b.start <= last


cdef Gap gap_from(const Arc *arc, const Enclosure *own, const Enclosure *offset) noexcept nogil:
    cdef Interval slopes = over(own.vy, own.vx)
    cdef Gap gap
    gap.own_slope = magnitude(slopes)
    gap.room = own.vx.low * margin_of(arc) / (1 + 2 * margin_of(arc)) - magnitude(offset.x)
    gap.height = minus(offset.y, times(slopes, offset.x))
    gap.slope = minus(over(minus(offset.vy, times(slopes, offset.vx)), plus(own.vx, offset.vx)),
                      times(bend_in(own), offset.x))
    if not plus(own.vx, offset.vx).low > 0:
        gap.room = 0
    return gap


cdef inline Enclosure enclose_extended(Arena *arena, const Arc *arc) noexcept nogil:
    return enclose(arena, &arc.polygon, arc.direction, -margin_of(arc), 1 + margin_of(arc))


cdef Gap gap_beside(Arena *arena, Arc *arc, const Alignment *aligned) noexcept nogil:
    """For an alignment of the whole curves."""
    remember(arc, aligned)
    if arc.has_gap:
        return arc.gap
    cdef Mark mark = arena.top
    cdef double span = subtract(aligned.s[1], aligned.s[0]).high, margin = margin_of(arc)
    cdef Enclosure own = enclose_extended(arena, arc)
    cdef Enclosure offset = enclose(arena, &aligned.difference, arc.direction,
                                    subtract(parameter_at(arc, 0, -margin), aligned.s[0]).high / span,
                                    subtract(parameter_at(arc, 1, margin), aligned.s[0]).high / span)
    arc.has_gap, arc.gap = True, gap_from(arc, &own, &offset)
    release(arena, mark)
    return arc.gap


cdef Interval height_above_tangent(Arena *arena, const Enclosure *own, const Enclosure *offset) noexcept nogil:
    """offset.y - slope * offset.x as one fraction, whose coefficients show the cancellation that intervals miss."""
    cdef int n = velocity_degree(own.degree, own.rational), count = offset.degree + 1, i, j
    cdef const double *velocity = velocity_numerator(arena, own.c, own.degree, own.rational)
    cdef const double *binomials = binomial_row(arena, offset.degree)
    cdef double *top = <double *>zeroed(arena, 2 * (n + count) * sizeof(double))
    cdef double *bottom = top + n + count
    cdef Interval heights = Interval(INFINITY, -INFINITY)
    for i in range(n + 1):
        if not velocity[i] > 0:
            return unknown()
        for j in range(count):
            top[i + j] += binomials[j] * (velocity[i] * offset.c[count + j] - velocity[n + 1 + i] * offset.c[j])
            bottom[i + j] += binomials[j] * velocity[i] * offset.c[2 * count + j]
    for i in range(n + count):
        if not 0 < bottom[i] < INFINITY:
            return unknown()
        heights = including(heights, top[i] / bottom[i])
    return heights


cdef Gap sharp_gap_beside(Arena *arena, const Arc *arc, const Alignment *aligned) noexcept nogil:
    """For an alignment of this arc alone. The error of the height is of the order of the difference squared."""
    cdef Enclosure own = enclose_extended(arena, arc), offset = enclose(arena, &aligned.difference, arc.direction, 0, 1)
    cdef Gap gap = gap_from(arc, &own, &offset)
    cdef double shift = magnitude(offset.x)
    cdef double slope_error = VELOCITY_ERRORS * own.degree * own.error / own.vx.low + FRAME_ERROR * offset.degree
    cdef Interval height = widened(height_above_tangent(arena, &own, &offset),
                                   2 * offset.error + (shift + magnitude(offset.y)) * slope_error +
                                   magnitude(bend_in(&own)) * shift * shift / 2)
    if height.low <= height.high:
        gap.height = Interval(max(gap.height.low, height.low), min(gap.height.high, height.high))
    return gap
