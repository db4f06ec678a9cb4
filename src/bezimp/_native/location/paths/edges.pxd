from ...curves.curve_input cimport CurveInput
from ...runtime.arena cimport Arena
from .packed cimport Edge, PackedPath


cdef bint lies_in_hull(const CurveInput *given) noexcept nogil
cdef Edge segment_edge(Arena *arena, PackedPath *path, Py_ssize_t segment) noexcept nogil
cdef Edge chord_edge(Arena *arena, PackedPath *path, const Edge *before, const Edge *after) noexcept nogil
