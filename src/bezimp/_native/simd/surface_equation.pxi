# A surface's equation modulo one prime a lane, up to scale. docs/internals/bounds.md proves that a lucky lane is right.
# Along each line, Res(r, z D - N) / Res(r, D) is the equation, or a power of it if the surface is covered many times.

cdef struct LineQueue:
    # The two polynomials of GROUP resultants, laid out for `euclid`.
    vec *first
    vec *second
    vec *numerators
    vec *denominators
    Py_ssize_t count


cdef inline int value_count(const SurfaceShape *shape, int i, int j) noexcept nogil:
    """The first line needs all its values, to count its points. So does every line of a power, to take its root."""
    return shape.degree + 1 - i - j if shape.degree == shape.points and i + j else shape.points + 1


cdef inline void queue_resultant(LineQueue *queue, const vec *line, int degree, vec z, vec finite,
                                 Field field) noexcept nogil:
    """That of r and z D - finite * N."""
    cdef int g = queue.count % GROUP, width = degree + 1, k
    for k in range(width):
        queue.first[k * GROUP + g] = reduced(fnmadd(finite, line[width + k], z * line[2 * width + k]), field)
        queue.second[k * GROUP + g] = line[k]
    queue.first[width * GROUP + g] = queue.second[width * GROUP + g] = splat(0)
    queue.count += 1
    if g == GROUP - 1:
        euclid(queue.first, degree, queue.second, degree, field, queue.numerators + queue.count - GROUP,
               queue.denominators + queue.count - GROUP)


cdef void fix_variable(vec *result, const vec *terms, int degree, Py_ssize_t stride, Py_ssize_t count, int value,
                       Field field) noexcept nogil:
    """Horner's rule on many polynomials side by side."""
    cdef Py_ssize_t k
    cdef int power
    memcpy(result, terms + degree * stride, count * sizeof(vec))
    for power in range(degree - 1, -1, -1):
        for k in range(count):
            result[k] = reduced(fmadd(result[k], splat(value), terms[power * stride + k]), field)


cdef vec *line_values(Arena *arena, View *view, const SurfaceShape *shape, const ChowForm *form, int last,
                      const vec *z_nodes) noexcept nogil:
    """For each line with i + j <= last: one unused entry, and then the monic polynomial's values."""
    cdef int width = FORM_PARTS * (form.count + 1), row = (form.degree + 1) * width, i, j, k
    cdef Py_ssize_t size = GROUP, place = 0
    cdef Field field = view.field
    for i in range(last + 1):
        for j in range(last + 1 - i):
            size += value_count(shape, i, j) + 1
    cdef vec *values = vectors(arena, 2 * size)
    cdef vec *partial = vectors(arena, row + width + 2 * GROUP * (form.count + 2))
    cdef vec *line = partial + row
    cdef LineQueue queue = LineQueue(line + width, line + width + GROUP * (form.count + 2), values, values + size, 0)
    for i in range(last + 1):
        checkpoint(arena)
        fix_variable(partial, form.terms, form.degree, row, row, i, field)
        for j in range(last + 1 - i):
            if form.count > CHECKPOINT_DEGREE:
                checkpoint(arena)
            fix_variable(line, partial, form.degree, width, width, j, field)
            queue_resultant(&queue, line, form.count, splat(1), splat(0), field)
            for k in range(value_count(shape, i, j)):
                queue_resultant(&queue, line, form.count, z_nodes[k], splat(1), field)
    while queue.count % GROUP:
        queue_resultant(&queue, line, form.count, splat(1), splat(0), field)
    for i in range(last + 1):  # Each line's values are divided by its first.
        for j in range(last + 1 - i):
            require_nonzero(view, queue.denominators[place])
            values[place], queue.denominators[place] = queue.denominators[place], values[place]
            place += value_count(shape, i, j) + 1
    cdef vec scale = inverse_of(common_denominator(values, queue.denominators, queue.count, field), field), factor
    require_nonzero(view, scale)
    scale, place = times(scale, scale, field), 0
    for i in range(last + 1):
        for j in range(last + 1 - i):
            factor = times(values[place], scale, field)
            for k in range(1, value_count(shape, i, j) + 1):
                values[place + k] = times(values[place + k], factor, field)
            place += value_count(shape, i, j) + 1
    return values


cdef int distinct_roots(Arena *arena, View *view, const vec *values, int degree) noexcept nogil:
    """Of the polynomial that has these values one apart."""
    cdef vec *terms = <vec *>memcpy(vectors(arena, 2 * degree + 1), values, (degree + 1) * sizeof(vec))
    cdef vec *slope = terms + degree + 1
    cdef int k
    interpolate_line(terms, degree + 1, view.reciprocals.integers, &view.reciprocals, view.field)
    for k in range(degree):
        slope[k] = times(terms[k], splat(degree - k), view.field)
    return degree - common_divisor(view, terms, degree, slope, degree - 1, &slope)


cdef void take_root(View *view, const SurfaceShape *shape, vec *values, vec *root, int count,
                    vec *result) noexcept nogil:
    """From the values of a monic power to `count` values of its base, by J. C. P. Miller's recurrence."""
    cdef int power = shape.points // shape.degree, n, t
    cdef vec total, term
    cdef Field field = view.field
    interpolate_line(values, shape.points + 1, view.reciprocals.integers, &view.reciprocals, field)
    root[shape.degree] = splat(1)
    for n in range(1, shape.degree + 1):
        total = splat(0)
        for t in range(1, n + 1):
            term = times(values[shape.points - t], root[shape.degree - n + t], field)
            total = fmadd(splat(t - power * (n - t)), term, total)
        root[shape.degree - n] = times(reduced(total, field), view.reciprocals.plain[power * n], field)
    for t in range(count):
        result[t] = horner(root, shape.degree, 1, splat(t), field)


cdef vec value_at_point(Simplex equation, const vec *point, vec *powers, Field field) noexcept nogil:
    """`powers` is room for the products of those of z and w."""
    cdef int side = equation.degree + 1, i, j, k, rest
    cdef vec value = splat(0), row, total
    cdef const vec *terms
    powers[0] = splat(1)
    for rest in range(1, side):
        for k in range(rest):
            powers[rest * side + k] = times(powers[(rest - 1) * side + k], point[3], field)
        powers[rest * side + rest] = times(powers[(rest - 1) * side + rest - 1], point[2], field)
    for i in range(equation.degree, -1, -1):
        row = splat(0)
        for j in range(equation.degree - i, -1, -1):
            terms, rest, total = equation.terms + (i * side + j) * side, equation.degree - i - j, splat(0)
            for k in range(rest + 1):
                total = total + times(terms[k], powers[rest * side + k], field)
            row = reduced(fmadd(row, point[1], total), field)
        value = reduced(fmadd(value, point[0], row), field)
    return value


cdef void require_vanishing(Arena *arena, View *view, const SurfaceShape *shape, const vec *inputs,
                            Simplex equation) noexcept nogil:
    """At enough points of the surface to prove that the equation is zero on all of it."""
    cdef int columns = shape.n + 1, s, t, c
    cdef vec *curve = vectors(arena, HOMOGENEOUS * columns + (shape.degree + 1) ** 2)
    cdef vec point[HOMOGENEOUS]
    for s in range(shape.degree * shape.m + 1):
        checkpoint(arena)
        for c in range(HOMOGENEOUS):
            fix_variable(curve + c * columns, inputs + c * (shape.m + 1) * columns, shape.m, columns, columns, s,
                         view.field)
        for t in range(shape.degree * shape.n + 1):
            for c in range(HOMOGENEOUS):
                point[c] = horner(curve + c * columns, shape.n, 1, splat(t), view.field)
            view.luck = choose(is_zero(value_at_point(equation, point, curve + HOMOGENEOUS * columns, view.field)),
                               view.luck, splat(0))


cdef void survey_surface(Arena *arena, SurfaceShape *shape, const Digits *inputs, const double *primes) noexcept nogil:
    """Fills in the points and the degree from one line. The degree is 0 if u does not tell a line's points apart."""
    cdef View view
    open_view(arena, &view, shape, primes)
    cdef ChowForm form = chow_form(arena, &view, shape, input_residues(arena, inputs, view.field), False)
    shape.points, shape.degree = form.count, 0
    if not form.count:
        return
    cdef vec *z_nodes = node_line(arena, form.count + 1, view.starts[2], view.field)
    cdef int degree = distinct_roots(arena, &view, line_values(arena, &view, shape, &form, 0, z_nodes) + 1, form.count)
    if lane_bits(~is_zero(view.luck)) and degree and form.count % degree == 0:
        shape.degree = degree


cdef Simplex equation_in_view(Arena *arena, View *view, const SurfaceShape *shape, const ChowForm *form) noexcept nogil:
    cdef int side = shape.degree + 1, i, j
    cdef vec *nodes[3]
    cdef Simplex equation
    cdef vec *root = vectors(arena, side)
    equation.terms, equation.degree, equation.dimensions = vectors(arena, side * side * side), shape.degree, 3
    equation.strides[0], equation.strides[1], equation.strides[2] = side * side, side, 1
    for i in range(3):
        nodes[i] = node_line(arena, shape.points + 1, view.starts[i], view.field)
    cdef vec *values = line_values(arena, view, shape, form, shape.degree, nodes[2]) + 1
    if distinct_roots(arena, view, values, shape.points) != shape.degree:
        view.luck = splat(0)
    for i in range(side):
        for j in range(side - i):
            if shape.degree == shape.points:
                memcpy(equation.terms + (i * side + j) * side, values, (side - i - j) * sizeof(vec))
            else:
                take_root(view, shape, values, root, side - i - j, equation.terms + (i * side + j) * side)
            values += value_count(shape, i, j) + 1
    interpolate_simplex(arena, equation, nodes, &view.reciprocals, view.field)
    return equation


cdef void surface_equation(Arena *arena, const void *surface_shape, const Digits *inputs, const double *primes,
                           double *residues) noexcept nogil:
    """The terms x**i * y**j * z**k come in lexicographic order. In place of a denominator there is 1, or 0."""
    cdef const SurfaceShape *shape = <const SurfaceShape *>surface_shape
    cdef int side = shape.degree + 1, i, j
    cdef View view
    open_view(arena, &view, shape, primes)
    cdef const vec *coefficients = input_residues(arena, inputs, view.field)
    cdef ChowForm form = chow_form(arena, &view, shape, coefficients, shape.degree == shape.points)
    store(residues + shape.terms * WIDTH, splat(0))
    if form.count != shape.points:
        return
    cdef Simplex equation = equation_in_view(arena, &view, shape, &form)
    shear_simplex(arena, equation, 0, 2, view.x_by_z, view.field)
    shear_simplex(arena, equation, 1, 2, view.y_by_z, view.field)
    shear_simplex(arena, equation, 1, 0, view.y_by_x, view.field)
    if shape.degree < shape.points:
        require_vanishing(arena, &view, shape, coefficients, equation)
    for i in range(side):
        for j in range(side - i):
            memcpy(residues, equation.terms + (i * side + j) * side, (side - i - j) * sizeof(vec))
            residues += (side - i - j) * WIDTH
    store(residues, view.luck)
