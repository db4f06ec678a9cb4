from libc.stdint cimport int64_t

from ..runtime.arena cimport Arena
from ..runtime.externs cimport Z
from .poly cimport Poly


# low / 2**bits if exact. Otherwise the one root of the squarefree p between that and (low + 1) / 2**bits, neither
# of which is a root.
cdef struct Root:
    Poly p
    Z *low
    int64_t bits
    bint exact


cdef struct Roots:
    int count
    Root *items


cdef Z *dyadic_value(Arena *arena, Poly p, int degree, const Z *numerator, int64_t bits) noexcept nogil
cdef Root dyadic_root(Arena *arena, const Z *numerator, int64_t bits) noexcept nogil
cdef Roots isolate(Arena *arena, Poly p) noexcept nogil
cdef void refine(Arena *arena, Root *root, int64_t bits) noexcept nogil
cdef double approximate(Arena *arena, Root *root) noexcept nogil
cdef bint vanishes_at(Arena *arena, Poly p, const Root *root) noexcept nogil
cdef int sign_at(Arena *arena, Poly p, Root *root) noexcept nogil
cdef int order_at(Arena *arena, Poly p, const Root *root) noexcept nogil
