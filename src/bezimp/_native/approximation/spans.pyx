"""Cuts a curve into spans whose weights are nearly equal, and bounds what rounding does to them."""

from libc.math cimport INFINITY, fabs, frexp, hypot, ldexp
from libc.string cimport memcpy

from ..algebra.de_casteljau cimport keep_between, plan_cuts, reverse
from ..algebra.plane cimport dot, moved, stretched, taxicab
from ..curves.control_points cimport bounding_box, largest_coordinate
from ..runtime.arena cimport allocate, checkpoint, doubles, enlarge, fail
from ..runtime.externs cimport OUT_OF_RANGE, POLE, ROUNDOFF

# Within a span no weight is more than this times another, so that nodes in t spread along it.
cdef double WEIGHT_RATIO = 3
# Past this, weights of both signs have cancelled too far for doubles to tell the curve from one with a pole.
cdef double MOST_CANCELLATION = 1e11
# Products and sums of such coordinates stay finite, and their rounding errors normal.
cdef double LARGEST_COORDINATE = 1e290, SMALLEST_SIZE = 1e-280
# A box's side is at least this share of its coordinates, so that its ends differ.
cdef double THINNEST_BOX = 2.0 ** -46
# Up to so many sizes from the origin, rounding an exact curve costs only a few times what cutting it does.
cdef double FAR_IN_SIZES = 256


cdef int heaviest_index(const CurveInput *given) noexcept nogil:
    cdef int heaviest = 0, i
    for i in range(given.degree + 1 if given.weights else 0):
        if fabs(given.weights[i]) > fabs(given.weights[heaviest]):
            heaviest = i
    return heaviest


cdef inline Vector control_point(const CurveInput *given, int index) noexcept nogil:
    return Vector(given.points[2 * index], given.points[2 * index + 1])


cdef bint needs_offset(const CurveInput *given, Vector *offset) noexcept nogil:
    """Whether rounding to doubles has blurred the curve's shape. If so, this gives a point near the curve."""
    if given.lossless or not given.points or largest_coordinate(given) > LARGEST_COORDINATE:
        return False
    cdef int heaviest = heaviest_index(given), i
    cdef double size = 0, share
    offset[0] = control_point(given, heaviest)
    for i in range(given.degree + 1):
        share = fabs(given.weights[i] / given.weights[heaviest]) if given.weights else 1
        size = max(size, share * taxicab(moved(control_point(given, i), -1, offset[0])))
    return taxicab(offset[0]) > FAR_IN_SIZES * size


cdef CentredCurve centred_curve(Arena *arena, const OffsetCurve *source) noexcept nogil:
    cdef const CurveInput *given = &source.given
    cdef int count = given.degree + 1, exponent = 0, heaviest, i
    cdef double box[4]
    cdef double weight
    cdef CentredCurve curve
    cdef Vector point
    if not given.points or largest_coordinate(given) > LARGEST_COORDINATE:
        fail(arena, OUT_OF_RANGE)
    curve.degree, curve.polynomial, curve.rows = given.degree, not given.weights, doubles(arena, 5 * count)
    bounding_box(given, box)
    curve.offset, curve.origin = source.offset, Vector((box[0] + box[1]) / 2, (box[2] + box[3]) / 2)
    if given.weights:
        heaviest = heaviest_index(given)
        frexp(given.weights[heaviest], &exponent)
        # A control point of little weight may be far from the curve.
        curve.origin = control_point(given, heaviest)
    curve.input_error = 0 if given.lossless else ROUNDOFF * taxicab(curve.origin)
    curve.size = max(box[1] - box[0], box[3] - box[2], curve.input_error, ROUNDOFF ** 2 * taxicab(curve.offset))
    if not given.degree:
        curve.size = max(curve.size, SMALLEST_SIZE)
    if curve.size < SMALLEST_SIZE:
        fail(arena, OUT_OF_RANGE)
    for i in range(count):
        weight = ldexp(given.weights[i], -exponent) if given.weights else 1
        point = moved(control_point(given, i), -1, curve.origin)
        curve.rows[i], curve.rows[count + i], curve.rows[2 * count + i] = weight * point.x, weight * point.y, weight
        curve.rows[3 * count + i], curve.rows[4 * count + i] = fabs(weight) * taxicab(point), fabs(weight)
        # A weight of zero has underflowed, and its point may be far enough away to count.
        if fabs(weight) * min(curve.size, 1) < SMALLEST_SIZE:
            fail(arena, OUT_OF_RANGE)
    return curve


cdef void project_span(Arena *arena, const CentredCurve *curve, const double *rows, double error,
                       Span *span) noexcept nogil:
    """`error` is the relative error of each term of the rows. Uneven weights give an infinite drift."""
    cdef int count = curve.degree + 1, i
    cdef const double *weights = rows + 2 * count
    cdef double lightest = INFINITY, heaviest = 0, reach = 0, spread = 0, cancellation = 1
    span.weights = doubles(arena, count)
    for i in range(count):
        span.weights[i] = weights[i] / weights[0]
        if not span.weights[i] > 0:
            span.drift = INFINITY
            return
        span.points[i] = Vector(rows[i] / weights[i], rows[count + i] / weights[i])
        lightest, heaviest = min(lightest, span.weights[i]), max(heaviest, span.weights[i])
        reach, spread = max(reach, taxicab(span.points[i])), max(spread, rows[3 * count + i] / fabs(weights[i]))
        cancellation = max(cancellation, rows[4 * count + i] / fabs(weights[i]))
    span.drift = 1.01 * (error * (spread + 3 * reach * cancellation) + curve.input_error * cancellation)
    if not (heaviest <= WEIGHT_RATIO * lightest and cancellation < MOST_CANCELLATION / count):
        span.drift = INFINITY


cdef Span cut_span(Arena *arena, const CentredCurve *curve, double start, double end) noexcept nogil:
    cdef int count = curve.degree + 1, used = 2 if curve.polynomial else 5, i
    cdef Span span = Span(curve.degree, curve.offset, curve.origin, <Vector *>allocate(arena, count * sizeof(Vector)),
                          NULL, 0)
    cdef double *rows = <double *>memcpy(doubles(arena, used * count), curve.rows, used * count * sizeof(double))
    cdef double cuts[4]
    cdef bint mirrored = plan_cuts(start, end, cuts)
    cdef double error = ROUNDOFF * (6 + curve.degree * (3 * (cuts[0] != 0) + 5 * (cuts[2] != 0)))
    for i in range(used):
        keep_between(rows + i * count, curve.degree, <const double *>cuts, mirrored)
    if curve.polynomial:
        for i in range(count):
            span.points[i] = Vector(rows[i], rows[count + i])
        span.drift = error * curve.size + curve.input_error
    else:
        project_span(arena, curve, rows, error, &span)
    return span


cdef void append_span(Arena *arena, Span span, Spans *spans) noexcept nogil:
    spans.items = <Span *>enlarge(arena, spans.items, spans.count, sizeof(Span))
    spans.items[spans.count] = span
    spans.count += 1


cdef void add_spans(Arena *arena, const CentredCurve *curve, double start, double end, Spans *spans) noexcept nogil:
    """Fails at a pole."""
    cdef Span span = cut_span(arena, curve, start, end)
    cdef double middle = (start + end) / 2
    if span.drift < INFINITY:
        append_span(arena, span, spans)
        return
    if not start < middle < end:
        fail(arena, POLE)
    checkpoint(arena)
    add_spans(arena, curve, start, middle, spans)
    add_spans(arena, curve, middle, end, spans)


cdef void add_whole_curve(Arena *arena, CentredCurve curve, Spans *spans) noexcept nogil:
    """In no order. The second half is cut in 1 - t, since uneven weights need finer cuts than doubles have near 1."""
    cdef Span span = cut_span(arena, &curve, 0, 1)
    cdef int n = curve.degree, i
    cdef Py_ssize_t first, k
    if span.drift < INFINITY:
        append_span(arena, span, spans)
        return
    add_spans(arena, &curve, 0, 0.5, spans)
    curve.rows = <double *>memcpy(doubles(arena, 5 * (n + 1)), curve.rows, 5 * (n + 1) * sizeof(double))
    for i in range(5):
        reverse(curve.rows + i * (n + 1), n)
    first = spans.count
    add_spans(arena, &curve, 0, 0.5, spans)
    for k in range(first, spans.count):
        span = spans.items[k]
        reverse(span.weights, n)
        for i in range((n + 1) // 2):
            span.points[i], span.points[n - i] = span.points[n - i], span.points[i]


cdef double square_around(Arena *arena, Spans spans, double least_side, double *box) noexcept nogil:
    """Returns the longer side of the control points' own box."""
    cdef Vector low = Vector(INFINITY, INFINITY), high = Vector(-INFINITY, -INFINITY), origin, point
    cdef const Span *first = spans.items
    cdef Py_ssize_t k, i
    for k in range(spans.count):
        origin = moved(moved(spans.items[k].offset, -1, first.offset), 1, spans.items[k].origin)
        for i in range(spans.items[k].degree + 1):
            point = moved(origin, 1, spans.items[k].points[i])
            low = Vector(min(low.x, point.x), min(low.y, point.y))
            high = Vector(max(high.x, point.x), max(high.y, point.y))
    cdef Vector middle = moved(first.offset, 0.5, moved(low, 1, high))
    cdef double size = max(high.x - low.x, high.y - low.y)
    cdef double half = max(BOX_MARGIN * size, least_side, THINNEST_BOX * taxicab(middle), ROUNDOFF * SMALLEST_SIZE) / 2
    if not half < 10 * LARGEST_COORDINATE:
        fail(arena, OUT_OF_RANGE)
    box[0], box[1], box[2], box[3] = middle.x - half, middle.x + half, middle.y - half, middle.y + half
    return size


cdef double polygon_length(const Vector *points, int degree) noexcept nogil:
    """At least the distance between any two points of the arc."""
    cdef double length = 0
    cdef int i
    for i in range(degree):
        length += taxicab(moved(points[i + 1], -1, points[i]))
    return length


cdef double least_cosine(const Vector *points, int degree, Vector direction, double drift) noexcept nogil:
    """Of the angle between a unit vector and the tangents of any arc whose control points are within `drift`."""
    cdef double cosine = 1
    cdef Vector side
    cdef int i
    for i in range(degree):
        side = moved(points[i + 1], -1, points[i])
        cosine = min(cosine, (dot(side, direction) - 2 * drift) / (hypot(side.x, side.y) + 2 * drift))
    return cosine - 16 * ROUNDOFF


cdef double cosine_to_chord(const Vector *points, int degree, double drift) noexcept nogil:
    """`least_cosine` for the direction from the arc's first point to its last, or -1 if they are the same."""
    cdef Vector chord = moved(points[degree], -1, points[0])
    if not (chord.x or chord.y):
        return -1
    return least_cosine(points, degree, stretched(chord, 1 / hypot(chord.x, chord.y)), drift)
