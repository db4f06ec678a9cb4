# A transversal hit by Newton's method, certified by Kantorovich's theorem.
from libc.math cimport INFINITY, fabs

from ...algebra.double_double cimport subtract
from ...algebra.plane cimport Vector, dot, moved, norm, perp_dot, stretched
from ...location.double_double_curve cimport DoubleDoubleCurve, Sample, between, double_double_curve, sample
from ...runtime.arena cimport Mark, release
from ...runtime.externs cimport Hit
from ..results cimport add_hit
from .local_curves cimport MOST_WEIGHT_RATIO
from .pieces cimport Cubics, Degrees, Filter, LocalCurve, Piece, curve_degree


cdef extern from *:
    # The accuracy promised for s and t. Two hits closer than SAME_ROOT are one, since each is alone within ISOLATION.
    const double ACCURACY "1e-12"
    const double SAME_ROOT "4e-12"
    const double ISOLATION "1e-11"
    # A step so short that another would not change the rounded parameters by much.
    const double CONVERGED "1e-14"
    # 9 roundings: times a point error, that is over the error of a residual in double-doubles of size 1.
    const double DOUBLE_DOUBLE_GAIN "1e-15"
    # Chords that cross farther than this from their middles, in lengths, are a poor start. No proof depends on it.
    const double CHORD_REACH "0.6"


cdef enum:
    # Newton's method doubles its digits with each step, so it needs no more than these where it converges.
    MOST_STEPS = 10
    MOST_REFINING_STEPS = 4
    # Kantorovich's theorem puts the root within twice the true Newton step.
    KANTOROVICH_FACTOR = 2
    # In steps: one for the rounding of the parameters, and two for the Jacobian's rounding and its change.
    REFINED_STEP_ERRORS = 3
    # The uniqueness radius is so many times the reach of the pairs within tol, and their distance in the box.
    ROOT_MARGIN = 4
    BOX_PAIR_MARGIN = 8


cdef enum Outcome:
    UNDECIDED  # Split further.
    SETTLED
    NEEDS_NEXT_TIER  # Hand the pair to the tier in double-doubles.


cdef struct Tangent:
    double x, y, vx, vy


cdef struct Iterate:
    double s, t
    # At the place before the last step: the size of the residual, the norm of the Jacobian's inverse, and that step.
    double residual, inverse_norm, step


cdef inline Tangent tangent_at(const Degrees *degrees, const LocalCurve *curve, double t,
                               double *scratch) noexcept nogil:
    cdef const double *p = curve.whole.p
    cdef int n = curve_degree(degrees, curve), axis, level, i
    cdef double values[3]
    cdef double slopes[3]
    cdef double rest = 1 - t, first, middle, last
    if Degrees is Cubics:
        for axis in range(2):
            first, middle = rest * p[axis] + t * p[2 + axis], rest * p[2 + axis] + t * p[4 + axis]
            last = rest * p[4 + axis] + t * p[6 + axis]
            first, last = rest * first + t * middle, rest * middle + t * last
            values[axis], slopes[axis] = rest * first + t * last, 3 * (last - first)
    else:
        for axis in range(3 if curve.rational else 2):
            for i in range(n + 1):
                scratch[i] = (p[2 * i + axis] if axis < 2 else 1) * (p[2 * (n + 1) + i] if curve.rational else 1)
            for level in range(n, 0, -1):
                slopes[axis] = n * (scratch[1] - scratch[0])
                for i in range(level):
                    scratch[i] = rest * scratch[i] + t * scratch[i + 1]
            values[axis] = scratch[0]
        for axis in range(2 if curve.rational else 0):
            values[axis] /= values[2]
            slopes[axis] = (slopes[axis] - values[axis] * slopes[2]) / values[2]
    return Tangent(values[0], values[1], slopes[0], slopes[1])


cdef inline void newton_step(Iterate *z, double dx, double dy, double ax, double ay, double bx,
                             double by) noexcept nogil:
    cdef double inverse = 1 / (ax * by - ay * bx)
    cdef double ds = (bx * dy - by * dx) * inverse, dt = (ax * dy - ay * dx) * inverse
    z.s, z.t, z.step = z.s + ds, z.t + dt, fabs(ds) + fabs(dt)
    z.residual = max(fabs(dx), fabs(dy))
    z.inverse_norm = max(fabs(ax) + fabs(ay), fabs(bx) + fabs(by)) * fabs(inverse)


cdef inline double term_size(const Filter *search, const DoubleDoubleCurve *curve) noexcept nogil:
    """What the rounding of `sample` is relative to. An exact curve comes in lowest terms, with other coefficients."""
    # The curve is scaled, but not moved to the origin.
    cdef double coordinate_bound = (fabs(search.origin[0]) + fabs(search.origin[1])) * search.scale + 2
    cdef int count = curve.degree + 1, i
    cdef double largest_term = 0, smallest_weight = INFINITY, largest_weight = 0, weight
    for i in range(count):
        weight = curve.c[2 * count + i].high
        smallest_weight, largest_weight = min(smallest_weight, weight), max(largest_weight, weight)
        largest_term = max(largest_term, fabs(curve.c[i].high), fabs(curve.c[count + i].high))
    if not largest_weight < MOST_WEIGHT_RATIO * smallest_weight:
        return INFINITY
    return max(largest_term, coordinate_bound * largest_weight) / smallest_weight


cdef inline double refine_crossing(Filter *search, Iterate *z, double radius) noexcept nogil:
    """Steps with residuals in double-doubles, for a shallow crossing. Returns the new radius that holds the root."""
    cdef Mark mark = search.arena.top
    cdef DoubleDoubleCurve first = double_double_curve(search.arena, search.curves[0].given, search.scale)
    cdef DoubleDoubleCurve second = double_double_curve(search.arena, search.curves[1].given, search.scale)
    cdef double size = max(term_size(search, &first), term_size(search, &second))
    cdef double s = z.s, t = z.t
    cdef Sample a, b
    cdef int _
    for _ in range(MOST_REFINING_STEPS):
        a, b = sample(&first, z.s), sample(&second, z.t)
        newton_step(z, subtract(a.point.x, b.point.x).high, subtract(a.point.y, b.point.y).high, a.vx, a.vy, b.vx, b.vy)
        if z.step < CONVERGED:
            break
    release(search.arena, mark)
    cdef double residual_error = search.point_error * DOUBLE_DOUBLE_GAIN * size
    cdef double refined = REFINED_STEP_ERRORS * z.step + KANTOROVICH_FACTOR * z.inverse_norm * residual_error
    # That bound holds only where the Jacobian is known to change little.
    return refined if max(fabs(z.s - s), fabs(z.t - t)) + refined <= radius else INFINITY


cdef inline double excess(const Piece *piece, double t) noexcept nogil:
    """How far t lies outside the piece; negative inside."""
    return max(piece.start - t, t - (piece.start + piece.width))


cdef inline Outcome record(Filter *search, double s, double t, Vector point) noexcept nogil:
    cdef Hit known
    for known in search.found.hits[:search.found.hit_count]:
        # The same root from a neighbouring box; or one so near in s that only exact arithmetic can order the two.
        if fabs(known.s - s) < SAME_ROOT:
            return SETTLED if fabs(known.t - t) < SAME_ROOT else NEEDS_NEXT_TIER
    add_hit(search.arena, search.found, Hit(s, t, point.x, point.y, 1))
    return SETTLED


cdef inline Outcome record_at_end(Filter *search, const Iterate *z, double reach) noexcept nogil:
    """For a crossing whose pairs within tol may include an end of one curve. Settles it if they do."""
    cdef double[2] at = [z.s, z.t]
    cdef int side = min(z.t, 1 - z.t) <= reach, k
    if min(at[1 - side], 1 - at[1 - side]) <= reach or not search.tol > 0:
        return NEEDS_NEXT_TIER
    at[side] = at[side] > 0.5
    cdef Mark mark = search.arena.top
    cdef DoubleDoubleCurve curve
    cdef Sample samples[2]
    cdef double size = 0
    for k in range(2):
        curve = double_double_curve(search.arena, search.curves[k].given, search.scale)
        samples[k], size = sample(&curve, at[k]), max(size, term_size(search, &curve))
    release(search.arena, mark)
    cdef Vector along = Vector(samples[1 - side].vx, samples[1 - side].vy)
    cdef Vector leaving = Vector(samples[side].vx, samples[side].vy)
    cdef Vector offset = between(samples[1 - side].point, samples[side].point)
    cdef double step = dot(offset, along) / dot(along, along)
    cdef double error = (search.point_error * (DOUBLE_DOUBLE_GAIN * size + norm(offset)) +
                         search.curves[1 - side].acceleration_bound * step * step)
    # Over what moving a control point by 1 does to either velocity.
    cdef double leeway = 2 * (search.curves[0].degree * search.curves[0].weight_ratio +
                              search.curves[1].degree * search.curves[1].weight_ratio)
    if not (norm(moved(offset, -step, along)) + error <= search.tol and fabs(step) < reach and
            fabs(perp_dot(along, leaving)) > leeway * search.tol * (norm(along) + norm(leaving))):
        return NEEDS_NEXT_TIER
    at[1 - side] += step
    offset = moved(Vector(samples[0].point.x.high, samples[0].point.y.high), step * side, along)
    return record(search, at[0], at[1], stretched(offset, 1 / search.scale))


cdef inline Outcome solve_box(const Degrees *degrees, Filter *search, const Piece *a, const Piece *b, double cross,
                              double *scratch) noexcept nogil:
    """For two pieces that meet at most once."""
    cdef const LocalCurve *first = &search.curves[0]
    cdef const LocalCurve *second = &search.curves[1]
    cdef int n = curve_degree(degrees, first), m = curve_degree(degrees, second), _
    cdef Iterate z = Iterate(0, 0, 0, 0, 0)
    newton_step(&z, a.p[0] - b.p[0], a.p[1] - b.p[1], a.p[2 * n] - a.p[0], a.p[2 * n + 1] - a.p[1],
                b.p[2 * m] - b.p[0], b.p[2 * m + 1] - b.p[1])  # where the chords cross
    if not max(fabs(z.s - 0.5), fabs(z.t - 0.5)) < CHORD_REACH:
        return UNDECIDED
    z.s, z.t = a.start + z.s * a.width, b.start + z.t * b.width
    cdef Tangent u, v
    for _ in range(MOST_STEPS):
        u, v = tangent_at(degrees, first, z.s, scratch), tangent_at(degrees, second, z.t, scratch)
        newton_step(&z, u.x - v.x, u.y - v.y, u.vx, u.vy, v.vx, v.vy)
        if z.residual < search.evaluation_error:
            break
        if not max(excess(a, z.s), excess(b, z.t)) < z.step:
            return UNDECIDED
    if not z.residual < search.evaluation_error:
        return UNDECIDED

    # A root lies within `radius`, and no other within `uniqueness_radius`.
    # All pairs nearby within tol lie within `tol_radius`.
    cdef double radius = z.step + KANTOROVICH_FACTOR * z.inverse_norm * (z.residual + search.evaluation_error)
    cdef double tol_radius = radius + KANTOROVICH_FACTOR * z.inverse_norm * search.tol
    cdef double uniqueness_radius = 1 / (z.inverse_norm * (first.acceleration_bound + second.acceleration_bound))
    if max(excess(a, z.s), excess(b, z.t)) > tol_radius:
        return UNDECIDED
    if not max(ROOT_MARGIN * tol_radius, ISOLATION) < uniqueness_radius:
        return NEEDS_NEXT_TIER
    if radius > ACCURACY:
        radius = refine_crossing(search, &z, radius)
        if not radius <= ACCURACY:
            return NEEDS_NEXT_TIER
        u = tangent_at(degrees, first, z.s, scratch)
    # Every pair of the box that is within tol must be close to this root, which may lie just outside the box.
    cdef double outside = max(max(excess(a, z.s), excess(b, z.t)) + radius, 0.0)
    cdef double speed = first.speed_bound + second.speed_bound, weight_ratio = first.weight_ratio * second.weight_ratio
    cdef double pair_distance = (outside * speed + search.tol) * speed * a.width * b.width * weight_ratio * weight_ratio
    if not BOX_PAIR_MARGIN * pair_distance < cross * n * m * uniqueness_radius:
        return UNDECIDED
    if min(z.s, 1 - z.s, z.t, 1 - z.t) <= tol_radius + radius:
        return record_at_end(search, &z, tol_radius + radius)
    return record(search, z.s, z.t, Vector(u.x / search.scale + search.origin[0], u.y / search.scale +
                                           search.origin[1]))
