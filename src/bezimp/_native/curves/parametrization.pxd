from ..algebra.fraction cimport Fraction
from ..algebra.poly cimport Poly
from ..runtime.arena cimport Arena
from ..runtime.externs cimport Q, Z
from .curve_input cimport CurveInput


cdef struct Parametrization:
    Fraction x, y


cdef Parametrization parametrize(Arena *arena, const CurveInput *given, Z *multipliers=*) noexcept nogil
cdef bint cancel_factors(Arena *arena, Parametrization *curve) noexcept nogil
cdef bint reduce_terms(Arena *arena, Parametrization *curve) noexcept nogil
cdef Poly point_preimage(Arena *arena, Parametrization curve, const Q *point) noexcept nogil
cdef Poly fibre(Arena *arena, Parametrization curve, Parametrization other, long t, int *degree) noexcept nogil
cdef bint decompose(Arena *arena, Fraction *f, Fraction inner, long zero) noexcept nogil
cdef bint has_simple_point(Arena *arena, Parametrization curve) noexcept nogil
cdef int make_proper(Arena *arena, Parametrization *curve, Fraction *parameter) noexcept nogil
