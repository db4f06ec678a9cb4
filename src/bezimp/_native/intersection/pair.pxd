from ..curves.curve_input cimport CurveInput
from ..runtime.arena cimport Arena
from .results cimport Intersections

# Joints whose hit the caller does not want.
cdef enum:
    A_THEN_B = 1
    B_THEN_A = 2


cdef struct OnePair:
    CurveInput a, b
    double tol
    Intersections found


cdef void run_one_pair(Arena *arena, void *one_pair) noexcept nogil
cdef int curve_status(Arena *arena, const CurveInput *given) noexcept nogil
cdef double pair_tol(Arena *arena, const CurveInput *a, const CurveInput *b, double tol) noexcept nogil
cdef Intersections intersect_pieces(Arena *arena, const CurveInput *a, const CurveInput *b, double tol) noexcept nogil
cdef Intersections intersect_curves(Arena *arena, const CurveInput *a, const CurveInput *b, double tol,
                                    int unwanted) noexcept nogil
cdef void require_curve(Arena *arena, const CurveInput *given) noexcept nogil
