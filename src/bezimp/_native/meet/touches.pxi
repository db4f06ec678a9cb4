# Parameter pairs at which two curves are within tol, and whether one can be reached from another.

cdef double MOST_MAGNIFICATION = 1e8

cdef enum:
    END_SAMPLES = 4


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
    const Hit *literal


cdef struct Touches:
    int count
    Touch *items


# A point of one curve, and how near the other has to come.
cdef struct Target:
    Point point
    double reach


cdef struct Scene:
    Arena *arena
    const Source *sources[2]
    Path paths[2]
    # Whether the weights may differ in sign.
    bint may_cancel[2]
    # Where each curve may turn back.
    Feet stops[2]
    # Scaled as the paths are. `rounding` is tol, up to its default.
    double tol, rounding
    Touches touches
    # Whether both are pieces of one algebraic curve, where tangency says nothing.
    bint one_curve
    # As in ExactPair.
    bint itself
    Meeting result


cdef Touch touch_at(double s, double t, Kind kind, int multiplicity) noexcept nogil:
    cdef Touch touch
    touch.at[0], touch.at[1], touch.kind = s, t, kind
    touch.multiplicity, touch.members = multiplicity, kind == LITERAL
    touch.literal = NULL
    touch.total[0], touch.total[1] = s * touch.members, t * touch.members
    return touch


cdef void merge(Touch *leader, const Touch *touch) noexcept nogil:
    cdef int side
    leader.multiplicity += touch.multiplicity
    leader.members += touch.members
    for side in range(2):
        leader.total[side] += touch.total[side]
        if touch.kind < leader.kind:
            leader.at[side] = touch.at[side]
    if touch.kind < leader.kind:
        leader.kind, leader.literal = touch.kind, touch.literal


cdef void add_touch(Arena *arena, Touches *touches, Touch touch) noexcept nogil:
    touches.items = <Touch *>enlarge(arena, touches.items, touches.count, sizeof(Touch))
    touches.items[touches.count] = touch
    touches.count += 1


cdef inline bint is_between(double t, double first, double second) noexcept nogil:
    return first <= t <= second or second <= t <= first


cdef double magnified_rounding(const Scene *scene, int side, double t) noexcept nogil:
    """How much farther than elsewhere rounding moves a curve whose weights cancel, as near a pole."""
    if not scene.may_cancel[side]:
        return 0
    cdef double factor = cancellation(&scene.paths[side], t)
    return scene.rounding * (min(factor * factor, MOST_MAGNIFICATION) - 1)


cdef Target touch_target(const Scene *scene, int side, double t) noexcept nogil:
    return Target(sample(&scene.paths[side], t).point, scene.tol + magnified_rounding(scene, side, t))


cdef Target passing_target(const Scene *scene, int side, double t) noexcept nogil:
    """The slack keeps a borderline set in one piece, and allows for the last bit of t."""
    cdef Sample at = sample(&scene.paths[side], t)
    cdef double last_bit = min(2.3e-16 * hypot(at.vx, at.vy), 1e-9)
    return Target(at.point, 2 * scene.tol + last_bit + magnified_rounding(scene, side, t))


cdef inline bint reaches(const Scene *scene, int side, double t, Target target) noexcept nogil:
    return distance_at(&scene.paths[side], t, target.point) <= target.reach + magnified_rounding(scene, side, t)


cdef Feet feet_near(Scene *scene, int side, Target target) noexcept nogil:
    """The feet that reach the target. Those on the two sides of a stop stay apart, however close they are."""
    cdef double widest = target.reach + scene.may_cancel[side] * scene.rounding * MOST_MAGNIFICATION
    cdef Feet feet = find_feet(scene.arena, &scene.paths[side], target.point, widest, False)
    cdef Foot foot
    cdef int kept = 0
    for foot in feet.items[:feet.count]:
        if foot.distance <= target.reach + magnified_rounding(scene, side, foot.t):
            feet.items[kept] = foot
            kept += 1
    return Feet(kept, feet.items)


cdef void add_touches_from(Scene *scene, int side, double t, Kind kind) noexcept nogil:
    cdef Feet feet = feet_near(scene, 1 - side, touch_target(scene, side, t))
    cdef Foot foot
    for foot in feet.items[:feet.count]:
        add_touch(scene.arena, &scene.touches, touch_at(foot.t if side else t, t if side else foot.t, kind, 0))


cdef bint advance(Scene *scene, int side, Target target, double *t, double end) noexcept nogil:
    """Move t towards `end`, to the first place that reaches the target."""
    if reaches(scene, side, t[0], target):
        return True
    cdef Mark mark = scene.arena.top
    cdef Feet feet = feet_near(scene, side, target)
    cdef double place
    cdef bint found = False
    cdef int i
    for i in range(feet.count):
        place = feet.items[i if end > t[0] else feet.count - 1 - i].t
        if is_between(place, t[0], end):
            t[0], found = place, True
            break
    release(scene.arena, mark)
    if not found:
        t[0] = end
    return found or reaches(scene, side, end, target)


cdef double sample_fraction(int k, int samples) noexcept nogil:
    """Evenly spread, and off any symmetry. Further ones close in on the ends, where a small loop would be missed."""
    if k < 0:
        return 0.4142 / samples * pow(30, k)
    if k >= samples:
        return 1 - 0.5858 / samples * pow(30, samples - 1 - k)
    return (k + 0.4142) / samples


cdef bint keep_pace(Scene *scene, const double *start, const double *end, int samples) noexcept nogil:
    """Whether each curve passes the other's samples in order. That is enough only where neither turns back."""
    cdef double t, place
    cdef int side, k
    checkpoint(scene.arena)
    for side in range(2):
        t = start[1 - side]
        for k in range(-END_SAMPLES, samples + END_SAMPLES):
            place = start[side] + (end[side] - start[side]) * sample_fraction(k, samples)
            if not advance(scene, 1 - side, passing_target(scene, side, place), &t, end[1 - side]):
                return False
    return True


cdef double next_stop(const Scene *scene, int side, double start, double end) noexcept nogil:
    """The first stop after `start`, or `end` if there is none before it."""
    cdef Foot stop
    for stop in scene.stops[side].items[:scene.stops[side].count]:
        if stop.t != start and is_between(stop.t, start, end):
            end = stop.t
    return end


cdef bint reach_stop(Scene *scene, int side, const double *start, double *stop, double limit,
                     int samples) noexcept nogil:
    """Find where the other curve is, up to `limit`, when the two have run together to stop[side]."""
    cdef int other = 1 - side, i
    cdef Target target = passing_target(scene, side, stop[side])
    # The other's own stops come first: where both turn, a foot is known to half the digits.
    stop[other] = start[other]
    while True:
        if reaches(scene, other, stop[other], target) and run_together(scene, start, stop, samples):
            return True
        if stop[other] == limit:
            break
        stop[other] = next_stop(scene, other, stop[other], limit)
    cdef Feet feet = feet_near(scene, other, target)
    for i in range(feet.count):
        stop[other] = feet.items[i].t
        if is_between(stop[other], start[other], limit) and run_together(scene, start, stop, samples):
            return True
    return False


cdef bint run_together(Scene *scene, const double *start, const double *end, int samples) noexcept nogil:
    """Whether the curves stay within reach while both parameters move one way, taken from stop to stop."""
    cdef double here[2]
    cdef double stop[2]
    cdef int side
    here[0], here[1] = start[0], start[1]
    for side in range(2):
        stop[side] = next_stop(scene, side, here[side], end[side])
        while stop[side] != end[side]:
            if not reach_stop(scene, side, here, stop, end[1 - side], samples):
                return False
            here[0], here[1] = stop[0], stop[1]
            stop[side] = next_stop(scene, side, here[side], end[side])
    return keep_pace(scene, here, end, samples)


cdef bint follows(Scene *scene, const Touch *first, const Touch *second, int samples) noexcept nogil:
    cdef Mark mark = scene.arena.top
    cdef bint result = run_together(scene, first.at, second.at, samples)
    release(scene.arena, mark)
    return result


cdef bint connected(Scene *scene, const Touch *first, const Touch *second) noexcept nogil:
    """Whether the curves stay together from one touch to the other: at more places than Bézout lets them cross."""
    return follows(scene, first, second, min(scene.paths[0].degree * scene.paths[1].degree + 3, 100))


cdef bint same_spot(const Scene *scene, const Touch *first, const Touch *second) noexcept nogil:
    """Whether neither curve gets farther than 3 * tol on the way from one touch to the other."""
    cdef Target origin
    cdef double start, end
    cdef int side
    for side in range(2):
        start = first.at[side]
        origin = passing_target(scene, side, start)
        origin.reach += scene.tol
        while start != second.at[side]:
            end = next_stop(scene, side, start, second.at[side])
            if not (reaches(scene, side, end, origin) and reaches(scene, side, start + 0.4142 * (end - start), origin)):
                return False
            start = end
    return True
