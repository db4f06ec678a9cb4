"""A curve over one denominator, in lowest terms and traced once, with a record of what that changed."""

from ..algebra.poly cimport Poly, linear, primitive
from ..curves.parametrization cimport Parametrization, make_proper, parametrize, reduce_terms
from ..runtime.arena cimport integers
from ..runtime.gmp cimport mpz_set
from .algebraic_curve cimport Homogeneous, over_one_denominator


cdef void set_terms(Arena *arena, ProperForm *form, Parametrization curve) noexcept nogil:
    cdef Homogeneous joined = over_one_denominator(arena, curve)
    cdef Poly parts[3]
    parts[0], parts[1], parts[2] = joined.x, joined.y, joined.w
    form.degree = max(parts[0].degree, parts[1].degree, parts[2].degree)
    cdef Poly terms = Poly(3 * form.degree + 2, integers(arena, 3 * form.degree + 3))
    cdef int i, k
    for i in range(3):
        for k in range(parts[i].degree + 1):
            mpz_set(terms.c + 3 * k + i, parts[i].c + k)
    form.terms = primitive(arena, terms).c


cdef ProperForm reduced_terms(Arena *arena, const CurveInput *given) noexcept nogil:
    """Fails if the curve is a point."""
    cdef ProperForm form
    cdef Parametrization written = parametrize(arena, given)
    cdef Parametrization reduced = written
    form.cancelled = (reduce_terms(arena, &reduced) and
                      over_one_denominator(arena, reduced).w.degree < over_one_denominator(arena, written).w.degree)
    form.inner = Fraction(linear(arena, 0, 1), linear(arena, 1, 0))
    form.index = make_proper(arena, &reduced, &form.inner)
    set_terms(arena, &form, reduced)
    return form
