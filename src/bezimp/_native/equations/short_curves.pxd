from ..curves.curve_input cimport CurveInput
from .closed_form cimport ShortEquation


cdef bint short_equation(const CurveInput *given, ShortEquation *result) noexcept nogil
