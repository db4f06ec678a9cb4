# The local coordinates in which fat arcs and ruled strips are computed. See "The search over a drawing" in
# docs/internals/bounds.md.
from libc.math cimport fabs

from .curve_input cimport CurveInput

cdef extern from *:
    """
    /* 512 roundings, which is over twice as many as any count in the derivation. */
    #define BZ_FRAME_ERROR (1.0 / 17592186044416.0)
    /* A product of four numbers within this range, or its inverse, is a normal number. */
    #define BZ_FRAME_RANGE 1e60
    """
    const double FRAME_ERROR "BZ_FRAME_ERROR"
    const double FRAME_RANGE "BZ_FRAME_RANGE"

cdef enum:
    # This limits the roundings that FRAME_ERROR must cover, and lets the arrays live on the stack.
    MOST_POINTS = 16


# The point p has the local coordinates (p - (x, y)) * scale, where the scale is a power of two.
cdef struct Frame:
    double x, y, scale


cdef struct FramedCurve:
    int count
    # At least 1, and at least |x| + |y| at each control point.
    double radius
    double x[MOST_POINTS]
    double y[MOST_POINTS]
    # Positive.
    double weights[MOST_POINTS]


cdef inline bint put_in_frame(const Frame *frame, const CurveInput *given, bint backwards,
                              FramedCurve *curve) noexcept nogil:
    """False if the curve may leave its control points' hull, or is outside the limits of the error bounds."""
    if not given.points or given.degree >= MOST_POINTS:
        return False
    cdef int i, k
    curve.count, curve.radius = given.degree + 1, 1
    for i in range(curve.count):
        k = given.degree - i if backwards else i
        curve.x[i] = (given.points[2 * k] - frame.x) * frame.scale
        curve.y[i] = (given.points[2 * k + 1] - frame.y) * frame.scale
        curve.weights[i] = given.weights[k] / given.weights[0] if given.weights else 1
        curve.radius = max(curve.radius, fabs(curve.x[i]) + fabs(curve.y[i]))
        if not 1 / FRAME_RANGE < curve.weights[i] < FRAME_RANGE:
            return False
    return curve.radius < FRAME_RANGE
