# A piece of a curve in doubles, measured from its first point, and the search for a foot on it.
from libc.math cimport fabs

from ..algebra.plane cimport Vector
from ..runtime.arena cimport Arena


# Control points, each within `error` of the truth, and their positive weights or NULL.
cdef struct Polygon:
    int degree
    Vector *points
    double *weights
    double size, error


# A point with its first two derivatives.
cdef struct Jet:
    Vector point, velocity, acceleration


# The range that holds a foot, and the lengths of the last two steps.
cdef struct Bracket:
    double low, high, last_step, earlier_step


cdef Jet polygon_jet(const Polygon *polygon, double u, double *scratch) noexcept nogil
cdef double *velocity_numerator(Arena *arena, const double *homogeneous, int n, bint rational) noexcept nogil


cdef inline bint is_cubic(const Polygon *polygon) noexcept nogil:
    """Polynomial cubics get their own copy of the hot loops, unrolled."""
    return polygon.degree == 3 and not polygon.weights


cdef inline int velocity_degree(int n, bint rational) noexcept nogil:
    return 2 * n - 2 if rational else n - 1


cdef inline double guarded_step(Bracket *bracket, double u, double slope, double change) noexcept nogil:
    """The next u towards a zero of `slope`: by Newton's method while that is quick and inside, or else halfway."""
    if slope > 0:
        bracket.high = u
    else:
        bracket.low = u
    cdef double following = min(max(0.0, u - slope / change), 1.0)
    if not (change > 0 and bracket.low <= following <= bracket.high and 2 * fabs(following - u) <=
            bracket.earlier_step):
        following = (bracket.low + bracket.high) / 2
    bracket.earlier_step, bracket.last_step = bracket.last_step, fabs(following - u)
    return following
