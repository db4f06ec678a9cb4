"""The Bézout determinant multiplied out, for curves up to degree 3 with one denominator.

A form is a polynomial in x and y, stored in the order 1, x, y, x**2, xy, y**2, x**3, ...
"""

from libc.stdlib cimport llabs
from libc.string cimport memset

from ..algebra.basis cimport entry, new_grid
from ..algebra.fraction cimport degree_of
from ..algebra.poly cimport Poly, equal, height
from ..runtime.arena cimport CHECKPOINT_LIMBS, checkpoint, integers, require_memory
from ..runtime.externs cimport multiply_add, word_bits
from ..runtime.gmp cimport mpz_add, mpz_addmul, mpz_set, mpz_submul, swap

cdef enum:
    # From coefficients of b bits, those of the determinant have under 6b + 12. So these fit in two words.
    TWO_WORD_INPUT_BITS = 19
    # A polynomial cubic's sums of products of so many of those have at most 8 terms, and so fit in one word.
    ONE_WORD_FACTORS = 3
    # From FIXED_INPUT_BITS, each line fits in two words, each minor in four and the determinant in six.
    LINE_WORDS = 2
    CONIC_WORDS = 4
    LINE = 3
    CONIC = 6
    # The determinant, six lines, three minors and one value.
    WORKSPACE = CUBIC + 6 * LINE + 3 * CONIC + 1
    # The determinant, four constants, and four lines and a conic with no lower terms.
    POLYNOMIAL_WORKSPACE = CUBIC + 4 + 4 * 2 + 3


# An integer in two's complement. At this size GMP's bookkeeping costs more than the arithmetic.
cdef struct FixedInteger:
    uint64_t words[WORDS]

cdef struct TwoWords:
    uint64_t low, high

ctypedef fused Fixed:
    TwoWords
    FixedInteger

ctypedef fused Integer:
    TwoWords
    FixedInteger
    Z


# Constant for the C compiler, which then unrolls the products.
cdef extern from *:
    """
    static const int X_POWER[] = {0, 1, 0, 2, 1, 0, 3, 2, 1, 0}, Y_POWER[] = {0, 0, 1, 0, 1, 2, 0, 1, 2, 3};
    /* The terms that Horner's rule changes in turn, when it shifts a variable. */
    static const int HORNER_IN_X[] = {3, 1, 0, 3, 1, 3, 4, 2, 4, 5}, HORNER_IN_Y[] = {5, 2, 0, 5, 2, 5, 4, 1, 4, 3};
    """
    const int X_POWER[]
    const int Y_POWER[]
    const int HORNER_IN_X[]
    const int HORNER_IN_Y[]


cdef inline bint is_zero(Integer *a) noexcept nogil:
    if Integer is TwoWords:
        return not (a.low | a.high)
    elif Integer is FixedInteger:
        return not (a.words[0] | a.words[1] | a.words[2] | a.words[3] | a.words[4] | a.words[5])
    else:
        return not a.size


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
    cdef uint64_t low, high, flip, carry
    cdef Integer *target
    cdef int j, k
    if is_zero(a):  # As most are for a polynomial curve.
        return
    if Integer is TwoWords:
        low = -a.low if minus else a.low
        high = -(low >> 63)
    elif Integer is FixedInteger:
        flip = a.words[WORDS - 1]
        low = (a.words[0] ^ flip) - flip
        high = (a.words[1] ^ flip) + (flip & (low == 0))
        flip ^= -<uint64_t>minus
    for j in range(terms):
        target = total + (j + X_POWER[j] + Y_POWER[j] + variable if variable else j)
        if Integer is TwoWords:
            carry = 0
            target.low = multiply_add(low, form[j].low, target.low, &carry)
            target.high += carry + low * form[j].high + high * form[j].low
        elif Integer is FixedInteger:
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
    cdef uint64_t low
    cdef int k
    for k in range(LINE):
        if Integer is TwoWords:
            low = total[k].low + line[k].low
            total[k] = TwoWords(low, -(low >> 63))
        elif Integer is FixedInteger:
            add_row(total + k, 0, WORDS, 1, line + k, 0)
        else:
            mpz_add(total + k, total + k, line + k)


cdef inline void set_bracket(Arena *arena, Integer *line, Integer *vectors, int i, int j) noexcept nogil:
    """The line through two of the coefficient vectors (w, x, y): their cross product."""
    cdef Integer *p = vectors + LINE * i
    cdef Integer *q = vectors + LINE * j
    cdef uint64_t low
    cdef int k
    for k in range(LINE):
        if Integer is TwoWords:
            low = p[(k + 1) % 3].low * q[(k + 2) % 3].low - p[(k + 2) % 3].low * q[(k + 1) % 3].low
            line[k] = TwoWords(low, -(low >> 63))
        else:
            add_multiples(arena, line + k, False, p + (k + 1) % 3, q + (k + 2) % 3, 1, 0, LINE_WORDS)
            add_multiples(arena, line + k, True, p + (k + 2) % 3, q + (k + 1) % 3, 1, 0, LINE_WORDS)


cdef void add_cubic(Arena *arena, Integer *total, Integer *vectors, Integer *l30) noexcept nogil:
    """The determinant of the symmetric matrix [[l10, l20, l30], [., l21 + l30, l31], [., ., l32]]."""
    cdef Integer *l10 = l30 + LINE
    cdef Integer *middle = l10 + LINE
    cdef Integer *l20 = middle + LINE
    cdef Integer *l31 = l20 + LINE
    cdef Integer *l32 = l31 + LINE
    cdef Integer *minors = l32 + LINE
    set_bracket(arena, l20, vectors, 2, 0)
    set_bracket(arena, l31, vectors, 3, 1)
    set_bracket(arena, l32, vectors, 3, 2)
    add_line(middle, l30)
    add_product(arena, minors, False, l32, middle, LINE)
    add_product(arena, minors, True, l31, l31, LINE)
    add_line(l31, l31)
    add_product(arena, minors + CONIC, False, l31, l30, LINE)
    add_product(arena, minors + CONIC, True, l32, l20, LINE)
    add_product(arena, minors + 2 * CONIC, True, l30, middle, LINE)
    add_product(arena, total, False, l10, minors, CONIC)
    add_product(arena, total, False, l20, minors + CONIC, CONIC)
    add_product(arena, total, False, l30, minors + 2 * CONIC, CONIC)


cdef bint is_curved(Arena *arena, Integer *vectors, int degree, Integer *chord, Integer *value) noexcept nogil:
    """Whether some coefficient vector is off the line through the first and the last. `value` starts as zero."""
    cdef int i, k
    for i in range(1, degree):
        for k in range(LINE):
            add_multiples(arena, value, False, vectors + LINE * i + k, chord + k, 1, 0, CONIC_WORDS)
        if not is_zero(value):
            return True
    return False


cdef bint expand(Arena *arena, Integer *vectors, int degree, Integer *total) noexcept nogil:
    """`total` is WORKSPACE zeros, and the determinant is left at its start. Only a Z needs the arena."""
    cdef Integer *chord = total + CUBIC
    set_bracket(arena, chord, vectors, degree, 0)
    if degree == 1:
        add_line(total, chord)
    elif not is_curved(arena, vectors, degree, chord, total + WORKSPACE - 1):
        return False
    else:
        set_bracket(arena, chord + LINE, vectors, 1, 0)
        set_bracket(arena, chord + 2 * LINE, vectors, 2, 1)
        if degree == 2:
            add_product(arena, total, False, chord + LINE, chord + 2 * LINE, LINE)
            add_product(arena, total, True, chord, chord, LINE)
        else:
            add_cubic(arena, total, vectors, chord)
    return True


cdef inline bint set_shape(Grid *shape, Integer *total) noexcept nogil:
    """Whether the form is not zero."""
    cdef int rows = 0, columns = 0, k
    for k in range(CUBIC):
        if not is_zero(total + k):
            rows, columns = max(rows, X_POWER[k] + 1), max(columns, Y_POWER[k] + 1)
    shape.rows, shape.columns = rows, columns
    return rows > 0


cdef inline void add_term(Fixed *total, bint minus, int64_t a, Fixed *b, int words) noexcept nogil:
    """Add or take away a * b. The sum's terms are products of so many coefficients, and it fits in so many words."""
    cdef uint64_t flip = -<uint64_t>(a < 0), carry = 0
    cdef int k
    if Fixed is TwoWords:
        a = -a if minus else a
        if words <= ONE_WORD_FACTORS:
            total.low += <uint64_t>a * b.low
            total.high = -(total.low >> 63)
        else:
            total.low = multiply_add(a, b.low, total.low, &carry)
            total.high += carry + <uint64_t>a * b.high - (b.low & -<uint64_t>(a < 0))
    else:
        add_row(total, 0, words, (a ^ flip) - flip, b, flip ^ -<uint64_t>minus)
        for k in range(words, WORDS):
            total.words[k] = -(total.words[words - 1] >> 63)


cdef inline void add_along(Fixed *total, bint minus, const int64_t *vector, Fixed *form, int terms,
                           int words) noexcept nogil:
    """Add or take away (b x - a y) times a homogeneous form, for the vector (0, a, b)."""
    cdef int j
    for j in range(terms):
        add_term(total + j, minus, vector[2], form + j, words)
        add_term(total + j + 1, not minus, vector[1], form + j, words)


cdef inline void shift(Fixed *form, int64_t origin, int variable, const int *steps) noexcept nogil:
    """Take `origin` from x or y in a cubic form."""
    cdef int step, j
    for step in range(CUBIC):
        j = steps[step]
        add_term(form + j, True, origin, form + j + X_POWER[j] + Y_POWER[j] + variable, WORDS)


cdef bint expand_polynomial_cubic(const int64_t *words, Fixed *vectors, Fixed *total) noexcept nogil:
    """As `expand` for w = 1, with far fewer products: the curve is moved to start at the origin, and back.

    There the lines l10, l20 and l30 have no constant and the others are constants, so the determinant is
    (l21 l32 - l31**2) l10 + (l32 l10 + 2 l31 l20 - l21 l30) l30 - l32 l20**2 - l30**3.
    A product of k coefficients fits in k words.
    """
    cdef const int64_t *first = words + LINE
    cdef const int64_t *second = first + LINE
    cdef const int64_t *third = second + LINE
    cdef Fixed *l21 = total + CUBIC
    cdef Fixed *l31 = l21 + 1
    cdef Fixed *l32 = l31 + 1
    cdef Fixed *constant = l32 + 1
    cdef Fixed *line = constant + 1
    cdef Fixed *l31_l10 = line + 2
    cdef Fixed *l32_l20 = l31_l10 + 2
    cdef Fixed *l30 = l32_l20 + 2
    cdef Fixed *square = l30 + 2
    cdef int k
    for k in range(2):
        add_term(l21, k, second[1 + k], vectors + LINE + 2 - k, 2)
        add_term(l31, k, third[1 + k], vectors + LINE + 2 - k, 2)
        add_term(l32, k, third[1 + k], vectors + 2 * LINE + 2 - k, 2)
    if is_zero(l31) and is_zero(l32):  # The curve is straight, or its degree is lower.
        return False
    add_along(line, False, first, l32, 1, 3)
    add_along(l31_l10, False, first, l31, 1, 3)
    for k in range(2):
        add_term(constant, False, second[1 + k], line + k, 4)
        add_term(constant, True, third[1 + k], l31_l10 + k, 4)
    add_along(total + 1, False, first, constant, 1, 5)
    for k in range(2):
        add_term(line + k, k, 2 * second[2 - k], l31, 3)
    add_along(line, True, third, l21, 1, 3)
    add_along(total + LINE, False, third, line, 2, 4)
    add_along(l32_l20, False, second, l32, 1, 3)
    add_along(total + LINE, True, second, l32_l20, 2, 4)
    add_along(l30, False, third, vectors, 1, 1)
    add_along(square, False, third, l30, 2, 2)
    add_along(total + CONIC, True, third, square, 3, 3)
    shift(total, words[1], 1, HORNER_IN_X)
    shift(total, words[2], 2, HORNER_IN_Y)
    return True


cdef inline void set_view(Z *target, uint64_t *limbs, Fixed *value) noexcept nogil:
    """With no branch on the sign, which cannot be predicted."""
    cdef uint64_t flip, carry
    cdef int size = 0, k
    if Fixed is TwoWords:
        flip = -(value.high >> 63)
        limbs[0], limbs[1] = (value.low ^ flip) - flip, (value.high ^ flip) + (flip & (value.low == 0))
        size = 1 + (limbs[1] != 0)
    else:
        flip = -(value.words[WORDS - 1] >> 63)
        carry = flip & 1
        for k in range(WORDS):
            limbs[k] = (value.words[k] ^ flip) + carry
            carry &= limbs[k] == 0
            size = k + 1 if limbs[k] else size
    target[0] = Z(WORDS, (size ^ <int>flip) - <int>flip, limbs)


cdef bint expand_words(const int64_t *words, int degree, ShortEquation *result, Fixed *example) noexcept nogil:
    cdef Fixed vectors[4 * LINE]
    cdef Fixed total[WORKSPACE]
    cdef bint found
    cdef int i, k
    for i in range(LINE * (degree + 1)):
        if Fixed is TwoWords:
            vectors[i] = TwoWords(words[i], -(words[i] < 0))
        else:
            for k in range(WORDS):
                vectors[i].words[k] = words[i] if k == 0 else -(words[i] < 0)
    if degree == 3 and words[0] == 1 and not (words[LINE] | words[2 * LINE] | words[3 * LINE]):
        memset(total, 0, POLYNOMIAL_WORKSPACE * sizeof(Fixed))
        found = expand_polynomial_cubic(words, &vectors[0], &total[0])
    else:
        memset(total, 0, sizeof(total))
        found = expand(<Arena *>NULL, &vectors[0], degree, &total[0])
    if not (found and set_shape(&result.power, &total[0])):
        return False
    result.power.c = &result.terms[0]
    for k in range(16):
        result.terms[k] = Z(0, 0, &result.limbs[0])
    for k in range(CUBIC):
        if not is_zero(&total[k]):
            set_view(entry(result.power, X_POWER[k], Y_POWER[k]), &result.limbs[WORDS * k], &total[k])
            result.total = X_POWER[k] + Y_POWER[k]
    return True


cdef bint closed_form_of_words(const int64_t *words, int degree, ShortEquation *result) noexcept nogil:
    """As `closed_form`, from the coefficients (w, x, y) of each t**i, or of each t**i (1-t)**j."""
    cdef uint64_t bits = 0
    cdef int i
    for i in range(LINE * (degree + 1)):
        bits |= llabs(words[i])
    if word_bits(bits) <= TWO_WORD_INPUT_BITS:
        return expand_words(words, degree, result, <TwoWords *>NULL)
    return expand_words(words, degree, result, <FixedInteger *>NULL)


cdef Grid owned_copy(Arena *arena, Grid views) noexcept nogil:
    cdef Grid result = new_grid(arena, views.rows, views.columns)
    cdef int k
    for k in range(views.rows * views.columns):
        if views.c[k].size:
            mpz_set(result.c + k, views.c + k)
    return result


cdef bint expand_long(Arena *arena, Z *vectors, int degree, Grid *result) noexcept nogil:
    cdef Z *total = integers(arena, WORKSPACE)
    cdef int k
    if not (expand(arena, vectors, degree, total) and set_shape(result, total)):
        return False
    result[0] = new_grid(arena, result.rows, result.columns)
    for k in range(CUBIC):
        if total[k].size:
            swap(entry(result[0], X_POWER[k], Y_POWER[k]), total + k)
    return True


cdef bint closed_form(Arena *arena, Parametrization curve, Grid *result) noexcept nogil:
    """Whether this gave the irreducible equation, up to scale.

    A determinant that is not zero rules out common factors, and a curved parametrization of prime degree is proper.
    """
    cdef int degree = max(degree_of(curve.x), degree_of(curve.y)), i, k
    if not (1 <= degree <= 3 and equal(curve.x.den, curve.y.den)):
        return False
    cdef Z views[4 * LINE]
    cdef const Z *zero = integers(arena, 1)
    cdef Poly p
    for k in range(LINE):
        p = curve.x.den if k == 0 else curve.x.num if k == 1 else curve.y.num
        for i in range(degree + 1):
            views[LINE * i + k] = p.c[i] if i <= p.degree else zero[0]
    cdef int64_t bits = max(height(curve.x.num), height(curve.y.num), height(curve.x.den))
    if bits > FIXED_INPUT_BITS:
        require_memory(arena, 64.0 * bits)
        return expand_long(arena, views, degree, result)
    cdef int64_t words[4 * LINE]
    cdef ShortEquation found
    for k in range(LINE * (degree + 1)):
        words[k] = <int64_t>views[k].limbs[0] * views[k].size if views[k].size else 0
    if not closed_form_of_words(words, degree, &found):
        return False
    result[0] = owned_copy(arena, found.power)
    return True
