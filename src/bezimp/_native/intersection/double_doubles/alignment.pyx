"""Changes of parameter under which one curve nearly follows the other. Each is a guess; its difference tests it."""

from libc.math cimport INFINITY, fabs, rint
from libc.string cimport memset

from ...algebra.double_double cimport add, divide, exact_sum, multiply, subtract
from ...algebra.interval cimport Interval, minus
from ...algebra.plane cimport dot, moved, norm, perp_dot
from ...location.double_double_curve cimport Point, between, sample
from ...location.polygon cimport Jet
from ...runtime.arena cimport zeroed
from .arcs cimport FRAME_ERROR, curvature_of, jet_at, parameter_at
from .difference cimport subtract_curves
from .enclosures cimport bend_of
from .witnesses cimport Projection, corner_witness, estimate_foot, projection_from


# Arcs are aligned only if their directions and curvatures differ by under this share of what the bounds leave open.
# Otherwise a few more halvings tell them apart.
cdef double RESEMBLANCE = 1.0 / 16
# Whole curves are aligned only if the ends of their common part are closer than this share of their sizes.
cdef double WHOLE_RESEMBLANCE = 4e-3
# A parameter within rounding of a multiple of 1 / GRID is taken as that, so that the diagonal meets the arcs' corners.
cdef double GRID = 65536, GRID_MARGIN = 2.3e-16


cdef bint find_pace(Arena *arena, Arc *a, Arc *b, Vector shift, Pace *pace) noexcept nogil:
    """At the middle of the common part of two narrow arcs. False if they do not resemble each other there."""
    cdef Vector chord = a.polygon.points[a.polygon.degree]
    cdef double first = dot(shift, chord) / dot(chord, chord), distance
    cdef double last = first + dot(b.polygon.points[b.polygon.degree], chord) / dot(chord, chord)
    cdef double u = (min(max(0.0, first), 1.0) + min(max(0.0, last), 1.0)) / 2
    cdef Jet on_a = jet_at(a, u)
    cdef double v = estimate_foot(b, moved(on_a.point, -1, shift), -1, &distance)
    cdef Jet on_b = jet_at(b, v)
    cdef double square = dot(on_b.velocity, on_b.velocity), speed = dot(on_a.velocity, on_b.velocity) / square
    cdef double a_speed = norm(on_a.velocity), b_speed = norm(on_b.velocity) * (1 if speed > 0 else -1)
    cdef Interval angles = minus(a.slopes, b.slopes), bends = minus(bend_of(arena, a), bend_of(arena, b))
    if not (fabs(perp_dot(on_a.velocity, on_b.velocity) / (a_speed * b_speed)) <= RESEMBLANCE *
            (angles.high - angles.low) + FRAME_ERROR and
            fabs(curvature_of(on_a, a_speed) - curvature_of(on_b, b_speed)) <= RESEMBLANCE * (bends.high - bends.low)):
        return False
    pace.s, pace.speed = parameter_at(a, u, 0), speed * b.width / a.width
    pace.t = parameter_at(b, v, -dot(moved(moved(shift, 1, on_b.point), -1, on_a.point), on_b.velocity) / square)
    cdef Vector surplus = moved(on_a.acceleration, -speed * speed, on_b.acceleration)
    pace.drift = dot(surplus, on_b.velocity) / (2 * square * speed * a.width)
    return True


cdef bint keep_pace(const Pace *pace, Alignment *aligned) noexcept nogil:
    """Completes an alignment that has its range of s. False if t has a pole in it."""
    cdef double rests[2]
    cdef double step
    cdef int end
    for end in range(2):
        step = subtract(aligned.s[end], pace.s).high
        rests[end] = 1 - pace.drift * step
        aligned.t[end] = add(pace.t, DoubleDouble(pace.speed * step / rests[end], 0))
    aligned.ratio, aligned.orientation = rests[1] / rests[0], 1 if pace.speed > 0 else -1
    aligned.identity = aligned.coincides = False
    return rests[0] > 0 and rests[1] > 0 and aligned.s[0].high < aligned.s[1].high


cdef inline bint find_difference(Arena *arena, const Arc *a, const Arc *b, Alignment *aligned) noexcept nogil:
    return subtract_curves(arena, &a.source.curve, aligned.s, &b.source.curve, aligned.t, aligned.ratio,
                           &aligned.difference)


cdef bint align_locally(Arena *arena, const Arc *a, const Arc *b, const Pace *pace, Alignment *aligned) noexcept nogil:
    """Over the arc a, extended by its margin."""
    aligned.s[0], aligned.s[1] = parameter_at(a, 0, -margin_of(a)), parameter_at(a, 1, margin_of(a))
    return keep_pace(pace, aligned) and find_difference(arena, a, b, aligned)


cdef DoubleDouble image_of(const Alignment *aligned, DoubleDouble s) noexcept nogil:
    """The t that belongs to s. It is NaN beyond a pole."""
    cdef DoubleDouble before = multiply(subtract(s, aligned.s[0]), DoubleDouble(aligned.ratio, 0))
    cdef DoubleDouble after = subtract(aligned.s[1], s), total = add(before, after)
    return divide(add(multiply(after, aligned.t[0]), multiply(before, aligned.t[1])),
                  total if total.high > 0 else DoubleDouble(0, 0))


cdef inline DoubleDouble on_grid(DoubleDouble parameter) noexcept nogil:
    cdef double nearest = rint(parameter.high * GRID) / GRID
    return DoubleDouble(nearest, 0) if fabs(parameter.high - nearest) <= GRID_MARGIN else parameter


cdef DoubleDouble refined_foot(const Arc *whole, Point point, double t, double *distance) noexcept nogil:
    t = estimate_foot(whole, between(whole.ends[0], point), t, distance)
    cdef Projection foot = projection_from(whole, point, t)
    distance[0] = foot.distance
    return on_grid(exact_sum(foot.u, foot.correction))


cdef void refine_end(const Arc *a, const Arc *b, Alignment *aligned, int end, double tol) noexcept nogil:
    """One of the curves ends there: move the other's parameter to the foot of that end."""
    cdef int b_end = end if aligned.orientation > 0 else 1 - end
    cdef double s = aligned.s[end].high, t = min(max(0.0, aligned.t[end].high), 1.0)
    cdef Witness *pair = &aligned.ends[end]
    pair[0] = corner_witness(a, b, end, b_end)
    if pair.distance <= tol and fabs(s - end) + fabs(t - b_end) < WHOLE_RESEMBLANCE:
        aligned.s[end], aligned.t[end] = DoubleDouble(end, 0), DoubleDouble(b_end, 0)
        return
    if s == end:
        aligned.t[end] = refined_foot(b, a.ends[end], t, &pair.distance)
    if s != end or aligned.t[end].high == b_end:
        aligned.s[end], aligned.t[end] = refined_foot(a, b.ends[b_end], s, &pair.distance), DoubleDouble(b_end, 0)
        pair.point = Vector(b.ends[b_end].x.high, b.ends[b_end].y.high)
    pair.at[0], pair.at[1] = aligned.s[end].high, aligned.t[end].high


cdef void refine_ratio(const Arc *a, const Arc *b, Alignment *aligned) noexcept nogil:
    """Makes the curves agree halfway too."""
    cdef DoubleDouble s = DoubleDouble((aligned.s[0].high + aligned.s[1].high) / 2, 0)
    cdef double distance
    cdef DoubleDouble t = refined_foot(b, sample(&a.curve, s.high).point, image_of(aligned, s).high, &distance)
    aligned.ratio = divide(multiply(subtract(t, aligned.t[0]), subtract(aligned.s[1], s)),
                           multiply(subtract(aligned.t[1], t), subtract(s, aligned.s[0]))).high


cdef bint align_whole(Arena *arena, const Arc *a, const Arc *b, Pace pace, double tol,
                      Alignment *aligned) noexcept nogil:
    """For two whole curves that are bounded, from where either starts to where either ends."""
    cdef bint rational = a.curve.rational or b.curve.rational
    cdef double rise, rate
    cdef int end, i
    if not rational:
        pace.drift = 0
    for end in range(2):
        rise = (end if pace.speed > 0 else 1 - end) - pace.t.high
        rate = pace.speed + pace.drift * rise
        aligned.s[end] = DoubleDouble(min(max(0.0, pace.s.high + rise / rate), 1.0) if rate * pace.speed > 0 else end,
                                      0)
    if not keep_pace(&pace, aligned):
        return False
    cdef Vector shift = between(a.ends[0], b.ends[0]), on_b
    for end in range(2):
        on_b = moved(shift, 1, jet_at(b, aligned.t[end].high).point)
        if not (norm(moved(on_b, -1, jet_at(a, aligned.s[end].high).point)) <
                WHOLE_RESEMBLANCE * min(a.polygon.size, b.polygon.size)):
            return False
    for end in range(2):
        refine_end(a, b, aligned, end, tol)
    if rational:
        refine_ratio(a, b, aligned)
    if not (aligned.s[0].high < aligned.s[1].high and aligned.orientation * (aligned.t[1].high - aligned.t[0].high) >
            0 and 0 < aligned.ratio < INFINITY and find_difference(arena, a, b, aligned)):
        return False
    aligned.distance = 0
    for i in range(aligned.difference.degree + 1):
        aligned.distance = max(aligned.distance, norm(aligned.difference.points[i]) + 2 * aligned.difference.error)
    return True


cdef void align_with_itself(Arena *arena, Alignment *aligned) noexcept nogil:
    cdef int end
    memset(aligned, 0, sizeof(Alignment))
    aligned.ratio, aligned.orientation, aligned.identity, aligned.coincides = 1, 1, True, True
    aligned.difference = Polygon(1, <Vector *>zeroed(arena, 2 * sizeof(Vector)), NULL, 0, 0)
    for end in range(2):
        aligned.s[end] = aligned.t[end] = DoubleDouble(end, 0)
        aligned.ends[end].at[0] = aligned.ends[end].at[1] = end
