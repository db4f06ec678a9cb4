# Interpolation through Newton's form, on `lines` lines side by side. Item k of line g is at k * stride + g * spacing.

cdef enum:
    # A grid's lines go in pairs. More would waste work on a triangle, whose lines differ in length.
    LINES = 2
    # A residue stays exact when it is doubled so many times.
    MOST_DOUBLINGS = 27


cdef inline void take_differences(vec *c, int count, int stride, int lines, int spacing, Field field) noexcept nogil:
    """From values to their forward differences, which are left with at most 16 doublings unreduced."""
    cdef vec previous[LINES]
    cdef vec difference[LINES]
    cdef vec first
    cdef vec *item
    cdef int i, j, g
    for i from 1 <= i < count by 2:  # Two orders of differences in each pass.
        item = c + i * stride
        for g in range(lines):
            previous[g] = item[g * spacing]
            item[g * spacing] = difference[g] = previous[g] - item[g * spacing - stride]
        for j in range(i + 1, count):
            item += stride
            for g in range(lines):
                first, previous[g] = item[g * spacing] - previous[g], item[g * spacing]
                item[g * spacing], difference[g] = first - difference[g], first
        if i & 15 == 15:
            for j in range(i + 1, count):
                for g in range(lines):
                    c[j * stride + g * spacing] = reduced(c[j * stride + g * spacing], field)


cdef inline void expand_newton(vec *c, int count, int stride, int lines, int spacing, const vec *nodes,
                               Field field) noexcept nogil:
    """From Newton's form to powers by Horner's rule, two nodes at a time."""
    cdef vec here[LINES]
    cdef vec above[LINES]
    cdef vec total, product, factor, beyond
    cdef vec *item
    cdef int i, g, _
    if count > 1 and not count & 1:
        for g in range(lines):
            item = c + (count - 2) * stride + g * spacing
            item[0] = reduced(fnmadd(nodes[count - 2], item[stride], item[0]), field)
    for i from (count - 1) // 2 * 2 - 2 >= i >= 0 by 2:
        total, product = nodes[i] + nodes[i + 1], times(nodes[i], nodes[i + 1], field)
        item, factor = c + i * stride, nodes[i]
        for g in range(lines):
            here[g], above[g] = item[g * spacing], item[g * spacing + stride]
        for _ in range(i, count - 2):
            for g in range(lines):
                beyond = item[g * spacing + 2 * stride]
                item[g * spacing] = reduced(fmadd(product, beyond, fnmadd(factor, above[g], here[g])), field)
                here[g], above[g] = above[g], beyond
            item, factor = item + stride, total
        for g in range(lines):
            item[g * spacing] = reduced(fnmadd(total, above[g], here[g]), field)


cdef inline void forward_differences(vec *c, int count, int stride, const vec *weights, Field field) noexcept nogil:
    """From values one apart to the Newton form, with weights[i] standing for 1 / i!."""
    cdef int i
    take_differences(c, count, stride, 1, 0, field)
    for i in range(count):
        c[i * stride] = times(reduced(c[i * stride], field), weights[i], field)


cdef inline void newton_to_power(vec *c, int count, int stride, const vec *nodes, Field field) noexcept nogil:
    expand_newton(c, count, stride, 1, 0, nodes, field)
