"""A curve with its implicit equation, and one curve put into another's equation."""

from ..algebra.basis cimport entry, new_grid
from ..algebra.fraction cimport degree_of
from ..algebra.gcd cimport gcd
from ..algebra.poly cimport (
    add_multiple, derivative, difference, equal, integer, linear, padded, primitive, product, quotient, trimmed, zeros,
)
from ..curves.parametrization cimport parametrize, reduce_terms
from ..runtime.arena cimport Mark, allocate, release
from ..runtime.externs cimport METHOD_AUTO, Z
from ..runtime.gmp cimport mpz_mul_si
from .equation cimport equation_of, normalized, total_degree


cdef Homogeneous over_one_denominator(Arena *arena, Parametrization curve) noexcept nogil:
    cdef Fraction x = curve.x, y = curve.y
    cdef Poly common = primitive(arena, x.den) if equal(x.den, y.den) else gcd(arena, x.den, y.den)
    cdef Poly only_x = quotient(arena, x.den, common), only_y = quotient(arena, y.den, common)
    return Homogeneous(product(arena, x.num, only_y), product(arena, y.num, only_x), product(arena, x.den, only_y))


cdef AlgebraicCurve algebraic_curve(Arena *arena, const CurveInput *given) noexcept nogil:
    cdef AlgebraicCurve curve
    curve.map, curve.index = parametrize(arena, given), 0
    reduce_terms(arena, &curve.map)
    curve.form = over_one_denominator(arena, curve.map)
    return curve


cdef void find_equation(Arena *arena, AlgebraicCurve *curve) noexcept nogil:
    if curve.index:
        return
    curve.equation = normalized(arena, equation_of(arena, curve.map, METHOD_AUTO))
    cdef int proper_degrees = curve.equation.rows + curve.equation.columns - 2
    curve.index = (degree_of(curve.map.x) + degree_of(curve.map.y)) // proper_degrees


cdef Poly *powers_of(Arena *arena, Poly p, int highest) noexcept nogil:
    cdef Poly *powers = <Poly *>allocate(arena, (highest + 1) * sizeof(Poly))
    cdef int i
    powers[0] = linear(arena, 1, 0)
    for i in range(highest):
        powers[i + 1] = product(arena, powers[i], p)
    return powers


cdef Poly plus_multiple(Arena *arena, Poly p, const Z *factor, Poly q) noexcept nogil:
    """May overwrite p."""
    if p.degree < q.degree:
        p = padded(arena, p, q.degree)
    add_multiple(p, factor, q)
    return trimmed(p)


cdef Poly binary_form(Arena *arena, Poly c, int degree, Poly top, const Poly *bottom_powers) noexcept nogil:
    """The sum of c[j] * top**j * bottom**(degree - j)."""
    cdef Poly result = zeros(arena, degree * max(top.degree, bottom_powers[min(degree, 1)].degree))
    cdef Mark mark = arena.top
    cdef Poly total = zeros(arena, -1)
    cdef int j
    for j in range(c.degree, -1, -1):
        total = plus_multiple(arena, product(arena, total, top), c.c + j, bottom_powers[degree - j])
    add_multiple(result, integer(arena, 1), total)
    release(arena, mark)
    return trimmed(result)


cdef Poly compose(Arena *arena, Poly p, Fraction f) noexcept nogil:
    """The numerator of p(f)."""
    return binary_form(arena, p, p.degree, f.num, powers_of(arena, f.den, p.degree))


cdef Poly substitute(Arena *arena, Grid equation, Homogeneous form) noexcept nogil:
    """The numerator of equation(x / w, y / w)."""
    cdef int degree = total_degree(equation), i
    cdef Poly *powers = powers_of(arena, form.w, degree)
    cdef Poly total = zeros(arena, -1), row
    for i in range(min(equation.rows - 1, degree), -1, -1):
        row = binary_form(arena, trimmed(Poly(equation.columns - 1, entry(equation, i, 0))), degree - i, form.y, powers)
        total = plus_multiple(arena, product(arena, total, form.x), integer(arena, 1), row)
    return total


cdef Poly singular_parameters(Arena *arena, Grid equation, Homogeneous form) noexcept nogil:
    """Vanishes where the equation's gradient does along the curve, and perhaps at poles."""
    cdef Grid by_x = new_grid(arena, equation.rows, equation.columns)
    cdef Grid by_y = new_grid(arena, equation.rows, equation.columns)
    cdef int i, j
    for i in range(equation.rows):
        for j in range(equation.columns):
            if i:
                mpz_mul_si(entry(by_x, i - 1, j), entry(equation, i, j), i)
            if j:
                mpz_mul_si(entry(by_y, i, j - 1), entry(equation, i, j), j)
    return gcd(arena, substitute(arena, by_x, form), substitute(arena, by_y, form))


cdef Poly slope_numerator(Arena *arena, Fraction f) noexcept nogil:
    return difference(arena, product(arena, derivative(arena, f.num), f.den),
                      product(arena, f.num, derivative(arena, f.den)))


cdef Homogeneous velocity(Arena *arena, Homogeneous form) noexcept nogil:
    """The derivative, which may have a common factor at a pole."""
    return Homogeneous(slope_numerator(arena, Fraction(form.x, form.w)),
                       slope_numerator(arena, Fraction(form.y, form.w)), product(arena, form.w, form.w))
