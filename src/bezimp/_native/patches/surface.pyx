"""A surface as four integer polynomials, and the changes of parameters that keep its equation."""

from ..algebra.poly cimport derivative, trimmed, value_at, zeros
from ..runtime.arena cimport Mark, integers, release
from ..runtime.gmp cimport mpz_addmul, mpz_bin_uiui, mpz_set, swap


cdef Surface new_surface(Arena *arena, int m, int n) noexcept nogil:
    return Surface(m, n, integers(arena, 4 * (m + 1) * (n + 1)))


cdef Surface transposed(Arena *arena, Surface surface) noexcept nogil:
    cdef Surface result = new_surface(arena, surface.n, surface.m)
    cdef int part, i, j
    for part in range(4):
        for i in range(surface.m + 1):
            for j in range(surface.n + 1):
                mpz_set(surface_term(result, part, j, i), surface_term(surface, part, i, j))
    return result


cdef Surface trimmed_surface(Arena *arena, Surface surface) noexcept nogil:
    """At its true degrees."""
    cdef int m = 0, n = 0, part, i, j
    for part in range(4):
        for i in range(surface.m + 1):
            for j in range(surface.n + 1):
                if surface_term(surface, part, i, j).size:
                    m, n = max(m, i), max(n, j)
    if m == surface.m and n == surface.n:
        return surface
    cdef Surface result = new_surface(arena, m, n)
    for part in range(4):
        for i in range(m + 1):
            for j in range(n + 1):
                mpz_set(surface_term(result, part, i, j), surface_term(surface, part, i, j))
    return result


cdef Surface slanted(Arena *arena, Surface surface) noexcept nogil:
    """With u + v in place of u."""
    cdef Surface result = new_surface(arena, surface.m, surface.m + surface.n)
    cdef Z *binomial = integers(arena, 1)
    cdef int part, i, j, k
    for i in range(surface.m + 1):
        for k in range(i + 1):
            mpz_bin_uiui(binomial, i, k)
            for part in range(4):
                for j in range(surface.n + 1):
                    mpz_addmul(surface_term(result, part, i - k, j + k), binomial, surface_term(surface, part, i, j))
    return trimmed_surface(arena, result)


cdef Poly curve_in_u(Arena *arena, Surface surface, int part, long v, bint slope) noexcept nogil:
    """One of the four polynomials, or its derivative in v, at an integer v."""
    cdef Poly result = zeros(arena, surface.m), row
    cdef Mark mark = arena.top
    cdef int i
    for i in range(surface.m + 1):
        row = Poly(surface.n, surface_term(surface, part, i, 0))
        swap(result.c + i, value_at(arena, derivative(arena, row) if slope else row, v))
        release(arena, mark)
    return trimmed(result)
