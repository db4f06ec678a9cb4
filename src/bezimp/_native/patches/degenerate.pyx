"""Exact tests for images that are curves, points or planes."""

from ..algebra.poly cimport Poly, derivative, value_at
from ..runtime.arena cimport Mark, checkpoint, integers, release
from ..runtime.gmp cimport mpz_cmp, mpz_mul, mpz_set, mpz_set_si, mpz_submul
from .surface cimport curve_in_u, part_size, surface_term


cdef bint has_normal(Arena *arena, const Poly *curves, long u) noexcept nogil:
    """`curves` has the four polynomials in u, their derivatives in u, and those in v."""
    cdef Z *values[12]
    cdef Z *tangents = integers(arena, 8)
    cdef int k, axis
    for k in range(12):
        values[k] = value_at(arena, curves[k], u)
    for k in range(2):
        for axis in range(3):
            mpz_mul(tangents + 3 * k + axis, values[4 + 4 * k + axis], values[3])
            mpz_submul(tangents + 3 * k + axis, values[axis], values[7 + 4 * k])
    for axis in range(3):
        mpz_mul(tangents + 6, tangents + axis, tangents + 3 + (axis + 1) % 3)
        mpz_mul(tangents + 7, tangents + 3 + axis, tangents + (axis + 1) % 3)
        if mpz_cmp(tangents + 6, tangents + 7):
            return True
    return False


cdef bint has_normal_along(Arena *arena, Surface surface, long v) noexcept nogil:
    """At some u. The normal's numerator has a degree under 4m, so that many values decide."""
    cdef Mark mark = arena.top
    cdef Poly curves[12]
    cdef int u, part
    cdef bint found = False
    for part in range(4):
        curves[part] = curve_in_u(arena, surface, part, v, False)
        curves[4 + part] = derivative(arena, curves[part])
        curves[8 + part] = curve_in_u(arena, surface, part, v, True)
    cdef Mark row_mark = arena.top
    for u in range(1, 4 * surface.m + 1):
        checkpoint(arena)
        found = has_normal(arena, curves, u)
        if found:
            break
        release(arena, row_mark)
    release(arena, mark)
    return found


cdef bint has_area(Arena *arena, Surface surface) noexcept nogil:
    """The normal's numerator also has a degree under 4n in v."""
    cdef long v
    for v in range(1, 4 * surface.n + 1):
        if has_normal_along(arena, surface, v):
            return True
    return False


cdef Z *plane_of(Arena *arena, Surface surface) noexcept nogil:
    """Four integers that combine X, Y, Z and W to zero, or NULL. This is elimination with a record of the steps."""
    cdef int size = part_size(surface), length = size + 4, part, lower, pivot, k
    cdef Z *rows = integers(arena, 4 * length + 1)
    cdef Z *factor = rows + 4 * length
    cdef Z *top
    cdef Z *row
    for part in range(4):
        for k in range(size):
            mpz_set(rows + part * length + k, surface_term(surface, part, 0, 0) + k)
        mpz_set_si(rows + part * length + size + part, 1)
    for part in range(4):
        top, pivot = rows + part * length, 0
        while not top[pivot].size:
            pivot += 1
        if pivot >= size:
            return top + size
        for lower in range(part + 1, 4):
            checkpoint(arena)
            row = rows + lower * length
            mpz_set(factor, row + pivot)
            for k in range(length if factor.size else 0):
                mpz_mul(row + k, row + k, top + pivot)
                mpz_submul(row + k, factor, top + k)
    return NULL
