from ..algebra.plane cimport Vector
from ..curves.curve_input cimport CurveInput
from ..runtime.arena cimport Arena
from .even_arcs cimport EvenArcs
from .projection cimport Feet, Foot


# A curve that is ready for points, at a scale of its own.
cdef struct PreparedCurve:
    const CurveInput *given
    EvenArcs arcs


cdef PreparedCurve prepare_curve(Arena *arena, const CurveInput *given) noexcept nogil
cdef Foot nearest_on_curve(Arena *arena, const PreparedCurve *curve, Vector point) noexcept nogil
cdef Feet passes_within(Arena *arena, const CurveInput *given, Vector point, double tol) noexcept nogil
