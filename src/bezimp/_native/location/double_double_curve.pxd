from ..algebra.double_double cimport DoubleDouble, subtract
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


cdef inline Vector between(Point start, Point end) noexcept nogil:
    return Vector(subtract(end.x, start.x).high, subtract(end.y, start.y).high)


cdef double scale_for(double largest) noexcept nogil
cdef DoubleDoubleCurve double_double_curve(Arena *arena, const CurveInput *given, double scale) noexcept nogil
cdef DoubleDoubleCurve curve_from_form(Arena *arena, Homogeneous form, double scale) noexcept nogil
cdef Sample sample(const DoubleDoubleCurve *curve, double t) noexcept nogil
cdef DoubleDoubleCurve copy_curve(Arena *arena, const DoubleDoubleCurve *curve) noexcept nogil
cdef double cancellation(const DoubleDoubleCurve *curve, double t) noexcept nogil
