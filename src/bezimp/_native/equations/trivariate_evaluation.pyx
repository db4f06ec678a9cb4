"""An equation in three variables at many points: the vector kernel takes each plane of coefficients in y and z."""

from ..algebra.binomials cimport binomial_row
from ..runtime.arena cimport Mark, checkpoint, release
from ..simd.dispatch cimport active_lanes

cdef enum:
    # Points at a time: their arrays stay in the first-level cache, and they fill vectors of any width.
    BLOCK = 256


cdef void evaluate_block(Arena *arena, const TrivariateEvaluation *job, const double *binomials, Py_ssize_t first,
                         int count) noexcept nogil:
    """Sums the planes' values by Horner's rule in 1 - u, with the powers of u built on the way."""
    cdef double u[BLOCK]
    cdef double rest[BLOCK]
    cdef double power[BLOCK]
    cdef double plane[BLOCK]
    cdef double *values = job.values + first
    cdef const double *x = job.x + first
    cdef double per_width = 1 / (job.box[1] - job.box[0]), binomial
    cdef Mark mark = arena.top
    cdef int i, k
    for k in range(count):
        u[k], rest[k], power[k] = (x[k] - job.box[0]) * per_width, (job.box[1] - x[k]) * per_width, 1
    for i in range(job.planes):
        active_lanes().evaluate(arena, job.coefficients + i * job.rows * job.columns, job.rows, job.columns,
                                job.box + 2, job.y + first, job.z + first, &plane[0] if i else values, count)
        release(arena, mark)
        binomial = binomials[i]
        for k in range(count if i else 0):
            power[k] *= u[k]
            values[k] = values[k] * rest[k] + binomial * power[k] * plane[k]


cdef void evaluate_trivariate(Arena *arena, void *evaluation) noexcept nogil:
    cdef const TrivariateEvaluation *job = <TrivariateEvaluation *>evaluation
    cdef const double *binomials = binomial_row(arena, job.planes - 1)
    cdef Py_ssize_t first = 0
    while first < job.count:
        checkpoint(arena)
        evaluate_block(arena, job, binomials, first, <int>min(<Py_ssize_t>BLOCK, job.count - first))
        first += BLOCK
