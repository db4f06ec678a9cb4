"""Proves that an equation has a zero near a point, from two values of opposite signs. That needs no slope."""

from libc.math cimport M_SQRT1_2, fabs

from ..algebra.plane cimport dot, moved, stretched, taxicab
from ..runtime.externs cimport ROUNDOFF
from .local_equation cimport value_and_gradient, value_at

cdef enum:
    DIRECTIONS = 8

# The first probe goes so much farther than Newton's step.
cdef double OVERSHOOT = 1.2


cdef inline Vector probe_direction(int k) noexcept nogil:
    """The two across come first, then the diagonals, then the two along."""
    cdef double sign = -1 if k % 2 else 1
    if k < 2:
        return Vector(0, sign)
    if k < 6:
        return Vector(M_SQRT1_2 if k < 4 else -M_SQRT1_2, sign * M_SQRT1_2)
    return Vector(sign, 0)


cdef bint find_sign_change(const LocalEquation *equation, Vector centre, Vector along, double radius,
                           Vector *reach) noexcept nogil:
    """Probes as far as the radius. If that succeeds, a zero is within `reach` of the centre, along and across."""
    cdef int degree = equation.degree, k
    cdef Vector across = Vector(-along.y, along.x), gradient, offset
    cdef Vector farthest = Vector(fabs(centre.x) + 1.01 * radius, fabs(centre.y) + 1.01 * radius)
    # Horner's rule rounds no more than the values along a span do, so twice the errors cover it.
    cdef double error = 2 * value_at(equation.errors, degree, 2 * degree, farthest)
    cdef double first = value_and_gradient(equation.terms, degree, degree, centre, &gradient), value
    cdef double step = -OVERSHOOT * (first + (2 * error if first > 0 else -2 * error)) / dot(gradient, across)
    reach[0] = Vector(0, 0)
    for k in range(-1 if fabs(step) < radius else 0, DIRECTIONS):
        offset = Vector(0, step) if k < 0 else stretched(probe_direction(k), radius)
        value = value_at(equation.terms, degree, degree, moved(moved(centre, offset.x, along), offset.y, across))
        if not fabs(value) > error:
            continue
        if not fabs(first) > error:  # The centre is too near a zero to have a sign, so this probe stands in for it.
            first, reach[0] = value, Vector(fabs(offset.x), fabs(offset.y))
        elif (value > 0) != (first > 0):
            error = 16 * ROUNDOFF * taxicab(farthest)
            reach[0] = Vector(max(reach.x, fabs(offset.x)) + error, max(reach.y, fabs(offset.y)) + error)
            return True
    return False
