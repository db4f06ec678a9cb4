"""End points that two curves share exactly, with their multiplicity where doubles prove it."""

from libc.math cimport fabs, sqrt

from ...algebra.double_double cimport DoubleDouble, exact_product, exact_sum
from ...algebra.fraction cimport Fraction
from ...algebra.poly cimport value_at
from ...curves.control_points cimport default_tol
from ...curves.parametrization cimport Parametrization, parametrize
from ...runtime.arena cimport Mark, release
from ...runtime.externs cimport Z
from ...runtime.gmp cimport mpz_mul, mpz_submul
from .conversion cimport conversion_error

cdef enum:
    # In place of a multiplicity: exact arithmetic must find it, or must take over the whole pair.
    UNKNOWN = 0
    GIVE_UP = -1

# Over the 4 roundings of a cross product of tangents.
cdef double CROSS_ERROR = 5e-16
# Over the 30 roundings of a curvature.
cdef double CURVATURE_ERROR = 1e-13
# A product below this size may have lost digits to underflow.
cdef double TINY = 1e-250
# The cube of a tangent's length must stay in range, and its square above TINY.
cdef double LENGTH_RANGE = 1e50
# Unit tangents closer than this leave too thin a wedge for subdivision to separate.
cdef double LEAST_WEDGE = 1e-6


# How a curve leaves a joint: to its first other control point.
cdef struct EndTangent:
    int order
    DoubleDouble x, y


cdef inline int place(const CurveInput *given, int end, int k) noexcept nogil:
    return given.degree - k if end else k


cdef inline const double *control_point(const CurveInput *given, int end, int k) noexcept nogil:
    return given.points + 2 * place(given, end, k)


cdef inline bint coincide(const double *p, const double *q) noexcept nogil:
    return p[0] == q[0] and p[1] == q[1]


cdef bint agree_at(Arena *arena, Fraction f, int s, Fraction g, int t) noexcept nogil:
    cdef Z *gap = value_at(arena, f.num, s)
    mpz_mul(gap, gap, value_at(arena, g.den, t))
    mpz_submul(gap, value_at(arena, g.num, t), value_at(arena, f.den, s))
    return not gap.size


cdef bint coincide_exactly(Arena *arena, const CurveInput *a, int in_a, const CurveInput *b, int in_b) noexcept nogil:
    """For ends whose weights are not zero."""
    cdef Mark mark = arena.top
    cdef Parametrization first = parametrize(arena, a), second = parametrize(arena, b)
    cdef bint same = agree_at(arena, first.x, in_a, second.x, in_b) and agree_at(arena, first.y, in_a, second.y, in_b)
    release(arena, mark)
    return same


cdef inline bint has_known_order(const CurveInput *given, int end) noexcept nogil:
    """Rounded control points that differ are different, but equal ones may not be equal."""
    return given.lossless or not coincide(control_point(given, end, 0), control_point(given, end, 1))


cdef inline EndTangent end_tangent(const CurveInput *given, int end) noexcept nogil:
    cdef const double *start = control_point(given, end, 0)
    cdef int order = 1
    while coincide(start, control_point(given, end, order)):
        order += 1
    cdef const double *onward = control_point(given, end, order)
    return EndTangent(order, exact_sum(onward[0], -start[0]), exact_sum(onward[1], -start[1]))


cdef double curvature(const CurveInput *given, int end, EndTangent tangent, double *error) noexcept nogil:
    """Signed, going away from the end. Adds a generous bound on its rounding to `error`."""
    if given.degree == 1:
        return 0
    cdef const double *first = control_point(given, end, 1)
    cdef const double *second = control_point(given, end, 2)
    cdef double left = tangent.x.high * (second[1] - first[1]), right = tangent.y.high * (second[0] - first[0])
    cdef double length = sqrt(tangent.x.high * tangent.x.high + tangent.y.high * tangent.y.high)
    cdef double factor = (given.degree - 1.0) / (given.degree * length * length * length)
    cdef const double *w = given.weights
    if w:
        factor *= w[place(given, end, 0)] / w[place(given, end, 1)]
        factor *= w[place(given, end, 2)] / w[place(given, end, 1)]
    error[0] += factor * (CURVATURE_ERROR * (fabs(left) + fabs(right)) + TINY) + TINY
    return factor * (left - right)


cdef inline int grow_expansion(double *terms, int count, double value) noexcept nogil:
    """Shewchuk's exact sum. The terms are not zero and do not overlap, so their sum is zero only if none is left."""
    cdef DoubleDouble total
    cdef int kept = 0, i
    for i in range(count):
        total = exact_sum(value, terms[i])
        value, terms[kept] = total.high, total.low
        kept += total.low != 0
    terms[kept] = value
    return kept + (value != 0)


cdef int cross_terms(EndTangent u, EndTangent v) noexcept nogil:
    """How many doubles the exact cross product takes: none for parallel tangents. GIVE_UP if a product underflows."""
    cdef double[4] first = [u.x.high, u.x.low, -u.y.high, -u.y.low]
    cdef double[4] second = [v.y.high, v.y.low, v.x.high, v.x.low]
    cdef double terms[16]
    cdef DoubleDouble product
    cdef int count = 0, i, j
    for i in range(4):
        for j in range(i & 2, (i & 2) + 2):
            if first[i] == 0 or second[j] == 0:
                continue
            product = exact_product(first[i], second[j])
            if fabs(product.high) < TINY:
                return GIVE_UP
            count = grow_expansion(terms, grow_expansion(terms, count, product.low), product.high)
    return count


cdef int multiplicity_of(const CurveInput *a, const CurveInput *b, const Joint *joint, EndTangent u, EndTangent v,
                         double rounding) noexcept nogil:
    """At least 2 if moving the control points by `rounding` could make the tangents parallel."""
    cdef double left = u.x.high * v.y.high, right = u.y.high * v.x.high
    cdef double error = CROSS_ERROR * (fabs(left) + fabs(right))
    # Both ends of a leg may move.
    cdef double slack = conversion_error(a) + conversion_error(b)
    cdef double leeway = 2 * (rounding + slack) * (fabs(u.x.high) + fabs(u.y.high) + fabs(v.x.high) + fabs(v.y.high) +
                                                   4 * slack)
    cdef int transversal = u.order * v.order
    if fabs(left - right) > error + leeway + TINY or a.degree == b.degree == 1:
        return transversal
    if slack:
        return UNKNOWN
    cdef int terms = cross_terms(u, v)
    if terms == GIVE_UP:
        return GIVE_UP
    if terms:
        return max(transversal, 2) if rounding else transversal
    if transversal > 1:
        return UNKNOWN
    error = 0
    # The curves leave in opposite directions, so equal curvatures have opposite signs.
    cdef double difference = curvature(a, joint.end[0], u, &error) + curvature(b, joint.end[1], v, &error)
    return 2 if fabs(difference) > error else UNKNOWN


cdef int examine_joint(Arena *arena, const CurveInput *a, const CurveInput *b, int in_a, int in_b, double rounding,
                       Joint *joint) noexcept nogil:
    """1 if those ends of two curves coincide, and 0 if not. -1 if doubles cannot settle the joint.

    The weights of each have one sign. Unless both are lossless, `rounding` must be 0.
    """
    if not (coincide(control_point(a, in_a, 0), control_point(b, in_b, 0)) and
            (a.lossless and b.lossless or coincide_exactly(arena, a, in_a, b, in_b))):
        return 0
    if not (has_known_order(a, in_a) and has_known_order(b, in_b)):
        return GIVE_UP
    cdef EndTangent u = end_tangent(a, in_a), v = end_tangent(b, in_b)
    cdef double u_length = sqrt(u.x.high * u.x.high + u.y.high * u.y.high)
    cdef double v_length = sqrt(v.x.high * v.x.high + v.y.high * v.y.high)
    joint.end[0], joint.end[1], joint.order[0], joint.order[1] = in_a, in_b, u.order, v.order
    joint.normal[0] = u.x.high / u_length - v.x.high / v_length
    joint.normal[1] = u.y.high / u_length - v.y.high / v_length
    if not (1 / LENGTH_RANGE < min(u_length, v_length) and max(u_length, v_length) < LENGTH_RANGE and
            fabs(joint.normal[0]) + fabs(joint.normal[1]) > LEAST_WEDGE):
        return GIVE_UP
    joint.multiplicity = multiplicity_of(a, b, joint, u, v, rounding)
    return GIVE_UP if joint.multiplicity == GIVE_UP else 1


cdef int find_joints(Arena *arena, const CurveInput *a, const CurveInput *b, double tol, Joint *joints) noexcept nogil:
    """Up to four, for curves that `examine_joint` takes. -1 if doubles cannot settle one of them."""
    cdef int count = 0, outcome, k
    for k in range(4):
        if coincide(control_point(a, k >> 1, 0), control_point(b, k & 1, 0)):
            outcome = examine_joint(arena, a, b, k >> 1, k & 1, min(tol, default_tol(a) + default_tol(b)),
                                    joints + count)
            if outcome == GIVE_UP:
                return GIVE_UP
            count += outcome
    return count
