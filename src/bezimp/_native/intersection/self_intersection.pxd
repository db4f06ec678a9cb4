from ..curves.curve_input cimport CurveInput
from ..runtime.arena cimport Arena
from .results cimport Intersections


cdef struct SelfIntersections:
    Intersections found
    int cusp_count
    double *cusps


cdef struct OneCurve:
    CurveInput given
    double tol
    SelfIntersections result


cdef void run_one_curve(Arena *arena, void *one_curve) noexcept nogil
cdef SelfIntersections self_intersect(Arena *arena, const CurveInput *given, double tol) noexcept nogil
