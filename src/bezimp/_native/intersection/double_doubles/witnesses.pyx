"""The nearest point of an arc, and the near pairs that it gives."""

from libc.math cimport INFINITY, fabs

from ...algebra.plane cimport dot, in_frame, moved, norm, stretched, taxicab
from ...location.double_double_curve cimport between, sample
from ...location.polygon cimport Bracket, Jet, guarded_step
from .arcs cimport end_of_range, jet_at, parameter_at


cdef enum:
    # At least every other step halves the one before, so these use up the bits of the parameter.
    MOST_FOOT_STEPS = 120
    # Each keeps 62% of the range, so these leave 1e-10 of it.
    SECTIONS = 48

cdef double GOLDEN_SECTION = 0.3819660112501051
# After a step this short in doubles, the next is lost in their rounding.
cdef double ESTIMATED_FOOT = 1e-9
# In errors of a control point, for each degree: twice the most that the weights of a narrow arc differ by.
cdef double STATIONARY_ERRORS = 128
# A step this short in double-doubles is made along the tangent, with an error of its square.
cdef double LINEAR_STEP = 2e-15


cdef double estimate_foot(const Arc *arc, Vector target, double u, double *distance) noexcept nogil:
    """In doubles, for a target measured from the arc's first end. A negative u starts from the chord.

    `distance` is set a little below the distance at that foot.
    """
    cdef Vector chord = arc.polygon.points[arc.polygon.degree], offset, tangent
    cdef Bracket bracket = Bracket(0, 1, INFINITY, INFINITY)
    # The direction of a slower velocity is lost in rounding.
    cdef double noise = STATIONARY_ERRORS * arc.polygon.degree * arc.polygon.error
    cdef Jet jet
    cdef int _
    if u < 0:
        u = min(max(0.0, dot(target, chord) / dot(chord, chord)), 1.0)
    for _ in range(MOST_FOOT_STEPS):
        jet = jet_at(arc, u)
        offset, tangent = moved(jet.point, -1, target), jet.velocity if taxicab(jet.velocity) > noise else chord
        u = guarded_step(&bracket, u, dot(offset, tangent), dot(tangent, tangent) + dot(offset, jet.acceleration))
        if bracket.last_step < ESTIMATED_FOOT:
            distance[0] = norm(offset) - 4 * ESTIMATED_FOOT * (taxicab(jet.velocity) + arc.polygon.size)
            return u
    distance[0] = 0
    return u


cdef Projection projection_from(const Arc *arc, Point point, double u) noexcept nogil:
    """Steps in double-doubles from an estimate. On a narrow arc they end at a foot, or at the end before one."""
    cdef Bracket bracket = Bracket(0, 1, INFINITY, INFINITY)
    cdef Projection foot
    cdef Sample at
    cdef double noise = STATIONARY_ERRORS * arc.polygon.degree * arc.error, slope, square
    cdef int _
    for _ in range(MOST_FOOT_STEPS):
        at = sample(&arc.curve, u)
        foot.u, foot.correction, foot.offset, foot.velocity = u, 0, between(point, at.point), Vector(at.vx, at.vy)
        square = dot(foot.velocity, foot.velocity) if taxicab(foot.velocity) > noise else 0
        slope = dot(foot.offset, foot.velocity if square else arc.direction)
        if fabs(slope) <= LINEAR_STEP * square:
            foot.correction = min(max(-u, -slope / square), 1 - u) if square else 0
            break
        u = guarded_step(&bracket, u, slope, square)
        if u == foot.u:
            break
    foot.offset = moved(foot.offset, foot.correction, foot.velocity)
    foot.distance = norm(foot.offset)
    return foot


cdef bint project_within(const Arc *arc, Point point, double reach, Projection *foot) noexcept nogil:
    """For a narrow arc, False means that it stays 0.88 times `reach` from the point."""
    cdef Vector target = between(arc.ends[0], point), place = in_frame(arc.direction, target)
    cdef double rough = reach + 2 * arc.polygon.error * arc.polygon.degree, distance
    if max(place.x - arc.along.high, arc.along.low - place.x, place.y - arc.across.high,
           arc.across.low - place.y) > rough:
        return False
    cdef double u = estimate_foot(arc, target, -1, &distance)
    if distance > rough:
        return False
    foot[0] = projection_from(arc, point, u)
    return foot.distance <= reach


cdef inline Vector end_velocity(const Arc *arc, int end) noexcept nogil:
    cdef int n = arc.polygon.degree, leg = (n - 1) * end
    cdef const double *w = arc.polygon.weights
    return stretched(moved(arc.polygon.points[leg + 1], -1, arc.polygon.points[leg]),
                     n / arc.width * (w[leg + 1 - end] / w[leg + end] if w else 1))


cdef inline Vector rounded(Point point) noexcept nogil:
    return Vector(point.x.high, point.y.high)


cdef bint end_witness(const Arc *a, const Arc *b, int side, int end, double reach, Witness *found) noexcept nogil:
    """Whether that end of a (side 0) or b is within reach of the other arc."""
    cdef const Arc *arc = b if side else a
    cdef const Arc *other = a if side else b
    cdef Projection foot
    if not project_within(other, arc.ends[end], reach, &foot):
        return False
    found.at[side], found.at[1 - side] = end_of_range(arc, end), parameter_at(other, foot.u, foot.correction).high
    found.velocities[side] = end_velocity(arc, end)
    found.velocities[1 - side] = stretched(foot.velocity, 1 / other.width)
    found.distance, found.point = foot.distance, moved(rounded(arc.ends[end]), side, foot.offset)
    return True


cdef bint edge_witness(const Arc *a, const Arc *b, double reach, Witness *found) noexcept nogil:
    cdef int k
    for k in range(4):
        if end_witness(a, b, k >> 1, k & 1, reach, found):
            return True
    return False


cdef Witness corner_witness(const Arc *a, const Arc *b, int a_end, int b_end) noexcept nogil:
    cdef Witness found
    found.at[0], found.at[1] = end_of_range(a, a_end), end_of_range(b, b_end)
    found.velocities[0], found.velocities[1] = end_velocity(a, a_end), end_velocity(b, b_end)
    found.distance, found.point = norm(between(a.ends[a_end], b.ends[b_end])), rounded(a.ends[a_end])
    return found


cdef Witness witness_from(const Arc *a, double u, Sample at, const Arc *b, const Projection *foot) noexcept nogil:
    """For a's sample at u, and its projection on b."""
    cdef Witness found
    found.at[0], found.at[1] = parameter_at(a, u, 0).high, parameter_at(b, foot.u, foot.correction).high
    found.velocities[0] = Vector(at.vx / a.width, at.vy / a.width)
    found.velocities[1] = stretched(foot.velocity, 1 / b.width)
    found.distance, found.point = foot.distance, rounded(at.point)
    return found


cdef Witness witness_at(const Arc *a, double u, const Arc *b) noexcept nogil:
    """The point of a at u, with its foot on b."""
    cdef double estimate
    cdef Sample at = sample(&a.curve, u)
    cdef Projection foot = projection_from(b, at.point, estimate_foot(b, between(b.ends[0], at.point), -1, &estimate))
    return witness_from(a, u, at, b, &foot)


cdef Witness least_witness(const Arc *a, const Arc *b, Measure measure) noexcept nogil:
    """A golden-section search along a."""
    cdef double near = 0, far = 1, u = GOLDEN_SECTION, probe
    cdef Witness best = witness_at(a, u, b), other
    cdef int _
    for _ in range(SECTIONS):
        probe = u + GOLDEN_SECTION * (far - u)
        other = witness_at(a, probe, b)
        if measure(other) < measure(best):
            near, u, best = u, probe, other
        else:
            near, far = probe, near
    return best
