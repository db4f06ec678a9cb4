from ..algebra.plane cimport Vector
from ..runtime.arena cimport Arena
from .spans cimport Span

cdef enum:
    # The highest total degree of a fit. Past it the monomials are too nearly dependent for doubles to gain anything.
    MOST_FIT_DEGREE = 12
    # The binomials of the equation's values along a span must fit a double.
    MOST_COMPOSED_DEGREE = 1000


# Coordinates about the middle of a box, in units of half its longer side.
cdef struct BoxFrame:
    Vector corner, half_sides
    double unit


# A polynomial in a frame: terms[i * (degree + 1) + j] goes with x**i * y**j, for i + j <= degree.
cdef struct LocalEquation:
    int degree
    double *terms
    # In the same layout, but for all i and j: bounds on how each term of the stored equation differs.
    double *errors


cdef BoxFrame box_frame(const double *box) noexcept nogil
cdef Span framed_span(Arena *arena, const Span *span, BoxFrame frame) noexcept nogil
cdef void store_terms(Arena *arena, int degree, const double *terms, BoxFrame frame,
                      double *coefficients) noexcept nogil
cdef LocalEquation local_equation(Arena *arena, const double *coefficients, int rows, int columns, int degree,
                                  BoxFrame frame, int curve_degree) noexcept nogil
cdef double *values_along(Arena *arena, const LocalEquation *equation, const Span *span) noexcept nogil
cdef void expand_about(const LocalEquation *equation, Vector centre, Vector along, double *taylor) noexcept nogil


cdef inline double value_and_gradient(const double *terms, int degree, int total, Vector point,
                                      Vector *gradient) noexcept nogil:
    """Of the terms up to a total degree."""
    cdef double value = 0, row, slope
    cdef int i, j
    gradient[0] = Vector(0, 0)
    for i in range(degree, -1, -1):
        row = slope = 0
        for j in range(min(degree, total - i), -1, -1):
            slope, row = slope * point.y + row, row * point.y + terms[i * (degree + 1) + j]
        gradient[0] = Vector(gradient.x * point.x + value, gradient.y * point.x + slope)
        value = value * point.x + row
    return value


cdef inline double value_at(const double *terms, int degree, int total, Vector point) noexcept nogil:
    cdef Vector unused
    return value_and_gradient(terms, degree, total, point, &unused)
