from ..curves.curve_input cimport CurveInput
from ..runtime.arena cimport Arena
from .double_double_curve cimport DoubleDoubleCurve, Point
from .projection cimport Feet, Foot


cdef Feet feet_within(Arena *arena, const DoubleDoubleCurve *curve, Point point, double tol) noexcept nogil
cdef Feet near_stationary_points(Arena *arena, const CurveInput *given, double tol) noexcept nogil


cdef inline double preference(Foot foot, double end_bonus) noexcept nogil:
    """Lower is better."""
    return foot.distance - (end_bonus if foot.t == 0 or foot.t == 1 else 0)


cdef inline bint are_one_parameter(double earlier, double later) noexcept nogil:
    """Within four roundings, they are one foot found twice."""
    return later - earlier <= 4.5e-16 * later
