"""A curve's resultant by the multi-modular engine, and the bound on its coefficients."""

from libc.math cimport exp2, fabs, fmax, log2, sqrt
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from ..algebra.basis cimport entry, new_grid
from ..algebra.fraction cimport Fraction, degree_of
from ..algebra.norms cimport log2_norm
from ..algebra.poly cimport Poly, equal, height, integer, taylor_shift
from ..multimodular.engine cimport ModularJob, compute_modulo_primes
from ..runtime.arena cimport Mark, allocate, doubles, release
from ..runtime.externs cimport Z
from ..runtime.gmp cimport mpz_set
from ..simd.dispatch cimport active_lanes
from ..simd.table cimport Lanes, ResultantShape, row_length

cdef enum:
    # From this degree on, the smaller norm in the basis t**i (1-t)**j repays the change of basis.
    TIGHT_BOUND_DEGREE = 6
    # From this degree on, weighing the columns saves more primes than it costs.
    WEIGHTED_BOUND_DEGREE = 9
    # The kernel holds this many vectors for each node, and power sums add one for each of up to degree / 3 steps.
    VECTORS_A_NODE = 8

# Sizes and weights are kept within this many bits of the largest, so that a product of their squares cannot underflow.
cdef double RANGE_BITS = 250
# Covers the rounding in `weighted_bits`.
cdef double WEIGHTED_SLACK = 0.01


cdef double log2_norm_sum(Poly p, Poly q) noexcept nogil:
    cdef double first = log2_norm(p.c, p.degree + 1), second = log2_norm(q.c, q.degree + 1)
    return fmax(first, second) + log2(1 + exp2(-fabs(first - second)))


cdef double weighted_rows(Arena *arena, Fraction f, int rows, const double *weights) noexcept nogil:
    """log2 of the product of the norms of f's rows in Sylvester's matrix. `weights` has the columns' squared scales."""
    cdef int count = f.num.degree + 1, i, k
    cdef double *squares = doubles(arena, 2 * count)
    cdef double top = 0, bits = 0, above, below
    for k in range(2 * count):
        squares[k] = log2_norm((f.den if k & 1 else f.num).c + k // 2, 1)
        top = fmax(top, squares[k])
    for k in range(2 * count):
        squares[k] = exp2(2 * fmax(squares[k] - top, -RANGE_BITS))
    for i in range(rows):
        above = below = 0
        for k in range(count):
            above += squares[2 * k] * weights[i + k]
            below += squares[2 * k + 1] * weights[i + k]
        bits += top + log2(sqrt(above) + sqrt(below))
    return bits


cdef double weighted_bits(Arena *arena, Fraction x, Fraction y) noexcept nogil:
    """Hadamard's bound after each column is divided by a binomial coefficient, which suits Bernstein coefficients."""
    cdef int m = x.num.degree, n = y.num.degree, k
    cdef double *weights = doubles(arena, m + n)
    cdef double bits = WEIGHTED_SLACK, binomial_bits = 0, scale
    for k in range((m + n + 1) // 2):
        scale = min(binomial_bits, RANGE_BITS)
        weights[k] = weights[m + n - 1 - k] = exp2(-2 * scale)
        bits += scale if 2 * k == m + n - 1 else 2 * scale
        binomial_bits += log2((m + n - 1.0 - k) / (k + 1))
    return bits + weighted_rows(arena, x, n, weights) + weighted_rows(arena, y, m, weights)


cdef Poly homogeneous_terms(Arena *arena, Poly p, int degree) noexcept nogil:
    """As `homogeneous_form`, but only to be read: the limbs are the arena's, which saves a malloc for each term."""
    # The sums gain at most `degree` bits, and GMP wants a spare limb for each.
    cdef int length = <int>((height(p) + degree) // 64 + 2), i
    cdef Z *terms = <Z *>allocate(arena, (degree + 1) * sizeof(Z))
    cdef uint64_t *limbs = <uint64_t *>allocate(arena, <size_t>(degree + 1) * length * sizeof(uint64_t))
    for i in range(degree + 1):
        terms[degree - i] = Z(length, 0, limbs + <size_t>i * length)
        if i <= p.degree:
            mpz_set(terms + degree - i, p.c + i)
    taylor_shift(arena, terms, degree, 1, integer(arena, 1))
    return Poly(degree, terms)


cdef double resultant_bits(Arena *arena, Parametrization curve) noexcept nogil:
    """A bound on log2 of every coefficient, as docs/internals/bounds.md derives it."""
    cdef int m = degree_of(curve.x), n = degree_of(curve.y)
    cdef double bits = n * log2_norm_sum(curve.x.num, curve.x.den) + m * log2_norm_sum(curve.y.num, curve.y.den)
    if max(m, n) < TIGHT_BOUND_DEGREE:
        return bits
    cdef Mark mark = arena.top
    cdef Poly x_den = homogeneous_terms(arena, curve.x.den, m)
    cdef Poly y_den = x_den if m == n and equal(curve.x.den, curve.y.den) else homogeneous_terms(arena, curve.y.den, n)
    cdef Fraction x = Fraction(homogeneous_terms(arena, curve.x.num, m), x_den)
    cdef Fraction y = Fraction(homogeneous_terms(arena, curve.y.num, n), y_den)
    bits = min(bits, n * log2_norm_sum(x.num, x.den) + m * log2_norm_sum(y.num, y.den))
    if max(m, n) >= WEIGHTED_BOUND_DEGREE:
        bits = min(bits, weighted_bits(arena, x, y))
    release(arena, mark)
    return bits


cdef Grid modular_resultant(Arena *arena, Parametrization curve, double bits) noexcept nogil:
    """Res(x.num - x * x.den, y.num - y * y.den) for fractions in lowest terms, neither one constant."""
    cdef int m = degree_of(curve.x), n = degree_of(curve.y), count = 0, i, j
    cdef Grid result = new_grid(arena, n + 1, m + 1)
    cdef Mark mark = arena.top
    cdef ResultantShape shape
    shape.shared_denominator, shape.rows, shape.columns, shape.terms = equal(curve.x.den, curve.y.den), n + 1, m + 1, 0
    shape.total = max(m, n) if shape.shared_denominator else m + n
    cdef Z *inputs = <Z *>allocate(arena, 2 * (m + n + 2) * sizeof(Z))
    cdef Poly p
    for i in range(4):
        p = curve.x.num if i == 0 else curve.y.num if i == 1 else curve.x.den if i == 2 else curve.y.den
        shape.lengths[i] = 0 if i == 3 and shape.shared_denominator else p.degree + 1
        memcpy(inputs + count, p.c, shape.lengths[i] * sizeof(Z))
        count += shape.lengths[i]
    cdef Z **terms = <Z **>allocate(arena, shape.rows * shape.columns * sizeof(Z *))
    for i in range(shape.rows):
        for j in range(row_length(&shape, i)):
            terms[shape.terms] = entry(result, i, j)
            shape.terms += 1
    cdef const Lanes *lanes = active_lanes()
    cdef double nodes = <double>shape.rows * shape.columns
    cdef ModularJob job = ModularJob(lanes, lanes.curve_resultant, &shape, inputs, count, terms, shape.terms, bits,
                                     shape.terms * nodes, (VECTORS_A_NODE + n // 3) * nodes)
    compute_modulo_primes(arena, &job)
    release(arena, mark)
    return result
