"""The multiplicity of one solution of a(s) = b(t), with nothing known about either curve there.

In general, project all solutions on u = (s + k t) / (1 + k). The multiplicity of ours in the resultant is its own plus
that of any other solution with the same u, and each other solution collides with it for one k at most.
"""

from libc.stdint cimport int64_t

from ...algebra.elimination cimport eliminate, equality, sheared, t_degree, without_factor
from ...algebra.fraction cimport Fraction
from ...algebra.gcd cimport gcd
from ...algebra.poly cimport Poly, integer, quotient
from ...algebra.roots cimport Roots, isolate, order_at, refine, vanishes_at
from ...equations.algebraic_curve cimport Homogeneous, velocity
from ...equations.equation cimport total_degree
from ...runtime.arena cimport Mark, integers, release
from ...runtime.externs cimport Z
from ...runtime.gmp cimport mpz_addmul, mpz_cmpabs, mpz_fdiv_q_2exp, mpz_mul_2exp
from .fulton cimport dyadic_multiplicity
from .matching cimport differ, same_value


# A curve near one parameter: it leaves the point as that power of the parameter, along its tangent.
cdef struct Branch:
    int order
    Fraction direction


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


cdef Branch branch_at(Arena *arena, const AlgebraicCurve *curve, const Root *root) noexcept nogil:
    cdef Homogeneous speed = velocity(arena, curve.form)
    cdef Poly stationary = gcd(arena, speed.x, speed.y)
    return Branch(1 + order_at(arena, stationary, root) if vanishes_at(arena, stationary, root) else 1,
                  Fraction(quotient(arena, speed.x, stationary), quotient(arena, speed.y, stationary)))


cdef int local_multiplicity(Arena *arena, const AlgebraicCurve *a, Root *s, const AlgebraicCurve *b, Root *t,
                            const Grid *common) noexcept nogil:
    """`common` is the factor that two pieces of one curve have in both equations; it must not vanish here."""
    cdef Branch of_a = branch_at(arena, a, s), of_b = branch_at(arena, b, t)
    if differ(arena, of_a.direction, s, of_b.direction, t, 128):
        return of_a.order * of_b.order
    if s.exact and t.exact:
        return dyadic_multiplicity(arena, a.map, s, b.map, t)
    cdef Grid p = equality(arena, a.map.x, b.map.x), q = equality(arena, a.map.y, b.map.y), slanted
    cdef int solutions = min((p.rows - 1) * (q.columns - 1) + (p.columns - 1) * (q.rows - 1),
                             total_degree(p) * total_degree(q))
    if common:
        p, q = without_factor(arena, p, common[0]), without_factor(arena, q, common[0])
    cdef Mark mark = arena.top
    cdef int least = solutions, tried = 0, slope = 0
    while tried < solutions and least > of_a.order * of_b.order:
        slope += 1
        slanted = sheared(arena, p, slope)
        if t_degree(slanted) == total_degree(p):  # Otherwise solutions at infinity could collide too.
            least = min(least, projected_multiplicity(
                arena, eliminate(arena, slanted, sheared(arena, q, slope)), s, t, slope))
            tried += 1
        release(arena, mark)
        if least == of_a.order * of_b.order + 1:  # A common tangent adds one or more, so no other slope can lower it.
            return least - 1 + same_value(arena, of_a.direction, s, of_b.direction, t)
    return least
