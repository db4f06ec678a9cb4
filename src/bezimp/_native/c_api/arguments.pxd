from ...capi_types cimport bezimp_curve
from ..curves.curve_input cimport CurveInput
from ..runtime.arena cimport Arena
from ..runtime.externs cimport Q

cdef const char *status_text(int status) noexcept nogil
cdef int check_count(size_t count) noexcept nogil
cdef int check_curve(const bezimp_curve *curve, double tol) noexcept nogil
cdef void check_rationals(Arena *arena, const Q *values, int count) noexcept nogil
cdef CurveInput input_from(const bezimp_curve *curve) noexcept nogil
