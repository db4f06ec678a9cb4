"""The multiplicity of one solution of a(s) = b(t), with nothing known about either curve there.

Project all solutions on u = (s + k t) / (1 + k). The multiplicity of ours in the resultant is its own plus that of any
other solution with the same u, and each other solution collides with it for one k at most.
"""

from libc.stdint cimport int64_t

from ..arena cimport Mark, integers, release
from ..equation cimport total_degree
from ..externs cimport Z
from ..gmp cimport mpz_addmul, mpz_cmpabs, mpz_fdiv_q_2exp, mpz_mul_2exp
from ..parametrization cimport Fraction
from ..poly cimport Poly, integer
from .algebraic_curve cimport Homogeneous, velocity
from .elimination cimport eliminate, equality, sheared, t_degree, without_factor
from .matching cimport differ
from .roots cimport Roots, isolate, order_at, refine


cdef void add_position(Arena *arena, Z *total, long factor, Root *root, int64_t bits) noexcept nogil:
    """total += factor * root * 2**bits, with the root rounded down by under 2 units."""
    cdef Z *position = integers(arena, 1)
    refine(arena, root, bits)
    mpz_mul_2exp(position, root.low, bits)
    mpz_fdiv_q_2exp(position, position, root.bits)
    mpz_addmul(total, position, integer(arena, factor))


cdef int projected_multiplicity(Arena *arena, Poly resultant, Root *s, Root *t, int slope) noexcept nogil:
    cdef Roots roots = isolate(arena, resultant)
    cdef int64_t bits = 32
    cdef int kept, i
    cdef Z *gap
    while roots.count > 1:
        kept = 0
        for i in range(roots.count):
            gap = integers(arena, 1)
            add_position(arena, gap, 1, s, bits)
            add_position(arena, gap, slope, t, bits)
            add_position(arena, gap, -1 - slope, roots.items + i, bits)
            if mpz_cmpabs(gap, integer(arena, 2 + 2 * slope)) <= 0:
                roots.items[kept] = roots.items[i]
                kept += 1
        roots.count, bits = kept, 2 * bits
    return order_at(arena, resultant, roots.items)


cdef Fraction direction(Arena *arena, const AlgebraicCurve *curve) noexcept nogil:
    cdef Homogeneous speed = velocity(arena, curve.form)
    return Fraction(speed.x, speed.y)


cdef int local_multiplicity(Arena *arena, const AlgebraicCurve *a, Root *s, const AlgebraicCurve *b, Root *t,
                            const Grid *common) noexcept nogil:
    """`common` is the factor that two pieces of one curve have in both equations; it must not vanish here."""
    if differ(arena, direction(arena, a), s, direction(arena, b), t, 128):
        return 1
    cdef Grid p = equality(arena, a.map.x, b.map.x), q = equality(arena, a.map.y, b.map.y), slanted
    cdef int solutions = min((p.rows - 1) * (q.columns - 1) + (p.columns - 1) * (q.rows - 1),
                             total_degree(p) * total_degree(q))
    if common:
        p, q = without_factor(arena, p, common[0]), without_factor(arena, q, common[0])
    cdef Mark mark = arena.top
    cdef int least = solutions, tried = 0, slope = 0
    while tried < solutions and least > 1:
        slope += 1
        slanted = sheared(arena, p, slope)
        if t_degree(slanted) == total_degree(p):  # Otherwise solutions at infinity could collide too.
            least = min(least, projected_multiplicity(
                arena, eliminate(arena, slanted, sheared(arena, q, slope)), s, t, slope))
            tried += 1
        release(arena, mark)
    return least
