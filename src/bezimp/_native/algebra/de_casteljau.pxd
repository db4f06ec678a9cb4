# The Bernstein coefficients of a polynomial on another range of its parameter, in place.
from .double_double cimport DoubleDouble, add, multiply

ctypedef fused Coefficient:
    double
    DoubleDouble


cdef inline void reverse(Coefficient *c, int degree) noexcept nogil:
    cdef int i
    for i in range((degree + 1) // 2):
        c[i], c[degree - i] = c[degree - i], c[i]


cdef inline void keep_from(Coefficient *c, int degree, Coefficient t, Coefficient rest) noexcept nogil:
    """The range from t to 1, where `rest` is 1 - t."""
    cdef int level, i
    for level in range(degree, 0, -1):
        for i in range(level):
            if Coefficient is double:
                c[i] = rest * c[i] + t * c[i + 1]
            else:
                c[i] = add(multiply(rest, c[i]), multiply(t, c[i + 1]))


cdef inline void keep_between(Coefficient *c, int degree, const Coefficient *cuts, bint mirrored) noexcept nogil:
    """Two cuts, one from each end, each as t and 1 - t. The first is from the far end if `mirrored`."""
    cdef int k
    if mirrored:
        reverse(c, degree)
    for k in range(0, 4, 2):
        if Coefficient is double:
            if cuts[k]:
                keep_from(c, degree, <double>cuts[k], <double>cuts[k + 1])
        elif cuts[k].high:
            keep_from(c, degree, <DoubleDouble>cuts[k], <DoubleDouble>cuts[k + 1])
        if k == 0 or not mirrored:
            reverse(c, degree)


cdef inline bint plan_cuts(double start, double end, double *cuts) noexcept nogil:
    """The cuts for start <= end, and whether they are mirrored, which keeps their divisor away from zero."""
    cdef bint mirrored = 1 - start < end
    cdef double first = 1 - end if mirrored else start, last = start if mirrored else 1 - end
    cuts[0], cuts[1] = first, end if mirrored else 1 - start
    cuts[2], cuts[3] = last / cuts[1], (end - start) / cuts[1]
    return mirrored


cdef inline void halve_coefficients(double *c, int degree, int columns, double *first_half) noexcept nogil:
    """Each coefficient is a row of `columns` numbers. The second half stays in c."""
    cdef int level, i, column
    for level in range(degree + 1):
        for column in range(columns):
            first_half[level * columns + column] = c[column]
        for i in range(degree - level):
            for column in range(columns):
                c[i * columns + column] = (c[i * columns + column] + c[(i + 1) * columns + column]) / 2


cdef inline void halve_points(double *points, double *weights, int degree, double *first_points,
                              double *first_weights) noexcept nogil:
    """For x, y pairs that are not multiplied by their weights, which may be NULL. The second half stays in place."""
    cdef double share
    cdef int level, i, axis
    for level in range(degree + 1):
        first_points[2 * level], first_points[2 * level + 1] = points[0], points[1]
        if weights:
            first_weights[level] = weights[0]
        for i in range(degree - level):
            share = 0.5
            if weights:
                share, weights[i] = weights[i + 1] / (weights[i] + weights[i + 1]), 0.5 * (weights[i] + weights[i + 1])
            for axis in range(2):
                points[2 * i + axis] = (1 - share) * points[2 * i + axis] + share * points[2 * i + 2 + axis]
