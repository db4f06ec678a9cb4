"""Cancels the factor that a surface's four polynomials share, by Kronecker's substitution."""

from ..algebra.gcd cimport gcd
from ..algebra.poly cimport Poly, integer, quotient, taylor_shift, trimmed, zeros
from ..runtime.arena cimport checkpoint, fail
from ..runtime.externs cimport MAX_PATCH_POINTS, TOO_LARGE, Z
from ..runtime.gmp cimport mpz_set
from .surface cimport SAMPLE_V, curve_in_u, new_surface, part_size, surface_term, transposed, trimmed_surface


cdef int factor_degree_bound(Arena *arena, Surface surface) noexcept nogil:
    """On the common factor's degree in u, from one value of v. A base point there would make it loose."""
    cdef Poly common = zeros(arena, -1), curve
    cdef int highest = -1, part
    for part in range(4):
        curve = curve_in_u(arena, surface, part, SAMPLE_V, False)
        common, highest = gcd(arena, common, curve), max(highest, curve.degree)
    return surface.m - highest + common.degree


cdef int degree_in_v(Poly p, int columns) noexcept nogil:
    cdef int degree = 0, k
    for k in range(p.degree + 1):
        if p.c[k].size:
            degree = max(degree, k % columns)
    return degree


cdef bint cancel_along_curve(Arena *arena, Surface *surface) noexcept nogil:
    """Takes the gcd with u = v**(n + 1). That fails if the curve passes through a base point."""
    cdef int columns = surface.n + 1, part, k
    cdef Poly common = zeros(arena, -1), rest
    cdef Poly parts[4]
    for part in range(4):
        parts[part] = trimmed(Poly(part_size(surface[0]) - 1, surface_term(surface[0], part, 0, 0)))
        common = gcd(arena, common, parts[part])
    cdef Surface result = new_surface(arena, surface.m, surface.n)
    for part in range(4):
        rest = quotient(arena, parts[part], common)
        # Without a carry from v into u, the product also holds in two variables.
        if degree_in_v(rest, columns) + degree_in_v(common, columns) >= columns:
            return False
        for k in range(rest.degree + 1):
            mpz_set(surface_term(result, part, 0, 0) + k, rest.c + k)
    surface[0] = trimmed_surface(arena, result)
    return True


cdef Surface without_common_factor(Arena *arena, Surface surface) noexcept nogil:
    """It may shift u, in place. Fails as early as it can if the degrees that are left are past the limit."""
    cdef int in_u = factor_degree_bound(arena, surface), in_v = factor_degree_bound(arena, transposed(arena, surface))
    cdef Z *one = integer(arena, 1)
    cdef int part, j
    if 2 * (surface.m - in_u) * (surface.n - in_v) > MAX_PATCH_POINTS:
        fail(arena, TOO_LARGE)
    while (in_u or in_v) and not cancel_along_curve(arena, &surface):
        checkpoint(arena)
        for part in range(4):
            for j in range(surface.n + 1):
                taylor_shift(arena, surface_term(surface, part, 0, j), surface.m, surface.n + 1, one)
    if 2 * surface.m * surface.n > MAX_PATCH_POINTS:
        fail(arena, TOO_LARGE)
    return surface
