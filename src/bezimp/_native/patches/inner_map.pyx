"""Takes a fraction of one parameter as that parameter, where a surface depends on it only through the fraction.

The kernels handle every improper parametrization, but at the cost of its full bidegree. This removes the usual kind.
"""

from ..algebra.fraction cimport Fraction, degree_of
from ..algebra.poly cimport Poly, add_multiple, integer, trimmed, value_at, zeros
from ..curves.parametrization cimport Parametrization, cancel_factors, decompose, fibre, has_simple_point
from ..runtime.arena cimport checkpoint
from ..runtime.gmp cimport swap
from .surface cimport new_surface, transposed

cdef enum:
    # Values of v whose fibres are tried. Special points have larger ones, and are few.
    FIBRES_TO_TRY = 4
    # The factors of a mixture are a Lehmer sequence with this multiplier and modulus.
    MIXING_MULTIPLIER = 75
    MIXING_MODULUS = 65537


cdef inline Poly row_in_v(Surface surface, int row) noexcept nogil:
    """One of the 4 (m + 1) polynomials in v."""
    return trimmed(Poly(surface.n, surface.terms + row * (surface.n + 1)))


cdef Poly mixture_of_rows(Arena *arena, Surface surface, long *factor) noexcept nogil:
    cdef Poly total = zeros(arena, surface.n)
    cdef int row
    for row in range(4 * (surface.m + 1)):
        factor[0] = factor[0] * MIXING_MULTIPLIER % MIXING_MODULUS
        add_multiple(total, integer(arena, factor[0]), row_in_v(surface, row))
    return trimmed(total)


cdef bint replace_inner(Arena *arena, Surface *surface, Fraction inner, long zero, Poly full) noexcept nogil:
    """If every row is a form in the two parts of `inner`. `full` is any such form of degree n."""
    cdef Surface result = new_surface(arena, surface.m, surface.n // inner.num.degree)
    cdef Fraction outer
    cdef int row, j
    for row in range(4 * (surface.m + 1)):
        checkpoint(arena)
        outer = Fraction(row_in_v(surface[0], row), full)
        if not decompose(arena, &outer, inner, zero):
            return False
        for j in range(outer.num.degree + 1):
            swap(result.terms + row * (result.n + 1) + j, outer.num.c + j)
    surface[0] = result
    return True


cdef Surface without_inner_map_in_v(Arena *arena, Surface surface) noexcept nogil:
    """A plane curve that mixes the rows has the same inner fraction, which is the ratio of two of its fibres."""
    cdef long factor = 1, t
    cdef Poly full = mixture_of_rows(arena, surface, &factor)
    cdef Parametrization curve = Parametrization(Fraction(mixture_of_rows(arena, surface, &factor), full),
                                                 Fraction(mixture_of_rows(arena, surface, &factor), full))
    cdef Fraction inner
    cdef int index, other_index
    if surface.n < 2 or full.degree < surface.n or has_simple_point(arena, curve):
        return surface
    cancel_factors(arena, &curve)
    for t in range(FIBRES_TO_TRY if degree_of(curve.x) or degree_of(curve.y) else 0):
        inner = Fraction(fibre(arena, curve, curve, t, &index), fibre(arena, curve, curve, t + 1, &other_index))
        if index == 1 or other_index == 1:
            break
        if (index > 1 and index == other_index and value_at(arena, inner.den, t).size and
                replace_inner(arena, &surface, inner, t, full)):
            break
    return surface


cdef Surface without_inner_maps(Arena *arena, Surface surface) noexcept nogil:
    """The result may have its parameters exchanged."""
    return without_inner_map_in_v(arena, transposed(arena, without_inner_map_in_v(arena, surface)))
