"""A curve over one denominator, in lowest terms and traced once, with a record of what that changed."""

from ..algebra.gcd cimport gcd
from ..algebra.poly cimport Poly, equal, linear, primitive, product, quotient
from ..curves.parametrization cimport Parametrization, make_proper, parametrize, reduce_terms
from ..runtime.arena cimport integers
from ..runtime.gmp cimport mpz_set


cdef Poly common_factor(Arena *arena, Poly p, Poly q) noexcept nogil:
    return p if equal(p, q) else gcd(arena, p, q)


cdef int denominator_degree(Arena *arena, Parametrization curve) noexcept nogil:
    """The degree of the least common denominator."""
    return curve.x.den.degree + curve.y.den.degree - common_factor(arena, curve.x.den, curve.y.den).degree


cdef void set_terms(Arena *arena, ProperForm *form, Parametrization curve) noexcept nogil:
    cdef Poly common = common_factor(arena, curve.x.den, curve.y.den)
    cdef Poly only_x = quotient(arena, curve.x.den, common), only_y = quotient(arena, curve.y.den, common)
    cdef Poly parts[3]
    parts[0], parts[1] = product(arena, curve.x.num, only_y), product(arena, curve.y.num, only_x)
    parts[2] = product(arena, curve.x.den, only_y)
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
                      denominator_degree(arena, reduced) < denominator_degree(arena, written))
    form.inner = Fraction(linear(arena, 0, 1), linear(arena, 1, 0))
    form.index = make_proper(arena, &reduced, &form.inner)
    set_terms(arena, &form, reduced)
    return form
