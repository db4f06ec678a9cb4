"""Ruled strips, which separate offsets and other curves that run side by side, at a cost that ignores their spacing.

The strip between two curves with the same weights is swept by the blends (1 - k) first + k last, for k from 0 to 1.
"""

from libc.math cimport INFINITY, fabs
from libc.string cimport memcpy

from ..algebra.de_casteljau cimport halve_coefficients
from ..runtime.externs cimport UNDERFLOW
from .frame cimport FRAME_ERROR, MOST_POINTS, put_in_frame

cdef enum:
    # FRAME_ERROR covers so many halvings.
    MOST_HALVINGS = 7
    # A test gives up after so many pairs of pieces, by when it has cost about as much as an intersection.
    BUDGET = 160

# The columns of a piece: x and y of the curve under test and of the strip's two sides, and their common weight.
cdef enum:
    CURVE = 0
    FIRST = 2
    LAST = 4
    WEIGHT = 6
    COLUMNS = 7


# All three curves on one interval of the parameter, which is number `place` among those of its length.
cdef struct Piece:
    int place
    double homogeneous[MOST_POINTS][COLUMNS]
    double points[MOST_POINTS][WEIGHT]


cdef struct Test:
    int count, budget
    # Four times the error of a control point, and the distance to prove with that added.
    double error, gap


cdef bint align(const Frame *frame, const CurveInput *model, const CurveInput *given,
                FramedCurve *curve) noexcept nogil:
    """Puts a curve in the frame, running the way that `model` does. False unless it then has the same weights."""
    cdef int n = model.degree, i
    if not (given.points and model.points) or given.degree != n or (given.weights == NULL) != (model.weights == NULL):
        return False
    cdef double agreement = 0
    for i in range(2):
        agreement += ((given.points[2 * n + i] - given.points[i]) * frame.scale *
                      ((model.points[2 * n + i] - model.points[i]) * frame.scale))
    for i in range(n + 1 if given.weights else 0):
        if given.weights[n - i if agreement < 0 else i] != model.weights[i]:
            return False
    return put_in_frame(frame, given, agreement < 0, curve)


cdef double squared_distance(const FramedCurve *a, const FramedCurve *b) noexcept nogil:
    """Between the two lists of control points."""
    cdef double total = 0, x, y
    cdef int i
    for i in range(a.count):
        x, y = a.x[i] - b.x[i], a.y[i] - b.y[i]
        total += x * x + y * y
    return total


cdef double place_in_strip(const FramedCurve *first, const FramedCurve *last, const FramedCurve *curve,
                           double *residual) noexcept nogil:
    """The k of the blend that is nearest to the curve. `residual` gets a bound on the distance between the two."""
    cdef double along = 0, width = squared_distance(first, last), largest = 0
    cdef int i
    for i in range(curve.count):
        along += ((curve.x[i] - first.x[i]) * (last.x[i] - first.x[i]) +
                  (curve.y[i] - first.y[i]) * (last.y[i] - first.y[i]))
    cdef double k = 0 if along <= 0 else 1 if along >= width else along / width
    for i in range(curve.count):
        largest = max(largest, fabs(curve.x[i] - first.x[i] - k * (last.x[i] - first.x[i])) +
                      fabs(curve.y[i] - first.y[i] - k * (last.y[i] - first.y[i])))
    residual[0] = largest + FRAME_ERROR * max(curve.radius, first.radius, last.radius)
    return k


cdef inline void project(Piece *piece, int count) noexcept nogil:
    cdef double inverse
    cdef int i, column
    for i in range(count):
        inverse = 1 / piece.homogeneous[i][WEIGHT]
        for column in range(WEIGHT):
            piece.points[i][column] = piece.homogeneous[i][column] * inverse


cdef void halve(const Piece *piece, int count, Piece *halves) noexcept nogil:
    cdef Piece *right = halves + 1
    halves.place, right.place = 2 * piece.place, 2 * piece.place + 1
    memcpy(right.homogeneous, piece.homogeneous, count * COLUMNS * sizeof(double))
    halve_coefficients(<double *>right.homogeneous, count - 1, COLUMNS, <double *>halves.homogeneous)
    project(halves, count)
    project(right, count)


cdef bint apart_along(const Test *test, const Piece *own, const Piece *strip, double x, double y) noexcept nogil:
    """Whether the curve's piece and the strip's have distant projections on the vector (x, y)."""
    cdef double own_low = INFINITY, own_high = -INFINITY, low = INFINITY, high = -INFINITY, a, b, c
    cdef int i
    for i in range(test.count):
        a = x * own.points[i][CURVE] + y * own.points[i][CURVE + 1]
        b = x * strip.points[i][FIRST] + y * strip.points[i][FIRST + 1]
        c = x * strip.points[i][LAST] + y * strip.points[i][LAST + 1]
        own_low, own_high, low, high = min(own_low, a), max(own_high, a), min(low, b, c), max(high, b, c)
    return max(low - own_high, own_low - high) > test.gap * (fabs(x) + fabs(y)) + UNDERFLOW


cdef bint hulls_apart(const Test *test, const Piece *own, const Piece *strip) noexcept nogil:
    cdef int n = test.count - 1
    cdef double x = own.points[n][CURVE] - own.points[0][CURVE]
    cdef double y = own.points[n][CURVE + 1] - own.points[0][CURVE + 1]
    return (apart_along(test, own, strip, x, y) or apart_along(test, own, strip, -y, x) or
            apart_along(test, own, strip, strip.points[0][FIRST + 1] - strip.points[n][FIRST + 1],
                        strip.points[n][FIRST] - strip.points[0][FIRST]))


cdef int side_of_legs(const Test *test, const Piece *own, const Piece *strip) noexcept nogil:
    """1 or -1 if every step from the curve to the strip, at one parameter in `strip`, goes well to that side of every
    leg of the curve's control polygon in `own`. Otherwise 0."""
    cdef double leg_x, leg_y, step_x, step_y, cross, least
    cdef int side = 0, i, k, column
    for k in range(test.count - 1):
        leg_x = own.points[k + 1][CURVE] - own.points[k][CURVE]
        leg_y = own.points[k + 1][CURVE + 1] - own.points[k][CURVE + 1]
        least = test.gap * (fabs(leg_x) + fabs(leg_y) + test.error)
        for i in range(test.count):
            for column in range(FIRST, WEIGHT, 2):
                step_x = strip.points[i][column] - strip.points[i][CURVE]
                step_y = strip.points[i][column + 1] - strip.points[i][CURVE + 1]
                cross = leg_x * step_y - leg_y * step_x
                if not side:
                    side = 1 if cross > 0 else -1
                if not side * cross > least + test.error * (fabs(step_x) + fabs(step_y)):
                    return 0
    return side


cdef bint runs_beside(const Test *test, const Piece *own, const Piece *strip) noexcept nogil:
    """For equal or adjacent intervals: whether no chord of the curve comes near a step from the curve to the strip."""
    cdef int side = side_of_legs(test, strip, strip)
    return side != 0 and (own == strip or side_of_legs(test, own, strip) == side)


cdef bint pieces_apart(Test *test, const Piece *own, const Piece *strip, int halvings) noexcept nogil:
    """Whether the curve on the interval of `own` is proven to be clear of the strip on the interval of `strip`."""
    if (-1 <= own.place - strip.place <= 1 and runs_beside(test, own, strip)) or hulls_apart(test, own, strip):
        return True
    test.budget -= 4
    if test.budget < 0 or halvings == MOST_HALVINGS:
        return False
    cdef Piece halves[4]
    cdef Piece *strip_halves = &halves[0 if own == strip else 2]
    cdef int k
    halve(own, test.count, halves)
    if own != strip:
        halve(strip, test.count, strip_halves)
    for k in range(4):
        if not pieces_apart(test, &halves[k // 2], strip_halves + k % 2, halvings + 1):
            return False
    return True


cdef bint clears_strip(const FramedCurve *curve, const FramedCurve *first, const FramedCurve *last,
                       double margin) noexcept nogil:
    """Whether the curve is proven to be over `margin` from the strip, in the frame's units. The three are aligned."""
    cdef double error = 4 * FRAME_ERROR * max(curve.radius, first.radius, last.radius), weight
    cdef Test test = Test(curve.count, BUDGET, error, margin + error)
    cdef Piece whole
    cdef double *row
    cdef int i
    whole.place = 0
    for i in range(curve.count):
        row, weight = &whole.homogeneous[i][0], curve.weights[i]
        row[CURVE], row[CURVE + 1] = weight * curve.x[i], weight * curve.y[i]
        row[FIRST], row[FIRST + 1] = weight * first.x[i], weight * first.y[i]
        row[LAST], row[LAST + 1] = weight * last.x[i], weight * last.y[i]
        row[WEIGHT] = weight
    project(&whole, curve.count)
    return pieces_apart(&test, &whole, &whole, 0)
