"""The crossing of two narrow arcs that meet at most once. Its witness's distance is a bound, with rounding included."""

from libc.math cimport NAN, fabs, isnan

from ...algebra.plane cimport dot, in_frame, moved, norm, perp_dot, stretched, taxicab
from ...location.double_double_curve cimport Point, Sample, between, sample
from ...location.polygon cimport Jet
from .arcs cimport FRAME_ERROR, LEVEL_ERROR, jet_at, parameter_at
from .witnesses cimport Projection, estimate_foot, projection_from, witness_from


cdef enum:
    MOST_ESTIMATES = 8
    # Enough for bisection alone.
    MOST_REFINEMENTS = 60

# After a step this short, one more in doubles gains nothing at a shallow angle.
cdef double ESTIMATED_ROOT = 1e-8
# A step this short is made along the tangents, with an error of its square.
cdef double LINEAR_STEP = 1e-14
# In errors of a control point, for each degree: over the error of a gap in doubles, for any narrow arcs.
cdef double NOISE_ERRORS = 64
# Below this sine, the rounding of the tangents spoils Newton's method, and the secant takes its place.
cdef double LEAST_NEWTON_SINE = 1e-11


cdef inline double weight_ratio(const Arc *arc) noexcept nogil:
    cdef double smallest = 1
    cdef int i
    for i in range(arc.polygon.degree + 1 if arc.polygon.weights else 0):
        smallest = min(smallest, arc.polygon.weights[i])
    return 1 / smallest


cdef double residual_error(const Arc *arc, double step) noexcept nogil:
    """Of a sample that is then moved along its tangent."""
    cdef double ratio = weight_ratio(arc), speed = 2 * arc.polygon.degree * ratio * arc.polygon.size
    return (2 * arc.error + LEVEL_ERROR * (arc.polygon.degree + 2) * ratio * arc.outer_radius +
            fabs(step) * speed * (FRAME_ERROR + fabs(step) * arc.polygon.degree * ratio))


cdef inline double gap_at(const Projection *foot) noexcept nogil:
    """The distance of the projected point from the tangent: positive on its right."""
    return perp_dot(foot.velocity, foot.offset) / norm(foot.velocity)


cdef bint refine_root(const Arc *a, const Arc *b, double u, double rate, Witness *found) noexcept nogil:
    """Follows the signed distance from a to b, starting at u. `rate` estimates its derivative."""
    cdef double low = 0, high = 1, v = -1, last_u = 0, last_gap = 0, gap, step, slide, speed, estimate
    cdef Sample at
    cdef Projection foot
    cdef Vector velocity, tangent
    cdef bint newton
    cdef int count
    for count in range(MOST_REFINEMENTS):
        at = sample(&a.curve, u)
        v = estimate_foot(b, between(b.ends[0], at.point), v, &estimate)
        foot = projection_from(b, at.point, v)
        velocity, speed, gap = Vector(at.vx, at.vy), norm(foot.velocity), gap_at(&foot)
        tangent = stretched(foot.velocity, 1 / speed)
        newton = fabs(perp_dot(velocity, tangent)) > LEAST_NEWTON_SINE * norm(velocity)
        if newton:
            rate = perp_dot(velocity, tangent)
        elif count and gap != last_gap:
            rate = (gap - last_gap) / (u - last_u)
        step = -gap / rate
        if fabs(step) <= LINEAR_STEP or fabs(gap) <= residual_error(a, 0):
            break
        low, high = (u, high) if step > 0 else (low, u)
        last_u, last_gap = u, gap
        u = min(max(0.0, u + step), 1.0)
        if not low <= u <= high:
            u = (low + high) / 2
        if u == last_u:
            return False
    else:
        return False
    step = step if newton else 0
    slide = (step * dot(velocity, tangent) - dot(foot.offset, tangent)) / speed
    foot.offset = moved(moved(foot.offset, slide, foot.velocity), -step, velocity)
    foot.correction += slide
    foot.distance = norm(foot.offset) + residual_error(a, step) + residual_error(b, fabs(foot.correction) + fabs(slide))
    found[0] = witness_from(a, u, at, b, &foot)
    found.at[0] = parameter_at(a, u, step).high
    found.point = Vector(at.point.x.high + (at.point.x.low + step * at.vx),
                         at.point.y.high + (at.point.y.low + step * at.vy))
    return -u <= step <= 1 - u and -foot.u <= foot.correction <= 1 - foot.u


cdef bint steep_root(const Arc *a, const Arc *b, Vector shift, Witness *found) noexcept nogil:
    """Newton's method in doubles, from where the chords cross. False proves nothing."""
    cdef Vector first = a.polygon.points[a.polygon.degree], second = b.polygon.points[b.polygon.degree], offset = shift
    cdef double u = 0, v = 0, inverse, du, dv
    cdef Jet on_a, on_b
    cdef int _
    for _ in range(MOST_ESTIMATES):
        inverse = 1 / perp_dot(first, second)
        du, dv = perp_dot(offset, second) * inverse, perp_dot(offset, first) * inverse
        u, v = u + du, v + dv
        if not max(fabs(u - 0.5), fabs(v - 0.5)) < 0.5 + min(fabs(du) + fabs(dv), 0.5) + ESTIMATED_ROOT:
            return False
        if fabs(du) + fabs(dv) < ESTIMATED_ROOT:
            return refine_root(a, b, min(max(0.0, u), 1.0), 0, found)
        on_a, on_b = jet_at(a, u), jet_at(b, v)
        first, second, offset = on_a.velocity, on_b.velocity, moved(moved(shift, 1, on_b.point), -1, on_a.point)
    return False


cdef inline Vector estimate_offset(const Arc *arc, Vector target, double *u, Vector *tangent) noexcept nogil:
    """The way to the foot in doubles, along its tangent and across. The target is measured from the first end."""
    cdef double estimate
    u[0] = estimate_foot(arc, target, u[0], &estimate)
    cdef Jet jet = jet_at(arc, u[0])
    tangent[0] = stretched(jet.velocity, 1 / norm(jet.velocity))
    return in_frame(tangent[0], moved(jet.point, -1, target))


cdef inline double doubles_noise(const Arc *a, const Arc *b) noexcept nogil:
    return NOISE_ERRORS * (a.polygon.degree + b.polygon.degree) * (a.polygon.error + b.polygon.error)


cdef double estimate_shallow(const Arc *a, const Arc *b, Vector shift, double u) noexcept nogil:
    """Newton's method on the gap, for as long as doubles resolve it."""
    cdef double v = -1, gap, step
    cdef Vector tangent
    cdef Jet jet
    cdef int _
    for _ in range(MOST_ESTIMATES):
        jet = jet_at(a, u)
        gap = estimate_offset(b, moved(jet.point, -1, shift), &v, &tangent).y
        step = -gap / perp_dot(jet.velocity, tangent)
        if not (fabs(gap) > a.polygon.error + b.polygon.error and 0 <= u + step <= 1):
            break
        u += step
        if step * step < ESTIMATED_ROOT:
            break
    return u


cdef double end_gap(const Arc *arc, Point point, double noise, double tol, double *u) noexcept nogil:
    """The point's signed distance from the arc, in double-doubles if it is small. It is NaN beyond the arc's ends."""
    cdef Vector tangent
    u[0] = -1
    cdef Vector offset = estimate_offset(arc, between(arc.ends[0], point), u, &tangent)
    if taxicab(offset) > 2 * (noise + 2 * tol):
        return offset.y if fabs(offset.x) <= fabs(offset.y) else NAN
    cdef Projection foot = projection_from(arc, point, u[0])
    return gap_at(&foot) if foot.distance <= 2 * fabs(gap_at(&foot)) + tol else NAN


cdef Finding shallow_root(const Arc *a, const Arc *b, Vector shift, int orientation, double tol,
                          Witness *found) noexcept nogil:
    """For arcs side by side whose gap is monotone, so that its signs at the ends of their common part decide."""
    cdef double u[2]
    cdef double gaps[2]
    cdef double noise = doubles_noise(a, b), v
    cdef int end, b_end
    for end in range(2):
        b_end = end if orientation > 0 else 1 - end
        gaps[end], u[end] = end_gap(b, a.ends[end], noise, tol, &v), end
        if isnan(gaps[end]):  # Then b ends first.
            gaps[end] = -orientation * end_gap(a, b.ends[b_end], noise, tol, &u[end])
    if gaps[0] > 2 * tol < gaps[1] or gaps[0] < -2 * tol > gaps[1]:
        return NO_NEAR_PAIR
    if not (gaps[0] <= 0 <= gaps[1] or gaps[1] <= 0 <= gaps[0]):
        return UNSURE
    cdef double rate = (gaps[1] - gaps[0]) / (u[1] - u[0]), start = min(max(0.0, u[0] - gaps[0] / rate), 1.0)
    return FOUND if refine_root(a, b, estimate_shallow(a, b, shift, start), rate, found) else UNSURE
