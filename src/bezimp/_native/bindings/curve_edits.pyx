"""Pieces and images of a curve whose control points are doubles. Each is None where it would not be accurate."""

from libc.math cimport isfinite
from libc.string cimport memcpy

from ..runtime.externs cimport MAX_DEGREE
from .arrays cimport copy_doubles, frozen
from .curve_data cimport CurveData

from .curve_data import from_doubles

# Rounding a parameter moves a point by up to the ratio of the weights times an ulp, so this costs at most four bits.
cdef double MAX_WEIGHT_RATIO = 16
# Products of a few numbers between this and its inverse neither overflow nor underflow.
cdef double SMALLEST_WEIGHT = 2.0**-200
# Each elevation rounds once more, so more than this many are done exactly.
cdef int MAX_ELEVATIONS = 4


cdef struct Net:
    int degree
    bint rational
    double points[2 * MAX_DEGREE + 2]
    double weights[MAX_DEGREE + 1]


cpdef bint are_balanced(list weights) except -1:
    """Whether the weights are positive, and close enough in size for doubles."""
    cdef double smallest = min(weights)
    return SMALLEST_WEIGHT < smallest < 1 / SMALLEST_WEIGHT and max(weights) <= MAX_WEIGHT_RATIO * smallest


cdef void load(Net *net, CurveData data) except *:
    if data.given.lists[0] or not data.has_doubles:
        raise ValueError("expected control points in doubles")
    net.degree, net.rational = data.given.degree, data.weights is not None
    memcpy(net.points, data.given.points, 2 * (net.degree + 1) * sizeof(double))
    if net.rational:
        memcpy(net.weights, data.given.weights, (net.degree + 1) * sizeof(double))


cdef object stored(const Net *net, bint backwards):
    cdef int k
    for k in range(2 * net.degree + 2):
        if not isfinite(net.points[k]):
            return None
    points = copy_doubles(net.points, net.degree + 1, 2)
    weights = copy_doubles(net.weights, net.degree + 1) if net.rational else None
    if backwards:
        points, weights = points[::-1].copy(), weights[::-1].copy() if net.rational else None
    return from_doubles(frozen(points), frozen(weights) if net.rational else None)


cdef void cut(Net *net, double t, bint keeps_end) noexcept:
    """Keeps the part after t, or before it. Each step starts from the nearer end and stays between two points.

    So a constant stays constant, t = 0 or 1 changes nothing, and the two parts have the same point at t.
    """
    cdef bint from_end = t > 0.5
    cdef double step = 1 - t if from_end else t, share = step, weight
    cdef int level, k, place, near, far, axis
    for level in range(net.degree):
        for k in range(net.degree - level):
            place = k if keeps_end else net.degree - k
            near = place - (not keeps_end) + from_end
            far = near + (-1 if from_end else 1)
            if net.rational:
                weight = net.weights[near] + (net.weights[far] - net.weights[near]) * step
                share, net.weights[place] = net.weights[far] * step / weight, weight
            for axis in range(2):
                net.points[2 * place + axis] = net.points[2 * near + axis] if not step else (
                    net.points[2 * near + axis] + (net.points[2 * far + axis] - net.points[2 * near + axis]) * share)


def coordinate(CurveData data not None, double t, bint axis):
    """x or y of the point where pieces meet at t. The weights must be balanced."""
    cdef Net net
    load(&net, data)
    cut(&net, t, True)
    return net.points[<int>axis]


def float_piece(CurveData data not None, t0, t1):
    """Each end depends on its own parameter alone, so that neighbouring pieces join."""
    if not (0 <= t0 <= 1 and 0 <= t1 <= 1 and (data.weights is None or are_balanced(data.weights.tolist()))):
        return None
    cdef double low = min(t0, t1), high = max(t0, t1)
    cdef Net net, start
    load(&net, data)
    cut(&net, low if high == 1 else high, high == 1)
    if low and high < 1:
        cut(&net, low / high, True)
        load(&start, data)
        cut(&start, low, True)
        net.points[0], net.points[1] = start.points[0], start.points[1]
        if net.rational:
            net.weights[0] = start.weights[0]
    return stored(&net, t0 > t1)


def float_elevated(CurveData data not None, int times):
    if data.weights is not None or times > MAX_ELEVATIONS or data.given.degree + times > MAX_DEGREE:
        return None
    cdef Net net
    cdef int k
    load(&net, data)
    for _ in range(times):
        net.degree += 1
        memcpy(&net.points[2 * net.degree], &net.points[2 * net.degree - 2], 2 * sizeof(double))
        for k in range(2 * net.degree - 1, 1, -1):
            net.points[k] += (net.points[k - 2] - net.points[k]) * (k // 2) / net.degree
    return stored(&net, False)


def float_transformed(CurveData data not None, list rows not None):
    """Not by a matrix product, whose rounding may depend on a point's place: a joint must have one image."""
    cdef double a, b, c, d, e, f, x, y
    (a, b, c), (d, e, f), last = rows
    cdef Net net
    cdef int k
    load(&net, data)
    for k in range(0, 2 * net.degree + 2, 2):
        x, y = net.points[k], net.points[k + 1]
        net.points[k], net.points[k + 1] = a * x + b * y + c, d * x + e * y + f
    return stored(&net, False) if last == [0, 0, 1] else None
