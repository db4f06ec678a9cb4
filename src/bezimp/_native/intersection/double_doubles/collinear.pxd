from ...curves.curve_input cimport CurveInput
from .cells cimport CurvePair


cdef bint project_onto_axis(const CurvePair *pair, CurveInput *projections) noexcept nogil
