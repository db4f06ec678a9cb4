"""Results of unknown length from the steps of a parallel loop."""

from libc.stdlib cimport free, realloc
from libc.string cimport memcpy

from .arena cimport attempt, doubles, fail, zeroed
from .externs cimport NO_MEMORY, OK


cdef double *extend_table(Arena *arena, Table *table, int count) noexcept nogil:
    """Room for so many more values."""
    cdef Py_ssize_t capacity = 2 * table.capacity + max(count, 1024)
    cdef double *values
    if table.length + count > table.capacity:
        values = <double *>realloc(table.values, capacity * sizeof(double))
        if not values:
            arena.job.bytes_wanted = capacity * sizeof(double)
            fail(arena, NO_MEMORY)
        table.values, table.capacity = values, capacity
    table.length += count
    return table.values + table.length - count


cdef Table joined_tables(Arena *arena, const Table *tables, Py_ssize_t count, int stride) noexcept nogil:
    """One after the other, in the arena."""
    cdef Py_ssize_t length = 0, k
    cdef const Table *part
    for k in range(count):
        length += tables[k * stride].length
    cdef Table whole = Table(0, length, doubles(arena, length))
    for k in range(count):
        part = tables + k * stride
        if part.length:
            memcpy(whole.values + whole.length, part.values, part.length * sizeof(double))
            whole.length += part.length
    return whole


cdef void with_tables(Arena *arena, Table **tables, Py_ssize_t count, Body body, void *context) noexcept nogil:
    """Runs `body` with so many empty tables, and frees them however it ends."""
    tables[0] = <Table *>zeroed(arena, count * sizeof(Table))
    cdef int status = attempt(arena, body, context)
    cdef Py_ssize_t k
    for k in range(count):
        free(tables[0][k].values)
    if status != OK:
        fail(arena, status)
