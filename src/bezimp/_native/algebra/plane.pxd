# Vectors of the plane, in doubles.
from libc.math cimport fabs, sqrt


cdef struct Vector:
    double x, y


cdef inline double dot(Vector a, Vector b) noexcept nogil:
    return a.x * b.x + a.y * b.y


cdef inline double perp_dot(Vector a, Vector b) noexcept nogil:
    """Positive if b points to the left of a."""
    return a.x * b.y - a.y * b.x


cdef inline double norm(Vector a) noexcept nogil:
    """For scaled coordinates, whose squares cannot overflow."""
    return sqrt(dot(a, a))


cdef inline Vector moved(Vector a, double factor, Vector b) noexcept nogil:
    return Vector(a.x + factor * b.x, a.y + factor * b.y)


cdef inline Vector stretched(Vector a, double factor) noexcept nogil:
    return Vector(factor * a.x, factor * a.y)


cdef inline Vector in_frame(Vector direction, Vector a) noexcept nogil:
    """The coordinates of a along a unit vector, and to the left of it."""
    return Vector(dot(direction, a), perp_dot(direction, a))


cdef inline double taxicab(Vector a) noexcept nogil:
    return fabs(a.x) + fabs(a.y)
