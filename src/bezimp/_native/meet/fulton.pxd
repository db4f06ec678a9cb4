from ..arena cimport Arena
from ..parametrization cimport Parametrization
from .roots cimport Root


cdef int dyadic_multiplicity(Arena *arena, Parametrization a, const Root *s, Parametrization b,
                             const Root *t) noexcept nogil
