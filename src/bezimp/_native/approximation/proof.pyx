"""Proves how far a curve is from an equation's zero set, arc by arc. docs/internals/bounds.md has the derivation."""

from libc.math cimport INFINITY, fabs, sqrt
from libc.string cimport memcpy

from ..algebra.de_casteljau cimport halve_coefficients
from ..algebra.plane cimport Vector, in_frame, moved, norm, stretched, taxicab
from ..runtime.arena cimport Mark, allocate, checkpoint, doubles, release
from ..runtime.externs cimport ROUNDOFF
from .local_equation cimport expand_about, value_and_gradient, value_at, values_along
from .sign_change cimport find_sign_change
from .spans cimport Span, cosine_to_chord, least_cosine, polygon_length

cdef enum:
    MOST_HALVINGS = 48
    # Arcs of one span, past which none is halved. Plain cases take about ten, and a singular point a few hundred.
    MOST_ARCS = 4000
    # Near a singular point, an arc is left to its neighbours only after so many halvings.
    SINGULAR_HALVINGS = 5

# An arc is halved until its bound is within this factor of the largest distance that has been seen at a point.
cdef double TIGHTNESS = 1.15
# After so many halvings the curve is not a plain one, and each further halving loosens that factor, up to a limit.
cdef double PLAIN_HALVINGS = 3, LOOSENING = 0.4, LOOSEST = 2.5
# The search for a change of sign widens by a step at a time. Past the range it would overrate a zero that it missed.
cdef double SEARCH_STEP = 1.5, SEARCH_RANGE = 12
# Between a piece's tangents and the level lines. A wider angle makes distances along its normals needlessly long.
cdef double LEAST_COSINE = 0.5
# A bound this small is mostly rounding, which halving does not lower.
cdef double ROUNDING_LEVEL = 2e-14
# Covers the rounding of the bound's own arithmetic, and of the unit vectors.
cdef double SLACK = 1 + 1e-12
# An arc whose tangents are within this cosine of its chord has a direction, so its sides must be proven.
cdef double PLAIN_COSINE = 0.9
# The search from a span without any bound widens by this step, up to a few times the box.
cdef double LAST_SEARCH_STEP = 1.1, LAST_SEARCH_RADIUS = 8
# Only an overflow gives a value past this.
cdef double LARGEST_VALUE = 1e300


# A part of a span.
cdef struct SubArc:
    Vector *points
    # The same part of the curve through the absolute values of the span's control points. `values_along` rounds
    # relative to that curve, which stays large where the arc itself passes an axis.
    Vector *absolute
    double *weights
    # The coefficients from `values_along`.
    double *values
    # What halving has added to the error of the points and of the values.
    double point_error, value_error
    int halvings
    bint starts_piece, ends_piece


# A rectangle around an arc, with its sides along and across the equation's level lines.
cdef struct Enclosure:
    Vector centre, along, half_sides


# In the enclosure's directions: the least slope across, and the largest along.
cdef struct Slopes:
    double across, along


cdef struct Prover:
    const LocalEquation *equation
    const Span *span
    SideClaim *claim
    # The latest expansion: the slope across at its centre, and the magnitudes of its other terms.
    double slope
    double *magnitudes
    # The largest distance seen at a point, and the largest proven bound.
    double level, bound
    # The bound of the last arc that has one, and the length of the arcs without one since.
    double last_bound, gap
    int arcs
    bint failed


cdef inline double integer_power(double base, int exponent) noexcept nogil:
    cdef double power = 1
    cdef int _
    for _ in range(exponent):
        power *= base
    return power


cdef void expand_in(Prover *prover, Vector centre, Vector along) noexcept nogil:
    cdef int i
    expand_about(prover.equation, centre, along, prover.magnitudes)
    prover.slope, prover.magnitudes[1] = prover.magnitudes[1], 0
    for i in range((prover.equation.degree + 1) * (prover.equation.degree + 1)):
        prover.magnitudes[i] = fabs(prover.magnitudes[i])


cdef Enclosure enclose_arc(Prover *prover, const SubArc *arc) noexcept nogil:
    cdef const LocalEquation *equation = prover.equation
    cdef int degree = prover.span.degree, i
    cdef Vector middle = stretched(moved(arc.points[0], 1, arc.points[degree]), 0.5), gradient, point
    cdef Vector low = Vector(0, 0), high = Vector(0, 0), along = Vector(1, 0)
    value_and_gradient(equation.terms, equation.degree, equation.degree, middle, &gradient)
    if norm(gradient) > 1e-100:
        along = stretched(Vector(gradient.y, -gradient.x), 1 / norm(gradient))
    for i in range(degree + 1):
        point = in_frame(along, moved(arc.points[i], -1, middle))
        low, high = Vector(min(low.x, point.x), min(low.y, point.y)), Vector(max(high.x, point.x), max(high.y, point.y))
    middle = moved(moved(middle, (low.x + high.x) / 2, along), (low.y + high.y) / 2, Vector(-along.y, along.x))
    cdef double error = prover.span.drift + arc.point_error + 8 * ROUNDOFF * (taxicab(middle) + 2 * (high.x - low.x) +
                                                                              2 * (high.y - low.y))
    return Enclosure(middle, along, Vector((high.x - low.x) / 2 + error, (high.y - low.y) / 2 + error))


cdef inline Vector largest_coordinates(Enclosure box, Vector half) noexcept nogil:
    """Within these half sides of the enclosure's centre."""
    return Vector(fabs(box.centre.x) + fabs(box.along.x) * half.x + fabs(box.along.y) * half.y,
                  fabs(box.centre.y) + fabs(box.along.y) * half.x + fabs(box.along.x) * half.y)


cdef Slopes slopes_near(const Prover *prover, Enclosure box, double margin) noexcept nogil:
    """Over the enclosure, widened by the margin."""
    cdef int degree = prover.equation.degree
    cdef Vector half = Vector(box.half_sides.x + margin, box.half_sides.y + margin), spread, error
    value_and_gradient(prover.magnitudes, degree, degree, half, &spread)
    value_and_gradient(prover.equation.errors, degree, 2 * degree, largest_coordinates(box, half), &error)
    # The expansion rounds no more than the values do, so twice the errors cover it.
    return Slopes(prover.slope / SLACK - SLACK * (spread.y + 2 * taxicab(error)),
                  SLACK * (spread.x + 2 * taxicab(error)))


cdef inline double slope_along_normals(Slopes slopes, double cosine) noexcept nogil:
    """The least slope in any direction that is turned from the enclosure's by an angle of at least this cosine."""
    return slopes.across * cosine - slopes.along * SLACK * sqrt((1 - cosine) * (1 + cosine))


cdef double largest_value(const Prover *prover, const SubArc *arc, Enclosure box) noexcept nogil:
    """A bound on the stored equation along the true curve."""
    cdef int degree = prover.equation.degree, i
    cdef double largest = 0, lightest = INFINITY if arc.weights else 1
    cdef Slopes slopes = slopes_near(prover, box, 0)
    cdef Vector reach = largest_coordinates(box, box.half_sides)
    for i in range(prover.span.degree + 1):
        reach = Vector(max(reach.x, arc.absolute[i].x), max(reach.y, arc.absolute[i].y))
    for i in range(prover.span.degree * degree + 1):
        largest = max(largest, fabs(arc.values[i]))
    for i in range(prover.span.degree + 1 if arc.weights else 0):
        lightest = min(lightest, arc.weights[i] * (1 - 2 * (arc.halvings + 1) * prover.span.degree * ROUNDOFF))
    cdef double steepest = 2 * fabs(prover.slope) - slopes.across + slopes.along
    return ((largest + arc.value_error) / integer_power(lightest, degree) + steepest * prover.span.drift +
            value_at(prover.equation.errors, degree, 2 * degree, reach))


cdef double distance_within(const Prover *prover, Enclosure box, double value, double cosine) noexcept nogil:
    """How far a point of the enclosure, with at most this value, must go to reach a zero. Infinite if not proven."""
    cdef double margin = value / (fabs(prover.slope) * cosine), slope
    cdef int _
    for _ in range(2):
        margin *= 1.6
        slope = slope_along_normals(slopes_near(prover, box, margin), cosine)
        if slope > 0 and SLACK * value / slope <= margin:
            return SLACK * value / slope
    return INFINITY


cdef double searched_distance(const Prover *prover, Enclosure point, double nearest) noexcept nogil:
    """About how far the nearest change of sign is, unless it is nearer than the level."""
    cdef double radius = max(prover.level, nearest)
    cdef Vector reach
    while radius <= max(prover.level, SEARCH_RANGE * nearest) < INFINITY:
        if find_sign_change(prover.equation, point.centre, point.along, radius, &reach):
            return norm(reach) / SEARCH_STEP
        radius *= SEARCH_STEP
    return INFINITY


cdef double distance_by_signs(const Prover *prover, Enclosure box, double wanted) noexcept nogil:
    """From any point of the enclosure to a zero near its centre. Infinite unless it is about as low as wanted."""
    cdef Vector reach
    if not norm(box.half_sides) < wanted:
        return INFINITY
    cdef double radius = (sqrt(wanted ** 2 - box.half_sides.x ** 2) - box.half_sides.y) / 1.01
    if not find_sign_change(prover.equation, box.centre, box.along, radius, &reach):
        return INFINITY
    return SLACK * norm(moved(box.half_sides, 1, reach))


cdef double distance_at_end(Prover *prover, const SubArc *arc) noexcept nogil:
    """About what halving the arc again and again would prove at its last point."""
    cdef int n = prover.span.degree, degree = prover.equation.degree
    cdef Vector gradient, point = arc.points[n]
    value_and_gradient(prover.equation.terms, degree, degree, point, &gradient)
    cdef double slope = norm(gradient), value = fabs(arc.values[n * degree]) + arc.value_error
    cdef Enclosure box = Enclosure(point, stretched(Vector(gradient.y, -gradient.x), 1 / slope), Vector(0, 0))
    if arc.weights:
        value /= integer_power(arc.weights[n], degree)
    value += slope * prover.span.drift + value_at(prover.equation.errors, degree, 2 * degree, arc.absolute[n])
    if value <= slope * prover.level:
        return value / slope
    expand_in(prover, point, box.along)
    cdef double distance = distance_within(prover, box, value, 1)
    if distance < INFINITY or prover.claim:
        return distance
    # Beside a node, the distance goes with the square root of the value.
    return searched_distance(prover, box, min(value / slope, sqrt(value)) / 2)


cdef inline double tight_bound(const Prover *prover, const SubArc *arc) noexcept nogil:
    return prover.level * min(TIGHTNESS + LOOSENING * max(arc.halvings - PLAIN_HALVINGS, 0), LOOSEST)


cdef bint keeps_sides(Prover *prover, const SubArc *arc, Enclosure box, double cosine, double radius) noexcept nogil:
    """Beyond the ends of the piece the zero set must also go on nearly straight."""
    cdef Slopes slopes = slopes_near(prover, box, SLACK * radius)
    if (arc.starts_piece or arc.ends_piece) and not 2 * slopes.along <= slopes.across:
        return False
    return slope_along_normals(slopes, cosine) > 0


cdef bint settle_sides(Prover *prover, const SubArc *arc, bint last_chance) noexcept nogil:
    """Whether the arc needs no more halving."""
    cdef SideClaim *claim = prover.claim
    cdef Enclosure box = enclose_arc(prover, arc)
    expand_in(prover, box.centre, box.along)
    cdef double drift = prover.span.drift + arc.point_error
    cdef double cosine = least_cosine(arc.points, prover.span.degree, box.along, drift)
    cdef double bound = INFINITY, radius = claim.radius, length = polygon_length(arc.points, prover.span.degree)
    if length <= claim.corner:
        last_chance = True
        if ((arc.starts_piece or arc.ends_piece) and not cosine > LEAST_COSINE and
                not cosine_to_chord(arc.points, prover.span.degree, drift) > PLAIN_COSINE):
            cosine = 1
    if cosine > LEAST_COSINE:
        bound = distance_within(prover, box, largest_value(prover, arc, box), cosine)
    if bound <= claim.distance and (bound * cosine <= tight_bound(prover, arc) or last_chance):
        while not keeps_sides(prover, arc, box, cosine, radius):
            # A shorter arc may keep a radius that is not much longer than this one.
            if radius <= 2 * claim.distance or (length > 2 * radius and not last_chance):
                break
            radius = max(radius / 2, 2 * claim.distance)
        else:
            claim.radius, prover.bound = radius, max(prover.bound, bound)
            return True
    prover.failed |= last_chance
    return last_chance


cdef bint settle_distance(Prover *prover, const SubArc *arc, bint last_chance) noexcept nogil:
    """Whether the arc needs no more halving. One without a bound is reached from those on either side."""
    cdef Enclosure box = enclose_arc(prover, arc)
    cdef double wanted = max(tight_bound(prover, arc), prover.bound), bound = distance_by_signs(prover, box, wanted)
    if not bound <= wanted:
        expand_in(prover, box.centre, box.along)
        bound = min(bound, distance_within(prover, box, largest_value(prover, arc, box), 1))
    cdef double length = polygon_length(arc.points, prover.span.degree) + 2 * (prover.span.drift + arc.point_error)
    if not (bound <= wanted or last_chance or length < prover.level / 4):
        return False
    if bound < INFINITY:
        if prover.gap:
            prover.bound = max(prover.bound, SLACK * (min(bound, prover.last_bound) + prover.gap))
        prover.bound, prover.last_bound, prover.gap = max(prover.bound, bound), bound, 0
    else:
        prover.gap += length
    return True


cdef void halve_sub_arc(Arena *arena, const Prover *prover, const SubArc *arc, SubArc *halves) noexcept nogil:
    cdef int n = prover.span.degree, composed = n * prover.equation.degree, level, i
    cdef double largest = 0, reach = 0, share = 0.5
    for i in range(composed + 1):
        largest = max(largest, fabs(arc.values[i]))
    for i in range(n + 1):
        reach = max(reach, taxicab(arc.points[i]))
    cdef Vector *points
    for i in range(2):
        points = <Vector *>allocate(arena, 2 * (n + 1) * sizeof(Vector))
        halves[i] = SubArc(points, points + n + 1, NULL, doubles(arena, composed + 1),
                           arc.point_error + ROUNDOFF * n * reach * (12 if arc.weights else 3),
                           arc.value_error + ROUNDOFF * composed * largest, arc.halvings + 1,
                           arc.starts_piece and i == 0, arc.ends_piece and i == 1)
        if arc.weights:
            halves[i].weights = doubles(arena, n + 1)
    memcpy(halves[1].values, arc.values, (composed + 1) * sizeof(double))
    halve_coefficients(halves[1].values, composed, 1, halves[0].values)
    points = <Vector *>memcpy(halves[1].points, arc.points, (n + 1) * sizeof(Vector))
    cdef Vector *absolute = <Vector *>memcpy(halves[1].absolute, arc.absolute, (n + 1) * sizeof(Vector))
    cdef double *weights = halves[1].weights
    if weights:
        memcpy(weights, arc.weights, (n + 1) * sizeof(double))
    for level in range(n + 1):
        halves[0].points[level], halves[0].absolute[level] = points[0], absolute[0]
        if weights:
            halves[0].weights[level] = weights[0]
        for i in range(n - level):
            if weights:
                weights[i] = (weights[i] + weights[i + 1]) / 2
                share = weights[i + 1] / (2 * weights[i])
            points[i] = moved(points[i], share, moved(points[i + 1], -1, points[i]))
            absolute[i] = moved(absolute[i], share, moved(absolute[i + 1], -1, absolute[i]))


cdef void prove_arc(Arena *arena, Prover *prover, const SubArc *arc, int singular_halvings) noexcept nogil:
    """`singular_halvings` counts the latest cuts that all fell where no bound holds even for a point."""
    cdef bint last_chance = (arc.halvings == MOST_HALVINGS or prover.arcs > MOST_ARCS or
                             singular_halvings == SINGULAR_HALVINGS)
    prover.arcs += 1
    if prover.arcs % 64 == 0:
        checkpoint(arena)
    if prover.failed or (settle_sides(prover, arc, last_chance) if prover.claim else
                         settle_distance(prover, arc, last_chance)):
        return
    cdef Mark mark = arena.top
    cdef SubArc halves[2]
    halve_sub_arc(arena, prover, arc, halves)
    cdef double at_cut = distance_at_end(prover, halves)
    if at_cut < INFINITY:
        prover.level = max(prover.level, at_cut)
    if prover.claim and not at_cut <= prover.claim.distance:
        prover.failed = True
    cdef int i
    for i in range(2):
        prove_arc(arena, prover, halves + i, 0 if at_cut < INFINITY else singular_halvings + 1)
    release(arena, mark)


cdef double distance_from_span_end(const Prover *prover) noexcept nogil:
    """For a span that is too short to have a neighbour with a bound, such as a single point."""
    cdef Vector end = prover.span.points[prover.span.degree], reach
    cdef double radius = prover.level
    while radius < LAST_SEARCH_RADIUS:
        if find_sign_change(prover.equation, end, Vector(1, 0), radius, &reach):
            return norm(reach) + prover.span.drift
        radius *= LAST_SEARCH_STEP
    return INFINITY


cdef void close_gap(Prover *prover) noexcept nogil:
    """At the end of a span, since the next may start elsewhere."""
    if prover.gap:
        if prover.last_bound == INFINITY:
            prover.last_bound = distance_from_span_end(prover)
        prover.bound = max(prover.bound, SLACK * (prover.last_bound + prover.gap))
    prover.last_bound, prover.gap = INFINITY, 0


cdef double prove_distance(Arena *arena, const LocalEquation *equation, Spans spans, double estimate,
                           SideClaim *claim) noexcept nogil:
    """A bound for spans in the equation's frame, or infinity. With a claim, infinity unless all of it is proven."""
    cdef Mark mark = arena.top
    cdef double *memory = doubles(arena, (equation.degree + 1) * (equation.degree + 1))
    cdef Prover prover = Prover(equation, NULL, claim, 0, memory, max(estimate, ROUNDING_LEVEL), 0, INFINITY, 0, 0,
                                False)
    cdef Mark span_mark = arena.top
    cdef SubArc whole
    cdef Vector *absolute
    cdef Py_ssize_t k, i
    for k in range(spans.count):
        if k:
            checkpoint(arena)
        prover.span, prover.arcs = spans.items + k, 0
        absolute = <Vector *>allocate(arena, (prover.span.degree + 1) * sizeof(Vector))
        for i in range(prover.span.degree + 1):
            absolute[i] = Vector(fabs(prover.span.points[i].x), fabs(prover.span.points[i].y))
        whole = SubArc(prover.span.points, absolute, prover.span.weights, values_along(arena, equation, prover.span),
                       0, 0, 0, k == 0, k == spans.count - 1)
        for i in range(prover.span.degree * equation.degree + 1):
            prover.failed |= not fabs(whole.values[i]) < LARGEST_VALUE
        prove_arc(arena, &prover, &whole, 0)
        close_gap(&prover)
        release(arena, span_mark)
    release(arena, mark)
    return INFINITY if prover.failed else prover.bound
