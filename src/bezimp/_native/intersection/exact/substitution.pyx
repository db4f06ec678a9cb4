"""Exact intersection: each curve in the other's equation, the roots isolated, and those paired up."""

from libc.stdint cimport int64_t

from ...algebra.fraction cimport Fraction, degree_of
from ...algebra.gcd cimport coprime_part, gcd
from ...algebra.poly cimport height, integer, linear, product
from ...algebra.roots cimport Root, approximate, dyadic_root, dyadic_value, isolate, order_at, refine, vanishes_at
from ...algebra.rounding cimport round_ratio
from ...equations.algebraic_curve cimport (
    Homogeneous, algebraic_curve, find_equation, singular_parameters, substitute, velocity,
)
from ...runtime.arena cimport integers
from ...runtime.externs cimport Hit, Overlap, Z
from ...runtime.gmp cimport bit_length, mpz_cmp, mpz_mul_2exp
from ..results cimport Contact, Span, add_contact, add_hit, add_overlap, keep_apart, strictly_inside, with_length
from .matching cimport apart, candidates, is_partner, same_value
from .multiplicity cimport local_multiplicity
from .same_curve cimport intersect_on_one_curve

cdef enum:
    UNKNOWN = -2
    # A denominator that is known to so many bits gives the point to within a rounding of the curve's size.
    DENOMINATOR_BITS = 62


cdef ExactPair exact_pair(Arena *arena, const CurveInput *a, const CurveInput *b) noexcept nogil:
    cdef ExactPair pair
    cdef int side
    pair.itself = False
    for side in range(2):
        pair.curves[side] = algebraic_curve(arena, b if side else a)
        pair.on_other[side] = pair.singular[side] = pair.crossings[side].p = Poly(UNKNOWN, NULL)
    return pair


cdef Poly on_other(Arena *arena, ExactPair *pair, int side) noexcept nogil:
    if pair.on_other[side].degree == UNKNOWN:
        find_equation(arena, pair.curves + 1 - side)
        pair.on_other[side] = substitute(arena, pair.curves[1 - side].equation, pair.curves[side].form)
    return pair.on_other[side]


cdef Roots crossings(Arena *arena, ExactPair *pair, int side) noexcept nogil:
    """Where in [0, 1] this curve meets the other's whole algebraic curve, which must not be its own."""
    cdef AlgebraicCurve *curve = pair.curves + side
    if pair.crossings[side].p.degree == UNKNOWN:
        pair.crossings[side] = candidates(arena, coprime_part(arena, on_other(arena, pair, side), curve.form.w),
                                          curve.map)
    return pair.crossings[side].inside


cdef int multiplicity_if_smooth(Arena *arena, ExactPair *pair, int side, const Root *root) noexcept nogil:
    """If the other curve passes this point just once, and smoothly, the multiplicity of that contact. Otherwise 0."""
    cdef Poly f = on_other(arena, pair, side)
    if pair.curves[1 - side].index > 1:
        return 0
    cdef int order = order_at(arena, f, root)
    if order == 1:
        return 1
    if pair.singular[side].degree == UNKNOWN:
        pair.singular[side] = singular_parameters(arena, pair.curves[1 - side].equation, pair.curves[side].form)
    return 0 if vanishes_at(arena, pair.singular[side], root) else order


cdef int contact_multiplicity(Arena *arena, ExactPair *pair, int i, int j) noexcept nogil:
    """0 if the two roots give different points."""
    cdef Root *s = pair.crossings[0].inside.items + i
    cdef Root *t = pair.crossings[1].inside.items + j
    cdef AlgebraicCurve *a = pair.curves
    cdef AlgebraicCurve *b = a + 1
    if apart(arena, a.map, s, b.map, t, 64):
        return 0
    cdef int order = multiplicity_if_smooth(arena, pair, 0, s)
    if order:
        return order * is_partner(arena, a.map, s, pair.crossings + 1, j, 1)
    order = multiplicity_if_smooth(arena, pair, 1, t)
    if order:
        return order * is_partner(arena, b.map, t, pair.crossings, i, 1)
    if same_value(arena, a.map.x, s, b.map.x, t) and same_value(arena, a.map.y, s, b.map.y, t):
        return local_multiplicity(arena, a, s, b, t, NULL)
    return 0


cdef ExactIntersections intersect_exactly(Arena *arena, ExactPair *pair) noexcept nogil:
    if on_other(arena, pair, 0).degree < 0:
        find_equation(arena, pair.curves)
        return intersect_on_one_curve(arena, pair.curves, pair.curves + 1)
    cdef ExactIntersections found = ExactIntersections(0, 0, NULL, NULL)
    cdef Roots in_a = crossings(arena, pair, 0)
    if not in_a.count:
        return found
    cdef Roots in_b = crossings(arena, pair, 1)
    cdef int i, j, order
    for i in range(in_a.count):
        for j in range(in_b.count):
            order = contact_multiplicity(arena, pair, i, j)
            if order:
                add_contact(arena, &found, in_a.items + i, in_b.items + j, order)
    return found


cdef double coordinate_at(Arena *arena, Fraction f, Root *root) noexcept nogil:
    """The smaller the denominator is for its coefficients, the faster the curve, and the more bits the root needs."""
    cdef int degree = degree_of(f)
    cdef int64_t needed
    cdef Z *denominator
    while True:
        denominator = dyadic_value(arena, f.den, degree, root.low, root.bits)
        needed = DENOMINATOR_BITS + height(f.den) + root.bits * degree - bit_length(denominator)
        if root.exact or denominator.size and root.bits >= needed:
            return round_ratio(arena, dyadic_value(arena, f.num, degree, root.low, root.bits), denominator)
        refine(arena, root, root.bits + DENOMINATOR_BITS + min(max(needed - root.bits, 0), root.bits))


cdef double rounded_parameter(Arena *arena, Root *root) noexcept nogil:
    cdef double t = approximate(arena, root)
    return t if root.exact and (not root.low.size or bit_length(root.low) > root.bits) else strictly_inside(t)


cdef bint precedes(Arena *arena, Root *s, Root *t) noexcept nogil:
    """For two different roots."""
    cdef Z *lows = integers(arena, 2)
    cdef int64_t bits = max(s.bits, t.bits, DENOMINATOR_BITS)
    while not mpz_cmp(lows, lows + 1):
        refine(arena, s, bits)
        refine(arena, t, bits)
        mpz_mul_2exp(lows, s.low, bits - s.bits)
        mpz_mul_2exp(lows + 1, t.low, bits - t.bits)
        bits *= 2
    return mpz_cmp(lows, lows + 1) < 0


cdef Intersections rounded_intersections(Arena *arena, ExactPair *pair) noexcept nogil:
    cdef ExactIntersections exact = intersect_exactly(arena, pair)
    cdef Intersections found = Intersections(0, 0, NULL, NULL)
    cdef Contact contact
    cdef Span span
    cdef Overlap overlap
    cdef double s, t
    for contact in exact.contacts[:exact.contact_count]:
        s, t = rounded_parameter(arena, contact.s), rounded_parameter(arena, contact.t)
        if pair.itself and s == t:
            if precedes(arena, contact.s, contact.t):
                keep_apart(&s, &t)
            else:
                keep_apart(&t, &s)
        add_hit(arena, &found, Hit(s, t, coordinate_at(arena, pair.curves[0].map.x, contact.s),
                                   coordinate_at(arena, pair.curves[0].map.y, contact.s), contact.multiplicity))
    for span in exact.spans[:exact.span_count]:
        overlap = with_length(Overlap(rounded_parameter(arena, span.s0), rounded_parameter(arena, span.s1),
                                      rounded_parameter(arena, span.t0), rounded_parameter(arena, span.t1)),
                              span.t0 < span.t1)
        if pair.itself and overlap.s0 < overlap.t0 and overlap.s1 > overlap.t1:
            # s and t run through one list of events from opposite ends, so they meet at the middle one.
            s = rounded_parameter(arena, span.s0 + (span.s1 - span.s0) // 2)
            add_overlap(arena, &found, with_length(Overlap(overlap.s0, s, overlap.t0, s), False))
            overlap.s0 = overlap.t0 = s
        add_overlap(arena, &found, overlap)
    return found


cdef int joint_multiplicity(Arena *arena, const CurveInput *a, int s, const CurveInput *b, int t) noexcept nogil:
    """The multiplicity where a(s) = b(t) is known, for s and t each 0 or 1. On one algebraic curve, 1."""
    cdef ExactPair pair = exact_pair(arena, a, b)
    cdef Root in_a = dyadic_root(arena, integer(arena, s), 0), in_b = dyadic_root(arena, integer(arena, t), 0)
    if on_other(arena, &pair, 0).degree < 0:
        return 1
    return (multiplicity_if_smooth(arena, &pair, 0, &in_a) or multiplicity_if_smooth(arena, &pair, 1, &in_b) or
            local_multiplicity(arena, pair.curves, &in_a, pair.curves + 1, &in_b, NULL))


cdef Roots stationary_points(Arena *arena, const AlgebraicCurve *curve) noexcept nogil:
    """Where the velocity is zero, strictly between 0 and 1."""
    cdef Homogeneous speed = velocity(arena, curve.form)
    cdef Poly excluded = product(arena, curve.form.w, product(arena, linear(arena, 0, 1), linear(arena, -1, 1)))
    return isolate(arena, coprime_part(arena, gcd(arena, speed.x, speed.y), excluded))
