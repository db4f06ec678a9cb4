"""A curve's μ-basis in Popov form, by Beckermann and Labahn's fraction-free order basis.

Three moving lines generate all those with a x + b y + c w = O(t**order), and each step raises the order by one. Their
coefficients are minors of the linear system so far, so they grow only linearly and every division is exact. Line i has
its pivot in place i, and every pivot has the same leading coefficient.
"""

from ..algebra.poly cimport Poly, content, height, integer
from ..runtime.arena cimport CHECKPOINT_DEGREE, CHECKPOINT_LIMBS, checkpoint, integers, require_memory
from ..runtime.gmp cimport (
    is_one, limb_count, mpz_addmul, mpz_divexact, mpz_mul, mpz_set, mpz_set_si, mpz_submul, negate, swap,
)


cdef struct OrderBasis:
    MovingLine lines[3]
    # The term of each line, applied to the curve, that the next step clears.
    Z *residuals
    # The pivots' leading coefficient.
    Z *lead
    # How much of each other line the pivot line must shed to stay in Popov form, and scratch.
    Z *excess
    Z *total


cdef inline int term_count(MovingLine line) noexcept nogil:
    return 3 * line.degree + 3


cdef inline void check_if_long(Arena *arena, const Z *value) noexcept nogil:
    if limb_count(value) > CHECKPOINT_LIMBS:
        checkpoint(arena)


cdef void find_residual(Arena *arena, Z *residual, MovingLine line, MovingLine curve, int order) noexcept nogil:
    cdef int i, k
    mpz_set_si(residual, 0)
    for k in range(max(order - curve.degree, 0), min(line.degree, order) + 1):
        check_if_long(arena, residual)
        for i in range(3):
            mpz_addmul(residual, line.terms + 3 * k + i, curve.terms + 3 * (order - k) + i)


cdef void clear_residual(Arena *arena, OrderBasis *basis, int row, int pivot) noexcept nogil:
    cdef Z *terms = basis.lines[row].terms
    cdef int k
    for k in range(term_count(basis.lines[row])):
        check_if_long(arena, terms + k)
        mpz_mul(basis.total, terms + k, basis.residuals + pivot)
        if k < term_count(basis.lines[pivot]):
            mpz_submul(basis.total, basis.lines[pivot].terms + k, basis.residuals + row)
        mpz_divexact(terms + k, basis.total, basis.lead)


cdef void raise_degree(Arena *arena, OrderBasis *basis, int pivot) noexcept nogil:
    """Multiply the pivot line by t, and reduce it by the other two."""
    cdef MovingLine *line = &basis.lines[pivot]
    cdef int row, k
    line.terms, line.degree = line.terms - 3, line.degree + 1
    for row in range(3):
        if row != pivot and basis.lines[row].degree <= line.degree:
            mpz_set(basis.excess + row, line.terms + 3 * basis.lines[row].degree + row)
        else:
            mpz_set_si(basis.excess + row, 0)
    for k in range(term_count(line[0])):
        check_if_long(arena, line.terms + k)
        mpz_mul(basis.total, line.terms + k, basis.residuals + pivot)
        for row in range(3):
            if basis.excess[row].size and k < term_count(basis.lines[row]):
                mpz_submul(basis.total, basis.lines[row].terms + k, basis.excess + row)
        mpz_divexact(line.terms + k, basis.total, basis.lead)


cdef void raise_order(Arena *arena, OrderBasis *basis, MovingLine curve, int order) noexcept nogil:
    cdef int pivot = -1, row
    for row in range(3):
        find_residual(arena, basis.residuals + row, basis.lines[row], curve, order)
        # A tie goes to the last line, which keeps each pivot the first entry of its line's degree.
        if basis.residuals[row].size and (pivot < 0 or basis.lines[row].degree <= basis.lines[pivot].degree):
            pivot = row
    if pivot < 0:
        return
    for row in range(3):
        if row != pivot:
            clear_residual(arena, basis, row, pivot)
    raise_degree(arena, basis, pivot)
    swap(basis.lead, basis.residuals + pivot)


cdef int line_of_rank(const OrderBasis *basis, int rank) noexcept nogil:
    """The index of the line that comes at this place in the order of degree, and then of index."""
    cdef int row, other, before
    for row in range(2):
        before = 0
        for other in range(3):
            before += basis.lines[other].degree < basis.lines[row].degree + (other < row)
        if before == rank:
            return row
    return 2


cdef MovingLine primitive_coordinates(Arena *arena, const Z *curve, int degree, Z *contents) noexcept nogil:
    """x, y and w, each divided by its content, which would otherwise enter the minors to a high power."""
    cdef MovingLine result = MovingLine(degree, integers(arena, 3 * degree + 3))
    cdef Z *column = integers(arena, degree + 1)
    cdef int i, k
    for i in range(3):
        for k in range(degree + 1):
            mpz_set(column + k, curve + 3 * k + i)
        content(arena, contents + i, column, degree + 1)
        if not contents[i].size:
            mpz_set_si(contents + i, 1)
        for k in range(degree + 1):
            mpz_divexact(result.terms + 3 * k + i, column + k, contents + i)
    return result


cdef void normalize(Arena *arena, MovingLine line, int pivot, const Z *contents) noexcept nogil:
    """Undo `primitive_coordinates`, and leave coprime integers with a positive pivot."""
    cdef Z *factor = integers(arena, 1)
    cdef int i, k
    for i in range(3):
        mpz_mul(factor, contents + (i + 1) % 3, contents + (i + 2) % 3)
        for k in range(0 if is_one(factor) else line.degree + 1):
            check_if_long(arena, factor)
            mpz_mul(line.terms + 3 * k + i, line.terms + 3 * k + i, factor)
    content(arena, factor, line.terms, term_count(line))
    if line.terms[3 * line.degree + pivot].size < 0:
        negate(factor)
    for k in range(0 if is_one(factor) else term_count(line)):
        check_if_long(arena, line.terms + k)
        mpz_divexact(line.terms + k, line.terms + k, factor)


cdef void find_mu_basis(Arena *arena, const Z *curve, int degree, MovingLine *result) noexcept nogil:
    """`result` gets p and q. The curve's x, y and w are laid out as a moving line's terms, and share no factor."""
    cdef Z *contents = integers(arena, 3)
    cdef MovingLine reduced = primitive_coordinates(arena, curve, degree, contents)
    # Each step adds a term to one line, whose terms grow downwards in memory, and makes the minors one larger.
    cdef int steps = 2 * degree + 1, room = 3 * (steps + 1), order = 0, row
    require_memory(arena, room * (steps / 8.0) * height(Poly(3 * degree + 2, reduced.terms)))
    cdef OrderBasis basis
    basis.residuals, basis.excess = integers(arena, 3), integers(arena, 3)
    basis.lead, basis.total = integer(arena, 1), integers(arena, 1)
    for row in range(3):
        basis.lines[row] = MovingLine(0, integers(arena, room) + room - 3)
        mpz_set_si(basis.lines[row].terms + row, 1)
    # A line follows the curve once the order has passed the degree of their product.
    while order <= basis.lines[line_of_rank(&basis, 1)].degree + degree:
        if degree > CHECKPOINT_DEGREE:
            checkpoint(arena)
        raise_order(arena, &basis, reduced, order)
        order += 1
    cdef int rank
    for rank in range(2):
        row = line_of_rank(&basis, rank)
        result[rank] = basis.lines[row]
        normalize(arena, result[rank], row, contents)
