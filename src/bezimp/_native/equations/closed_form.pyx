"""The Bézout determinant multiplied out, for curves up to degree 3 with one denominator.

A form is a polynomial in x and y, stored in the order 1, x, y, x**2, xy, y**2, x**3, ...
"""

from libc.string cimport memset

from ..algebra.basis cimport entry, new_grid
from ..algebra.fraction cimport degree_of
from ..algebra.poly cimport Poly, equal, height
from ..runtime.arena cimport CHECKPOINT_LIMBS, checkpoint, integers, require_memory
from ..runtime.externs cimport multiply_add, word_bits
from ..runtime.gmp cimport finish_limbs, mpz_add, mpz_addmul, mpz_set, mpz_submul, negate, swap

cdef enum:
    # From coefficients of b bits, those of the determinant have under 6b + 12. So these fit in two words.
    TWO_WORD_INPUT_BITS = 19
    # From FIXED_INPUT_BITS, each line fits in two words, each minor in four and the determinant in six.
    LINE_WORDS = 2
    CONIC_WORDS = 4
    LINE = 3
    CONIC = 6
    # The determinant, six lines, three minors and one value.
    WORKSPACE = CUBIC + 6 * LINE + 3 * CONIC + 1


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
    """
    const int X_POWER[]
    const int Y_POWER[]


cdef inline bint is_zero(Integer *a) noexcept nogil:
    if Integer is TwoWords:
        return not (a.low | a.high)
    elif Integer is FixedInteger:
        return not (a.words[0] | a.words[1] | a.words[2] | a.words[3] | a.words[4] | a.words[5])
    else:
        return not a.size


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


cdef bint expand(Arena *arena, Integer *vectors, int degree, Integer *total, Grid *shape) noexcept nogil:
    """`total` is WORKSPACE zeros, and the determinant is left at its start. Only a Z needs the arena."""
    cdef Integer *chord = total + CUBIC
    cdef int k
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
    shape.rows = shape.columns = 0
    for k in range(CUBIC):
        if not is_zero(total + k):
            shape.rows, shape.columns = max(shape.rows, X_POWER[k] + 1), max(shape.columns, Y_POWER[k] + 1)
    return shape.rows > 0


cdef inline void set_view(Z *target, uint64_t *limbs, Fixed *value) noexcept nogil:
    cdef bint negative
    target[0] = Z(WORDS, 0, limbs)
    if Fixed is TwoWords:
        negative = value.high >> 63
        limbs[0] = -value.low if negative else value.low
        limbs[1] = ~value.high + (value.low == 0) if negative else value.high
        finish_limbs(target, 2)
    else:
        negative = value.words[WORDS - 1] >> 63
        (<FixedInteger *>limbs)[0] = negated(value[0]) if negative else value[0]
        finish_limbs(target, WORDS)
    if negative:
        negate(target)


cdef bint expand_words(const int64_t *words, int degree, ShortEquation *result, Fixed *example) noexcept nogil:
    cdef Fixed vectors[4 * LINE]
    cdef Fixed total[WORKSPACE]
    cdef int i, k
    memset(total, 0, sizeof(total))
    for i in range(LINE * (degree + 1)):
        if Fixed is TwoWords:
            vectors[i] = TwoWords(words[i], -(words[i] < 0))
        else:
            for k in range(WORDS):
                vectors[i].words[k] = words[i] if k == 0 else -(words[i] < 0)
    if not expand(<Arena *>NULL, &vectors[0], degree, &total[0], &result.power):
        return False
    result.power.c = <Z *>memset(result.terms, 0, sizeof(result.terms))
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
        bits |= words[i] if words[i] >= 0 else -words[i]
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
    if not expand(arena, vectors, degree, total, result):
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
