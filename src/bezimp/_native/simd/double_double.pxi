# Double-doubles in vector lanes, each with a running bound on its error.

# An operation errs by under 2**-99 of its size, and no term goes through 2**8 of them: see docs/internals/bounds.md.
cdef double DD_RELATIVE_ERROR = 2.0 ** -90
cdef double DD_UNDERFLOW_ERROR = 1e-280


# high + low approximates the value, and `size` is the same formula on absolute values.
cdef struct DoubleDouble:
    vec high, low, size


cdef inline DoubleDouble from_double(vec a) noexcept nogil:
    return DoubleDouble(a, splat(0), vabs(a))


cdef inline DoubleDouble renormalized(vec high, vec low, vec size) noexcept nogil:
    cdef vec total = high + low
    return DoubleDouble(total, low - (total - high), size)


cdef inline DoubleDouble exact_difference(vec a, vec b) noexcept nogil:
    cdef vec high = a - b
    return DoubleDouble(high, sum_error(a, -b, high), vabs(high))


cdef inline DoubleDouble negative(DoubleDouble a) noexcept nogil:
    return DoubleDouble(-a.high, -a.low, a.size)


cdef inline DoubleDouble dd_sum(DoubleDouble a, DoubleDouble b) noexcept nogil:
    cdef vec high = a.high + b.high
    return renormalized(high, sum_error(a.high, b.high, high) + (a.low + b.low), a.size + b.size)


cdef inline DoubleDouble dd_product(DoubleDouble a, DoubleDouble b) noexcept nogil:
    """Not renormalised: the low part may be a few ulps of the high one."""
    cdef vec high = a.high * b.high
    return DoubleDouble(high, fmadd(a.high, b.low, fmadd(a.low, b.high, product_error(a.high, b.high, high))),
                        a.size * b.size)


cdef inline void accumulate(DoubleDouble *total, DoubleDouble a, DoubleDouble b) noexcept nogil:
    total[0] = dd_sum(total[0], dd_product(a, b))


cdef inline vec dd_error(DoubleDouble a) noexcept nogil:
    return fmadd(a.size, splat(DD_RELATIVE_ERROR), splat(DD_UNDERFLOW_ERROR))


cdef inline mask surely_nonzero(DoubleDouble a) noexcept nogil:
    return less(dd_error(a), vabs(a.high))
