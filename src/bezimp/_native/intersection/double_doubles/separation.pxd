# How two bounded arcs lie to each other, from their control points and their cones of directions.
from libc.math cimport INFINITY, fabs

from ...algebra.interval cimport Interval, clearance, including, magnitude, widened
from ...algebra.plane cimport Vector, dot, in_frame, moved, norm, perp_dot, stretched, taxicab
from ...location.double_double_curve cimport between
from .arcs cimport FRAME_ERROR, Arc


# The two ends that are nearest to each other, and the way from a's to b's.
cdef struct Corner:
    int end[2]
    Vector offset
    double distance


cdef inline bint boxes_apart(const Arc *a, const Arc *b, double tol) noexcept nogil:
    return max(max(a.x.low - b.x.high, b.x.low - a.x.high), max(a.y.low - b.y.high, b.y.low - a.y.high)) > tol


cdef inline void project_polygon(const Arc *arc, Vector shift, Vector direction, Interval *along,
                                 Interval *across) noexcept nogil:
    """The arc's ranges in a frame, from whose origin its first end is `shift` away."""
    cdef Interval x = Interval(0, 0), y = x
    cdef int i
    for i in range(1, arc.polygon.degree + 1):
        x = including(x, dot(direction, arc.polygon.points[i]))
        y = including(y, perp_dot(direction, arc.polygon.points[i]))
    cdef double error = arc.polygon.error + FRAME_ERROR * taxicab(shift)
    shift = in_frame(direction, shift)
    along[0] = Interval(shift.x + x.low - error, shift.x + x.high + error)
    across[0] = Interval(shift.y + y.low - error, shift.y + y.high + error)


cdef inline bint apart_in_frame(const Arc *a, const Arc *b, Vector shift, double tol, double *strip) noexcept nogil:
    """`strip` is lowered to a bound on the difference of any two heights in a's frame."""
    cdef Interval along, across
    project_polygon(b, shift, a.direction, &along, &across)
    cdef Interval heights = Interval(across.low - a.across.high, across.high - a.across.low)
    strip[0] = min(strip[0], magnitude(heights))
    return max(clearance(heights), max(along.low - a.along.high, a.along.low - along.high)) > tol


cdef inline Corner nearest_corner(const Arc *a, const Arc *b, Vector shift) noexcept nogil:
    cdef Corner corner
    cdef Vector offset
    cdef double least = INFINITY
    cdef int i, j
    corner.end[0] = corner.end[1] = 0
    for i in range(2):
        for j in range(2):
            offset = moved(moved(shift, j, b.polygon.points[b.polygon.degree]), -i, a.polygon.points[a.polygon.degree])
            if dot(offset, offset) < least:
                least, corner.end[0], corner.end[1] = dot(offset, offset), i, j
    corner.offset = between(a.ends[corner.end[0]], b.ends[corner.end[1]])
    corner.distance = norm(corner.offset)
    return corner


cdef inline bint apart_at_corner(const Arc *a, const Arc *b, const Corner *corner, Vector shift,
                                 double tol) noexcept nogil:
    """Along the line through the two ends, which finds a distance that is barely over tol."""
    cdef Vector direction = stretched(corner.offset, 1 / corner.distance)
    cdef Interval of_a, of_b, across
    project_polygon(a, Vector(0, 0), direction, &of_a, &across)
    project_polygon(b, shift, direction, &of_b, &across)
    return of_b.low - of_a.high > tol


cdef inline Interval sines(const Arc *a, const Arc *b) noexcept nogil:
    """For arcs that advance. If this excludes 0, no tangents are parallel."""
    cdef Interval values = Interval(INFINITY, -INFINITY)
    cdef int k
    for k in range(4):
        values = including(values, perp_dot(a.cone[k >> 1], b.cone[k & 1]))
    return widened(values, FRAME_ERROR)


cdef inline bint within_right_angle(const Arc *a, const Arc *b, int orientation) noexcept nogil:
    """For arcs that advance: whether that holds for any two tangents, with b reversed if `orientation` is -1."""
    cdef int k
    for k in range(4):
        if not orientation * dot(a.cone[k >> 1], b.cone[k & 1]) > FRAME_ERROR:
            return False
    return True


cdef inline double steepest_slope(const Arc *a, const Arc *b) noexcept nogil:
    """Of b in a's frame, for narrow arcs whose cones meet."""
    cdef Vector first = in_frame(a.direction, b.cone[0]), second = in_frame(a.direction, b.cone[1])
    return max(fabs(first.y / first.x), fabs(second.y / second.x)) + FRAME_ERROR


cdef inline bint runs_through(const Corner *corner, int orientation) noexcept nogil:
    """Whether two nearly parallel arcs leave the corner in opposite directions."""
    return (corner.end[0] != corner.end[1]) == (orientation > 0)


cdef inline bint apart_in_sliver(const Arc *a, const Arc *b, const Corner *corner, double tol) noexcept nogil:
    """For narrow arcs that run through the corner: they lie side by side too briefly to close their gap."""
    cdef Vector offset = in_frame(a.direction, corner.offset)
    cdef double error = FRAME_ERROR * corner.distance + 2 * (a.error + b.error)
    cdef double shared = max((-offset.x if corner.end[0] else offset.x) + error + tol, 0.0)
    return fabs(offset.y) - error - max(magnitude(a.slopes), steepest_slope(a, b)) * shared > tol
