from ..algebra.basis cimport Grid
from ..algebra.fraction cimport Fraction
from ..algebra.poly cimport Poly
from ..curves.curve_input cimport CurveInput
from ..curves.parametrization cimport Parametrization
from ..runtime.arena cimport Arena


# (x / w, y / w) with no factor common to all three.
cdef struct Homogeneous:
    Poly x, y, w


cdef struct AlgebraicCurve:
    Parametrization map
    Homogeneous form
    # Set by `find_equation`: the irreducible equation, and how often the map traces it.
    Grid equation
    int index


cdef Homogeneous over_one_denominator(Arena *arena, Parametrization curve) noexcept nogil
cdef AlgebraicCurve algebraic_curve(Arena *arena, const CurveInput *given) noexcept nogil
cdef void find_equation(Arena *arena, AlgebraicCurve *curve) noexcept nogil
cdef Poly substitute(Arena *arena, Grid equation, Homogeneous form) noexcept nogil
cdef Poly singular_parameters(Arena *arena, Grid equation, Homogeneous form) noexcept nogil
cdef Poly compose(Arena *arena, Poly p, Fraction f) noexcept nogil
cdef Poly slope_numerator(Arena *arena, Fraction f) noexcept nogil
cdef Homogeneous velocity(Arena *arena, Homogeneous form) noexcept nogil
