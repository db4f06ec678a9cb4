# Two moving lines of about half the curve's degree. Their resultant is the equation, up to a constant.

cdef struct Syzygy:
    MovingLine line
    # The line applied to the curve, by powers of t. Terms before the current order are zero, and are not stored.
    vec *residual


cdef inline void cancel_terms(vec *row, int count, const vec *pivot, int pivot_count, vec keep, vec take,
                              Field field) noexcept nogil:
    cdef int k
    for k in range(pivot_count):
        row[k] = cross(keep, row[k], take, pivot[k], field)
    for k in range(pivot_count, count):
        row[k] = times(keep, row[k], field)


cdef inline void raise_order(Syzygy *rows, int degree, int order, Field field) noexcept nogil:
    """Clear term `order` of each residual, with the row of lowest degree that has one. The rows stay sorted."""
    cdef Syzygy *pivot = NULL
    cdef Syzygy *row
    cdef vec keep, take
    cdef int i
    for i in range(3):
        row = rows + i
        if order > row.line.degree + degree or not lane_bits(~is_zero(row.residual[order])):
            continue
        if not pivot:
            pivot = row
            continue
        keep, take = pivot.residual[order], row.residual[order]
        cancel_terms(row.residual + order + 1, row.line.degree + degree - order, pivot.residual + order + 1,
                     pivot.line.degree + degree - order, keep, take, field)
        cancel_terms(row.line.terms, 3 * (row.line.degree + 1), pivot.line.terms, 3 * (pivot.line.degree + 1), keep,
                     take, field)
    if not pivot:
        return
    pivot[0] = Syzygy(MovingLine(pivot.line.degree + 1, pivot.line.terms - 3), pivot.residual - 1)  # Times t.
    for i in range(3):
        pivot.line.terms[i] = splat(0)
    while pivot < rows + 2 and pivot.line.degree > pivot[1].line.degree:
        pivot[0], pivot[1] = pivot[1], pivot[0]
        pivot += 1


cdef bint mu_basis(Arena *arena, MovingLine curve, Field field, MovingLine *low, MovingLine *high) noexcept nogil:
    """By an order basis, for the curve's terms (w, x, y).

    In an unlucky lane the lines still follow the curve, but their resultant is zero.
    """
    # A line grows downwards in memory, by at most one term for each order. Its residual lies above it.
    cdef int room = 3 * (2 * curve.degree + 2), i, k, order = 0
    cdef vec *memory
    cdef Syzygy rows[3]
    for i in range(3):
        memory = vectors(arena, room + curve.degree + 1) + room
        rows[i] = Syzygy(MovingLine(0, memory - 3), memory)
        for k in range(3):
            rows[i].line.terms[k] = splat(k == i)
        for k in range(curve.degree + 1):
            memory[k] = curve.terms[3 * k + i]
    while order <= rows[1].line.degree + curve.degree and order <= 2 * curve.degree:
        raise_order(rows, curve.degree, order, field)
        order += 1
    low[0], high[0] = rows[0].line, rows[1].line
    return low.degree > 0 and low.degree + high.degree == curve.degree
