from .arena cimport Arena

ctypedef void (*Step)(Arena *arena, void *context, Py_ssize_t index) noexcept nogil

cdef void for_each(Arena *arena, Py_ssize_t count, Step step, void *context, bint threaded, double share) noexcept nogil
