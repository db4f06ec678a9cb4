# A surface's equation modulo one prime a lane, up to scale. docs/internals/bounds.md proves that a lucky lane is right.
# Along each line, Res(r, z D - N) / Res(r, D) is the equation, or a power of it if the surface is covered many times.

cdef enum:
    # Halving the degrees repays its cost on a line with so many points, of which so many values are wanted.
    HALVING_POINTS = 12
    HALVING_VALUES = 5
    # Three steps of Horner's rule at a number under this are exact without a reduction.
    SMALL_NODE = 256


# A polynomial in u whose term k, from the leading one down, is terms[2k] * z + terms[2k + 1].
cdef struct Family:
    int degree
    vec *terms


cdef struct LineQueue:
    # The present line's two polynomials, the first of no lower degree. Unless they are halved, the second is r.
    Family pencils[2]
    bint halved
    # Room for three pencils.
    vec *rows
    # The two polynomials of GROUP resultants, laid out for `euclid`.
    vec *first
    vec *second
    # How many wait, and the places where their numerators and denominators go.
    int count
    Py_ssize_t places[GROUP]
    vec *numerators
    vec *denominators


cdef inline bint wants_ratio(const SurfaceShape *shape) noexcept nogil:
    """Of the equation's values at two points, in place of its terms."""
    return shape.terms == 1


cdef inline int value_count(const SurfaceShape *shape, int i, int j) noexcept nogil:
    """The first line needs all its values, to count its points. So does every line of a power, to take its root."""
    if shape.degree != shape.points:
        return shape.points + 1
    return 2 if wants_ratio(shape) else shape.degree + 1 - i - j


cdef inline void fix_pencil(Family pencil, vec z, vec finite, Field field, vec *result) noexcept nogil:
    cdef int k
    for k in range(pencil.degree + 1):
        result[k * GROUP] = reduced(fmadd(z, pencil.terms[2 * k], finite * pencil.terms[2 * k + 1]), field)
    result[(pencil.degree + 1) * GROUP] = splat(0)


cdef void queue_resultant(LineQueue *queue, Py_ssize_t place, vec z, vec finite, Field field) noexcept nogil:
    """At the height z / finite."""
    cdef int g = queue.count, degree = queue.pencils[1].degree
    cdef vec numerators[GROUP]
    cdef vec denominators[GROUP]
    fix_pencil(queue.pencils[0], z, finite, field, queue.first + g)
    fix_pencil(queue.pencils[1], z if queue.halved else splat(1), finite, field, queue.second + g)
    queue.places[g], queue.count = place, (g + 1) % GROUP
    if not queue.count:
        if queue.pencils[0].degree == degree:
            euclid(queue.first, degree, queue.second, degree, field, numerators, denominators)
        else:
            euclid(queue.first, degree + 1, queue.second, degree, field, numerators, denominators)
        for g in range(GROUP):
            queue.numerators[queue.places[g]], queue.denominators[queue.places[g]] = numerators[g], denominators[g]


cdef inline vec leading_minor(const vec *a, const vec *b, Field field) noexcept nogil:
    return reduced(fnmadd(a[1], b[0], a[0] * b[1]), field)


cdef void start_line(View *view, LineQueue *queue, const vec *line, int degree) noexcept nogil:
    """From z D - N, z r and r. To halve them, each in turn has its leading term cancelled by the other two."""
    cdef int width = degree + 1, step, k
    cdef vec *rows = queue.rows
    cdef Family a = Family(degree, rows), b = Family(degree, rows + 2 * width), c = Family(degree, rows + 4 * width)
    cdef Field field = view.field
    cdef vec of_a, of_b, of_c
    for k in range(width):
        a.terms[2 * k], a.terms[2 * k + 1] = line[2 * width + k], -line[width + k]
        b.terms[2 * k] = c.terms[2 * k + 1] = line[k]
        b.terms[2 * k + 1] = c.terms[2 * k] = splat(0)
    for step in range(3 * degree // 2 if queue.halved else 0):
        of_a = leading_minor(b.terms, c.terms, field)
        of_b, of_c = leading_minor(c.terms, a.terms, field), leading_minor(a.terms, b.terms, field)
        require_nonzero(view, of_a)
        for k in range(2, 2 * a.degree + 2):
            a.terms[k - 2] = reduced(fmadd(of_a, a.terms[k], fmadd(of_b, b.terms[k], of_c * c.terms[k])), field)
        a.terms[2 * a.degree] = a.terms[2 * a.degree + 1] = splat(0)
        a.degree -= 1
        a, b, c = b, c, a
    if queue.halved:  # The next step would leave nothing new in a.
        require_nonzero(view, leading_minor(b.terms, c.terms, field))
        a, b = b, c
    queue.pencils[0], queue.pencils[1] = a, b


cdef void fix_variable(vec *result, const vec *terms, int degree, Py_ssize_t stride, Py_ssize_t count, int value,
                       Field field) noexcept nogil:
    """Horner's rule on many polynomials side by side."""
    cdef Py_ssize_t k
    cdef int power = degree
    cdef const vec *above = terms + degree * stride
    cdef const vec *row
    cdef vec node = splat(value), total
    if not degree:
        memcpy(result, above, count * sizeof(vec))
    while power >= 3 and value < SMALL_NODE:
        power -= 3
        row = terms + power * stride
        for k in range(count):
            total = fmadd(fmadd(above[k], node, row[2 * stride + k]), node, row[stride + k])
            result[k] = reduced(fmadd(total, node, row[k]), field)
        above = result
    while power:
        power -= 1
        for k in range(count):
            result[k] = reduced(fmadd(above[k], node, terms[power * stride + k]), field)
        above = result


cdef void open_queue(Arena *arena, LineQueue *queue, int degree, bint halved, vec *numerators,
                     vec *denominators) noexcept nogil:
    queue.rows, queue.first = vectors(arena, 6 * (degree + 1)), vectors(arena, 2 * GROUP * (degree + 2))
    queue.second, queue.halved, queue.count = queue.first + GROUP * (degree + 2), halved, 0
    queue.numerators, queue.denominators = numerators, denominators


cdef vec *line_values(Arena *arena, View *view, const SurfaceShape *shape, const ChowForm *form, int last,
                      const vec *z_nodes, bint halved) noexcept nogil:
    """For each line with i + j <= last: one unused entry, and then the monic polynomial's values."""
    cdef int width = FORM_PARTS * (form.count + 1), row = (form.degree + 1) * width, i, j, k
    cdef Py_ssize_t size = GROUP, place = 0
    cdef Field field = view.field
    for i in range(last + 1):
        for j in range(last + 1 - i):
            size += value_count(shape, i, j) + 1
    cdef vec *values = vectors(arena, 2 * size)
    cdef vec *denominators = values + size
    cdef vec *partial = vectors(arena, row + width)
    cdef vec *line = partial + row
    cdef LineQueue queues[2]
    cdef LineQueue *queue
    for k in range(2):
        open_queue(arena, &queues[k], form.count, k, values, denominators)
    for i in range(last + 1):
        checkpoint(arena)
        fix_variable(partial, form.terms, form.degree, row, row, i, field)
        for j in range(last + 1 - i):
            if form.count > CHECKPOINT_DEGREE:
                checkpoint(arena)
            fix_variable(line, partial, form.degree, width, width, j, field)
            queue = &queues[halved and value_count(shape, i, j) >= HALVING_VALUES]
            start_line(view, queue, line, form.count)
            queue_resultant(queue, place, splat(1), splat(0), field)
            for k in range(value_count(shape, i, j)):
                queue_resultant(queue, place + 1 + k, z_nodes[k], splat(1), field)
            place += value_count(shape, i, j) + 1
    for k in range(2):
        while queues[k].count:
            queue_resultant(&queues[k], place, splat(1), splat(0), field)
    for k in range(GROUP):
        values[place + k] = denominators[place + k] = splat(1)
    place = 0
    for i in range(last + 1):  # Each line's values are divided by its first.
        for j in range(last + 1 - i):
            require_nonzero(view, denominators[place])
            values[place], denominators[place] = denominators[place], values[place]
            place += value_count(shape, i, j) + 1
    cdef vec scale = inverse_of(common_denominator(values, denominators, size - size % GROUP, field), field), factor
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
    cdef ChowForm form = first_line_form(arena, &view, shape, input_residues(arena, inputs, view.field))
    shape.points, shape.degree = form.count, 0
    if not form.count:
        return
    cdef vec *z_nodes = node_line(arena, form.count + 1, view.starts[2], view.field)
    cdef vec *values = line_values(arena, &view, shape, &form, 0, z_nodes, False) + 1
    cdef int degree = distinct_roots(arena, &view, values, form.count)
    if lane_bits(~is_zero(view.luck)) and degree and form.count % degree == 0:
        shape.degree = degree


cdef bint can_halve(Arena *arena, View view, const SurfaceShape *shape, const ChowForm *form,
                    const vec *z_nodes) noexcept nogil:
    """Some special surfaces allow that on no line. The trial spends only a copy of the view's luck."""
    if shape.points < HALVING_POINTS:
        return False
    line_values(arena, &view, shape, form, 0, z_nodes, True)
    return lane_bits(~is_zero(view.luck)) != 0


cdef Simplex equation_in_view(Arena *arena, View *view, const SurfaceShape *shape, const ChowForm *form) noexcept nogil:
    cdef int side = shape.degree + 1, i, j
    cdef vec *nodes[3]
    cdef Simplex equation
    cdef vec *root = vectors(arena, side)
    equation.terms, equation.degree, equation.dimensions = vectors(arena, side * side * side), shape.degree, 3
    equation.strides[0], equation.strides[1], equation.strides[2] = side * side, side, 1
    for i in range(3):
        nodes[i] = node_line(arena, shape.points + 1, view.starts[i], view.field)
    cdef bint halved = can_halve(arena, view[0], shape, form, nodes[2])
    cdef vec *values = line_values(arena, view, shape, form, shape.degree, nodes[2], halved) + 1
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


cdef void store_ratio(Arena *arena, View *view, const SurfaceShape *shape, const vec *inputs, const vec *line,
                      double *residues) noexcept nogil:
    """The equation at (x - a, y - b, z + 1), and then at (x, y, z). Unlike its terms, this needs only one line."""
    cdef Field field = view.field
    view.x_by_z, view.y_by_z = line[3], reduced(fmadd(view.y_by_x, line[3], line[4]), field)
    view.starts[0] = reduced(fmadd(view.x_by_z, line[2], line[0]), field)
    view.starts[1] = reduced(fmadd(view.y_by_z, line[2], fmadd(view.y_by_x, line[0], line[1])), field)
    cdef ChowForm form = first_line_form(arena, view, shape, inputs)
    store(residues + WIDTH, splat(0))
    if form.count != shape.points:
        return
    cdef vec *z_nodes = node_line(arena, form.count + 1, line[2], field)
    cdef vec *values = line_values(arena, view, shape, &form, 0, z_nodes, False) + 1
    if shape.degree < shape.points:
        take_root(view, shape, values, vectors(arena, shape.degree + 1), 2, values)
    store(residues, values[1])
    store(residues + WIDTH, values[0] * view.luck)


cdef void surface_equation(Arena *arena, const void *surface_shape, const Digits *inputs, const double *primes,
                           double *residues) noexcept nogil:
    """The terms x**i * y**j * z**k in lexicographic order, over the equation's value at a point.

    The inputs end in that point's x, y and z, and the slopes a and b of a line through it.
    """
    cdef const SurfaceShape *shape = <const SurfaceShape *>surface_shape
    cdef int side = shape.degree + 1, i, j
    cdef View view
    open_view(arena, &view, shape, primes)
    cdef const vec *coefficients = input_residues(arena, inputs, view.field)
    cdef const vec *line = coefficients + HOMOGENEOUS * (shape.m + 1) * (shape.n + 1)
    if wants_ratio(shape):
        store_ratio(arena, &view, shape, coefficients, line, residues)
        return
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
    cdef vec point[HOMOGENEOUS]
    point[0], point[1], point[2], point[3] = line[0], line[1], line[2], splat(1)
    store(residues, value_at_point(equation, point, vectors(arena, side * side), view.field) * view.luck)
