from ..runtime.arena cimport Arena
from ..runtime.externs cimport Z


# The line a x + b y + c = 0. The coefficients of t**k in a, b and c are at 3k, 3k + 1 and 3k + 2.
cdef struct MovingLine:
    int degree
    Z *terms


cdef void find_mu_basis(Arena *arena, const Z *curve, int degree, MovingLine *result) noexcept nogil
