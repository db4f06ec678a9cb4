"""One entry to the paper's kernels for both number types, shared by `bezimp.linalg` and the C API."""

from libc.math cimport isfinite

from ... cimport _core
from ..algebra.number cimport Number, assign, numbers_like
from ..runtime.arena cimport fail, rationals
from ..runtime.externs cimport BAD_ARGUMENT, NOT_FINITE, OUT_OF_RANGE, TOO_LARGE, Q
from .algorithms cimport PAPER
from .bezout cimport rational_bezout
from .bidiagonal cimport interpolate_fraction_free, solve_at_nodes, solve_fraction_free
from .determinant cimport rational_determinant
from .resultant cimport rational_resultant

cdef enum:
    MAX_ORDER = 2000


cdef void require_finite(Arena *arena, Number *values, Py_ssize_t count, int status) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(count):
        if Number is double:
            if not isfinite(values[i]):
                fail(arena, status)
        elif values[i].den.size <= 0:
            fail(arena, BAD_ARGUMENT)


cdef Number *checked(Arena *arena, Number *values, Py_ssize_t count) noexcept nogil:
    if not values:
        fail(arena, BAD_ARGUMENT)
    require_finite(arena, values, count, NOT_FINITE)
    return values


cdef Number *copied(Arena *arena, Number *values, Py_ssize_t count) noexcept nogil:
    checked(arena, values, count)
    cdef Number *result = numbers_like(arena, count, values)
    cdef Py_ssize_t i
    for i in range(count):
        assign(result + i, values + i)
    return result


cdef void run_paper_kernel(Arena *arena, LinalgJob *job, Number *first, Number *second, Number *third) noexcept nogil:
    cdef int n = job.rows
    cdef Py_ssize_t square = <Py_ssize_t>n * n, count = square
    cdef Number *result
    if job.kernel == BEZOUT_MATRIX:
        result = numbers_like(arena, count, first)
        _core.bernstein_bezout(arena, n, copied(arena, first, n + 1), copied(arena, second, n + 1), result)
    elif job.kernel == DETERMINANT:
        count, result = 1, numbers_like(arena, 1, first)
        _core.determinant(arena, n, copied(arena, first, square), result)
    elif job.kernel == RESULTANT:
        count, result = 1, numbers_like(arena, 1, first)
        _core.resultant(arena, n, copied(arena, first, n + 1), copied(arena, second, n + 1), result)
    elif job.kernel == NEVILLE:
        result = copied(arena, first, count)
        _core.neville(arena, n, result)
    elif job.kernel == VANDERMONDE_FACTORS:
        result = numbers_like(arena, count, first)
        _core.vandermonde_factors(arena, n, copied(arena, first, n), result)
    elif job.kernel == SOLVE:
        count = <Py_ssize_t>n * job.columns
        result = copied(arena, second, count)
        _core.solve(arena, n, copied(arena, first, square), job.columns, result)
    else:
        count = <Py_ssize_t>n * job.columns
        result = copied(arena, third, count)
        _core.interpolate(arena, n, copied(arena, first, square), job.columns,
                          copied(arena, second, <Py_ssize_t>job.columns * job.columns), result)
    require_finite(arena, result, count, OUT_OF_RANGE)
    job.result, job.result_count = result, count


cdef void run_integer_kernel(Arena *arena, LinalgJob *job) noexcept nogil:
    """The same results as the paper's kernels give on rationals, without a gcd at every step."""
    cdef int n = job.rows, m = job.columns
    cdef Py_ssize_t square = <Py_ssize_t>n * n
    cdef Q *first = <Q *>job.inputs[0]
    cdef Q *second = <Q *>job.inputs[1]
    job.result_count = 1 if job.kernel == DETERMINANT or job.kernel == RESULTANT else <Py_ssize_t>n * m
    cdef Q *result = rationals(arena, job.result_count)
    job.result = result
    if job.kernel == BEZOUT_MATRIX:
        rational_bezout(arena, n, checked(arena, first, n + 1), checked(arena, second, n + 1), result)
    elif job.kernel == DETERMINANT:
        rational_determinant(arena, n, checked(arena, first, square), job.algorithm, result)
    elif job.kernel == RESULTANT:
        if not rational_resultant(arena, n, checked(arena, first, n + 1), m, checked(arena, second, m + 1),
                                  job.algorithm, result):
            job.result_count = 0
    elif job.kernel == SOLVE_AT_NODES:
        solve_at_nodes(arena, n, first, m, second, result)
    elif job.kernel == INTERPOLATE_AT_NODES:
        interpolate_fraction_free(arena, n, first, m, second, <Q *>job.inputs[2], result, True)
    elif job.kernel == SOLVE:
        solve_fraction_free(arena, n, checked(arena, first, square), m, checked(arena, second, job.result_count),
                            result)
    else:
        interpolate_fraction_free(arena, n, checked(arena, first, square), m, checked(arena, second, <Py_ssize_t>m * m),
                                  checked(arena, <Q *>job.inputs[2], job.result_count), result)


cdef void run_linalg(Arena *arena, void *context) noexcept nogil:
    cdef LinalgJob *job = <LinalgJob *>context
    if job.rows < 0 or job.columns < 0:
        fail(arena, BAD_ARGUMENT)
    if max(job.rows, 0 if job.kernel == SOLVE or job.kernel == SOLVE_AT_NODES else job.columns) > MAX_ORDER:
        fail(arena, TOO_LARGE)
    if job.exact and job.algorithm != PAPER and job.kernel != NEVILLE and job.kernel != VANDERMONDE_FACTORS:
        run_integer_kernel(arena, job)
    elif job.exact:
        run_paper_kernel(arena, job, <Q *>job.inputs[0], <Q *>job.inputs[1], <Q *>job.inputs[2])
    else:
        run_paper_kernel(arena, job, <double *>job.inputs[0], <double *>job.inputs[1], <double *>job.inputs[2])
