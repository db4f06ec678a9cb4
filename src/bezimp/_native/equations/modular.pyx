"""A curve's resultant by the multi-modular engine, and the bound on its coefficients."""

from libc.math cimport exp2, fabs, fmax, log2
from libc.string cimport memcpy

from ..algebra.basis cimport entry, homogeneous_form, new_grid
from ..algebra.fraction cimport degree_of
from ..algebra.norms cimport log2_norm
from ..algebra.poly cimport Poly, equal
from ..multimodular.engine cimport ModularJob, compute_modulo_primes
from ..runtime.arena cimport Mark, allocate, release
from ..runtime.externs cimport Z
from ..simd.dispatch cimport active_lanes
from ..simd.table cimport Lanes, ResultantShape, row_length

cdef enum:
    # From this degree on, the smaller norm in the basis t**i (1-t)**j repays the change of basis.
    TIGHT_BOUND_DEGREE = 6
    # The kernel holds a numerator, a denominator and a value for each node.
    VECTORS_A_NODE = 3


cdef double log2_norm_sum(Poly p, Poly q) noexcept nogil:
    cdef double first = log2_norm(p.c, p.degree + 1), second = log2_norm(q.c, q.degree + 1)
    return fmax(first, second) + log2(1 + exp2(-fabs(first - second)))


cdef double resultant_bits(Arena *arena, Parametrization curve) noexcept nogil:
    """A bound on log2 of every coefficient, as docs/internals/bounds.md derives it."""
    cdef int m = degree_of(curve.x), n = degree_of(curve.y)
    cdef double bits = n * log2_norm_sum(curve.x.num, curve.x.den) + m * log2_norm_sum(curve.y.num, curve.y.den)
    if max(m, n) < TIGHT_BOUND_DEGREE:
        return bits
    cdef Mark mark = arena.top
    cdef Poly x_den = homogeneous_form(arena, curve.x.den, m)
    cdef Poly y_den = x_den if m == n and equal(curve.x.den, curve.y.den) else homogeneous_form(arena, curve.y.den, n)
    bits = min(bits, n * log2_norm_sum(homogeneous_form(arena, curve.x.num, m), x_den) +
               m * log2_norm_sum(homogeneous_form(arena, curve.y.num, n), y_den))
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
                                     shape.terms * nodes, VECTORS_A_NODE * nodes)
    compute_modulo_primes(arena, &job)
    release(arena, mark)
    return result
