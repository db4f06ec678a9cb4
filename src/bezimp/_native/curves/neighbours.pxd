from ..runtime.arena cimport Arena
from .curve_input cimport CurveInput
from .curve_set cimport CurveSet
from .curve_tree cimport CurveTree


cdef struct Indices:
    Py_ssize_t count
    Py_ssize_t *items


cdef Indices find_neighbours(Arena *arena, const CurveTree *tree, const CurveSet *curves, const CurveInput *given,
                             double margin, Py_ssize_t least_index) noexcept nogil
