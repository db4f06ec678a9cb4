"""The signed crossings of one edge with the ray to the right of a point, in exact arithmetic.

The point counts as moved an infinitesimal step to the right, and then a far smaller one up.
"""

from ...algebra.fraction cimport Fraction
from ...algebra.poly cimport Poly, combination, integer, linear, scaled, value_at
from ...algebra.roots cimport Root, Roots, isolate, order_at, sign_at, vanishes_at
from ...curves.curve_input cimport CurveInput
from ...curves.parametrization cimport Parametrization, cancel_factors, parametrize
from ...runtime.arena cimport Mark, release
from ...runtime.externs cimport Z
from ...runtime.gmp cimport sign
from .edges cimport lies_in_hull
from .packed cimport NO_CHORD


cdef Parametrization segment_map(Arena *arena, const CurveInput *given) noexcept nogil:
    """Its denominators have no zero in [0, 1]."""
    cdef Parametrization curve = parametrize(arena, given)
    if not lies_in_hull(given):
        cancel_factors(arena, &curve)
    return curve


cdef Fraction chord_between(Arena *arena, Fraction before, Fraction after) noexcept nogil:
    cdef Z *start = value_at(arena, before.den, 1)
    cdef Z *end = value_at(arena, after.den, 0)
    return Fraction(combination(arena, value_at(arena, after.num, 0), scaled(arena, linear(arena, 0, 1), start),
                                value_at(arena, before.num, 1), scaled(arena, linear(arena, -1, 1), end)),
                    scaled(arena, scaled(arena, linear(arena, 1, 0), start), end))


cdef Poly offset_from(Arena *arena, Fraction f, const Q *value) noexcept nogil:
    """Has the sign of f - value on [0, 1]."""
    cdef Poly offset = combination(arena, &value.den, f.num, &value.num, f.den)
    return offset if sign(f.den.c) > 0 else scaled(arena, offset, integer(arena, -1))


cdef bint starts_positive(Poly p) noexcept nogil:
    """Just after t = 0, for a polynomial that is not zero."""
    cdef const Z *c = p.c
    while not c.size:
        c += 1
    return sign(c) > 0


cdef RayCount count_roots(Arena *arena, Poly x, Poly y) noexcept nogil:
    cdef RayCount count = RayCount(0, False)
    if y.degree < 0:
        count.on_outline = x.degree < 0 or isolate(arena, x).count > 0
        return count
    cdef Roots roots = isolate(arena, y)
    cdef Root *root
    cdef bint above = starts_positive(y), before, at_start, at_end
    cdef int k
    for k in range(roots.count):
        root = roots.items + k
        at_start, at_end = k == 0 and not y.c.size, k == roots.count - 1 and not value_at(arena, y, 1).size
        before = above and not at_start
        above = not at_end and (above if at_start else above != order_at(arena, y, root) % 2)
        if x.degree < 0 or vanishes_at(arena, x, root):
            count.on_outline = True
        elif before != above and sign_at(arena, x, root) > 0:
            count.crossings += 1 if above else -1
    return count


cdef RayCount count_exactly(Arena *arena, const PackedPath *path, const Edge *edge, const Q *point,
                            Vector rounded) noexcept nogil:
    """`rounded` is the point as the filter saw it, which counted the neighbouring edges up to their rounded ends."""
    cdef Mark mark = arena.top
    cdef Parametrization curve = segment_map(arena, path.segments + edge.segment), after
    if edge.chord_to != NO_CHORD:
        after = segment_map(arena, path.segments + edge.chord_to)
        curve = Parametrization(chord_between(arena, curve.x, after.x), chord_between(arena, curve.y, after.y))
    cdef Poly y = offset_from(arena, curve.y, point + 1)
    cdef RayCount count = count_roots(arena, offset_from(arena, curve.x, point), y)
    # The steps from the rounded start to the true one, and from the true end to the rounded one, may cross the ray too.
    if edge.start.x > rounded.x:
        count.crossings += (sign(value_at(arena, y, 0)) > 0) - (edge.start.y > rounded.y)
    if edge.end.x > rounded.x:
        count.crossings += (edge.end.y > rounded.y) - (sign(value_at(arena, y, 1)) > 0)
    release(arena, mark)
    return count
