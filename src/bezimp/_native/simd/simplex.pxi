# Polynomials of a total degree in two or three variables, stored in a square or a cube.

cdef struct Simplex:
    vec *terms
    int degree, dimensions
    int strides[3]


# 1 / k! and 1 / k, and the integers themselves.
cdef struct Reciprocals:
    vec *factorials
    vec *plain
    vec *integers


cdef vec inverse_of(vec value, Field field) noexcept nogil:
    """Zero for zero."""
    cdef vec values[GROUP]
    cdef Field fields[GROUP]
    cdef int g
    for g in range(GROUP):
        values[g], fields[g] = value, field
    invert_group(values, fields)
    return values[0]


cdef Reciprocals reciprocals_to(Arena *arena, int last, Field field) noexcept nogil:
    cdef Reciprocals table = Reciprocals(vectors(arena, last + 1), vectors(arena, last + 1),
                                         node_line(arena, last + 1, splat(0), field))
    cdef vec factorial = splat(1)
    cdef int k
    for k in range(1, last + 1):
        table.plain[k], factorial = factorial, times(factorial, splat(k), field)
    table.factorials[last] = inverse_of(factorial, field)
    for k in range(last, 0, -1):
        table.plain[k] = times(table.plain[k], table.factorials[k], field)
        table.factorials[k - 1] = times(table.factorials[k], splat(k), field)
    return table


cdef void interpolate_line(vec *values, int count, const vec *nodes, const Reciprocals *reciprocals,
                           Field field) noexcept nogil:
    forward_differences(values, count, 1, reciprocals.factorials, field)
    newton_to_power(values, count, 1, nodes, field)


cdef void interpolate_simplex(Arena *arena, Simplex simplex, vec **nodes, const Reciprocals *reciprocals,
                              Field field) noexcept nogil:
    """From values at nodes that are one apart to powers. All axes go to Newton's form before any leaves it."""
    cdef int stage, axis, count, p, q
    cdef vec *line
    for stage in range(2 * simplex.dimensions):
        axis = stage % simplex.dimensions
        if simplex.degree > CHECKPOINT_DEGREE:
            checkpoint(arena)
        for p in range(simplex.degree + 1):
            for q in range(simplex.degree + 1 - p if simplex.dimensions == 3 else 1):
                line = (simplex.terms + p * simplex.strides[(axis + 1) % simplex.dimensions] +
                        q * simplex.strides[(axis + 2) % simplex.dimensions])
                count = simplex.degree + 1 - p - q
                if stage < simplex.dimensions:
                    forward_differences(line, count, simplex.strides[axis], reciprocals.factorials, field)
                else:
                    newton_to_power(line, count, simplex.strides[axis], nodes[axis], field)


cdef inline void shift_line(vec *terms, int degree, int stride, vec offset, Field field) noexcept nogil:
    """Taylor's shift, in an order in which the steps of one pass do not wait for each other."""
    cdef int i, j
    for i in range(degree - 1, -1, -1):
        for j in range(i, degree):
            terms[j * stride] = reduced(fmadd(offset, terms[(j + 1) * stride], terms[j * stride]), field)


cdef void shear_simplex(Arena *arena, Simplex simplex, int axis, int other, vec factor, Field field) noexcept nogil:
    """Replaces one of three variables by itself plus a multiple of another."""
    cdef int third = 3 - axis - other, total, p
    for p in range(simplex.degree):
        if simplex.degree > CHECKPOINT_DEGREE:
            checkpoint(arena)
        for total in range(1, simplex.degree + 1 - p):
            shift_line(simplex.terms + p * simplex.strides[third] + total * simplex.strides[other], total,
                       simplex.strides[axis] - simplex.strides[other], factor, field)
