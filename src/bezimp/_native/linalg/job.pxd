from ..runtime.arena cimport Arena
from .algorithms cimport Algorithm

cdef enum Kernel:
    BEZOUT_MATRIX
    DETERMINANT
    RESULTANT
    NEVILLE
    VANDERMONDE_FACTORS
    SOLVE
    INTERPOLATE
    # Only exact. These take increasing nodes in place of the factors of their Bernstein-Vandermonde matrix.
    SOLVE_AT_NODES
    INTERPOLATE_AT_NODES


# One call of one of the paper's kernels. Inputs are only read, and may belong to another copy of GMP.
cdef struct LinalgJob:
    Kernel kernel
    bint exact
    Algorithm algorithm
    # For a resultant, the two degrees. They differ only for an exact one.
    int rows, columns
    const void *inputs[3]
    # Set by the run: doubles or rationals in the arena. There are none where `rational_resultant` gives none.
    void *result
    Py_ssize_t result_count


cdef void run_linalg(Arena *arena, void *context) noexcept nogil
