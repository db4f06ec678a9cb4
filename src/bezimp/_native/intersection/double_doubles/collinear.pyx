"""Two curves that lie along one line within tol. They count as pieces of one algebraic curve."""

from libc.math cimport fabs, hypot

from ...curves.control_points cimport check_points, has_one_signed_weights
from ...curves.curve_input cimport input_of
from ...equations.degree_reduction cimport farthest_point, lies_along_line
from ...runtime.arena cimport doubles
from ...runtime.externs cimport OK


cdef bint project_onto_axis(const CurvePair *pair, CurveInput *projections) noexcept nogil:
    """If both curves lie along one line, give their projections on an axis, which overlap exactly."""
    cdef const CurveInput *a = pair.sources[0].given
    cdef const CurveInput *b = pair.sources[1].given
    cdef const double *start = a.points
    cdef const double *end = start + 2 * farthest_point(a)
    cdef const double *other = b.points + 2 * farthest_point(b)
    if hypot(other[0] - b.points[0], other[1] - b.points[1]) > hypot(end[0] - start[0], end[1] - start[1]):
        start, end = b.points, other
    cdef int axis = fabs(end[1] - start[1]) > fabs(end[0] - start[0]), side, i
    cdef const CurveInput *given
    cdef double *points
    for side in range(2):
        given = pair.sources[side].given
        points = doubles(pair.arena, 2 * given.degree + 2)
        for i in range(given.degree + 1):
            points[2 * i], points[2 * i + 1] = given.points[2 * i + axis], 0
        projections[side] = input_of(given.degree, points, given.weights)
        if not (has_one_signed_weights(given) and check_points(projections + side) == OK and
                lies_along_line(pair.arena, given, start, end, pair.tol / pair.sources[0].curve.scale)):
            return False
    return True
