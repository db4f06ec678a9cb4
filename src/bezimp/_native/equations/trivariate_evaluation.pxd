from ..runtime.arena cimport Arena


cdef struct TrivariateEvaluation:
    const double *coefficients
    int planes, rows, columns
    const double *box
    const double *x
    const double *y
    const double *z
    double *values
    Py_ssize_t count


cdef void evaluate_trivariate(Arena *arena, void *evaluation) noexcept nogil
