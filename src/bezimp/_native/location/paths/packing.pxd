from libc.string cimport memcpy

from ...curves.curve_input cimport CurveInput
from ...runtime.arena cimport Arena
from .packed cimport PackedPath


# Contour k has the segments from starts[k] up to starts[k + 1].
cdef struct Packing:
    const CurveInput *segments
    Py_ssize_t contour_count
    const Py_ssize_t *starts
    # The result, in the arena.
    PackedPath path


cdef void pack_contours(Arena *arena, void *packing) noexcept nogil
cdef size_t packed_size(const PackedPath *path) noexcept nogil
cdef void move_packed(PackedPath *path, char *memory) noexcept nogil


cdef inline void *move_array(char **memory, const void *items, size_t size) noexcept nogil:
    memory[0] += size
    return memcpy(memory[0] - size, items, size) if size else NULL
