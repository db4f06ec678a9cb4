# A curve in the form in which it is evaluated in doubles.

cdef struct Bernstein:
    int count
    const double *coefficients


# top / bottom, where an empty bottom stands for 1.
cdef struct Coordinate:
    Bernstein top, bottom
    # The values at 0 and 1, which the division could miss by a rounding. NaN where the bottom vanishes.
    double start, end


cdef struct FloatCurve:
    Coordinate coordinates[2]
