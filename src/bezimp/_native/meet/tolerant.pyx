"""Intersection that forgives rounding: each connected set of parameter pairs within tol is one hit or one overlap.

Such a set holds a literal hit, an end point or a closest approach. Those are gathered, then joined.
"""

from libc.math cimport cbrt, fabs, hypot

from ..arena cimport Mark, allocate, checkpoint, doubles, enlarge, release
from ..control_points cimport bounding_box, check_points, default_tol, has_plain_weights, largest_coordinate
from ..externs cimport OK, Hit, Overlap
from ..forgiveness cimport farthest_point, hugs_line
from ..parametrization cimport source_of
from ..poly cimport derivative
from .exact cimport ExactPair, exact_pair, on_other, rounded_meeting
from .meeting cimport add_hit, add_overlap
from .path cimport Path, Point, Sample, distance, path_of, sample, scale_for
from .projection cimport Feet, Foot, distance_at, feet_within, near_stops
from .roots cimport Roots, approximate, isolate

# Of the touches in one set, the one that comes first here stands for it.
cdef enum Kind:
    BOTH_ENDS
    ONE_END
    LITERAL
    STOP
    APPROACH


cdef struct Touch:
    double at[2]
    Kind kind
    # The sum over the literal hits that it stands for, how many those are, and the sums of their parameters.
    int multiplicity, members
    double total[2]


cdef struct Scene:
    Arena *arena
    const Source *sources[2]
    Path paths[2]
    # Scaled as the paths are. `rounding` is tol, up to its default.
    double tol, rounding
    Touch *touches
    int touch_count
    # Whether both are pieces of one algebraic curve, where tangency says nothing.
    bint one_curve
    Meeting result


cdef Touch touch_at(double s, double t, Kind kind, int multiplicity) noexcept nogil:
    cdef Touch touch
    touch.at[0], touch.at[1], touch.kind = s, t, kind
    touch.multiplicity, touch.members = multiplicity, kind == LITERAL
    touch.total[0], touch.total[1] = s * touch.members, t * touch.members
    return touch


cdef void add_touch(Scene *scene, Touch touch) noexcept nogil:
    scene.touches = <Touch *>enlarge(scene.arena, scene.touches, scene.touch_count, sizeof(Touch))
    scene.touches[scene.touch_count] = touch
    scene.touch_count += 1


cdef inline Point point_at(const Scene *scene, int side, double t) noexcept nogil:
    return sample(&scene.paths[side], t).point


cdef void add_touches_from(Scene *scene, int side, double t, Kind kind) noexcept nogil:
    cdef Feet feet = feet_within(scene.arena, &scene.paths[1 - side], point_at(scene, side, t), scene.tol)
    cdef Foot foot
    for foot in feet.items[:feet.count]:
        add_touch(scene, touch_at(foot.t if side else t, t if side else foot.t, kind, 0))


cdef void add_end_touches(Scene *scene) noexcept nogil:
    cdef int first, second
    for first in range(2):
        for second in range(2):
            if distance(point_at(scene, 0, first), point_at(scene, 1, second)) <= scene.tol:
                add_touch(scene, touch_at(first, second, BOTH_ENDS, 0))
    for first in range(2):
        for second in range(2):
            add_touches_from(scene, first, second, ONE_END)


cdef void add_stop_touches(Scene *scene) noexcept nogil:
    cdef Feet stops
    cdef int side, i
    for side in range(2):
        stops = near_stops(scene.arena, scene.sources[side], scene.rounding / scene.paths[side].scale)
        for i in range(stops.count):
            add_touches_from(scene, side, stops.items[i].t, STOP)


cdef bint advance(Scene *scene, int side, Sample target, double *t, double end) noexcept nogil:
    """Move t towards `end`, to the first place near the target.

    The slack keeps a borderline set in one piece, and allows for the last bit of the target's own parameter.
    """
    cdef const Path *path = &scene.paths[side]
    cdef Point point = target.point
    cdef double tol = 2 * scene.tol + min(2.3e-16 * hypot(target.vx, target.vy), 1e-9), place
    if distance_at(path, t[0], point) <= tol:
        return True
    cdef Mark mark = scene.arena.top
    cdef Feet feet = feet_within(scene.arena, path, point, tol)
    cdef bint found = False
    cdef int i
    for i in range(feet.count):
        place = feet.items[i if end > t[0] else feet.count - 1 - i].t
        if min(t[0], end) <= place <= max(t[0], end):
            t[0], found = place, True
            break
    release(scene.arena, mark)
    if not found:
        t[0] = end
    return found or distance_at(path, end, point) <= tol


cdef bint connected(Scene *scene, const Touch *first, const Touch *second) noexcept nogil:
    """Whether the curves stay together from one touch to the other: at more places than Bézout lets them cross."""
    cdef int samples = min(scene.paths[0].degree * scene.paths[1].degree + 3, 100), side, k
    cdef double t, fraction
    checkpoint(scene.arena)
    for side in range(2):
        t = first.at[1 - side]
        for k in range(samples):
            fraction = (k + 0.4142) / samples  # off any symmetry
            if not advance(scene, 1 - side,
                           sample(&scene.paths[side], first.at[side] + fraction * (second.at[side] - first.at[side])),
                           &t, second.at[1 - side]):
                return False
    return True


cdef bint near_cusp(const Scene *scene, const Touch *touch) noexcept nogil:
    """Whether both curves are so slow that the two branches of a cusp are within rounding of each other here."""
    cdef double box[4]
    cdef double size
    cdef Sample at
    cdef int side
    for side in range(2):
        bounding_box(scene.sources[side], box)
        size = max(box[1] - box[0], box[3] - box[2]) * scene.paths[side].scale
        at = sample(&scene.paths[side], touch.at[side])
        if not hypot(at.vx, at.vy) <= 30 * cbrt(scene.rounding * size * size):
            return False
    return True


cdef bint lies_on(Scene *scene, const Touch *touch, Overlap overlap) noexcept nogil:
    cdef Touch start = touch_at(overlap.s0, overlap.t0, ONE_END, 0), end = touch_at(overlap.s1, overlap.t1, ONE_END, 0)
    cdef bint inside = (overlap.s0 <= touch.at[0] <= overlap.s1 and
                        min(overlap.t0, overlap.t1) <= touch.at[1] <= max(overlap.t0, overlap.t1))
    return (inside and near_cusp(scene, touch)) or connected(scene, touch, &start) or connected(scene, touch, &end)


cdef bint is_new_overlap(Scene *scene, const Touch *start, const Touch *end) noexcept nogil:
    """Whether the stretch is longer than tol, and is not part of an overlap found before."""
    if not (start.at[0] < end.at[0] and start.at[1] != end.at[1]):
        return False
    cdef Point origin = point_at(scene, 0, start.at[0])
    cdef double inside = start.at[0] + 0.4142 * (end.at[0] - start.at[0])
    if (distance(origin, point_at(scene, 0, inside)) <= 3 * scene.tol and
            distance(origin, point_at(scene, 0, end.at[0])) <= 3 * scene.tol):
        return False
    cdef Overlap known
    for known in scene.result.overlaps[:scene.result.overlap_count]:
        if ((known.t0 < known.t1) == (start.at[1] < end.at[1]) and
                lies_on(scene, start, known) and lies_on(scene, end, known)):
            return False
    return True


cdef void join_touches(Scene *scene, int first_rank, int last_rank) noexcept nogil:
    """Overlaps end where a curve ends or turns back. A lower sum of the two kinds is tried first."""
    cdef const Touch *start
    cdef const Touch *end
    cdef int rank, i, j
    for rank in range(first_rank, last_rank + 1):
        for i in range(scene.touch_count):
            for j in range(scene.touch_count):
                start, end = scene.touches + i, scene.touches + j
                if (<int>start.kind + <int>end.kind == rank and
                        is_new_overlap(scene, start, end) and connected(scene, start, end)):
                    add_overlap(scene.arena, &scene.result, Overlap(start.at[0], end.at[0], start.at[1], end.at[1]))


cdef bint is_monotone(const Source *along, const Source *source) noexcept nogil:
    """Whether the control polygon never turns back along the chord of `along`, so that the curve always advances."""
    cdef const double *p = source.points
    cdef double scale = scale_for(max(largest_coordinate(along), largest_coordinate(source))), step, dx, dy
    cdef double x = (along.points[2 * along.degree] - along.points[0]) * scale
    cdef double y = (along.points[2 * along.degree + 1] - along.points[1]) * scale
    cdef bint forward = False, backward = False
    cdef int i
    for i in range(source.degree):
        dx, dy = (p[2 * i + 2] - p[2 * i]) * scale, (p[2 * i + 3] - p[2 * i + 1]) * scale
        step = dx * x + dy * y
        if (dx or dy) and not fabs(step) > 1e-6 * (fabs(dx) + fabs(dy)) * (fabs(x) + fabs(y)):
            return False
        forward, backward = forward or step > 0, backward or step < 0
    return forward != backward and source.literal and has_plain_weights(source)


cdef ExactPair literal_pair(Scene *scene) noexcept nogil:
    """The curves as they are; or, if both lie along one line, their shadows on an axis, which overlap exactly."""
    cdef const Source *a = scene.sources[0]
    cdef const Source *b = scene.sources[1]
    cdef const double *start = a.points
    cdef const double *end = start + 2 * farthest_point(a)
    cdef const double *other = b.points + 2 * farthest_point(b)
    if hypot(other[0] - b.points[0], other[1] - b.points[1]) > hypot(end[0] - start[0], end[1] - start[1]):
        start, end = b.points, other
    cdef int axis = fabs(end[1] - start[1]) > fabs(end[0] - start[0]), side, i
    cdef Source shadows[2]
    cdef const Source *source
    cdef double *points
    for side in range(2):
        source = scene.sources[side]
        points = doubles(scene.arena, 2 * source.degree + 2)
        for i in range(source.degree + 1):
            points[2 * i], points[2 * i + 1] = source.points[2 * i + axis], 0
        shadows[side] = source_of(source.degree, points, source.weights)
        if not (has_plain_weights(source) and check_points(shadows + side) == OK and
                hugs_line(scene.arena, source, start, end, scene.tol / scene.paths[0].scale)):
            return exact_pair(scene.arena, a, b)
    return exact_pair(scene.arena, shadows, shadows + 1)


cdef void add_literal_touches(Scene *scene) noexcept nogil:
    cdef ExactPair pair = literal_pair(scene)
    cdef Meeting literal = rounded_meeting(scene.arena, &pair)
    cdef Overlap overlap
    cdef Hit hit
    cdef Touch start, end
    cdef Roots extrema
    cdef int side, i
    scene.one_curve = on_other(scene.arena, &pair, 0).degree < 0
    if not scene.one_curve:  # Otherwise the literal overlaps have the turning points exactly.
        add_stop_touches(scene)
        join_touches(scene, STOP, 2 * <int>STOP)
    for overlap in literal.overlaps[:literal.overlap_count]:
        start, end = touch_at(overlap.s0, overlap.t0, LITERAL, 1), touch_at(overlap.s1, overlap.t1, LITERAL, 1)
        if is_new_overlap(scene, &start, &end):
            add_overlap(scene.arena, &scene.result, overlap)
        else:
            add_touch(scene, start)
    for hit in literal.hits[:literal.hit_count]:
        add_touch(scene, touch_at(hit.s, hit.t, LITERAL, <int>hit.multiplicity))
    # Where a curve only comes close to the other, its value in the other's equation has an extremum.
    for side in range(2):
        extrema = isolate(scene.arena, derivative(scene.arena, on_other(scene.arena, &pair, side)))
        for i in range(extrema.count):
            add_touches_from(scene, side, approximate(scene.arena, extrema.items + i), APPROACH)


cdef bint absorb(Scene *scene, const Touch *touch, Touch *leaders, int leader_count) noexcept nogil:
    cdef int k, side
    for k in range(scene.result.overlap_count):
        if lies_on(scene, touch, scene.result.overlaps[k]):
            return True
    for k in range(leader_count):
        if connected(scene, touch, leaders + k):
            leaders[k].multiplicity += touch.multiplicity
            leaders[k].members += touch.members
            for side in range(2):
                leaders[k].total[side] += touch.total[side]
            return True
    return False


cdef Hit hit_of(Scene *scene, Touch leader) noexcept nogil:
    cdef double s = leader.at[0], t = leader.at[1], middle
    cdef Feet feet
    cdef Foot foot
    if leader.kind == LITERAL and leader.members > 1:  # The mean of a split tangency is well conditioned.
        s, middle = leader.total[0] / leader.members, leader.total[1] / leader.members
        feet, t = feet_within(scene.arena, &scene.paths[1], point_at(scene, 0, s), 2 * scene.tol), middle
        for foot in feet.items[:feet.count]:
            if fabs(foot.t - middle) < fabs(leader.at[1] - middle) / 2:
                t = foot.t
    cdef Sample a = sample(&scene.paths[0], s), b = sample(&scene.paths[1], t)
    cdef double wobble = 2 * scene.rounding * (scene.paths[0].degree * hypot(b.vx, b.vy) +
                                               scene.paths[1].degree * hypot(a.vx, a.vy))
    cdef bint tangent = leader.kind >= STOP or fabs(a.vx * b.vy - a.vy * b.vx) <= wobble
    return Hit(s, t, a.point.x.high / scene.paths[0].scale, a.point.y.high / scene.paths[0].scale,
               max(leader.multiplicity, 2 if tangent and not scene.one_curve else 1))


cdef Meeting meet_within(Arena *arena, const Source *a, const Source *b, double tol) noexcept nogil:
    cdef double scale = scale_for(max(largest_coordinate(a), largest_coordinate(b)))
    cdef Scene scene
    scene.arena, scene.sources[0], scene.sources[1] = arena, a, b
    scene.paths[0], scene.paths[1] = path_of(arena, a, scale), path_of(arena, b, scale)
    scene.tol, scene.rounding = tol * scale, min(tol, default_tol(a) + default_tol(b)) * scale
    scene.touches, scene.touch_count, scene.result, scene.one_curve = NULL, 0, Meeting(0, 0, NULL, NULL), False
    add_end_touches(&scene)
    join_touches(&scene, 0, 2 * <int>ONE_END)
    if scene.result.overlap_count == 1 and is_monotone(a, a) and is_monotone(a, b):
        return scene.result  # What is left of the two lies on opposite sides of the overlap.
    add_literal_touches(&scene)
    cdef Touch *leaders = <Touch *>allocate(arena, scene.touch_count * sizeof(Touch))
    cdef int leader_count = 0, kind, i
    for kind in range(<int>APPROACH + 1):
        for i in range(scene.touch_count):
            if <int>scene.touches[i].kind == kind and not absorb(&scene, scene.touches + i, leaders, leader_count):
                leaders[leader_count] = scene.touches[i]
                leader_count += 1
    for i in range(leader_count):
        add_hit(arena, &scene.result, hit_of(&scene, leaders[i]))
    return scene.result
