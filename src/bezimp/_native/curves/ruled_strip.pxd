from .curve_input cimport CurveInput
from .frame cimport Frame, FramedCurve


cdef bint align(const Frame *frame, const CurveInput *model, const CurveInput *given, FramedCurve *curve) noexcept nogil
cdef double squared_distance(const FramedCurve *a, const FramedCurve *b) noexcept nogil
cdef double place_in_strip(const FramedCurve *first, const FramedCurve *last, const FramedCurve *curve,
                           double *residual) noexcept nogil
cdef bint clears_strip(const FramedCurve *curve, const FramedCurve *first, const FramedCurve *last,
                       double margin) noexcept nogil
