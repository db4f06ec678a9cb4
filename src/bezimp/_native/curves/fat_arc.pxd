from .curve_input cimport CurveInput
from .frame cimport Frame


cdef struct Levels:
    double low, high


# The points (x, y) of a frame at which bend * (x**2 + y**2) + normal_x * x + normal_y * y is within `levels`.
# This is an annulus, or a straight strip if `bend` is 0.
cdef struct FatArc:
    Frame frame
    double bend, normal_x, normal_y
    Levels levels


cdef bint fit_arc(FatArc *arc, const Frame *frame, const CurveInput *given) noexcept nogil
cdef Levels levels_along(const FatArc *arc, const CurveInput *given, double margin) noexcept nogil


cdef inline bint levels_meet(Levels a, Levels b) noexcept nogil:
    return a.low <= b.high and b.low <= a.high
