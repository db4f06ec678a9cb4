"""A curve as two fractions of integer polynomials, brought to lowest terms and traced once."""

from ..algebra.basis cimport clear_denominators, include_denominators, to_power
from ..algebra.fraction cimport degree_of
from ..algebra.gcd cimport gcd, gcd_degree_bound, is_only_parameter
from ..algebra.poly cimport combination, divides, integer, linear, product, quotient, trimmed, value_at, zeros
from ..runtime.arena cimport Mark, allocate, fail, rationals, release
from ..runtime.externs cimport SINGLE_POINT, ZERO_DENOMINATOR
from ..runtime.gmp cimport mpq_mul, mpq_set_d, mpz_mul, mpz_set


cdef CurveInput with_lists(Arena *arena, const CurveInput *given) noexcept nogil:
    cdef CurveInput result = given[0]
    cdef int count = given.degree + 1, weight_count = count if given.weights else 1, axis, i
    cdef Q *weights = rationals(arena, weight_count)
    cdef Q *values
    for i in range(weight_count):
        mpq_set_d(weights + i, given.weights[i] if given.weights else 1)
    for axis in range(2):
        values = rationals(arena, count)
        for i in range(count):
            mpq_set_d(values + i, given.points[2 * i + axis])
            if given.weights:
                mpq_mul(values + i, values + i, weights + i)
        result.lists[2 * axis], result.lengths[2 * axis] = values, count
        result.lists[2 * axis + 1], result.lengths[2 * axis + 1] = weights, weight_count
    return result


cdef Poly polynomial(Arena *arena, const CurveInput *given, int which, Z *multiplier) noexcept nogil:
    cdef int count = given.lengths[which]
    cdef Poly result = Poly(count - 1, clear_denominators(arena, given.lists[which], count, multiplier))
    if not given.power:
        to_power(arena, result.c, result.degree, 1)
    return trimmed(result)


cdef Parametrization parametrize(Arena *arena, const CurveInput *given, Z *multipliers=NULL) noexcept nogil:
    """`multipliers` gets the two integers that cleared the denominators of x's lists and of y's.

    Where the lists share their denominator, so does the result: its two denominators are one polynomial.
    """
    cdef CurveInput listed = given[0] if given.lists[0] else with_lists(arena, given)
    cdef bint shared = listed.lists[1] == listed.lists[3]
    cdef Z *for_x = integer(arena, 1)
    cdef Z *for_y = for_x if shared else integer(arena, 1)
    cdef Parametrization curve
    cdef int k
    for k in range(4):
        include_denominators(arena, for_x if k < 2 else for_y, listed.lists[k], listed.lengths[k])
    curve.x = Fraction(polynomial(arena, &listed, 0, for_x), polynomial(arena, &listed, 1, for_x))
    curve.y.num = polynomial(arena, &listed, 2, for_y)
    curve.y.den = curve.x.den if shared else polynomial(arena, &listed, 3, for_y)
    if curve.x.den.degree < 0 or curve.y.den.degree < 0:
        fail(arena, ZERO_DENOMINATOR)
    if multipliers:
        mpz_set(multipliers, for_x)
        mpz_set(multipliers + 1, for_y)
    return curve


cdef bint cancel(Arena *arena, Fraction *f) noexcept nogil:
    if gcd_degree_bound(arena, f.num, f.den) == 0:
        return False
    cdef Poly common = gcd(arena, f.num, f.den)
    f[0] = Fraction(quotient(arena, f.num, common), quotient(arena, f.den, common))
    return common.degree > 0


cdef bint cancel_factors(Arena *arena, Parametrization *curve) noexcept nogil:
    """Cancel common factors, and say whether there were any."""
    cdef bint in_x = cancel(arena, &curve.x), in_y = cancel(arena, &curve.y)
    return in_x or in_y


cdef bint reduce_terms(Arena *arena, Parametrization *curve) noexcept nogil:
    """As `cancel_factors`, but fails if the curve is a point."""
    cdef bint cancelled = cancel_factors(arena, curve)
    if degree_of(curve.x) == 0 and degree_of(curve.y) == 0:
        fail(arena, SINGLE_POINT)
    return cancelled


cdef Poly level_set(Arena *arena, Fraction f, Fraction other, long t) noexcept nogil:
    """Vanishes where f takes the value other(t)."""
    return combination(arena, value_at(arena, other.den, t), f.num, value_at(arena, other.num, t), f.den)


cdef Poly point_preimage(Arena *arena, Parametrization curve, const Q *point) noexcept nogil:
    """Vanishes where a curve in lowest terms passes the point."""
    return gcd(arena, combination(arena, &point[0].den, curve.x.num, &point[0].num, curve.x.den),
               combination(arena, &point[1].den, curve.y.num, &point[1].num, curve.y.den))


cdef bint misses_infinity(Parametrization curve, Poly in_x, Poly in_y) noexcept nogil:
    return in_x.degree == degree_of(curve.x) or in_y.degree == degree_of(curve.y)


cdef Poly fibre(Arena *arena, Parametrization curve, Parametrization other, long t, int *degree) noexcept nogil:
    """Vanishes at the parameters where `curve` passes other(t). `degree` gets their count, or -1 if one is infinite."""
    cdef Poly in_x = level_set(arena, curve.x, other.x, t), in_y = level_set(arena, curve.y, other.y, t)
    cdef Poly result = gcd(arena, in_x, in_y)
    degree[0] = result.degree if misses_infinity(curve, in_x, in_y) else -1
    return result


cdef bint decompose(Arena *arena, Fraction *f, Fraction inner, long zero) noexcept nogil:
    """Replace f by the g with f = g(inner), if there is one. `inner` vanishes at `zero`."""
    cdef int degree = degree_of(f[0]) // inner.num.degree, i, j
    if degree_of(f[0]) % inner.num.degree:
        return False
    cdef Poly *powers = <Poly *>allocate(arena, (degree + 1) * sizeof(Poly))
    powers[0] = linear(arena, 1, 0)
    for i in range(degree):
        powers[i + 1] = product(arena, powers[i], inner.den)
    cdef Fraction outer = Fraction(zeros(arena, degree), zeros(arena, degree)), rest = f[0]
    cdef Z *lead
    # Each round reads one coefficient at `zero`, takes its term away and divides by the inner numerator.
    for i in range(degree + 1):
        lead = value_at(arena, powers[degree - i], zero)
        for j in range(i):
            mpz_mul(outer.num.c + j, outer.num.c + j, lead)
            mpz_mul(outer.den.c + j, outer.den.c + j, lead)
        mpz_set(outer.num.c + i, value_at(arena, rest.num, zero))
        mpz_set(outer.den.c + i, value_at(arena, rest.den, zero))
        if not (divides(arena, inner.num, combination(arena, lead, rest.num, outer.num.c + i, powers[degree - i]),
                        &rest.num) and
                divides(arena, inner.num, combination(arena, lead, rest.den, outer.den.c + i, powers[degree - i]),
                        &rest.den)):
            return False
    f[0] = Fraction(trimmed(outer.num), trimmed(outer.den))
    return rest.num.degree < 0 and rest.den.degree < 0


cdef bint has_simple_point(Arena *arena, Parametrization curve) noexcept nogil:
    """A quick proof for the usual case: some point is passed just once."""
    cdef int a = degree_of(curve.x), b = degree_of(curve.y)
    while b:
        a, b = b, a % b
    return a == 1 or is_only_parameter(arena, curve.x, curve.y, 3)


cdef int make_proper(Arena *arena, Parametrization *curve, Fraction *parameter) noexcept nogil:
    """Reparametrize a curve in lowest terms so that it is traced once. Returns how often it was traced.

    By Lüroth's theorem the curve is a proper one of an inner fraction: the ratio of two generic fibres.
    `parameter` receives it, unless that is NULL or the curve was proper.
    """
    if has_simple_point(arena, curve[0]):
        return 1
    cdef Mark mark = arena.top
    cdef Parametrization proper
    cdef Fraction inner
    cdef int index, other_index
    cdef long t = 0
    while True:
        inner.num = fibre(arena, curve[0], curve[0], t, &index)
        if index == 1:
            return 1
        inner.den = fibre(arena, curve[0], curve[0], t + 1, &other_index)
        proper = curve[0]
        if (index > 1 and index == other_index and value_at(arena, inner.den, t).size and
                decompose(arena, &proper.x, inner, t) and decompose(arena, &proper.y, inner, t)):
            curve[0] = proper
            if parameter:
                parameter[0] = inner
            return index
        release(arena, mark)
        t += 1
