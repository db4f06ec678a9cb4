"""Two narrow arcs side by side whose curvatures differ, so that the gap between them is convex."""

from libc.math cimport INFINITY, fabs, sqrt

from ...algebra.interval cimport clearance, magnitude, minus, multiple, times, unknown, widened
from ...algebra.plane cimport dot, in_frame, moved, norm, perp_dot, stretched
from ...location.double_double_curve cimport Sample, sample
from ...location.polygon cimport Jet
from .arcs cimport FRAME_ERROR, curvature_of, jet_at
from .enclosures cimport bend_of
from .separation cimport steepest_slope
from .witnesses cimport Projection, projection_from, witness_from


cdef enum:
    MOST_STEPS = 10

# After a step this short, for the arc's size, the next is lost in rounding.
cdef double ESTIMATED_PLACE = 1e-9
# A step need be no shorter than this share of the part of it that would leave the arcs.
cdef double FAR_SHARE = 0.1
# Over a distance of tol, a graph may turn by this much.
cdef double MOST_TURN = 1.0 / 64


cdef Interval relative_bend(Arena *arena, Arc *a, Arc *b, double tol) noexcept nogil:
    """The second derivative of b's height above a, in a's frame. Unknown if either bends much within tol."""
    cdef double own = 1 + magnitude(b.slopes) * magnitude(b.slopes), steepest = steepest_slope(a, b)
    cdef double other = 1 + steepest * steepest
    cdef Interval of_a = bend_of(arena, a)
    cdef Interval of_b = times(bend_of(arena, b), Interval(1 / (own * sqrt(own)), other * sqrt(other)))
    cdef double largest = magnitude(of_a) + magnitude(of_b)
    if not largest * tol < MOST_TURN:
        return unknown()
    # The distance between the curves must be convex too, and it bends differently by this much.
    return widened(minus(multiple(of_b, 1 if dot(a.direction, b.direction) > 0 else -1), of_a),
                   largest * (4 * largest * tol + FRAME_ERROR))


cdef double estimate_parallel(const Arc *a, const Arc *b, Vector shift, Interval bend, double *place) noexcept nogil:
    """Finds where the tangents are most nearly parallel, in doubles. Returns a high estimate of `lowest_gap`."""
    cdef Vector tangent
    cdef double orientation = 1 if dot(a.direction, b.direction) > 0 else -1
    cdef double u = 0.5, v = 0.5, a_speed, b_speed, lead, a_curvature, b_curvature, step, du, dv
    cdef Jet on_a, on_b
    cdef int _
    for _ in range(MOST_STEPS):
        on_a, on_b = jet_at(a, u), jet_at(b, v)
        a_speed, b_speed = norm(on_a.velocity), orientation * norm(on_b.velocity)
        tangent = stretched(on_a.velocity, 1 / a_speed)
        a_curvature, b_curvature = curvature_of(on_a, a_speed), curvature_of(on_b, b_speed)
        lead = dot(moved(moved(shift, 1, on_b.point), -1, on_a.point), tangent)
        # a advances by `step` and b by `step - lead`, as far as both arcs go.
        step = (perp_dot(tangent, on_b.velocity) / b_speed - b_curvature * lead) / (a_curvature - b_curvature)
        dv = min(max(-v, (step - lead) / b_speed), 1 - v)
        du = min(max(-u, (dv * b_speed + lead) / a_speed), 1 - u)
        dv = min(max(-v, (du * a_speed - lead) / b_speed), 1 - v)
        u, v = min(u + du, 1.0), min(v + dv, 1.0)
        if fabs(du) + fabs(dv) < ESTIMATED_PLACE + FAR_SHARE * (fabs(step) / a_speed - fabs(du)):
            break
    place[0], place[1] = u, v
    cdef double height = perp_dot(tangent, moved(moved(shift, 1, on_b.point), -1, on_a.point))
    cdef double slope = perp_dot(tangent, on_b.velocity) / b_speed, last_step = fabs(du * a_speed) + fabs(dv * b_speed)
    slope = max(fabs(slope) - (magnitude(a.bend) + magnitude(b.bend)) * last_step, 0.0)
    return ((height if bend.low > 0 else -height) - slope * slope / (2 * clearance(bend)) + last_step *
            (slope + ESTIMATED_PLACE) + (a.polygon.degree + b.polygon.degree) * (a.polygon.error + b.polygon.error))


cdef Witness parallel_witness(const Arc *a, const Arc *b, const double *place, double *height,
                              double *slope) noexcept nogil:
    """With b's height above a there, and the difference of their slopes."""
    cdef double u = place[0]
    cdef Sample at = sample(&a.curve, u)
    cdef Projection foot = projection_from(b, at.point, place[1])
    cdef Vector offset = in_frame(a.direction, foot.offset), first = in_frame(a.direction, Vector(at.vx, at.vy))
    cdef Vector second = in_frame(a.direction, foot.velocity)
    height[0], slope[0] = offset.y - offset.x * first.y / first.x, second.y / second.x - first.y / first.x
    return witness_from(a, u, at, b, &foot)


cdef double lowest_gap(const Arc *a, Interval bend, const Witness *found, double height, double slope) noexcept nogil:
    """A lower bound on the gap, with the sign that makes it convex, from its height and slope at one pair."""
    cdef double turn = magnitude(a.bend) * found.distance
    if not turn < MOST_TURN:
        return -INFINITY
    slope = fabs(slope) + turn + FRAME_ERROR
    return ((height if bend.low > 0 else -height) - (turn + FRAME_ERROR) * found.distance -
            slope * slope / (2 * clearance(bend)))
