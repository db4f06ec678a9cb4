from .arena cimport Arena
from .externs cimport Q, Z
from .poly cimport Poly


# A curve as its owner gave it.
cdef struct Source:
    # Control points (x, y pairs) and weights in doubles. Weights may be NULL, and so may the points of an inexact copy.
    int degree
    const double *points
    const double *weights
    # Whether those doubles are the curve exactly. If not, the lists are.
    bint literal
    # Whether the owner gave exact numbers, which have no rounding to forgive.
    bint exact
    # x numerator, x denominator, y numerator, y denominator, in the power basis or in the Bernstein basis.
    const Q *lists[4]
    int lengths[4]
    bint power


cdef struct Fraction:
    Poly num, den


cdef struct Parametrization:
    Fraction x, y


cdef Source source_of(int degree, const double *points, const double *weights) noexcept nogil
cdef Parametrization parametrize(Arena *arena, const Source *source, Z *multipliers=*) noexcept nogil
cdef bint reduce_terms(Arena *arena, Parametrization *curve) noexcept nogil
cdef Poly passes(Arena *arena, Parametrization curve, const Q *point) noexcept nogil
cdef Poly fibre(Arena *arena, Parametrization curve, Parametrization other, long t, int *degree) noexcept nogil
cdef int make_proper(Arena *arena, Parametrization *curve) noexcept nogil


cdef inline int degree_of(Fraction f) noexcept nogil:
    return max(f.num.degree, f.den.degree)
