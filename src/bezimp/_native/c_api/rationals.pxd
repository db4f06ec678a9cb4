from ...capi_types cimport bezimp_rationals
from ..runtime.externs cimport Z

cdef int hand_over(bezimp_rationals *matrix, int rows, int columns, Z *parts, bint integral) noexcept nogil
cdef void free_rationals(bezimp_rationals *matrix) noexcept nogil
