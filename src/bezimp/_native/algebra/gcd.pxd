from ..runtime.arena cimport Arena
from .fraction cimport Fraction
from .poly cimport Poly


cdef int gcd_degree_bound(Arena *arena, Poly p, Poly q) noexcept nogil
cdef bint is_only_parameter(Arena *arena, Fraction x, Fraction y, unsigned int t) noexcept nogil
cdef Poly gcd(Arena *arena, Poly p, Poly q) noexcept nogil
cdef Poly squarefree(Arena *arena, Poly p) noexcept nogil
cdef Poly coprime_part(Arena *arena, Poly p, Poly other) noexcept nogil
