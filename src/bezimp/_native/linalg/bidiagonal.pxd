from ..runtime.arena cimport Arena
from ..runtime.externs cimport Q


cdef void solve_fraction_free(Arena *arena, int order, const Q *factors, Py_ssize_t count, const Q *sides,
                              Q *solutions) noexcept nogil
cdef void solve_at_nodes(Arena *arena, int order, const Q *nodes, Py_ssize_t count, const Q *sides,
                         Q *solutions) noexcept nogil
cdef void interpolate_fraction_free(Arena *arena, int rows, const Q *x_factors, int columns, const Q *y_factors,
                                    const Q *values, Q *coefficients, bint at_nodes=*) noexcept nogil
