from ..algebra.trivariate cimport Tensor
from ..runtime.arena cimport Arena

cdef void round_on_box(Arena *arena, Tensor power, const double *box, double *coefficients) noexcept nogil
