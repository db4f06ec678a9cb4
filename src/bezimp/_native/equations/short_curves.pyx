"""The exact equation of a curve up to degree 3 whose numbers fit in machine words, with no allocation.

A curve is read as `words`: the integers (w, x, y) for each of its coefficients in turn.
"""

from libc.math cimport fabs
from libc.stdint cimport int64_t, uint64_t

from ..algebra.basis cimport Grid
from ..runtime.externs cimport Q, Z, word_bits
from ..runtime.gmp cimport is_one, limb_count, mpz_divexact, mpz_divisible_p, mpz_gcd, mpz_mul, sign
from .closed_form cimport FIXED_INPUT_BITS, WORDS, closed_form_of_words

cdef enum:
    # The change of basis multiplies a number by at most 12.
    INPUT_BITS = FIXED_INPUT_BITS - 4

cdef double INPUT_LIMIT = 2.0 ** INPUT_BITS


cdef inline uint64_t magnitude(int64_t value) noexcept nogil:
    return value if value >= 0 else -value


cdef inline uint64_t word_gcd(uint64_t a, uint64_t b) noexcept nogil:
    """Stein's algorithm."""
    if not a or not b:
        return a | b
    cdef uint64_t twos = (a | b) & -(a | b), difference
    a >>= word_bits(a & -a) - 1
    b >>= word_bits(b & -b) - 1
    while a != b:
        difference = a - b
        a, b = min(a, b), (max(a, b) - min(a, b)) >> (word_bits(difference & -difference) - 1)
    return a * twos


cdef int64_t scale_to_words(const double *values, int count, int64_t *words) noexcept nogil:
    """Multiplies by the least power of two that makes integers of them all. Returns it, or 0 if a number is long."""
    cdef double scale = 1
    cdef bint are_words = True
    cdef int i
    for i in range(count):
        if not fabs(values[i]) < INPUT_LIMIT:
            return 0
        words[i] = <int64_t>values[i]
        are_words &= words[i] == values[i]
    if are_words:
        return 1
    for i in range(count):
        while fabs(values[i] * scale) < INPUT_LIMIT and <int64_t>(values[i] * scale) != values[i] * scale:
            scale *= 2
            if scale >= INPUT_LIMIT:
                return 0
    for i in range(count):
        if not fabs(values[i] * scale) < INPUT_LIMIT:
            return 0
        words[i] = <int64_t>(values[i] * scale)
    return <int64_t>scale


cdef int read_doubles(const CurveInput *given, int64_t *words) noexcept nogil:
    """Returns the degree, or 0 for a curve that is not short."""
    cdef int64_t points[8]
    cdef int64_t weights[4]
    cdef int degree = given.degree, i, k
    cdef int64_t scale = scale_to_words(given.points, 2 * degree + 2, points) if degree <= 3 else 0
    if not scale or (given.weights and not scale_to_words(given.weights, degree + 1, weights)):
        return 0
    for i in range(degree + 1):
        words[3 * i], words[3 * i + 1], words[3 * i + 2] = scale, points[2 * i], points[2 * i + 1]
        for k in range(3 if given.weights else 0):
            if word_bits(magnitude(words[3 * i + k])) + word_bits(magnitude(weights[i])) > INPUT_BITS:
                return 0
            words[3 * i + k] *= weights[i]
    return degree


cdef int read_lists(const CurveInput *given, int64_t *words) noexcept nogil:
    """As `read_doubles`."""
    cdef int degree = max(given.lengths[0], given.lengths[1], given.lengths[2]) - 1, which, length, i, k
    if given.lists[1] != given.lists[3] or degree > 3:
        return 0
    cdef uint64_t denominators[12]
    cdef uint64_t common = 1, factor
    cdef const Q *value
    for k in range(3):
        which = 1 if k == 0 else 0 if k == 1 else 2
        length = given.lengths[which]
        if not (given.power or length == 1 or length == degree + 1):
            return 0
        for i in range(degree + 1):
            value = given.lists[which] + min(i, length - 1)
            if not value.num.size or (given.power and i >= length):
                words[3 * i + k], denominators[3 * i + k] = 0, 1
                continue
            if limb_count(&value.num) > 1 or value.den.size > 1 or value.num.limbs[0] >> INPUT_BITS:
                return 0
            words[3 * i + k] = <int64_t>value.num.limbs[0] * value.num.size
            factor = denominators[3 * i + k] = value.den.limbs[0]
            if factor != 1:
                factor //= word_gcd(factor, common)
                if word_bits(factor) + word_bits(common) > INPUT_BITS:
                    return 0
                common *= factor
    for k in range(3 * degree + 3 if common != 1 else 0):
        factor = common // denominators[k]
        if word_bits(factor) + word_bits(magnitude(words[k])) > INPUT_BITS:
            return 0
        words[k] *= <int64_t>factor
    return degree


cdef void leave_bernstein_basis(int64_t *words, int degree, bint polynomial) noexcept nogil:
    """A polynomial curve goes to the powers, in which w is one term. For any other, t**i (1-t)**j serves as well."""
    cdef int64_t start, first, second
    cdef int k
    if not polynomial:
        for k in range(3, 3 * degree):
            words[k] *= degree
        return
    for k in range(3):
        start, first = words[k], words[3 + k]
        words[3 + k] = degree * (first - start)
        if degree == 2:
            words[6 + k] += start - 2 * first
        elif degree == 3:
            second = words[6 + k]
            words[6 + k] = 3 * (second - 2 * first + start)
            words[9 + k] += 3 * (first - second) - start


cdef inline int expand_polynomial(int64_t *words, int degree, ShortEquation *result) noexcept nogil:
    """From the powers. Returns the degree of the words that gave the equation, or 0 for a single point."""
    while degree and not (words[3 * degree + 1] | words[3 * degree + 2]):
        degree -= 1
    if not degree or closed_form_of_words(words, degree, result):
        return degree
    # At its true degree a polynomial curve fails only if it is straight, and so runs along its leading coefficient.
    words[4], words[5] = words[3 * degree + 1], words[3 * degree + 2]
    return 1 if closed_form_of_words(words, 1, result) else 0


cdef void bound_content(Z *multiple, const int64_t *words, int degree) noexcept nogil:
    """For a polynomial curve with leading coefficients a and b, two of the terms are (w b x)**n and (w a y)**n."""
    cdef uint64_t limbs[2]
    limbs[0], limbs[1] = magnitude(words[0]), word_gcd(magnitude(words[3 * degree + 1]),
                                                       magnitude(words[3 * degree + 2]))
    cdef uint64_t root = limbs[0] * limbs[1]
    cdef Z factor
    cdef int k
    multiple.size, multiple.limbs[0] = 1, 1
    if degree * (word_bits(limbs[0]) + word_bits(limbs[1])) <= 64:
        multiple.limbs[0] = root * (root if degree > 1 else 1) * (root if degree > 2 else 1)
        return
    for k in range(2 * degree):
        factor = Z(1, 1, &limbs[k & 1])
        mpz_mul(multiple, multiple, &factor)


cdef void normalize(Grid power, Z *divisor) noexcept nogil:
    """As `normalized`, given a multiple of the content or zero. No number grows, so GMP moves none."""
    cdef int count = power.rows * power.columns, i
    cdef Z *term
    cdef uint64_t remainder
    while not power.c[count - 1].size:
        count -= 1
    for i in range(count - 1, -1, -1):
        term = power.c + i
        if is_one(divisor):
            break
        if divisor.size == 1 and limb_count(term) == 1:
            remainder = term.limbs[0] % divisor.limbs[0]
            if remainder:
                divisor.limbs[0] = word_gcd(divisor.limbs[0], remainder)
        elif term.size and not mpz_divisible_p(term, divisor):
            mpz_gcd(divisor, divisor, term)
    for i in range(0 if is_one(divisor) else count):
        term = power.c + i
        if limb_count(term) == 1:
            term.limbs[0] //= divisor.limbs[0]
        elif term.size:
            mpz_divexact(term, term, divisor)
    cdef int last_sign = sign(power.c + count - 1)
    for i in range(count):
        power.c[i].size *= last_sign


cdef bint short_equation(const CurveInput *given, ShortEquation *result) noexcept nogil:
    """Whether this gave the normalized equation. Of a curve that has lists, it reads no doubles."""
    cdef int64_t words[12]
    cdef int degree = read_lists(given, words) if given.lists[0] else read_doubles(given, words)
    if degree < 1:
        return False
    cdef bint polynomial = given.lengths[1] == 1 if given.lists[0] else not given.weights
    if not (given.lists[0] and given.power):
        leave_bernstein_basis(words, degree, polynomial)
    cdef uint64_t limbs[2 * WORDS]
    cdef Z divisor = Z(2 * WORDS, 0, &limbs[0])
    if polynomial:
        degree = expand_polynomial(words, degree, result)
        if not degree:
            return False
        bound_content(&divisor, words, degree)
    elif not (closed_form_of_words(words, degree, result) and result.total):  # A line with w = 0 gives a constant.
        return False
    normalize(result.power, &divisor)
    return True
