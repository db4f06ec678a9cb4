# What each status means, for Python and for the C API.
from . cimport externs as c


cdef inline const char *describe(int status) noexcept nogil:
    if status == c.OK:
        return "no error"
    if status == c.BAD_ARGUMENT:
        return "an argument is out of range"
    if status == c.NOT_FINITE:
        return "a number is NaN or infinite"
    if status == c.SINGLE_POINT:
        return "the curve is a single point"
    if status == c.ZERO_DENOMINATOR:
        return "the denominator is zero for every t (all weights are zero)"
    if status == c.NOT_LOWEST_TERMS:
        return "the paper's scale is undefined: a coordinate is not in lowest terms (it has a common factor)"
    if status == c.IMPROPER:
        return "the paper's scale is undefined: the parametrization is improper (it traces the curve more than once)"
    if status == c.NOT_TOTALLY_POSITIVE:
        return "Neville elimination broke down: the matrix is not strictly totally positive"
    if status == c.OUT_OF_RANGE:
        return "a value lies outside the range of doubles; use exact numbers, or rescale"
    if status == c.NO_MEMORY:
        return "not enough memory"
    if status == c.INTERRUPTED:
        return "interrupted"
    if status == c.TOO_LARGE:
        return "the degree or the size of the numbers is past bezimp's limit"
    if status == c.POLE:
        return "a segment has a pole, where it goes to infinity, so the path has no inside"
    if status == c.NOT_A_SURFACE:
        return "the image is a curve or a point, not a surface, so no one equation describes it"
    return "unknown status"
