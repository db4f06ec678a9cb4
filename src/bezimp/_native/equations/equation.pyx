"""Exact implicit equations: settles the degenerate cases, picks an engine, and scales or rounds the result."""

from libc.math cimport INFINITY

from ..algebra.basis cimport entry, grid_to_bernstein, new_grid, scale_variable
from ..algebra.fraction cimport Fraction, degree_of
from ..algebra.poly cimport Poly, content, equal, integer, linear, primitive
from ..algebra.rounding cimport round_ratio
from ..curves.parametrization cimport make_proper, parametrize, reduce_terms
from ..runtime.arena cimport CHECKPOINT_LIMBS, Mark, checkpoint, fail, integers, rationals, release, require_memory
from ..runtime.externs cimport IMPROPER, METHOD_AUTO, METHOD_BEZOUT, NOT_LOWEST_TERMS, Z
from ..runtime.gmp cimport (
    bit_length, is_one, mpq_canonicalize, mpq_set_d, mpz_cmpabs, mpz_divexact, mpz_fdiv_q_2exp, mpz_mul, mpz_neg,
    mpz_pow_ui, mpz_set, negate, sign,
)
from .closed_form cimport closed_form
from .integer_nodes cimport interpolated_resultant
from .modular cimport modular_resultant, resultant_bits
from .paper cimport bezout_resultant, paper_factor


cdef Parametrization proper_form(Arena *arena, Parametrization curve) noexcept nogil:
    reduce_terms(arena, &curve)
    if degree_of(curve.x) == 0:
        curve.y = Fraction(linear(arena, 0, 1), linear(arena, 1, 0))
    elif degree_of(curve.y) == 0:
        curve.x = Fraction(linear(arena, 0, 1), linear(arena, 1, 0))
    else:
        make_proper(arena, &curve, NULL)
    return curve


cdef Grid level_line(Arena *arena, Fraction level, bint vertical) noexcept nogil:
    cdef Grid result = new_grid(arena, 1 + vertical, 2 - vertical)
    if level.num.degree == 0:
        mpz_set(result.c, level.num.c)
    mpz_neg(result.c + 1, level.den.c)
    return result


cdef bint long_products_win(int m, int n, double bits) noexcept nogil:
    """At low degrees, a few long products in GMP beat the primes. The cut-offs, in bits of the result, are measured."""
    cdef int degree = max(m, n)
    if m == n:
        return bits > (400 if degree == 1 else 1e3 if degree == 2 else 4e3 if degree == 3 else
                       4e4 if degree == 4 else INFINITY)
    return bits > (5e3 if degree == 2 else 2e5 if degree == 3 else INFINITY)


cdef Poly without_content(Arena *arena, Poly p, Z *removed) noexcept nogil:
    """As `primitive`, but a mere sign stays: putting it back would cost a pass over the result."""
    content(arena, removed, p.c, p.degree + 1)
    return p if is_one(removed) else primitive(arena, p, removed)


cdef Grid resultant_of(Arena *arena, Parametrization curve, int method) noexcept nogil:
    """Res(x.num - x * x.den, y.num - y * y.den) in the power basis, for a proper curve in lowest terms."""
    cdef int m = degree_of(curve.x), n = degree_of(curve.y), i
    if m == 0 or n == 0:
        return level_line(arena, curve.y if m else curve.x, m == 0)
    # Contents only rescale x and y. Without them the numbers are smaller, and proportional denominators are equal.
    cdef Z *contents = integers(arena, 4)
    cdef bint shared = equal(curve.x.den, curve.y.den)
    curve.x.num = without_content(arena, curve.x.num, contents)
    curve.y.num = without_content(arena, curve.y.num, contents + 2)
    if shared:
        curve.x.den = curve.y.den = without_content(arena, curve.x.den, contents + 1)
        mpz_set(contents + 3, contents + 1)
    else:
        curve.x.den = primitive(arena, curve.x.den, contents + 1)
        curve.y.den = primitive(arena, curve.y.den, contents + 3)
    cdef double bits = resultant_bits(arena, curve)
    cdef double growth = (n * max(bit_length(contents), bit_length(contents + 1)) +
                          m * max(bit_length(contents + 2), bit_length(contents + 3)))
    require_memory(arena, (m + 1) * (n + 1) * (bits + growth) / 8)
    cdef Grid result
    cdef bint in_gmp = method == METHOD_AUTO and long_products_win(m, n, bits)
    if in_gmp and m == n:
        result = interpolated_resultant(arena, curve, bits)
    elif in_gmp or method == METHOD_BEZOUT:
        result = bezout_resultant(arena, curve, bits)
    else:
        result = modular_resultant(arena, curve, bits)
    if not (is_one(contents) and is_one(contents + 1)):
        for i in range(m + 1):
            scale_variable(arena, entry(result, 0, i), n, m + 1, contents + 1, contents)
    if not (is_one(contents + 2) and is_one(contents + 3)):
        for i in range(n + 1):
            scale_variable(arena, entry(result, i, 0), m, 1, contents + 3, contents + 2)
    return result


cdef Grid equation_of(Arena *arena, Parametrization curve, int method) noexcept nogil:
    """The irreducible equation of any curve in the power basis, up to scale."""
    cdef Grid result
    if method == METHOD_AUTO and closed_form(arena, curve, &result):
        return result
    return resultant_of(arena, proper_form(arena, curve), method)


cdef Grid normalized(Arena *arena, Grid power) noexcept nogil:
    """In place: coprime integers, the last one that is not zero positive."""
    cdef Py_ssize_t count = power.rows * power.columns, i
    cdef Z *divisor = integers(arena, 1)
    while not power.c[count - 1].size:
        count -= 1
    content(arena, divisor, power.c, count)
    cdef bint unit = is_one(divisor), negative = sign(power.c + count - 1) < 0
    cdef bint power_of_two = divisor.size == 1 and not divisor.limbs[0] & (divisor.limbs[0] - 1)
    for i in range(count):
        if not unit and power.c[i].size:
            if power.c[i].alloc > CHECKPOINT_LIMBS:
                checkpoint(arena)
            if power_of_two:
                mpz_fdiv_q_2exp(power.c + i, power.c + i, bit_length(divisor) - 1)
            else:
                mpz_divexact(power.c + i, power.c + i, divisor)
        if negative:
            negate(power.c + i)
    return power


cdef Grid paper_equation(Arena *arena, const CurveInput *given, int method, Q *scale) noexcept nogil:
    """The paper's equation is `scale` times the result."""
    cdef Z *multipliers = integers(arena, 2)
    cdef Parametrization curve = parametrize(arena, given, multipliers)
    if reduce_terms(arena, &curve):
        fail(arena, NOT_LOWEST_TERMS)
    cdef int m = degree_of(curve.x), n = degree_of(curve.y), i
    if max(m, n) > 1 and (min(m, n) == 0 or make_proper(arena, &curve, NULL) > 1):
        fail(arena, IMPROPER)
    paper_factor(arena, m, n, scale)
    for i in range(2):
        mpz_pow_ui(multipliers + i, multipliers + i, m if i else n)
        mpz_mul(&scale.den, &scale.den, multipliers + i)
    return resultant_of(arena, curve, method)


cdef int total_degree(Grid power) noexcept nogil:
    cdef int degree = 0, i, j
    for i in range(power.rows):
        for j in range(power.columns):
            if entry(power, i, j).size:
                degree = max(degree, i + j)
    return degree


cdef Q *exact_box(Arena *arena, const double *box) noexcept nogil:
    cdef Q *result = rationals(arena, 4)
    cdef int i
    for i in range(4):
        mpq_set_d(result + i, box[i])
    return result


cdef double round_on_box(Arena *arena, Grid power, const double *box, int rows, int columns, double *coefficients,
                         Q *scale=NULL) noexcept nogil:
    """Correctly rounded Bernstein coefficients, the first of largest magnitude 1. Returns their error bound.

    `scale` is multiplied by what the polynomial was divided by.
    """
    cdef Mark mark = arena.top
    cdef Z *divisor = integer(arena, 1)
    cdef Grid exact = grid_to_bernstein(arena, power, rows, columns, exact_box(arena, box), divisor)
    cdef Z *pivot = exact.c
    cdef int i
    for i in range(1, rows * columns):
        if mpz_cmpabs(exact.c + i, pivot) > 0:
            pivot = exact.c + i
    for i in range(rows * columns):
        coefficients[i] = round_ratio(arena, exact.c + i, pivot)
    if scale:
        mpz_mul(&scale.num, &scale.num, pivot)
        mpz_mul(&scale.den, &scale.den, divisor)
        mpq_canonicalize(scale)
    release(arena, mark)
    return 2.0 ** -54
