from ..algebra.double_double cimport DoubleDouble
from ..algebra.plane cimport Vector
from ..curves.curve_input cimport CurveInput
from ..equations.algebraic_curve cimport Homogeneous
from ..runtime.arena cimport Arena
from ..simd.vector cimport WIDTH


cdef struct Point:
    DoubleDouble x, y


# A curve in double-doubles, with its coordinates multiplied by `scale`.
cdef struct DoubleDoubleCurve:
    int degree
    bint rational
    double scale
    # Homogeneous Bernstein coefficients: x, y and w, degree + 1 of each. Then scratch.
    DoubleDouble *c


cdef struct Sample:
    Point point
    double vx, vy


cdef inline int coefficient_count(int degree) noexcept nogil:
    """With the scratch."""
    return (3 + WIDTH) * (degree + 1)


cdef inline void gather_axes(const DoubleDoubleCurve *curve, int n, int first_axis, double *lanes) noexcept nogil:
    """Each coefficient as a vector of high parts and one of low parts, with a coordinate in each lane."""
    cdef DoubleDouble value
    cdef int axis, i
    for i in range(n + 1):
        for axis in range(WIDTH):
            value = curve.c[min(first_axis + axis, 2) * (n + 1) + i]
            lanes[2 * WIDTH * i + axis], lanes[WIDTH * (2 * i + 1) + axis] = value.high, value.low


cdef inline DoubleDouble lane_of(const double *lanes, int i, int axis) noexcept nogil:
    return DoubleDouble(lanes[2 * WIDTH * i + axis], lanes[WIDTH * (2 * i + 1) + axis])


cdef inline Vector between(Point start, Point end) noexcept nogil:
    """With two roundings of its own size, and one of the low parts."""
    return Vector((end.x.high - start.x.high) + (end.x.low - start.x.low),
                  (end.y.high - start.y.high) + (end.y.low - start.y.low))


cdef double scale_for(double largest) noexcept nogil
cdef DoubleDoubleCurve double_double_curve(Arena *arena, const CurveInput *given, double scale) noexcept nogil
cdef DoubleDoubleCurve curve_from_form(Arena *arena, Homogeneous form, double scale) noexcept nogil
cdef Sample sample(const DoubleDoubleCurve *curve, double t) noexcept nogil
cdef DoubleDoubleCurve copy_curve(Arena *arena, const DoubleDoubleCurve *curve) noexcept nogil
cdef double cancellation(const DoubleDoubleCurve *curve, double t) noexcept nogil
