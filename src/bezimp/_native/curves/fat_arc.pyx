"""Fat arcs, which separate parallel lines and concentric arcs whatever their lengths and parametrizations."""

from libc.math cimport INFINITY, fabs

from .frame cimport FRAME_ERROR, FRAME_RANGE, MOST_POINTS, FramedCurve, put_in_frame

cdef enum:
    # For the usual cubic approximation of an arc, the coefficients of the level span 18 times its range. Halving
    # twice removes nearly all of that excess.
    HALVINGS = 2
    MOST_TERMS = 2 * MOST_POINTS - 1

cdef double BINOMIALS[MOST_TERMS][MOST_TERMS]


cdef void fill_binomials() noexcept:
    cdef int n, k
    for n in range(MOST_TERMS):
        for k in range(n + 1):
            BINOMIALS[n][k] = BINOMIALS[n - 1][k - 1] + BINOMIALS[n - 1][k] if 0 < k < n else 1


fill_binomials()


cdef bint fit_arc(FatArc *arc, const Frame *frame, const CurveInput *given) noexcept nogil:
    """Takes the circle or line through the curve's ends and middle, if there is one. Rounding only makes it looser."""
    cdef FramedCurve curve
    if not put_in_frame(frame, given, False, &curve):
        return False
    cdef double x = 0, y = 0, total = 0, weight
    cdef int n = given.degree, i
    for i in range(n + 1):
        weight = BINOMIALS[n][i] * curve.weights[i]
        x, y, total = x + weight * curve.x[i], y + weight * curve.y[i], total + weight
    x, y = x / total, y / total
    cdef double ux = curve.x[0] - x, uy = curve.y[0] - y, vx = curve.x[n] - x, vy = curve.y[n] - y
    cdef double uu = ux * ux + uy * uy, vv = vx * vx + vy * vy
    cdef double bend = ux * vy - uy * vx, normal_x = vv * uy - uu * vy, normal_y = uu * vx - vv * ux
    cdef double size = fabs(bend) + fabs(normal_x) + fabs(normal_y)
    if not size > 1 / FRAME_RANGE:
        return False
    arc.frame = Frame(frame.x + x / frame.scale, frame.y + y / frame.scale, frame.scale)
    arc.bend, arc.normal_x, arc.normal_y = bend / size, normal_x / size, normal_y / size
    return True


cdef void include_quotient(Levels *levels, double *top, double *bottom, int count, int halvings) noexcept nogil:
    """Widens `levels` to hold top / bottom, from Bernstein coefficients that it overwrites. Those below are over 0."""
    cdef double left_top[MOST_TERMS]
    cdef double left_bottom[MOST_TERMS]
    cdef double value
    cdef int i, k
    if not halvings:
        for i in range(count):
            value = top[i] / bottom[i]
            levels.low, levels.high = min(levels.low, value), max(levels.high, value)
        return
    for k in range(count):  # Both in one loop, which is faster than `halve_coefficients` on each.
        left_top[k], left_bottom[k] = top[0], bottom[0]
        for i in range(count - 1 - k):
            top[i], bottom[i] = (top[i] + top[i + 1]) / 2, (bottom[i] + bottom[i + 1]) / 2
    include_quotient(levels, left_top, left_bottom, count, halvings - 1)
    include_quotient(levels, top, bottom, count, halvings - 1)


cdef Levels levels_along(const FatArc *arc, const CurveInput *given, double margin) noexcept nogil:
    """Bounds on the level of every point within `margin` of the curve. They may be infinite."""
    cdef FramedCurve curve
    margin *= arc.frame.scale
    if not (margin < FRAME_RANGE and put_in_frame(&arc.frame, given, False, &curve)):
        return Levels(-INFINITY, INFINITY)
    cdef double top[MOST_TERMS]
    cdef double bottom[MOST_TERMS]
    cdef double heights[MOST_POINTS]
    cdef double weight, blossom
    cdef int n = given.degree, i, j, k
    for i in range(n + 1):
        curve.weights[i] *= BINOMIALS[n][i]
        heights[i] = (arc.normal_x * curve.x[i] + arc.normal_y * curve.y[i]) / 2
    for k in range(2 * n + 1):
        top[k] = bottom[k] = 0
        for i in range(max(0, k - n), k // 2 + 1):
            j = k - i
            weight = curve.weights[i] * curve.weights[j] * (1 if i == j else 2)
            blossom = arc.bend * (curve.x[i] * curve.x[j] + curve.y[i] * curve.y[j]) + (heights[i] + heights[j])
            top[k], bottom[k] = top[k] + weight * blossom, bottom[k] + weight
        top[k], bottom[k] = top[k] / BINOMIALS[2 * n][k], bottom[k] / BINOMIALS[2 * n][k]
    cdef Levels levels = Levels(INFINITY, -INFINITY)
    include_quotient(&levels, top, bottom, 2 * n + 1, HALVINGS if n > 2 else 0)
    cdef double slope = fabs(arc.normal_x) + fabs(arc.normal_y) + fabs(arc.bend) * (2 * curve.radius + margin)
    cdef double slack = slope * (margin + FRAME_ERROR * curve.radius)
    return Levels(levels.low - slack, levels.high + slack)
