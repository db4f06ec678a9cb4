"""The Bézout determinant multiplied out, for curves up to degree 3 with one denominator.

A form is a polynomial in x and y, stored in the order 1, x, y, x**2, xy, y**2, x**3, ...
"""

from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy

from ..algebra.basis cimport entry, new_grid
from ..algebra.fraction cimport degree_of
from ..algebra.poly cimport Poly, equal, height
from ..runtime.arena cimport CHECKPOINT_LIMBS, checkpoint, integers, require_memory, zeroed
from ..runtime.externs cimport Q, Z, multiply_add
from ..runtime.gmp cimport (
    bit_length, finish_limbs, is_one, mpz_add, mpz_addmul, mpz_mul_si, mpz_submul, negate, reserve_limbs, swap,
)

cdef enum:
    # From coefficients this short, each line fits in two words, each minor in four and the determinant in six.
    FIXED_INPUT_BITS = 61
    LINE_WORDS = 2
    CONIC_WORDS = 4
    WORDS = 6
    # A binomial up to degree 3 has this many bits.
    BINOMIAL_BITS = 2
    LINE = 3
    CONIC = 6
    CUBIC = 10


# An integer in two's complement. At this size GMP's bookkeeping costs more than the arithmetic.
cdef struct FixedInteger:
    uint64_t words[WORDS]

ctypedef fused Integer:
    FixedInteger
    Z


# Constant for the C compiler, which then unrolls the products.
cdef extern from *:
    """
    static const int X_POWER[] = {0, 1, 0, 2, 1, 0, 3, 2, 1, 0}, Y_POWER[] = {0, 0, 1, 0, 1, 2, 0, 1, 2, 3};
    """
    const int X_POWER[]
    const int Y_POWER[]


cdef inline Integer *new_zeros(Arena *arena, int count, Integer *example) noexcept nogil:
    if Integer is FixedInteger:
        return <FixedInteger *>zeroed(arena, count * sizeof(FixedInteger))
    else:
        return integers(arena, count)


cdef inline FixedInteger negated(FixedInteger a) noexcept nogil:
    cdef uint64_t carry = 1
    cdef int k
    for k in range(WORDS):
        a.words[k] = ~a.words[k] + carry
        carry &= a.words[k] == 0
    return a


cdef inline void add_row(FixedInteger *total, int start, int end, uint64_t word, const FixedInteger *b,
                         uint64_t flip) noexcept nogil:
    """Adds word * b from word `start` on. With all bits of `flip` set it subtracts, since -b = ~b + 1."""
    cdef uint64_t carry = word & flip
    cdef int k
    for k in range(start, end):
        total.words[k] = multiply_add(word, b.words[k - start] ^ flip, total.words[k], &carry)


cdef inline void add_multiples(Arena *arena, Integer *total, bint minus, Integer *a, Integer *form, int terms,
                               int variable, int words) noexcept nogil:
    """Add or take away a * form, times 1, x or y. If the sums are fixed integers, they fit in so many words."""
    cdef uint64_t low, high, flip
    cdef Integer *target
    cdef int j, k
    if Integer is FixedInteger:
        flip = a.words[WORDS - 1]
        low = (a.words[0] ^ flip) - flip
        high = (a.words[1] ^ flip) + (flip & (low == 0))
        flip ^= -<uint64_t>minus
    for j in range(terms):
        target = total + (j + X_POWER[j] + Y_POWER[j] + variable if variable else j)
        if Integer is FixedInteger:
            add_row(target, 0, words, low, form + j, flip)
            if terms > 1:  # A single term's factor is a coefficient of the curve.
                add_row(target, 1, words, high, form + j, flip)
            for k in range(words, WORDS):
                target.words[k] = -(target.words[words - 1] >> 63)
        else:
            if a.alloc > CHECKPOINT_LIMBS:
                checkpoint(arena)
            (mpz_submul if minus else mpz_addmul)(target, a, form + j)


cdef inline void add_product(Arena *arena, Integer *total, bint minus, Integer *line, Integer *form,
                             int terms) noexcept nogil:
    cdef int variable
    for variable in range(LINE):
        add_multiples(arena, total, minus, line + variable, form, terms, variable,
                      CONIC_WORDS if terms == LINE else WORDS)


cdef inline void add_line(Integer *total, Integer *line) noexcept nogil:
    cdef int k
    for k in range(LINE):
        if Integer is FixedInteger:
            add_row(total + k, 0, WORDS, 1, line + k, 0)
        else:
            mpz_add(total + k, total + k, line + k)


cdef inline bint is_zero(Integer *a) noexcept nogil:
    if Integer is FixedInteger:
        return not (a.words[0] | a.words[1] | a.words[2] | a.words[3] | a.words[4] | a.words[5])
    else:
        return not a.size


cdef inline void load(Integer *target, const Z *value, int factor) noexcept nogil:
    cdef int64_t small
    cdef int k
    if Integer is FixedInteger:
        small = <int64_t>value.limbs[0] * factor * value.size if value.size else 0
        for k in range(WORDS):
            target.words[k] = small if k == 0 else -(small < 0)
    else:
        mpz_mul_si(target, value, factor)


cdef inline void move_out(Z *target, Integer *value) noexcept nogil:
    cdef bint negative
    if Integer is FixedInteger:
        negative = value.words[WORDS - 1] >> 63
        if negative:
            value[0] = negated(value[0])
        memcpy(reserve_limbs(target, WORDS), value.words, sizeof(FixedInteger))
        finish_limbs(target, WORDS)
        if negative:
            negate(target)
    else:
        swap(target, value)


cdef Integer *bracket(Arena *arena, Integer *vectors, int i, int j) noexcept nogil:
    """The line through two of the coefficient vectors (w, x, y): their cross product."""
    cdef Integer *line = new_zeros(arena, LINE, vectors)
    cdef Integer *p = vectors + LINE * i
    cdef Integer *q = vectors + LINE * j
    cdef int k
    for k in range(LINE):
        add_multiples(arena, line + k, False, p + (k + 1) % 3, q + (k + 2) % 3, 1, 0, LINE_WORDS)
        add_multiples(arena, line + k, True, p + (k + 2) % 3, q + (k + 1) % 3, 1, 0, LINE_WORDS)
    return line


cdef void add_cubic(Arena *arena, Integer *total, Integer *vectors, Integer *l30) noexcept nogil:
    """The determinant of the symmetric matrix [[l10, l20, l30], [., l21 + l30, l31], [., ., l32]]."""
    cdef Integer *l20 = bracket(arena, vectors, 2, 0)
    cdef Integer *middle = bracket(arena, vectors, 2, 1)
    cdef Integer *l31 = bracket(arena, vectors, 3, 1)
    cdef Integer *l32 = bracket(arena, vectors, 3, 2)
    cdef Integer *minors = new_zeros(arena, 3 * CONIC, vectors)
    add_line(middle, l30)
    add_product(arena, minors, False, middle, l32, LINE)
    add_product(arena, minors, True, l31, l31, LINE)
    add_line(l31, l31)
    add_product(arena, minors + CONIC, False, l30, l31, LINE)
    add_product(arena, minors + CONIC, True, l20, l32, LINE)
    add_product(arena, minors + 2 * CONIC, True, l30, middle, LINE)
    add_product(arena, total, False, bracket(arena, vectors, 1, 0), minors, CONIC)
    add_product(arena, total, False, l20, minors + CONIC, CONIC)
    add_product(arena, total, False, l30, minors + 2 * CONIC, CONIC)


cdef bint is_curved(Arena *arena, Integer *vectors, int degree, Integer *chord) noexcept nogil:
    """Whether some coefficient vector is off the line through the first and the last."""
    cdef Integer *value = new_zeros(arena, 1, vectors)
    cdef int i, k
    for i in range(1, degree):
        for k in range(LINE):
            add_multiples(arena, value, False, vectors + LINE * i + k, chord + k, 1, 0, CONIC_WORDS)
        if not is_zero(value):
            return True
    return False


cdef bint expand(Arena *arena, Integer *vectors, int degree, Grid *result) noexcept nogil:
    cdef Integer *total = new_zeros(arena, CUBIC, vectors)
    cdef int rows = 0, columns = 0, k
    cdef Integer *chord = bracket(arena, vectors, degree, 0)
    if degree == 1:
        add_line(total, chord)
    elif not is_curved(arena, vectors, degree, chord):
        return False
    elif degree == 2:
        add_product(arena, total, False, bracket(arena, vectors, 1, 0), bracket(arena, vectors, 2, 1), LINE)
        add_product(arena, total, True, chord, chord, LINE)
    else:
        add_cubic(arena, total, vectors, chord)
    for k in range(CUBIC):
        if not is_zero(total + k):
            rows, columns = max(rows, X_POWER[k] + 1), max(columns, Y_POWER[k] + 1)
    result[0] = new_grid(arena, rows, columns)
    for k in range(CUBIC):
        if not is_zero(total + k):
            move_out(entry(result[0], X_POWER[k], Y_POWER[k]), total + k)
    return rows > 0


cdef bint expand_polynomials(Arena *arena, const Parametrization *curve, int degree, Grid *result,
                             Integer *example) noexcept nogil:
    cdef Integer *vectors = new_zeros(arena, LINE * (degree + 1), example)
    cdef Poly p
    cdef int i, k
    for k in range(LINE):
        p = curve.x.den if k == 0 else curve.x.num if k == 1 else curve.y.num
        for i in range(p.degree + 1):
            load(vectors + LINE * i + k, p.c + i, 1)
    return expand(arena, vectors, degree, result)


cdef bint closed_form_as_given(Arena *arena, const CurveInput *given, Grid *result) noexcept nogil:
    """As `closed_form`, straight from lists of short integers. The basis t**i (1-t)**j serves as well as the powers."""
    cdef int degree = max(given.lengths[0], given.lengths[1], given.lengths[2]) - 1, which, length, i, k
    if not (given.lists[0] and given.lists[1] == given.lists[3] and 1 <= degree <= 3):
        return False
    cdef FixedInteger *vectors = new_zeros(arena, LINE * (degree + 1), <FixedInteger *>NULL)
    cdef const Q *value
    for k in range(LINE):
        which = 1 if k == 0 else 0 if k == 1 else 2
        length = given.lengths[which]
        if not (given.power or length == 1 or length == degree + 1):
            return False
        for i in range(length if given.power else degree + 1):
            value = given.lists[which] + min(i, length - 1)
            if not is_one(&value.den) or bit_length(&value.num) > FIXED_INPUT_BITS - BINOMIAL_BITS:
                return False
            load(vectors + LINE * i + k, &value.num, 1 if given.power or i == 0 or i == degree else degree)
    return expand(arena, vectors, degree, result)


cdef bint closed_form(Arena *arena, Parametrization curve, Grid *result) noexcept nogil:
    """Whether this gave the irreducible equation, up to scale.

    A determinant that is not zero rules out common factors, and a curved parametrization of prime degree is proper.
    """
    cdef int degree = max(degree_of(curve.x), degree_of(curve.y))
    if not (1 <= degree <= 3 and equal(curve.x.den, curve.y.den)):
        return False
    cdef int64_t bits = max(height(curve.x.num), height(curve.y.num), height(curve.x.den))
    if bits <= FIXED_INPUT_BITS:
        return expand_polynomials(arena, &curve, degree, result, <FixedInteger *>NULL)
    require_memory(arena, 64.0 * bits)
    return expand_polynomials(arena, &curve, degree, result, <Z *>NULL)
