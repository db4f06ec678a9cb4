"""Greatest common divisors of integer polynomials, and what is built on them."""

from libc.stdint cimport int64_t, uint64_t

from ..runtime.arena cimport CHECKPOINT_DEGREE, Mark, allocate, checkpoint, integers, release
from ..runtime.externs cimport Z
from ..runtime.gmp cimport limb_count, mpz_fdiv_ui, mpz_gcd
from .fraction cimport degree_of
from .poly cimport derivative, divides, height, linear, pack, primitive, quotient, unpack

cdef enum:
    PRIME = 2147483629


cdef inline uint64_t residue(const Z *value) noexcept nogil:
    """A short number is not worth a call, nor GMP's inversion of the prime."""
    if limb_count(value) > 2:
        return mpz_fdiv_ui(value, PRIME)
    cdef uint64_t prime = PRIME, radix = -prime % prime, result = 0
    cdef int i
    for i in range(limb_count(value) - 1, -1, -1):
        result = (result * radix + value.limbs[i] % prime) % prime
    return prime - result if result and value.size < 0 else result


cdef uint64_t *residues(Arena *arena, Poly p, int degree) noexcept nogil:
    """Padded with zeros up to the degree."""
    cdef uint64_t *values = <uint64_t *>allocate(arena, 8 * (degree + 1))
    cdef int i
    for i in range(degree + 1):
        values[i] = residue(p.c + i) if i <= p.degree else 0
    return values


cdef int modular_gcd_degree(Arena *arena, uint64_t *a, int m, uint64_t *b, int n) noexcept nogil:
    """Overwrites both lists of residues."""
    cdef uint64_t lead
    cdef int i
    while True:
        while m >= 0 and not a[m]:
            m -= 1
        while n >= 0 and not b[n]:
            n -= 1
        if m < n:
            a, b, m, n = b, a, n, m
        if n <= 0:
            return 0 if n == 0 else m
        if n > CHECKPOINT_DEGREE:
            checkpoint(arena)
        lead = PRIME - a[m]
        for i in range(m - n):
            a[i] = a[i] * b[n] % <uint64_t>PRIME
        for i in range(m - n, m):
            a[i] = (a[i] * b[n] + lead * b[i - m + n]) % <uint64_t>PRIME
        m -= 1


cdef int gcd_degree_bound(Arena *arena, Poly p, Poly q) noexcept nogil:
    """An upper bound on the degree of the gcd, from one prime. It is nearly always the degree itself."""
    if p.degree <= 0 or q.degree <= 0:
        return max(p.degree, q.degree) if min(p.degree, q.degree) < 0 else 0
    cdef uint64_t *a = residues(arena, p, p.degree)
    cdef uint64_t *b = residues(arena, q, q.degree)
    if not a[p.degree] and not b[q.degree]:  # The gcd itself may lose degree modulo this prime.
        return min(p.degree, q.degree)
    return modular_gcd_degree(arena, a, p.degree, b, q.degree)


cdef uint64_t *level_residues(Arena *arena, Fraction f, uint64_t t) noexcept nogil:
    """Those of f.den(t) * f.num - f.num(t) * f.den."""
    cdef int degree = degree_of(f), i
    cdef uint64_t *num = residues(arena, f.num, degree)
    cdef uint64_t *den = residues(arena, f.den, degree)
    cdef uint64_t above = 0, below = 0
    for i in range(degree, -1, -1):
        above, below = (above * t + num[i]) % <uint64_t>PRIME, (below * t + den[i]) % <uint64_t>PRIME
    for i in range(degree + 1):
        num[i] = (below * num[i] + (PRIME - above) * den[i]) % <uint64_t>PRIME
    return num


cdef bint is_only_parameter(Arena *arena, Fraction x, Fraction y, unsigned int t) noexcept nogil:
    """Whether one prime proves that no other parameter, nor infinity, gives both fractions their values at t."""
    cdef int m = degree_of(x), n = degree_of(y)
    cdef uint64_t *a = level_residues(arena, x, t)
    cdef uint64_t *b = level_residues(arena, y, t)
    return (a[m] != 0 or b[n] != 0) and modular_gcd_degree(arena, a, m, b, n) == 1


cdef Poly gcd(Arena *arena, Poly p, Poly q) noexcept nogil:
    """The primitive gcd with a positive leading coefficient."""
    if p.degree < 0 or q.degree < 0:
        return primitive(arena, q if p.degree < 0 else p)
    if gcd_degree_bound(arena, p, q) == 0:
        return linear(arena, 1, 0)
    p, q = primitive(arena, p), primitive(arena, q)
    # Char, Geddes and Gonnet: read the gcd off that of the values at a huge point. A candidate that divides both
    # is the gcd, and a large enough point always gives one.
    cdef int64_t limbs = (max(height(p), height(q)) + 8) // 64 + 1
    cdef Mark mark = arena.top
    cdef Poly candidate, cofactor
    cdef Z *values
    while True:
        checkpoint(arena)
        values = integers(arena, 2)
        pack(arena, values, p, limbs)
        pack(arena, values + 1, q, limbs)
        mpz_gcd(values, values, values + 1)
        candidate = primitive(arena, unpack(arena, values, limbs))
        if divides(arena, candidate, p, &cofactor) and divides(arena, candidate, q, &cofactor):
            return candidate
        release(arena, mark)
        limbs *= 2


cdef Poly squarefree(Arena *arena, Poly p) noexcept nogil:
    """The same roots, each once."""
    return primitive(arena, quotient(arena, p, gcd(arena, p, derivative(arena, p))))


cdef Poly coprime_part(Arena *arena, Poly p, Poly other) noexcept nogil:
    """A non-zero p without the roots that it shares with `other`."""
    cdef Poly common = gcd(arena, p, other)
    while common.degree > 0:
        p = quotient(arena, p, common)
        common = gcd(arena, p, common)
    return p
