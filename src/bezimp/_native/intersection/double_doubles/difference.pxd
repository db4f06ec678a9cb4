from ...algebra.double_double cimport DoubleDouble
from ...location.double_double_curve cimport DoubleDoubleCurve
from ...location.polygon cimport Polygon
from ...runtime.arena cimport Arena


cdef bint subtract_curves(Arena *arena, const DoubleDoubleCurve *a, const DoubleDouble *s, const DoubleDoubleCurve *b,
                          const DoubleDouble *t, double ratio, Polygon *difference) noexcept nogil
