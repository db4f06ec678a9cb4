"""The real roots of an integer polynomial in [0, 1], isolated in Bernstein form and refined on demand."""

from ..runtime.arena cimport CHECKPOINT_LIMBS, Mark, allocate, appended, checkpoint, integers, release, require_memory
from ..runtime.externs cimport word_bits
from ..runtime.gmp cimport (
    bit_length, mpz_abs, mpz_add, mpz_add_ui, mpz_fdiv_q, mpz_mul, mpz_mul_2exp, mpz_neg, mpz_set, sign,
)
from .basis cimport to_bernstein
from .gcd cimport gcd, squarefree
from .poly cimport derivative, height, integer, primitive, quotient, zeros
from .rounding cimport round_ratio

cdef enum:
    # A root known to so many leading bits rounds wrongly only at a near tie.
    ROUNDING_BITS = 72
    # A root that is still zero to so many bits is below the smallest double.
    UNDERFLOW_BITS = 1200


# Bernstein coefficients on [low, low + 1] / 2**bits, waiting to be looked at.
cdef struct Cell:
    Cell *next
    Z *c
    Z *low
    int64_t bits


cdef Z *dyadic_value(Arena *arena, Poly p, int degree, const Z *numerator, int64_t bits) noexcept nogil:
    """p(numerator / 2**bits) * 2**(bits * degree), for degree >= p.degree."""
    cdef Z *value = integers(arena, 2)
    cdef int i
    require_memory(arena, <double>bits * degree)
    for i in range(p.degree, -1, -1):
        if value.alloc > CHECKPOINT_LIMBS:
            checkpoint(arena)
        mpz_mul(value, value, numerator)
        mpz_mul_2exp(value + 1, p.c + i, bits * (degree - i))
        mpz_add(value, value, value + 1)
    return value


cdef Root dyadic_root(Arena *arena, const Z *numerator, int64_t bits) noexcept nogil:
    cdef Root root = Root(zeros(arena, 1), integers(arena, 1), bits, True)
    mpz_set(root.low, numerator)
    mpz_neg(root.p.c, numerator)
    mpz_mul_2exp(root.p.c + 1, integer(arena, 1), bits)
    root.p = primitive(arena, root.p)
    return root


cdef int sign_changes(const Z *c, int degree) noexcept nogil:
    cdef int changes = 0, last = 0, i
    for i in range(degree + 1):
        if c[i].size:
            changes += last == -sign(c + i)
            last = sign(c + i)
    return changes


cdef void bisect(Arena *arena, int degree, Cell *cell, Cell *left) noexcept nogil:
    """de Casteljau without divisions. `cell` becomes its right half."""
    cdef int level, i
    for level in range(degree + 1):
        checkpoint(arena)
        mpz_mul_2exp(left.c + level, cell.c, degree - level)
        for i in range(degree - level):
            mpz_add(cell.c + i, cell.c + i, cell.c + i + 1)
    for i in range(degree + 1):
        mpz_mul_2exp(cell.c + i, cell.c + i, i)
    cell.bits += 1
    left.bits, left.next = cell.bits, cell
    mpz_mul_2exp(left.low, cell.low, 1)
    mpz_add_ui(cell.low, left.low, 1)


cdef void append(Arena *arena, Roots *roots, Root root) noexcept nogil:
    roots.items = <Root *>appended(arena, roots.items, &roots.count, &root, sizeof(Root))


cdef Roots isolate(Arena *arena, Poly p) noexcept nogil:
    """The distinct roots of a non-zero polynomial in [0, 1], in order. By Descartes' rule of signs."""
    cdef Roots roots = Roots(0, NULL)
    if p.degree <= 0:
        return roots
    p = squarefree(arena, p)
    cdef Cell whole = Cell(NULL, to_bernstein(arena, p, p.degree).c, integers(arena, 1), 0)
    cdef Cell *cell = &whole
    cdef Cell *unused = NULL
    cdef Cell *other
    cdef int degree = p.degree, changes, i
    cdef bint ends_on_root = not whole.c[degree].size
    while cell:
        changes = sign_changes(cell.c, degree)
        if changes > 1:
            other = unused
            if other:
                unused = other.next
            else:
                require_memory(arena, height(Poly(degree, cell.c)) * degree / 2.0)
                other = <Cell *>allocate(arena, sizeof(Cell))
                other.c, other.low = integers(arena, degree + 1), integers(arena, 1)
            bisect(arena, degree, cell, other)
            cell = other
            continue
        if not cell.c.size:
            append(arena, &roots, dyadic_root(arena, cell.low, cell.bits))
        if changes:
            append(arena, &roots, Root(p, integers(arena, 1), cell.bits, False))
            mpz_set(roots.items[roots.count - 1].low, cell.low)
        other = cell.next
        cell.next = unused
        unused, cell = cell, other
    if ends_on_root:
        append(arena, &roots, dyadic_root(arena, integer(arena, 1), 0))
    # Without the exact roots, no interval ends on one.
    for i in range(roots.count):
        if roots.items[i].exact:
            p = quotient(arena, p, roots.items[i].p)
    for i in range(roots.count):
        if not roots.items[i].exact:
            roots.items[i].p = p
    return roots


cdef Z *value_beside(Arena *arena, Poly p, const Z *low, int offset, int64_t bits) noexcept nogil:
    cdef Z *place = integers(arena, 1)
    mpz_add_ui(place, low, offset)
    return dyadic_value(arena, p, p.degree, place, bits)


cdef bint try_secant(Arena *arena, Root *root, int64_t gain) noexcept nogil:
    """Move to the one of 2**gain subintervals that the secant points at, if the root is there. A gain of 1 bisects."""
    cdef Z *left = value_beside(arena, root.p, root.low, 0, root.bits)
    cdef Z *low = integers(arena, 3)
    cdef Z *step = low + 1
    cdef Z *span = low + 2
    cdef int side = sign(left), k
    cdef int signs[2]
    mpz_mul_2exp(low, root.low, gain)
    if gain > 1:
        mpz_abs(step, left)
        mpz_abs(span, value_beside(arena, root.p, root.low, 1, root.bits))
        mpz_add(span, span, step)
        mpz_mul_2exp(step, step, gain)
        mpz_fdiv_q(step, step, span)
        mpz_add(low, low, step)
    for k in range(2):
        signs[k] = side if gain == 1 and k == 0 else sign(value_beside(arena, root.p, low, k, root.bits + gain))
    if gain > 1 and signs[0] == signs[1]:
        return False
    root.exact = signs[0] == 0 or signs[1] == 0
    root.bits += gain
    mpz_add_ui(root.low, low, signs[0] != 0 and signs[1] != -side)
    return True


cdef void refine(Arena *arena, Root *root, int64_t bits) noexcept nogil:
    """Abbott's quadratic refinement, until the root is exact or known to so many bits."""
    cdef Mark mark = arena.top
    cdef int64_t gain = max(root.bits // 2, 2)
    while root.bits < bits and not root.exact:
        checkpoint(arena)
        gain = min(gain, bits - root.bits)
        gain = 2 * gain if try_secant(arena, root, gain) else gain // 2
        release(arena, mark)


cdef double approximate(Arena *arena, Root *root) noexcept nogil:
    """The nearest double, but for a near tie."""
    while not root.exact and bit_length(root.low) < ROUNDING_BITS and root.bits < UNDERFLOW_BITS:
        refine(arena, root, root.bits + ROUNDING_BITS + 2 - bit_length(root.low))
    cdef Z *unit = integer(arena, 1)
    mpz_mul_2exp(unit, unit, root.bits)
    return round_ratio(arena, root.low, unit)


cdef bint vanishes_at(Arena *arena, Poly p, const Root *root) noexcept nogil:
    cdef Mark mark = arena.top
    cdef bint result
    if root.exact:
        result = not value_beside(arena, p, root.low, 0, root.bits).size
    else:
        p = gcd(arena, p, root.p)
        result = p.degree > 0 and (sign(value_beside(arena, p, root.low, 0, root.bits)) !=
                                   sign(value_beside(arena, p, root.low, 1, root.bits)))
    release(arena, mark)
    return result


cdef int order_at(Arena *arena, Poly p, const Root *root) noexcept nogil:
    """The multiplicity of a known root of a non-zero p."""
    cdef int order = 1
    p = derivative(arena, p)
    while vanishes_at(arena, p, root):
        p = derivative(arena, p)
        order += 1
    return order


cdef int sign_at(Arena *arena, Poly p, Root *root) noexcept nogil:
    """For a p that does not vanish at the root, which is refined until p cannot change sign in its interval."""
    # On [0, 1] the slope is under 2**steepness.
    cdef int64_t steepness = height(p) + 2 * word_bits(p.degree + 1)
    cdef Z *value
    while True:
        value = dyadic_value(arena, p, p.degree, root.low, root.bits)
        if root.exact or value.size and bit_length(value) - 1 - root.bits * p.degree >= steepness - root.bits:
            return sign(value)
        refine(arena, root, 2 * root.bits + 16)
