# Interval arithmetic in doubles. An unknown value is a pair of NaNs, for which every test is false.
from libc.math cimport NAN, fabs


cdef extern from *:
    # Two roundings: one of the operation, and one of the widening itself.
    const double OUTWARD "2.3e-16"


cdef struct Interval:
    double low, high


cdef inline Interval unknown() noexcept nogil:
    return Interval(NAN, NAN)


cdef inline Interval widened(Interval a, double margin) noexcept nogil:
    margin += OUTWARD * (fabs(a.low) + fabs(a.high) + margin)
    return Interval(a.low - margin, a.high + margin)


cdef inline Interval including(Interval a, double value) noexcept nogil:
    return Interval(min(a.low, value), max(a.high, value))


cdef inline Interval plus(Interval a, Interval b) noexcept nogil:
    return widened(Interval(a.low + b.low, a.high + b.high), 0)


cdef inline Interval minus(Interval a, Interval b) noexcept nogil:
    return widened(Interval(a.low - b.high, a.high - b.low), 0)


cdef inline Interval times(Interval a, Interval b) noexcept nogil:
    cdef double p = a.low * b.low, q = a.low * b.high, r = a.high * b.low, s = a.high * b.high
    if p + s != p + s:
        return unknown()
    return widened(Interval(min(min(p, q), min(r, s)), max(max(p, q), max(r, s))), 0)


cdef inline Interval over(Interval a, Interval b) noexcept nogil:
    """Unknown unless b is positive."""
    return times(a, widened(Interval(1 / b.high, 1 / b.low), 0)) if b.low > 0 else unknown()


cdef inline Interval multiple(Interval a, double factor) noexcept nogil:
    return times(a, Interval(factor, factor))


cdef inline double magnitude(Interval a) noexcept nogil:
    return max(-a.low, a.high)


cdef inline double clearance(Interval a) noexcept nogil:
    """The distance from zero; negative if the interval holds it."""
    return max(a.low, -a.high)
