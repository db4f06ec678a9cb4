from ..runtime.arena cimport Arena
from ..runtime.externs cimport Q, Z


cdef Z *scaled_coefficients(Arena *arena, int degree, const Q *p, Z *multiplier) noexcept nogil
cdef Z *integer_bezout(Arena *arena, int degree, const Z *p, const Z *q) noexcept nogil
cdef Z *scratch_bezout(Arena *arena, int degree, const Z *p, const Z *q) noexcept nogil
cdef void rational_bezout(Arena *arena, int degree, const Q *p, const Q *q, Q *matrix) noexcept nogil
cdef void bezout_determinant(Arena *arena, int degree, const Q *p, const Q *q, Q *result) noexcept nogil
