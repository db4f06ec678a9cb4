# Where a surface meets the lines x = constant, y = constant, after a random change of coordinates.
# For each u the surface has a curve in v. The resultant in v of a line's two planes is that curve's Chow form, which is
# zero if the curve meets the line. Base points add a factor in u that is the same for every line, and is divided out.
# Polynomials in u and in v are shifted at random and read from the front, which makes them generic.

cdef enum:
    # The parts of a ChowForm, and the coordinates of a point.
    FORM_PARTS = 3
    HOMOGENEOUS = 4


cdef struct View:
    Field field
    Reciprocals reciprocals
    # The coordinates are x + x_by_z * z, y + y_by_x * x + y_by_z * z and z, with nodes from these starts.
    vec x_by_z, y_by_x, y_by_z
    vec starts[3]
    # Zero in the lanes that have met an accident, or whose prime does not suit the surface.
    vec luck
    vec seed, last_random


# For the line through node (i, j): r(u), whose roots are the line's points, and N(u) and D(u) with z = N / D there.
cdef struct ChowForm:
    # The degree in u, and the total degree in i and j.
    int count, degree
    # For each power of i and of j, the three polynomials.
    vec *terms


cdef inline vec next_random(View *view) noexcept nogil:
    view.last_random = reduced(fmadd(view.last_random, view.last_random, view.seed), view.field)
    return view.last_random


cdef inline void require_nonzero(View *view, vec value) noexcept nogil:
    view.luck = choose(is_zero(value), splat(0), view.luck)


cdef void open_view(Arena *arena, View *view, const SurfaceShape *shape, const double *primes) noexcept nogil:
    cdef int axis
    view.field, view.luck = field_of(primes), splat(1)
    view.seed = view.last_random = nearest_integer(view.field.p, splat(OFFSET_RATIO))
    view.reciprocals = reciprocals_to(arena, 2 * shape.m * shape.n, view.field)
    view.x_by_z, view.y_by_x, view.y_by_z = next_random(view), next_random(view), next_random(view)
    for axis in range(3):
        view.starts[axis] = next_random(view)


cdef inline vec horner(const vec *terms, int degree, int stride, vec at, Field field) noexcept nogil:
    cdef vec value = terms[degree * stride]
    cdef int k
    for k in range(degree - 1, -1, -1):
        value = reduced(fmadd(value, at, terms[k * stride]), field)
    return value


cdef vec *curves_in_v(Arena *arena, View *view, const SurfaceShape *shape, const vec *inputs) noexcept nogil:
    """At 2mn + 1 values of u: for each power of v, the view's x and y less their starts, z and w."""
    cdef int columns = shape.n + 1, size = (shape.m + 1) * columns, s, k, c
    cdef vec *curves = vectors(arena, (2 * shape.m * shape.n + 1) * columns * HOMOGENEOUS)
    cdef vec *point = curves
    cdef vec u = next_random(view), v = next_random(view), y
    cdef Field field = view.field
    for s in range(2 * shape.m * shape.n + 1):
        for k in range(columns):
            for c in range(HOMOGENEOUS):
                point[c] = horner(inputs + c * size + k, shape.m, columns, reduced(u + splat(s), field), field)
            y = fnmadd(view.starts[1], point[3], fmadd(view.y_by_z, point[2], point[1]))
            point[1] = reduced(fmadd(view.y_by_x, point[0], y), field)
            point[0] = reduced(fnmadd(view.starts[0], point[3], fmadd(view.x_by_z, point[2], point[0])), field)
            point += HOMOGENEOUS
        for c in range(HOMOGENEOUS):
            shift_line(point - columns * HOMOGENEOUS + c, shape.n, HOMOGENEOUS, v, field)
    return curves


cdef void line_resultants(Arena *arena, View *view, const SurfaceShape *shape, const vec *curves, int x_tilt,
                          int y_tilt, int lines, int last_j, vec *result) noexcept nogil:
    """The polynomial in u for so many lines x = i + x_tilt * z, y = j + y_tilt * z, row by row.

    A row ends where i + j is n, or where j is `last_j`.
    """
    cdef Mark mark = arena.top
    cdef int n = shape.n, length = 2 * shape.m * n + 1, i = 0, j = 0, s = 0, g, k
    cdef Py_ssize_t count = lines * length, size = (count + GROUP - 1) // GROUP * GROUP, start
    cdef vec *first = vectors(arena, 2 * GROUP * (n + 2))
    cdef vec *second = first + GROUP * (n + 2)
    cdef vec *numerators = vectors(arena, 2 * size)
    cdef const vec *point
    cdef Field field = view.field
    for start from 0 <= start < size by GROUP:
        if s < GROUP and length > CHECKPOINT_DEGREE:
            checkpoint(arena)
        for g in range(GROUP):
            point = curves + s * (n + 1) * HOMOGENEOUS
            for k in range(n + 1):
                first[k * GROUP + g] = reduced(fnmadd(splat(x_tilt), point[2], fnmadd(splat(i), point[3], point[0])),
                                               field)
                second[k * GROUP + g] = reduced(fnmadd(splat(y_tilt), point[2], fnmadd(splat(j), point[3], point[1])),
                                                field)
                point += HOMOGENEOUS
            first[(n + 1) * GROUP + g] = second[(n + 1) * GROUP + g] = splat(0)
            if start + g + 1 < count:  # The last node fills the last group.
                s += 1
                if s == length:
                    s, j = 0, 0 if i + j == n or j == last_j else j + 1
                    i += j == 0
        euclid(first, n, second, n, field, numerators + start, numerators + size + start)
    cdef vec scale = inverse_of(common_denominator(numerators, numerators + size, size, field), field)
    require_nonzero(view, scale)
    for start in range(count):
        result[start] = times(numerators[start], scale, field)
    for start from 0 <= start < count by length:
        if length > CHECKPOINT_DEGREE:
            checkpoint(arena)
        interpolate_line(result + start, length, view.reciprocals.integers, &view.reciprocals, field)
    release(arena, mark)


cdef int common_divisor(View *view, vec *a, int a_degree, vec *b, int b_degree, vec **divisor) noexcept nogil:
    """Euclid's algorithm in place, on terms from the leading one down. Returns the degree of the monic divisor.

    The lanes whose remainders have the highest degrees decide, and the others lose their luck.
    """
    cdef vec top
    cdef int k
    require_nonzero(view, a[0])
    while True:
        while b_degree >= 0 and not lane_bits(~is_zero(b[0] * view.luck)):
            b, b_degree = b + 1, b_degree - 1
        if b_degree < 0:
            break
        require_nonzero(view, b[0])
        while a_degree >= b_degree:
            top, a, a_degree = a[0], a + 1, a_degree - 1
            for k in range(a_degree + 1):
                a[k] = reduced(fnmadd(top, b[k + 1] if k < b_degree else splat(0), b[0] * a[k]), view.field)
        a, a_degree, b, b_degree = b, b_degree, a, a_degree
    top = inverse_of(a[0], view.field)
    for k in range(a_degree + 1):
        a[k] = times(a[k], top, view.field)
    divisor[0] = a
    return a_degree


cdef void divide_exactly(View *view, vec *terms, int length, const vec *divisor, int degree) noexcept nogil:
    """The quotient takes the first terms. A lane that leaves a remainder loses its luck."""
    cdef int i, k
    for i in range(length - degree):
        for k in range(1, degree + 1):
            terms[i + k] = reduced(fnmadd(terms[i], divisor[k], terms[i + k]), view.field)
    for i in range(length - degree, length):
        view.luck = choose(is_zero(terms[i]), view.luck, splat(0))


cdef inline vec *form_terms(const ChowForm *form, int i, int j) noexcept nogil:
    return form.terms + (i * (form.degree + 1) + j) * FORM_PARTS * (form.count + 1)


cdef vec slope_weight(const View *view, int n, int node) noexcept nogil:
    """The derivative at 0 of a polynomial of degree n is the sum of its values at 0 to n with these weights."""
    cdef const vec *reciprocals = view.reciprocals.plain
    cdef vec weight = reciprocals[node] if node else splat(0)
    cdef int k
    for k in range(node):
        weight = times(times(weight, splat(k - n if k else n), view.field), reciprocals[k + 1], view.field)
    for k in range(0 if node else n):
        weight = reduced(weight - reciprocals[k + 1], view.field)
    return weight


cdef void add_tilted_lines(View *view, ChowForm *form, const vec *resultants, int length, int tilt) noexcept nogil:
    """r is the resultant at tilt 0, and N its derivative in the tilt."""
    cdef int n = form.degree, width = form.count + 1, i, j, k
    cdef vec weight = slope_weight(view, n, tilt)
    cdef vec *terms
    for i in range(n + 1):
        for j in range(n + 1 - i):
            terms = form_terms(form, i, j)
            for k in range(width):
                terms[width + k] = reduced(fmadd(weight, resultants[k], terms[width + k]), view.field)
            if not tilt:
                memcpy(terms, resultants, width * sizeof(vec))
            resultants += length


cdef void expand_form(Arena *arena, View *view, ChowForm *form) noexcept nogil:
    """From r and N at the nodes to their powers of i and j, and D as the derivative of r in i."""
    cdef int width = form.count + 1, i, j, k
    cdef Simplex triangle
    cdef vec *nodes[2]
    nodes[0] = nodes[1] = view.reciprocals.integers
    triangle.degree, triangle.dimensions = form.degree, 2
    triangle.strides[0], triangle.strides[1] = (form.degree + 1) * FORM_PARTS * width, FORM_PARTS * width
    for k in range(2 * width):
        triangle.terms = form.terms + k
        interpolate_simplex(arena, triangle, nodes, &view.reciprocals, view.field)
    for i in range(form.degree):
        for j in range(form.degree - i):
            for k in range(width):
                form_terms(form, i, j)[2 * width + k] = times(form_terms(form, i + 1, j)[k], splat(i + 1), view.field)


cdef int fixed_factor(Arena *arena, View *view, const vec *first, const vec *second, int length,
                      vec **factor) noexcept nogil:
    """The degree of what the polynomials of two lines share."""
    cdef vec *pair = vectors(arena, 2 * length)
    memcpy(pair, first, length * sizeof(vec))
    memcpy(pair + length, second, length * sizeof(vec))
    return common_divisor(view, pair, length - 1, pair + length, length - 1, factor)


cdef ChowForm first_line_form(Arena *arena, View *view, const SurfaceShape *shape, const vec *inputs) noexcept nogil:
    """A form that holds only for the line through node (0, 0). It needs that line's n tilts, and n lines beside it."""
    cdef int n = shape.n, length = 2 * shape.m * n + 1, node, k
    cdef const vec *curves = curves_in_v(arena, view, shape, inputs)
    cdef vec *moved = vectors(arena, (2 * n + 1) * length)
    cdef vec *tilted = moved + n * length
    cdef vec *fixed
    cdef vec weight
    line_resultants(arena, view, shape, curves, 0, 0, n + 1, 0, moved)
    for node in range(1, n + 1):
        line_resultants(arena, view, shape, curves, node, 0, 1, 0, tilted + node * length)
    cdef int fixed_degree = fixed_factor(arena, view, moved, moved + length, length, &fixed)
    cdef int width = length - fixed_degree
    for k in range(2 * n + 1 if fixed_degree else 0):
        divide_exactly(view, moved + k * length, length, fixed, fixed_degree)
    cdef vec *terms = <vec *>memset(vectors(arena, FORM_PARTS * width), 0, FORM_PARTS * width * sizeof(vec))
    memcpy(terms, moved, width * sizeof(vec))
    for node in range(n + 1):
        weight = slope_weight(view, n, node)
        for k in range(width):
            terms[width + k] = reduced(fmadd(weight, tilted[node * length + k] if node else moved[k], terms[width + k]),
                                       view.field)
            terms[2 * width + k] = reduced(fmadd(weight, moved[node * length + k], terms[2 * width + k]), view.field)
    return ChowForm(width - 1, 0, terms)


cdef ChowForm chow_form(Arena *arena, View *view, const SurfaceShape *shape, const vec *inputs,
                        bint every_line) noexcept nogil:
    """With `every_line`, this also proves that the factor which is divided out is common to all lines in space."""
    cdef int n = shape.n, length = 2 * shape.m * n + 1, lines = (n + 1) * (n + 2) // 2, x_tilt, y_tilt, k
    cdef const vec *curves = curves_in_v(arena, view, shape, inputs)
    cdef vec *resultants = vectors(arena, lines * length)
    cdef vec *fixed
    line_resultants(arena, view, shape, curves, 0, 0, lines, n, resultants)
    cdef int fixed_degree = fixed_factor(arena, view, resultants, resultants + (n + 1) * length, length, &fixed)
    cdef Py_ssize_t size = (n + 1) * (n + 1) * FORM_PARTS * (length - fixed_degree)
    cdef ChowForm form = ChowForm(length - 1 - fixed_degree, n, vectors(arena, size))
    memset(form.terms, 0, size * sizeof(vec))
    for y_tilt in range(n + 1 if every_line and fixed_degree else 1):
        for x_tilt in range(n + 1 - y_tilt):
            if x_tilt or y_tilt:
                line_resultants(arena, view, shape, curves, x_tilt, y_tilt, lines, n, resultants)
            for k in range(lines if fixed_degree else 0):
                divide_exactly(view, resultants + k * length, length, fixed, fixed_degree)
            if not y_tilt:
                add_tilted_lines(view, &form, resultants, length, x_tilt)
    expand_form(arena, view, &form)
    return form
