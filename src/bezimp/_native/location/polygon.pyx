"""Values and derivatives of a piece of a curve in doubles."""

from ..algebra.binomials cimport binomial_row
from ..algebra.plane cimport moved, stretched
from ..runtime.arena cimport zeroed


cdef extern from "inline.h":
    pass


cdef inline void differentiate(double *c, int degree, double u, double *jet) noexcept nogil:
    """The value and two derivatives. Overwrites c."""
    cdef int level, i
    for level in range(degree, 2, -1):
        for i in range(level):
            c[i] += u * (c[i + 1] - c[i])
    cdef double first = c[1] - c[0], second = c[2] - c[1] - first if degree > 1 else 0
    jet[0] = c[0] + u * (2 * first + u * second) if degree > 1 else c[0] + u * first
    jet[1], jet[2] = degree * (first + u * second), degree * (degree - 1) * second


cdef inline Jet jet_of(const Polygon *polygon, int n, const double *weights, double *c, double u) noexcept nogil:
    cdef int count = n + 1, i
    cdef double x[3]
    cdef double y[3]
    cdef double w[3]
    for i in range(count):
        c[2 * count + i] = weights[i] if weights else 1
        c[i], c[count + i] = polygon.points[i].x * c[2 * count + i], polygon.points[i].y * c[2 * count + i]
    differentiate(c, n, u, x)
    differentiate(c + count, n, u, y)
    cdef Jet jet = Jet(Vector(x[0], y[0]), Vector(x[1], y[1]), Vector(x[2], y[2]))
    if weights:
        differentiate(c + 2 * count, n, u, w)
        jet.point = stretched(jet.point, 1 / w[0])
        jet.velocity = stretched(moved(jet.velocity, -w[1], jet.point), 1 / w[0])
        jet.acceleration = stretched(moved(moved(jet.acceleration, -2 * w[1], jet.velocity), -w[2], jet.point),
                                     1 / w[0])
    return jet


cdef Jet polygon_jet(const Polygon *polygon, double u, double *scratch) noexcept nogil:
    """`scratch` has room for three doubles for each control point."""
    cdef double unrolled[12]
    if is_cubic(polygon):
        return jet_of(polygon, 3, NULL, unrolled, u)
    return jet_of(polygon, polygon.degree, polygon.weights, scratch, u)


cdef double *velocity_numerator(Arena *arena, const double *homogeneous, int n, bint rational) noexcept nogil:
    """x'w - xw' and y'w - yw', up to a positive factor, times the binomials of their degree."""
    cdef int degree = velocity_degree(n, rational), axis, i, j
    cdef const double *w = homogeneous + 2 * (n + 1)
    cdef const double *binomials = binomial_row(arena, n if rational else degree)
    cdef double *result = <double *>zeroed(arena, 2 * (degree + 1) * sizeof(double))
    cdef const double *c
    cdef double *row
    for axis in range(2):
        c, row = homogeneous + axis * (n + 1), result + axis * (degree + 1)
        for i in range(n):
            if not rational:
                row[i] = binomials[i] * (c[i + 1] - c[i])
            for j in range(i + 1, n + 1 if rational else 0):
                row[i + j - 1] += (j - i) * binomials[i] * binomials[j] * (c[j] * w[i] - c[i] * w[j])
    return result
