from ..arena cimport Arena
from ..basis cimport Grid
from .algebraic_curve cimport AlgebraicCurve
from .roots cimport Root


cdef int local_multiplicity(Arena *arena, const AlgebraicCurve *a, Root *s, const AlgebraicCurve *b, Root *t,
                            const Grid *common) noexcept nogil
