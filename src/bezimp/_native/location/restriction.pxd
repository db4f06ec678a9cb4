from ..algebra.double_double cimport DoubleDouble
from ..runtime.arena cimport Arena
from .double_double_curve cimport DoubleDoubleCurve, Point


cdef DoubleDoubleCurve restricted(Arena *arena, const DoubleDoubleCurve *curve, DoubleDouble start, DoubleDouble end,
                                  double *growth) noexcept nogil
cdef bint stays_near(Arena *arena, const DoubleDoubleCurve *curve, double start, double end, Point point,
                     double reach) noexcept nogil
