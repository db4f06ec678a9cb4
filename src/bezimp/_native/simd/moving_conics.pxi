# The first steps of Euclid's algorithm for all nodes at once. Two moving lines whose degrees differ by at most one give
# two polynomials in t whose terms are quadratic in the node (i, j), and those are evaluated by differences.

cdef enum:
    # So many nodes take each step together: enough to hide its latency, and few enough for the first-level cache.
    NODES_A_BLOCK = 5 * GROUP


# constant + i * (x + i * xx) + j * (y + i * xy + j * yy)
cdef struct Conic:
    vec constant, x, y, xx, xy, yy


# A conic's value at a node, and its first and second differences along the row. None is reduced.
cdef struct Differences:
    vec value, first, second


cdef inline void add_minor(Conic *conic, const vec *a, const vec *b, const vec *c, const vec *d,
                           Field field) noexcept nogil:
    """Adds a * b - c * d, for four lines."""
    conic.constant = conic.constant + cross(a[0], b[0], c[0], d[0], field)
    conic.xx = conic.xx + cross(a[1], b[1], c[1], d[1], field)
    conic.yy = conic.yy + cross(a[2], b[2], c[2], d[2], field)
    conic.x = conic.x + cross(a[0], b[1], c[0], d[1], field) + cross(a[1], b[0], c[1], d[0], field)
    conic.y = conic.y + cross(a[0], b[2], c[0], d[2], field) + cross(a[2], b[0], c[2], d[0], field)
    conic.xy = conic.xy + cross(a[1], b[2], c[1], d[2], field) + cross(a[2], b[1], c[2], d[1], field)


cdef vec *moved_line(Arena *arena, MovingLine line, vec x, vec y, Field field) noexcept nogil:
    """The terms with (x, y) as the origin, and then a zero term."""
    cdef vec *terms = vectors(arena, 3 * (line.degree + 2))
    cdef int k
    for k in range(line.degree + 1):
        terms[3 * k] = line_term(&line, k, x, y, field)
        terms[3 * k + 1], terms[3 * k + 2] = line.terms[3 * k + 1], line.terms[3 * k + 2]
    for k in range(3):
        terms[3 * (line.degree + 1) + k] = splat(0)
    return terms


cdef Conic *moving_conics(Arena *arena, MovingLine low, MovingLine high, vec x, vec y, Field field) noexcept nogil:
    """a and b of degree high.degree - 1, whose terms alternate. a and a[0] * b - b[0] * a are subresultants.

    For equal degrees a and -b are two rows of Bezout's matrix. Otherwise a is `low`, and b is half a step's remainder.
    """
    cdef const vec *p = moved_line(arena, low, x, y, field)
    cdef const vec *q = moved_line(arena, high, x, y, field)
    cdef Conic *conics = <Conic *>memset(vectors(arena, 12 * high.degree), 0, 2 * high.degree * sizeof(Conic))
    cdef Conic *a
    cdef int k
    for k in range(high.degree):
        a = conics + 2 * k
        if low.degree < high.degree:
            a.constant, a.x, a.y = p[3 * k], p[3 * k + 1], p[3 * k + 2]
        add_minor(a + 1 if low.degree < high.degree else a, p, q + 3 * k + 3, q, p + 3 * k + 3, field)
    for k in range(high.degree if low.degree == high.degree else 0):
        a = conics + 2 * k
        if k + 1 < high.degree:
            a[1] = Conic(-a[2].constant, -a[2].x, -a[2].y, -a[2].xx, -a[2].xy, -a[2].yy)
        if k:
            add_minor(a + 1, q + 3, p + 3 * k + 3, p + 3, q + 3 * k + 3, field)
    return conics


cdef inline Differences differences_at(const Conic *conic, vec i, vec j) noexcept nogil:
    cdef vec slope = fmadd(j, conic.yy, fmadd(i, conic.xy, conic.y))
    return Differences(fmadd(j, slope, fmadd(i, fmadd(i, conic.xx, conic.x), conic.constant)),
                       fmadd(j, conic.yy, slope) + conic.yy, conic.yy + conic.yy)


cdef inline vec next_value(Differences *differences, Field field) noexcept nogil:
    cdef vec value = differences.value
    differences.value, differences.first = value + differences.first, differences.first + differences.second
    return reduced(value, field)


cdef inline void fix_conics(const Conic *conics, int degree, vec i, vec j, int count, Field field, vec *a,
                            vec *b) noexcept nogil:
    """At `count` nodes of a row, from (i, j) on."""
    cdef Differences of_a, of_b
    cdef int k, g
    for k in range(degree + 1):
        of_a, of_b = differences_at(conics + 2 * k, i, j), differences_at(conics + 2 * k + 1, i, j)
        for g in range(count):
            a[g], b[g] = next_value(&of_a, field), next_value(&of_b, field)
        a, b = a + NODES_A_BLOCK, b + NODES_A_BLOCK


cdef inline void cancel_leads(const vec *a, vec *b, int degree, Field field, vec *leads,
                              vec *denominators) noexcept nogil:
    """Replaces b by a[0] * b - b[0] * a, but leaves b[0]. The leads and denominators start as a[0]**2."""
    cdef vec keep[GROUP]
    cdef vec take[GROUP]
    cdef int g, _
    for g in range(GROUP):
        keep[g], take[g] = a[g], b[g]
        leads[g] = denominators[g] = times(keep[g], keep[g], field)
    for _ in range(degree):
        a, b = a + NODES_A_BLOCK, b + NODES_A_BLOCK
        for g in range(GROUP):
            b[g] = cross(keep[g], b[g], take[g], a[g], field)


cdef void resultants_of_conics(Arena *arena, const ResultantShape *shape, const Conic *conics, int degree, Field field,
                               vec *numerators, vec *denominators) noexcept nogil:
    """The fractions at all nodes, row by row. The last row runs on to fill the last group."""
    cdef vec *high = vectors(arena, 2 * (degree + 1) * NODES_A_BLOCK)
    cdef vec *low = high + (degree + 1) * NODES_A_BLOCK
    cdef Py_ssize_t size = (shape.terms + GROUP - 1) // GROUP * GROUP, start
    cdef int i = 0, j = 0, count, run, g
    for start from 0 <= start < size by NODES_A_BLOCK:
        if degree > CHECKPOINT_DEGREE:
            checkpoint(arena)
        count, g = <int>min(size - start, NODES_A_BLOCK), 0
        while g < count:
            if j == row_length(shape, i) and i + 1 < shape.rows:
                i, j = i + 1, 0
            run = min(count - g, row_length(shape, i) - j) if i + 1 < shape.rows else count - g
            fix_conics(conics, degree, splat(i), splat(j), run, field, high + g, low + g)
            g, j = g + run, j + run
        for g from 0 <= g < count by GROUP:
            cancel_leads(high + g, low + g, degree, field, numerators + start + g, denominators + start + g)
        finish_euclid(high, low + NODES_A_BLOCK, degree - 1, NODES_A_BLOCK, count, field, numerators + start,
                      denominators + start)
