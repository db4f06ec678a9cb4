from ..algebra.poly cimport Poly
from ..runtime.arena cimport Arena
from ..runtime.externs cimport Z

cdef enum:
    # A value of v at which few surfaces are special. No result rests on that.
    SAMPLE_V = 1009


# The surface (X / W, Y / W, Z / W), as four polynomials of degrees m in u and n in v. Their terms follow each other,
# and within each, that of u**i * v**j is at i * (n + 1) + j.
cdef struct Surface:
    int m, n
    Z *terms


cdef Surface new_surface(Arena *arena, int m, int n) noexcept nogil
cdef Surface transposed(Arena *arena, Surface surface) noexcept nogil
cdef Surface slanted(Arena *arena, Surface surface) noexcept nogil
cdef Surface trimmed_surface(Arena *arena, Surface surface) noexcept nogil
cdef Poly curve_in_u(Arena *arena, Surface surface, int part, long v, bint slope) noexcept nogil


cdef inline int part_size(Surface surface) noexcept nogil:
    return (surface.m + 1) * (surface.n + 1)


cdef inline Z *surface_term(Surface surface, int part, int i, int j) noexcept nogil:
    return surface.terms + part * part_size(surface) + i * (surface.n + 1) + j
