from .arena cimport Arena
from .lanes.table cimport Batch


# How many curves needed more than plain doubles, and how many of those needed the exact engine.
cdef struct Escalations:
    Py_ssize_t beyond_doubles, exact


cdef Escalations implicitize_batch(Arena *arena, const Batch *batch, Py_ssize_t count) noexcept nogil
cdef bint filter_one(Arena *arena, Batch *batch) noexcept nogil
