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


# The real singular points by their parameters on a proper parametrization, which passes each branch just once.
cdef struct Branches:
    # The first piece's position, on the scale of `by_position`, and the proper parameter of the second piece.
    Fraction position, inner
    # One list of parameters, mapped to their points, to their positions and to themselves.
    Candidates by_point, by_position, by_parameter
    # The coordinates of the singular points. Each list costs a resultant, and is found when first needed.
    bint has_coordinates
    Candidates x, y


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
    cdef Poly values = image(arena, squarefree(arena, singular), f)
    cdef Poly at_infinity = combination(arena, padded(arena, f.den, n).c + n, linear(arena, 0, 1),
                                        padded(arena, f.num, n).c + n, linear(arena, 1, 0))
    return values_of(arena, squarefree(arena, product(arena, values, at_infinity)))


cdef Branches find_branches(Arena *arena, const AlgebraicCurve *a, const AlgebraicCurve *b, const Fraction *positions,
                            Candidates in_b) noexcept nogil:
    cdef Branches branches
    cdef AlgebraicCurve proper = b[0]
    cdef Fraction rescaled[2]
    branches.by_point, branches.has_coordinates = in_b, False
    if b.index > 1:
        make_proper(arena, &proper.map, &branches.inner)
        proper.form, proper.index = over_one_denominator(arena, proper.map), 1
        find_positions(arena, a, &proper, rescaled)
        positions = rescaled
        branches.by_point = candidates(arena, singular_parameters(arena, b.equation, proper.form), proper.map)
        branches.by_parameter = values_of(arena, branches.by_point.p)
    branches.position, branches.by_position = positions[0], branches.by_point
    branches.by_position.inner_map = Parametrization(positions[1], positions[1])
    return branches


cdef bint same_point(Arena *arena, Parametrization a, Root *s, Parametrization b, Root *t,
                     Branches *branches) noexcept nogil:
    """For two finite singular points of any kind."""
    if s.exact and t.exact:
        return same_value(arena, a.x, s, b.x, t) and same_value(arena, a.y, s, b.y, t)
    if not branches.has_coordinates:
        branches.x = singular_coordinates(arena, branches.by_point.inner_map.x, branches.by_point.p)
        branches.y = singular_coordinates(arena, branches.by_point.inner_map.y, branches.by_point.p)
        branches.has_coordinates = True
    return (label(arena, a.x, s, &branches.x) == label(arena, b.x, t, &branches.x) and
            label(arena, a.y, s, &branches.y) == label(arena, b.y, t, &branches.y))


cdef void find_crossings(Arena *arena, const AlgebraicCurve *a, const AlgebraicCurve *b, const Fraction *positions,
                         ExactIntersections *result) noexcept nogil:
    cdef Poly singular = coprime_part(arena, singular_parameters(arena, a.equation, a.form), a.form.w)
    cdef Roots in_a = isolate(arena, singular)
    if not in_a.count:
        return
    cdef Candidates in_b = candidates(arena, singular_parameters(arena, b.equation, b.form), b.map)
    cdef Branches branches = find_branches(arena, a, b, positions, in_b)
    cdef Parametrization position = Parametrization(branches.position, branches.position)
    cdef Grid common = equality(arena, positions[0], positions[1])
    cdef Root *s
    cdef Root *t
    cdef int i, j, branch
    for i in range(in_a.count):
        for j in range(in_b.inside.count):
            s, t = in_a.items + i, in_b.inside.items + j
            if apart(arena, a.map, s, b.map, t, 64) or vanishes_at(arena, b.form.w, t):
                continue
            branch = label(arena, branches.inner, t, &branches.by_parameter) if b.index > 1 else j
            if is_partner(arena, position, s, &branches.by_position, branch, 1):
                continue  # This is a's own branch, which the overlaps cover.
            if order_at(arena, singular, s) > 1:
                if same_point(arena, a.map, s, b.map, t, &branches):
                    add_contact(arena, result, s, t, local_multiplicity(arena, a, s, b, t, &common))
            elif is_partner(arena, a.map, s, &branches.by_point, branch, 2):
                # An ordinary node, with two branches that cross. Only b can be stationary there.
                add_contact(arena, result, s, t, order_at(arena, in_b.p, t))


cdef ExactIntersections intersect_on_one_curve(Arena *arena, AlgebraicCurve *a, AlgebraicCurve *b) noexcept nogil:
    cdef ExactIntersections result = ExactIntersections(0, 0, NULL, NULL)
    cdef Fraction positions[2]
    find_positions(arena, a, b, positions)
    follow_overlaps(arena, a, positions, &result)
    find_crossings(arena, a, b, positions, &result)
    return result
