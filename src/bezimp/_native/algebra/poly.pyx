"""Arithmetic on integer polynomials. Results are new, and arguments are left alone unless a function says so."""

from libc.stdint cimport uint64_t
from libc.string cimport memcpy, memset

from ..runtime.arena cimport CHECKPOINT_DEGREE, CHECKPOINT_LIMBS, Mark, checkpoint, integers, release, require_memory
from ..runtime.gmp cimport (
    bit_length, finish_limbs, is_one, limb_count, mpz_add, mpz_add_ui, mpz_addmul, mpz_cmp, mpz_divexact,
    mpz_divisible_p, mpz_gcd, mpz_mul, mpz_mul_2exp, mpz_mul_si, mpz_set, mpz_set_si, mpz_sub, mpz_submul, mpz_tdiv_qr,
    negate, reserve_limbs, sign,
)

cdef enum:
    # From this degree on, one product of packed integers beats the schoolbook's many.
    PACKED_PRODUCT_DEGREE = 24


cdef Z *integer(Arena *arena, long value) noexcept nogil:
    cdef Z *result = integers(arena, 1)
    mpz_set_si(result, value)
    return result


cdef Poly zeros(Arena *arena, int degree) noexcept nogil:
    """Room for a polynomial: fill it, then call `trimmed`."""
    return Poly(degree, integers(arena, degree + 1))


cdef Poly trimmed(Poly p) noexcept nogil:
    while p.degree >= 0 and not p.c[p.degree].size:
        p.degree -= 1
    return p


cdef Poly padded(Arena *arena, Poly p, int degree) noexcept nogil:
    """An untrimmed copy with degree + 1 coefficients."""
    cdef Poly result = zeros(arena, degree)
    cdef int i
    for i in range(p.degree + 1):
        reserve_limbs(result.c + i, limb_count(p.c + i) + 2)  # Callers go on to add to it.
        mpz_set(result.c + i, p.c + i)
    return result


cdef Poly linear(Arena *arena, long constant, long slope) noexcept nogil:
    cdef Poly result = zeros(arena, 1)
    mpz_set_si(result.c, constant)
    mpz_set_si(result.c + 1, slope)
    return trimmed(result)


cdef bint equal(Poly p, Poly q) noexcept nogil:
    cdef int i
    if p.degree != q.degree:
        return False
    for i in range(p.degree + 1 if p.c != q.c else 0):
        if mpz_cmp(p.c + i, q.c + i):
            return False
    return True


cdef int64_t height(Poly p) noexcept nogil:
    """The bits of the largest coefficient."""
    cdef int64_t bits = 0
    cdef int i
    for i in range(p.degree + 1):
        bits = max(bits, bit_length(p.c + i))
    return bits


cdef void add_multiple(Poly total, const Z *factor, Poly p) noexcept nogil:
    """total += factor * p, in place. `total` must have the room."""
    cdef int i
    for i in range(p.degree + 1):
        mpz_addmul(total.c + i, factor, p.c + i)


cdef Poly scaled(Arena *arena, Poly p, const Z *factor) noexcept nogil:
    cdef Poly result = zeros(arena, p.degree)
    add_multiple(result, factor, p)
    return trimmed(result)


cdef Poly combination(Arena *arena, const Z *a, Poly p, const Z *b, Poly q) noexcept nogil:
    """a * p - b * q."""
    cdef Poly result = zeros(arena, max(p.degree, q.degree))
    cdef int i
    add_multiple(result, a, p)
    for i in range(q.degree + 1):
        mpz_submul(result.c + i, b, q.c + i)
    return trimmed(result)


cdef Poly difference(Arena *arena, Poly p, Poly q) noexcept nogil:
    cdef Z *one = integer(arena, 1)
    return combination(arena, one, p, one, q)


cdef Poly product(Arena *arena, Poly p, Poly q) noexcept nogil:
    if p.degree < 0 or q.degree < 0:
        return zeros(arena, -1)
    cdef int64_t p_bits = height(p), q_bits = height(q), limbs = (p_bits + q_bits + 32) // 64 + 1
    cdef Poly result
    cdef Z *packed
    cdef int i
    require_memory(arena, 16.0 * limbs * (p.degree + q.degree + 1))
    if min(p.degree, q.degree) >= PACKED_PRODUCT_DEGREE and 4 * min(p_bits, q_bits) > max(p_bits, q_bits):
        checkpoint(arena)
        packed = integers(arena, 2)
        pack(arena, packed, p, limbs)
        pack(arena, packed + 1, q, limbs)
        mpz_mul(packed, packed, packed + 1)
        return unpack(arena, packed, limbs)
    result = zeros(arena, p.degree + q.degree)
    for i in range(p.degree + 1):
        if limbs * q.degree > CHECKPOINT_LIMBS:
            checkpoint(arena)
        add_multiple(Poly(q.degree, result.c + i), p.c + i, q)
    return result


cdef Poly derivative(Arena *arena, Poly p) noexcept nogil:
    cdef Poly result = zeros(arena, max(p.degree - 1, -1))
    cdef int i
    for i in range(p.degree):
        mpz_mul_si(result.c + i, p.c + i + 1, i + 1)
    return result


cdef bint divides(Arena *arena, Poly divisor, Poly p, Poly *result) noexcept nogil:
    """Whether p / divisor has integer coefficients and no remainder; if so, `result` gets it."""
    result[0] = zeros(arena, max(p.degree - divisor.degree, -1))
    cdef Mark mark = arena.top
    cdef Poly rest = padded(arena, p, p.degree)
    cdef int i, j
    for i in range(result.degree, -1, -1):
        checkpoint(arena)
        mpz_tdiv_qr(result.c + i, rest.c + i + divisor.degree, rest.c + i + divisor.degree, divisor.c + divisor.degree)
        if rest.c[i + divisor.degree].size:
            break
        for j in range(divisor.degree):
            mpz_submul(rest.c + i + j, result.c + i, divisor.c + j)
    cdef bint exact = trimmed(rest).degree < 0
    release(arena, mark)
    return exact


cdef Poly quotient(Arena *arena, Poly p, Poly divisor) noexcept nogil:
    """p / divisor, where that is known to be exact."""
    cdef Poly result = p
    if divisor.degree or not is_one(divisor.c):
        divides(arena, divisor, p, &result)
    return result


cdef inline bint is_multiple(const Z *value, const Z *divisor) noexcept nogil:
    """For a value that is not zero. GMP would read all of it even for a power of two."""
    if divisor.size == 1 and not divisor.limbs[0] & (divisor.limbs[0] - 1):
        return not value.limbs[0] & (divisor.limbs[0] - 1)
    return mpz_divisible_p(value, divisor)


cdef void content(Arena *arena, Z *result, const Z *values, Py_ssize_t count) noexcept nogil:
    """The greatest common divisor of the values."""
    cdef const Z *value
    cdef Py_ssize_t i
    mpz_set_si(result, 0)
    for i in range(count):
        value = values + (i // 2 if i & 1 else count - 1 - i // 2)  # From both ends, as neighbours often share more.
        if value.size and not is_multiple(value, result):
            if result.size > CHECKPOINT_LIMBS:
                checkpoint(arena)
            mpz_gcd(result, result, value)
            if is_one(result):
                return


cdef Poly primitive(Arena *arena, Poly p, Z *removed=NULL) noexcept nogil:
    """p over the integer that leaves coprime coefficients, the leading one positive. May return p itself."""
    cdef int i
    if not removed:
        removed = integers(arena, 1)
    content(arena, removed, p.c, p.degree + 1)
    if p.degree >= 0 and sign(p.c + p.degree) < 0:
        negate(removed)
    if is_one(removed):
        return p
    cdef Poly result = zeros(arena, p.degree)
    for i in range(p.degree + 1):
        mpz_divexact(result.c + i, p.c + i, removed)
    return result


cdef Z *value_at(Arena *arena, Poly p, long t) noexcept nogil:
    cdef Z *value = integers(arena, 1)
    cdef int i
    for i in range(p.degree, -1, -1):
        mpz_mul_si(value, value, t)
        mpz_add(value, value, p.c + i)
    return value


cdef void taylor_shift(Arena *arena, Z *c, int degree, int stride, const Z *offset) noexcept nogil:
    """Replace p(t) by p(t + offset), in place; its coefficients lie `stride` apart."""
    cdef int i, j
    cdef bint unit = is_one(offset)
    for i in range(degree if offset.size else 0):
        if degree > CHECKPOINT_DEGREE or limb_count(c + degree * stride) > CHECKPOINT_LIMBS:
            checkpoint(arena)
        for j in range(degree - 1, i - 1, -1):
            if unit:
                mpz_add(c + j * stride, c + j * stride, c + (j + 1) * stride)
            else:
                mpz_addmul(c + j * stride, offset, c + (j + 1) * stride)


cdef void pack(Arena *arena, Z *result, Poly p, int64_t limbs) noexcept nogil:
    """p at t = 2**(64 * limbs). Each coefficient must fit in that many limbs."""
    cdef int64_t total = limbs * (p.degree + 1)
    require_memory(arena, 64.0 * total)
    cdef Mark mark = arena.top
    cdef Z *parts = integers(arena, 2)  # the positive terms and the negative ones
    cdef int i
    for i in range(2):
        memset(reserve_limbs(parts + i, total + 1), 0, 8 * total)
    for i in range(p.degree + 1):
        memcpy(parts[p.c[i].size < 0].limbs + i * limbs, p.c[i].limbs, 8 * limb_count(p.c + i))
    for i in range(2):
        finish_limbs(parts + i, <int>total)
    mpz_sub(result, parts, parts + 1)
    release(arena, mark)


cdef Poly unpack(Arena *arena, const Z *value, int64_t limbs) noexcept nogil:
    """The polynomial with coefficients under 2**(64 * limbs - 1) in size that `pack` takes to `value`."""
    cdef int64_t total = limb_count(value), count
    cdef Poly result = zeros(arena, <int>(total // limbs + 1))
    cdef Z *radix = integer(arena, 1)
    cdef uint64_t carry = 0
    cdef Z *digit
    cdef int i
    mpz_mul_2exp(radix, radix, 64 * limbs)
    for i in range(result.degree + 1):
        digit = result.c + i
        count = min(limbs, total - i * limbs)
        if count > 0:
            memcpy(reserve_limbs(digit, count), value.limbs + i * limbs, 8 * count)
            finish_limbs(digit, <int>count)
        mpz_add_ui(digit, digit, carry)
        carry = bit_length(digit) >= 64 * limbs
        if carry:
            mpz_sub(digit, digit, radix)
        if value.size < 0:
            negate(digit)
    return trimmed(result)
