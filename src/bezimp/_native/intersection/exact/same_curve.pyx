"""Overlaps and isolated contacts of two pieces of one algebraic curve.

Both pieces factor through one proper parameter of that curve, their `position`. Equal positions give the overlaps and
the end-to-end contacts; different positions meet only in the curve's singular points.
"""

from ...algebra.basis cimport Grid
from ...algebra.elimination cimport equality, image
from ...algebra.fraction cimport Fraction, degree_of
from ...algebra.gcd cimport coprime_part, squarefree
from ...algebra.poly cimport Poly, combination, equal, linear, padded, product, scaled
from ...algebra.roots cimport Root, Roots, isolate, order_at, vanishes_at
from ...curves.parametrization cimport Parametrization, fibre, make_proper
from ...equations.algebraic_curve cimport compose, over_one_denominator, singular_parameters, slope_numerator
from ...runtime.arena cimport allocate, enlarge
from ..results cimport Span, add_contact
from .matching cimport Candidates, apart, candidates, is_partner, label, same_value, values_of
from .multiplicity cimport local_multiplicity


# The parameters where a piece's position takes one of the special values, and which value each takes.
cdef struct Events:
    Roots roots
    int *labels


# Lists that hold the position and the coordinates of each finite singular point. Each costs a resultant.
cdef struct SingularValues:
    bint known
    Candidates position, x, y


cdef Fraction position_from(Arena *arena, const Poly *fibres) noexcept nogil:
    """The fraction that is 0, infinite and 1 on the three fibres."""
    cdef int top = fibres[2].degree
    cdef Poly first = combination(arena, fibres[2].c + top, fibres[0], fibres[0].c + top, fibres[2])
    cdef Poly second = combination(arena, fibres[2].c + top, fibres[1], fibres[1].c + top, fibres[2])
    return Fraction(scaled(arena, fibres[0], second.c + second.degree),
                    scaled(arena, fibres[1], first.c + first.degree))


cdef void find_positions(Arena *arena, const AlgebraicCurve *a, const AlgebraicCurve *b,
                         Fraction *positions) noexcept nogil:
    """From the fibres of both maps over three different simple points."""
    cdef Poly of_a[3]
    cdef Poly of_b[3]
    cdef int found = 0, in_a, in_b
    cdef long t = 2
    while found < 3:
        of_a[found], of_b[found] = fibre(arena, a.map, b.map, t, &in_a), fibre(arena, b.map, b.map, t, &in_b)
        if in_a == a.index and in_b == b.index:
            found += not ((found > 0 and equal(of_b[found], of_b[0])) or (found > 1 and equal(of_b[found], of_b[1])))
        t += 1
    positions[0], positions[1] = position_from(arena, of_a), position_from(arena, of_b)


cdef Poly special_values(Arena *arena, const Fraction *positions) noexcept nogil:
    """Positions at the pieces' ends and turning points. With 0, 1 and infinity added, two neighbours name a gap."""
    cdef Poly ends = product(arena, linear(arena, 0, 1), linear(arena, -1, 1)), values = ends
    cdef int k
    for k in range(2):
        values = product(arena, values, image(
            arena, squarefree(arena, product(arena, ends, slope_numerator(arena, positions[k]))), positions[k]))
    return squarefree(arena, values)


cdef Events find_events(Arena *arena, Fraction position, Candidates *values) noexcept nogil:
    cdef Roots roots = isolate(arena, product(arena, compose(arena, values.p, position), position.den))
    cdef int *labels = <int *>allocate(arena, roots.count * sizeof(int))
    cdef int i
    for i in range(roots.count):
        labels[i] = label(arena, position, roots.items + i, values)
    return Events(roots, labels)


cdef inline bint runs_on(const Events *s, int i, int s_step, const Events *t, int j, int t_step) noexcept nogil:
    """Whether the pieces, together at events i and j, stay together up to the neighbouring events."""
    i, j = i + s_step, j + t_step
    return 0 <= i < s.roots.count and 0 <= j < t.roots.count and s.labels[i] == t.labels[j]


cdef void follow_overlaps(Arena *arena, const AlgebraicCurve *a, const Fraction *positions,
                          ExactIntersections *result) noexcept nogil:
    """Between two events a piece covers one whole gap between special values, so events alone decide."""
    cdef Candidates values = values_of(arena, special_values(arena, positions))
    cdef Events s = find_events(arena, positions[0], &values), t = find_events(arena, positions[1], &values)
    cdef int i, j, step, length
    cdef bint isolated
    for i in range(s.roots.count):
        for j in range(t.roots.count):
            if s.labels[i] != t.labels[j]:
                continue
            isolated = True
            for step in range(-1, 2, 2):
                if runs_on(&s, i, -1, &t, j, -step):
                    isolated = False
                    continue
                length = 0
                while runs_on(&s, i + length, 1, &t, j + length * step, step):
                    length += 1
                if length:
                    isolated = False
                    result.spans = <Span *>enlarge(arena, result.spans, result.span_count, sizeof(Span))
                    result.spans[result.span_count] = Span(s.roots.items + i, s.roots.items + i + length,
                                                           t.roots.items + j, t.roots.items + j + length * step)
                    result.span_count += 1
            if isolated and not vanishes_at(arena, a.form.w, s.roots.items + i):
                add_contact(arena, result, s.roots.items + i, t.roots.items + j, 1)


cdef Candidates singular_coordinates(Arena *arena, Fraction f, Poly singular) noexcept nogil:
    """The values of f at the roots of `singular`, and at the parameter infinity, which no root can stand for."""
    cdef int n = degree_of(f)
    cdef Poly at_infinity = combination(arena, padded(arena, f.den, n).c + n, linear(arena, 0, 1),
                                        padded(arena, f.num, n).c + n, linear(arena, 1, 0))
    return values_of(arena, squarefree(arena, product(arena, image(arena, singular, f), at_infinity)))


cdef void find_singular_values(Arena *arena, const AlgebraicCurve *a, const Fraction *positions, Poly in_a, Poly in_b,
                               SingularValues *values) noexcept nogil:
    """A proper parametrization passes the same points as both pieces, and its resultants are far smaller."""
    cdef Parametrization proper = a.map
    make_proper(arena, &proper, NULL)
    cdef Poly singular = squarefree(arena, singular_parameters(arena, a.equation, over_one_denominator(arena, proper)))
    values.x = singular_coordinates(arena, proper.x, singular)
    values.y = singular_coordinates(arena, proper.y, singular)
    cdef Poly of_a = image(arena, squarefree(arena, in_a), positions[0])
    cdef Poly of_b = image(arena, squarefree(arena, in_b), positions[1])
    values.position = values_of(arena, squarefree(arena, product(arena, of_a, of_b)))
    values.known = True


cdef inline bint agree(Arena *arena, Fraction f, Root *s, Fraction g, Root *t, Candidates *values) noexcept nogil:
    """Whether f(s) = g(t). Both must be among the values, unless the roots are exact, which need no list."""
    if s.exact and t.exact:
        return same_value(arena, f, s, g, t)
    return label(arena, f, s, values) == label(arena, g, t, values)


cdef void find_crossings(Arena *arena, const AlgebraicCurve *a, const AlgebraicCurve *b, const Fraction *positions,
                         ExactIntersections *result) noexcept nogil:
    cdef Poly singular = coprime_part(arena, singular_parameters(arena, a.equation, a.form), a.form.w)
    cdef Roots in_a = isolate(arena, singular)
    if not in_a.count:
        return
    cdef Candidates by_point = candidates(arena, singular_parameters(arena, b.equation, b.form), b.map)
    cdef Candidates by_position = by_point
    by_position.inner_map = Parametrization(positions[1], positions[1])
    cdef Grid common = equality(arena, positions[0], positions[1])
    cdef Root *s
    cdef Root *t
    cdef SingularValues values
    cdef int i, j
    values.known = False
    for i in range(in_a.count):
        for j in range(by_point.inside.count):
            s, t = in_a.items + i, by_point.inside.items + j
            if apart(arena, a.map, s, b.map, t, 64) or vanishes_at(arena, b.form.w, t):
                continue
            if a.index == 1 and b.index == 1 and order_at(arena, singular, s) == 1:
                # An ordinary node: b passes it twice, once on a's own branch.
                if (is_partner(arena, a.map, s, &by_point, j, 2) and
                        not is_partner(arena, Parametrization(positions[0], positions[0]), s, &by_position, j, 1)):
                    add_contact(arena, result, s, t, 1)
                continue
            if not (values.known or s.exact and t.exact):
                find_singular_values(arena, a, positions, singular, by_point.p, &values)
            if (not agree(arena, positions[0], s, positions[1], t, &values.position) and
                    agree(arena, a.map.x, s, b.map.x, t, &values.x) and
                    agree(arena, a.map.y, s, b.map.y, t, &values.y)):
                add_contact(arena, result, s, t, local_multiplicity(arena, a, s, b, t, &common))


cdef ExactIntersections intersect_on_one_curve(Arena *arena, AlgebraicCurve *a, AlgebraicCurve *b) noexcept nogil:
    cdef ExactIntersections result = ExactIntersections(0, 0, NULL, NULL)
    cdef Fraction positions[2]
    find_positions(arena, a, b, positions)
    follow_overlaps(arena, a, positions, &result)
    find_crossings(arena, a, b, positions, &result)
    return result
