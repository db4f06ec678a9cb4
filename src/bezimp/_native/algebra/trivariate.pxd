from ..runtime.arena cimport Arena
from ..runtime.externs cimport Z
from .basis cimport Grid


# Integers on three axes, in C order.
cdef struct Tensor:
    int shape[3]
    Z *c


# Along one axis: multiply coefficient k by before[k], replace t by t + offset, and multiply coefficient k by after[k].
cdef struct Substitution:
    const Z *before
    const Z *offset
    const Z *after


cdef Tensor substitute(Arena *arena, Tensor power, const Substitution *axes) noexcept nogil
cdef Tensor multiply_axes(Arena *arena, Tensor tensor, const Grid *matrices) noexcept nogil


cdef inline Py_ssize_t entry_count(Tensor tensor) noexcept nogil:
    return <Py_ssize_t>tensor.shape[0] * tensor.shape[1] * tensor.shape[2]
