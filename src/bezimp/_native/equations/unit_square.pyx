"""Correctly rounded equations where only the Bernstein coefficients on a box are wanted.

Moving the curve's box to the unit square is far cheaper than moving its equation. What is left of the change of basis
is sums, and the leading bits of their terms nearly always settle the rounding: see docs/internals/bounds.md.
"""

from libc.math cimport ldexp
from libc.stdint cimport int64_t, uint64_t

from ..algebra.basis cimport entry, integer_binomials, new_grid
from ..algebra.fraction cimport Fraction
from ..algebra.poly cimport combination, content, integer, scaled
from ..runtime.arena cimport Mark, integers, rationals, release, zeroed
from ..runtime.externs cimport Q, Z
from ..runtime.gmp cimport (
    bit_length, finish_limbs, limb_count, mpq_set_d, mpq_sub, mpz_addmul, mpz_cmpabs, mpz_divexact, mpz_gcd,
    mpz_lcm, mpz_mul, mpz_mul_2exp, mpz_set_si, mpz_tdiv_qr, negate, sign,
)
from .equation cimport round_on_box

cdef enum:
    LIMBS = 4
    # Above this degree the growth and the cancellation in the sums use up the limbs.
    TRUNCATED_MAX_DEGREE = 30
    # A quotient has so many bits, or one more: its high limb holds a double's 53 and a few to round by.
    QUOTIENT_BITS = 64 + 57
    # A sum that exceeds its error by so many bits puts the quotient within 2**MARGIN_BITS of the true one.
    KNOWN_BITS = 88
    MARGIN_BITS = 40


# An integer in two's complement, the low limb first.
cdef struct Fixed:
    uint64_t limbs[LIMBS]


cdef Fraction to_unit_interval(Arena *arena, Fraction f, const double *ends) noexcept nogil:
    cdef Q *start = rationals(arena, 2)
    cdef Q *width = start + 1
    cdef Z *factors = integers(arena, 3)
    mpq_set_d(start, ends[0])
    mpq_set_d(width, ends[1])
    mpq_sub(width, width, start)
    mpz_mul(factors, &start.den, &width.den)
    mpz_mul(factors + 1, &start.num, &width.den)
    mpz_mul(factors + 2, &start.den, &width.num)
    f = Fraction(combination(arena, factors, f.num, factors + 1, f.den), scaled(arena, f.den, factors + 2))
    # A common content would lengthen every coefficient of the equation.
    content(arena, factors, f.num.c, f.num.degree + 1)
    content(arena, factors + 1, f.den.c, f.den.degree + 1)
    mpz_gcd(factors, factors, factors + 1)
    cdef int i
    for i in range(f.num.degree + 1):
        mpz_divexact(f.num.c + i, f.num.c + i, factors)
    for i in range(f.den.degree + 1):
        mpz_divexact(f.den.c + i, f.den.c + i, factors)
    return f


cdef Parametrization to_unit_square(Arena *arena, Parametrization curve, const double *box) noexcept nogil:
    curve.x, curve.y = to_unit_interval(arena, curve.x, box), to_unit_interval(arena, curve.y, box + 2)
    return curve


cdef inline void add_fixed(Fixed *total, const Fixed *term) noexcept nogil:
    cdef uint64_t carry = 0, part, limb
    cdef int i
    for i in range(LIMBS):
        part = term.limbs[i] + carry
        limb = total.limbs[i] + part
        total.limbs[i], carry = limb, (part < carry) | (limb < part)


cdef inline void negate_fixed(Fixed *value) noexcept nogil:
    cdef uint64_t carry = 1
    cdef int i
    for i in range(LIMBS):
        value.limbs[i] = ~value.limbs[i] + carry
        carry &= value.limbs[i] == 0


cdef inline uint64_t limb_at(const Z *value, int64_t index) noexcept nogil:
    return value.limbs[index] if 0 <= index < limb_count(value) else 0


cdef void truncate(Fixed *result, const Z *value, int64_t dropped) noexcept nogil:
    """value / 2**dropped, rounded towards zero. `dropped` may be negative."""
    cdef int bits = dropped & 63, i
    cdef int64_t first = (dropped - bits) // 64
    for i in range(LIMBS):
        result.limbs[i] = limb_at(value, first + i) >> bits | limb_at(value, first + i + 1) << 1 << (63 - bits)
    if value.size < 0:
        negate_fixed(result)


cdef Z as_integer(Fixed *value) noexcept nogil:
    """A view to read, which takes over the limbs."""
    cdef bint negative = value.limbs[LIMBS - 1] >> 63
    cdef Z result
    result.alloc, result.limbs = LIMBS, value.limbs
    if negative:
        negate_fixed(value)
    finish_limbs(&result, LIMBS)
    if negative:
        negate(&result)
    return result


cdef Z *inverse_binomials(Arena *arena, int degree) noexcept nogil:
    """Times the binomials' least common multiple."""
    cdef Z *row = integer_binomials(arena, degree)
    cdef Z *common = integer(arena, 1)
    cdef int i
    for i in range(degree // 2 + 1):
        mpz_lcm(common, common, row + i)
    for i in range(degree + 1):
        mpz_divexact(row + i, common, row + i)
    return row


cdef Grid terms_of(Arena *arena, Grid power, int rows, int columns) noexcept nogil:
    """Bernstein coefficient (k, l) is the sum of these times C(k, i) C(l, j), up to a common factor."""
    cdef Grid terms = new_grid(arena, power.rows, power.columns)
    cdef Z *in_x = inverse_binomials(arena, rows - 1)
    cdef Z *in_y = in_x if rows == columns else inverse_binomials(arena, columns - 1)
    cdef Z *factor = integers(arena, 1)
    cdef int i, j
    for i in range(power.rows):
        for j in range(power.columns):
            if entry(power, i, j).size:
                mpz_mul(factor, in_x + i, in_y + j)
                mpz_mul(entry(terms, i, j), entry(power, i, j), factor)
    return terms


cdef void binomial_sums(Fixed *c, int degree, int stride) noexcept nogil:
    cdef int i, j
    for i in range(degree):
        for j in range(degree, i, -1):
            add_fixed(c + j * stride, c + (j - 1) * stride)


cdef Fixed *truncated_sums(Arena *arena, Grid terms, int rows, int columns) noexcept nogil:
    """The Bernstein coefficients in a common unit, each within 2**(rows + columns - 2) of it."""
    cdef Fixed *sums = <Fixed *>zeroed(arena, rows * columns * sizeof(Fixed))
    cdef int64_t longest = 0
    cdef int room = 64 * LIMBS - 1 - (rows + columns - 2), i, j
    for i in range(terms.rows * terms.columns):
        longest = max(longest, bit_length(terms.c + i))
    for i in range(terms.rows):
        for j in range(terms.columns):
            truncate(sums + i * columns + j, entry(terms, i, j), longest - room)
        binomial_sums(sums + i * columns, columns - 1, 1)
    for j in range(columns):
        binomial_sums(sums + j, rows - 1, columns)
    return sums


cdef bint sum_is_zero(Arena *arena, Grid terms, int row, int column) noexcept nogil:
    cdef Mark mark = arena.top
    cdef Z *in_x = integer_binomials(arena, row)
    cdef Z *in_y = integer_binomials(arena, column)
    cdef Z *total = integers(arena, 2)
    cdef Z *inner = total + 1
    cdef int i, j
    for i in range(min(row + 1, terms.rows)):
        mpz_set_si(inner, 0)
        for j in range(min(column + 1, terms.columns)):
            mpz_addmul(inner, entry(terms, i, j), in_y + j)
        mpz_addmul(total, inner, in_x + i)
    cdef bint zero = total.size == 0
    release(arena, mark)
    return zero


cdef bint round_quotient(const Z *value, const Z *pivot, Z *scratch, double *result) noexcept nogil:
    """For numbers with KNOWN_BITS each. Fails where their errors could reach the high limb of the quotient."""
    cdef int shift = QUOTIENT_BITS + <int>(bit_length(pivot) - bit_length(value))
    mpz_mul_2exp(scratch, value, shift)
    mpz_tdiv_qr(scratch + 1, scratch + 2, scratch, pivot)
    cdef uint64_t low = scratch[1].limbs[0], high = scratch[1].limbs[1]
    # The last bit stands for all that follow.
    result[0] = sign(scratch + 1) * ldexp(<double><int64_t>(high | 1), 64 - shift)
    return low >> MARGIN_BITS != 0 and ~low >> MARGIN_BITS != 0


cdef bint round_truncated(Arena *arena, Grid power, int rows, int columns, double *coefficients) noexcept nogil:
    """Returns whether every coefficient is settled. A tie for the largest never is, since its quotient is near 1."""
    cdef Grid terms = terms_of(arena, power, rows, columns)
    cdef Fixed *sums = truncated_sums(arena, terms, rows, columns)
    cdef Z *values = <Z *>zeroed(arena, rows * columns * sizeof(Z))
    cdef Z *scratch = integers(arena, 3)
    cdef Z *pivot = values
    cdef int error_bits = rows + columns - 2, i
    for i in range(rows * columns):
        values[i] = as_integer(sums + i)
        if mpz_cmpabs(values + i, pivot) > 0:
            pivot = values + i
    for i in range(rows * columns):
        if bit_length(values + i) <= error_bits + KNOWN_BITS:
            coefficients[i] = 0
            if not sum_is_zero(arena, terms, i // columns, i % columns):
                return False
        elif values + i == pivot:
            coefficients[i] = 1
        elif not round_quotient(values + i, pivot, scratch, coefficients + i):
            return False
    return True


cdef double round_on_unit_square(Arena *arena, Grid power, int rows, int columns, double *coefficients) noexcept nogil:
    """The same results as `round_on_box`."""
    cdef double[4] square = [0, 1, 0, 1]
    if max(rows, columns) - 1 <= TRUNCATED_MAX_DEGREE and round_truncated(arena, power, rows, columns, coefficients):
        return 2.0 ** -54
    return round_on_box(arena, power, square, rows, columns, coefficients)
