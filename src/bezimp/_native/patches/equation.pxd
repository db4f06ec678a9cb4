from ..runtime.arena cimport Arena
from ..runtime.externs cimport Q, Z


cdef struct SurfaceRequest:
    # The terms of X, Y, Z and W, laid out as in a Surface.
    int m, n
    const Q *terms
    # The result: coprime integers, one for each power of x, y and z up to these degrees.
    int degrees[3]
    Z *power


cdef void find_surface_equation(Arena *arena, void *context) noexcept nogil
