from ...runtime.arena cimport Arena
from .alignment cimport Alignment
from .arcs cimport Arc, Gap


cdef bint meets_diagonal(Arc *a, const Arc *b, const Alignment *aligned) noexcept nogil
cdef bint follows(const Arc *a, const Arc *b, const Alignment *aligned) noexcept nogil
cdef Gap gap_beside(Arena *arena, Arc *arc, const Alignment *aligned) noexcept nogil
cdef Gap sharp_gap_beside(Arena *arena, const Arc *arc, const Alignment *aligned) noexcept nogil
