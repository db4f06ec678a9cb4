# Two moving lines of about half the curve's degree. Their resultant is the equation, up to a constant.

cdef struct Syzygy:
    MovingLine line
    # The next term of the line applied to the curve; those before it are zero.
    vec residual


cdef inline vec residual_term(MovingLine line, MovingLine curve, int order, Field field) noexcept nogil:
    cdef vec total = splat(0)
    cdef const vec *a
    cdef const vec *b
    cdef int k
    for k in range(max(order - curve.degree, 0), min(line.degree, order) + 1):
        a, b = line.terms + 3 * k, curve.terms + 3 * (order - k)
        total = total + reduced(fmadd(a[0], b[0], fmadd(a[1], b[1], a[2] * b[2])), field)
    return reduced(total, field)


cdef inline void cancel_residual(Syzygy *row, Syzygy pivot, Field field) noexcept nogil:
    cdef vec *terms = row.line.terms
    cdef vec take = row.residual
    cdef int k, i
    for k in range(3 * (pivot.line.degree + 1), 3 * (row.line.degree + 1)):
        terms[k] = times(pivot.residual, terms[k], field)
    for k in range(pivot.line.degree + 1):
        for i in range(3):
            terms[3 * k + i] = reduced(fnmadd(take, pivot.line.terms[3 * k + i], pivot.residual * terms[3 * k + i]),
                                       field)


cdef void raise_order(Syzygy *rows, MovingLine curve, int order, Field field) noexcept nogil:
    """Clear term `order` of each residual, with the row of lowest degree that has one. The rows stay sorted."""
    cdef Syzygy *pivot = NULL
    cdef int i
    for i in range(3):
        if lane_bits(~is_zero(rows[i].residual)):
            if not pivot:
                pivot = rows + i
                continue
            cancel_residual(rows + i, pivot[0], field)
        rows[i].residual = residual_term(rows[i].line, curve, order + 1, field)
    if not pivot:
        return
    pivot.line = MovingLine(pivot.line.degree + 1, pivot.line.terms - 3)  # Times t, which carries its residual on.
    for i in range(3):
        pivot.line.terms[i] = splat(0)
    while pivot < rows + 2 and pivot.line.degree > pivot[1].line.degree:
        pivot[0], pivot[1] = pivot[1], pivot[0]
        pivot += 1


cdef bint mu_basis(Arena *arena, MovingLine curve, Field field, MovingLine *low, MovingLine *high) noexcept nogil:
    """By an order basis, for the curve's terms (w, x, y).

    In an unlucky lane the lines still follow the curve, but their resultant is zero.
    """
    # A row grows downwards in memory, by at most one term for each order.
    cdef int room = 3 * (2 * curve.degree + 2), i, k, order = 0
    cdef vec *memory = vectors(arena, 3 * room)
    cdef Syzygy rows[3]
    for i in range(3):
        rows[i] = Syzygy(MovingLine(0, memory + (i + 1) * room - 3), curve.terms[i])
        for k in range(3):
            rows[i].line.terms[k] = splat(k == i)
    while order <= rows[1].line.degree + curve.degree and order <= 2 * curve.degree:
        raise_order(rows, curve, order, field)
        order += 1
    low[0], high[0] = rows[0].line, rows[1].line
    return low.degree > 0 and low.degree + high.degree == curve.degree
