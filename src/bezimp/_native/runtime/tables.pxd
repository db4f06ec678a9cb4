from .arena cimport Arena, Body


# Rows of doubles that the steps of a loop add to. They outlive a step, so they are not in an arena.
cdef struct Table:
    Py_ssize_t length, capacity
    double *values


cdef double *extend_table(Arena *arena, Table *table, int count) noexcept nogil
cdef Table joined_tables(Arena *arena, const Table *tables, Py_ssize_t count, int stride) noexcept nogil
cdef void with_tables(Arena *arena, Table **tables, Py_ssize_t count, Body body, void *context) noexcept nogil
