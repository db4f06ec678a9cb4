# A curve at many parameters, by de Casteljau's algorithm. No operation is fused, so every path gives the same bits.

cdef inline vec de_casteljau(const double *coefficients, int count, vec t, vec *row) noexcept nogil:
    cdef vec rest = splat(1) - t
    cdef int i, length
    for i in range(count):
        row[i] = splat(coefficients[i])
    for length in range(count - 1, 0, -1):
        for i in range(length):
            row[i] = row[i] * rest + row[i + 1] * t
    return row[0]


cdef inline vec bernstein_value(const Bernstein *polynomial, vec t, vec *row) noexcept nogil:
    """The usual degrees are unrolled, and stay in registers."""
    cdef vec short_row[4]
    if polynomial.count == 4:
        return de_casteljau(polynomial.coefficients, 4, t, short_row)
    if polynomial.count == 3:
        return de_casteljau(polynomial.coefficients, 3, t, short_row)
    if polynomial.count == 2:
        return de_casteljau(polynomial.coefficients, 2, t, short_row)
    return de_casteljau(polynomial.coefficients, polynomial.count, t, row)


cdef inline mask is_finite(vec a) noexcept nogil:
    return less(vabs(a), splat(INFINITY))


cdef inline mask store_points(const FloatCurve *curve, vec t, double *points, vec *row) noexcept nogil:
    """Returns the lanes in which t and the point are finite."""
    cdef double values[2][WIDTH]
    cdef const Coordinate *coordinate
    cdef vec value, bottom = splat(1)
    cdef mask finite = is_finite(t)
    cdef int axis, lane
    for axis in range(2):
        coordinate = &curve.coordinates[axis]
        value = bernstein_value(&coordinate.top, t, row)
        if coordinate.bottom.count:
            if axis == 0 or coordinate.bottom.coefficients != curve.coordinates[0].bottom.coefficients:
                bottom = bernstein_value(&coordinate.bottom, t, row)
            value = choose(is_finite(bottom), value / bottom, bottom)
        value = choose(is_zero(t), splat(coordinate.start), choose(same(t, splat(1)), splat(coordinate.end), value))
        finite = finite & is_finite(value)
        store(values[axis], value)
    for lane in range(WIDTH):
        points[2 * lane], points[2 * lane + 1] = values[0][lane], values[1][lane]
    return finite


cdef bint curve_points(const FloatCurve *curve, const double *t, double *points, Py_ssize_t count) noexcept nogil:
    cdef vec row[MAX_DEGREE + 1]
    cdef double last_points[2 * WIDTH]
    cdef mask finite = is_zero(splat(0))
    cdef Py_ssize_t i, whole = count - count % WIDTH
    cdef vec last
    for i from 0 <= i < whole by WIDTH:
        finite = finite & store_points(curve, load(t + i), points + 2 * i, row)
    if whole < count:
        # The spare lanes repeat a parameter, so that they cannot meet a pole of their own.
        last = splat(t[whole])
        if count - whole > 1:
            memcpy(&last, t + whole, 8 * (count - whole))
        finite = finite & store_points(curve, last, last_points, row)
        memcpy(points + 2 * whole, last_points, 16 * (count - whole))
    return lane_bits(finite) == (1 << WIDTH) - 1
