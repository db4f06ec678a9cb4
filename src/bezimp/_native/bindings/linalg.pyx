"""The paper's kernels, as Python calls them."""

cimport numpy as cnp
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from cpython.long cimport PyLong_AsLongLongAndOverflow
from cpython.object cimport PyObject
from libc.limits cimport INT_MAX
from libc.stdint cimport uint64_t

from ..linalg.algorithms cimport FASTEST, FRACTION_FREE, MODULAR, PAPER
from ..linalg.job cimport (
    BEZOUT_MATRIX, DETERMINANT, INTERPOLATE, INTERPOLATE_AT_NODES, NEVILLE, RESULTANT, SOLVE, SOLVE_AT_NODES,
    VANDERMONDE_FACTORS, LinalgJob, run_linalg,
)
from ..runtime.externs cimport MAX_BITS, Q, Z
from ..runtime.gmp cimport bit_length, mpq_cmp, mpz_cmp, rational_of, take_rational
from .arrays cimport copy_doubles, doubles_in, plain_rationals, take_rationals
from .call cimport Call, new_call
from .memory cimport count_number

from fractions import Fraction

from gmpy2 import mpq, mpz

cnp.import_array()

cdef object FRACTION = Fraction, MPQ = mpq, MPZ = mpz
cdef uint64_t ONE_LIMB = 1

cdef dict KERNELS = {
    "bezout_matrix": <int>BEZOUT_MATRIX,
    "determinant": <int>DETERMINANT,
    "resultant": <int>RESULTANT,
    "neville": <int>NEVILLE,
    "vandermonde_factors": <int>VANDERMONDE_FACTORS,
    "solve": <int>SOLVE,
    "interpolate": <int>INTERPOLATE,
    "solve_at_nodes": <int>SOLVE_AT_NODES,
    "interpolate_at_nodes": <int>INTERPOLATE_AT_NODES,
}
ALGORITHMS = {
    "fastest": <int>FASTEST,
    "paper": <int>PAPER,
    "fraction_free": <int>FRACTION_FREE,
    "modular": <int>MODULAR,
}


# An argument's shape, with -1 columns for a vector, and read-only views of its numbers.
cdef struct Operand:
    Py_ssize_t rows, columns
    Q *values


cdef inline bint is_sequence(values) noexcept:
    return type(values) is list or type(values) is tuple


cdef list flat_items(values, Operand *operand):
    """A new list of the items of a vector or matrix, which is an array of objects or integers, or lists. Or None."""
    cdef list items
    cdef Py_ssize_t i
    cdef PyObject **slots
    if cnp.PyArray_CheckExact(values):
        if cnp.PyArray_ISINTEGER(values) or (cnp.PyArray_ISOBJECT(values) and not cnp.PyArray_ISCARRAY_RO(values)):
            values = values.astype(object, order="C")
        if not (cnp.PyArray_ISOBJECT(values) and 1 <= cnp.PyArray_NDIM(values) <= 2):
            return None
        operand.rows = cnp.PyArray_DIM(values, 0)
        operand.columns = cnp.PyArray_DIM(values, 1) if cnp.PyArray_NDIM(values) == 2 else -1
        items, slots = [None] * cnp.PyArray_SIZE(values), <PyObject **>cnp.PyArray_DATA(values)
        for i in range(len(items)):
            if slots[i]:
                items[i] = <object>slots[i]
        return items
    if not is_sequence(values):
        return None
    cdef list rows = list(values)
    operand.rows, operand.columns = len(rows), -1
    if not (rows and is_sequence(rows[0])):
        return rows
    operand.columns = len(rows[0])
    items = [None] * (operand.rows * operand.columns)
    for i in range(operand.rows):
        if not is_sequence(rows[i]) or len(row := tuple(rows[i])) != operand.columns:
            return None
        items[i * operand.columns:(i + 1) * operand.columns] = row
    return items


cdef object read_operand(values, Operand *operand):
    """What keeps the views alive. None unless there are numbers, all int, mpz, mpq or Fraction within the limit."""
    cdef list items = flat_items(values, operand)
    if not items:
        return None
    cdef Py_ssize_t count = len(items), i
    memory = PyBytes_FromStringAndSize(NULL, count * (sizeof(Q) + sizeof(uint64_t)))
    cdef Q *views = <Q *>PyBytes_AS_STRING(memory)
    cdef uint64_t *words = <uint64_t *>(views + count)
    cdef int overflow = 0
    cdef long long small
    for i in range(count):
        number = items[i]
        if type(number) is int:
            small = PyLong_AsLongLongAndOverflow(number, &overflow)
            if not overflow:
                words[i] = <uint64_t>small if small >= 0 else -<uint64_t>small
                views[i] = Q(Z(1, (small > 0) - (small < 0), words + i), Z(1, 1, &ONE_LIMB))
                continue
        if type(number) is not MPQ:
            if not (type(number) is int or type(number) is MPZ or
                    (type(number) is FRACTION and type(number.numerator) is type(number.denominator) is int)):
                return None
            items[i] = number = MPQ(number)
            count_number(rational_of(number))
        views[i] = rational_of(number)[0]
        if max(bit_length(&views[i].num), bit_length(&views[i].den)) > MAX_BITS:
            return None
    operand.values = views
    return items, memory


cdef bint are_nodes(const Operand *nodes, Py_ssize_t count) noexcept:
    """Whether they are so many numbers, that increase strictly inside (0, 1)."""
    cdef Py_ssize_t i
    if nodes.columns >= 0 or nodes.rows != count:
        return False
    for i in range(1, count):
        if mpq_cmp(nodes.values + i - 1, nodes.values + i) >= 0:
            return False
    return nodes.values[0].num.size > 0 and mpz_cmp(&nodes.values[count - 1].num, &nodes.values[count - 1].den) < 0


def try_exact(str kernel, first, second=None, third=None, /):
    """The finished result, straight from plain exact arguments.

    None for any others and for faulty ones, which the caller then converts or explains.
    """
    cdef LinalgJob job
    cdef Operand a, b, c
    cdef Py_ssize_t rows, columns
    cdef bint fits
    job.kernel, job.algorithm, job.exact = KERNELS[kernel], FASTEST, True
    b = c = Operand(0, 0, NULL)
    held_second = held_third = None
    if (held_first := read_operand(first, &a)) is None:
        return None
    if job.kernel != DETERMINANT and (held_second := read_operand(second, &b)) is None:
        return None
    if job.kernel == INTERPOLATE_AT_NODES and (held_third := read_operand(third, &c)) is None:
        return None
    if job.kernel == DETERMINANT:
        rows, columns, fits = a.rows, a.columns, a.rows == a.columns
    elif job.kernel == RESULTANT:
        rows, columns, fits = a.rows - 1, b.rows - 1, a.columns < 0 and b.columns < 0
    elif job.kernel == INTERPOLATE_AT_NODES:
        rows, columns, fits = c.rows, c.columns, are_nodes(&a, c.rows) and are_nodes(&b, c.columns)
    else:  # The factors, or their nodes, were checked when they were made.
        rows, columns, fits = b.rows, b.columns, a.rows == b.rows and (job.kernel != SOLVE or a.rows == a.columns)
    if not fits or max(rows, columns) > INT_MAX:
        return None
    job.rows, job.columns = rows, 1 if columns < 0 else columns
    job.inputs[0], job.inputs[1], job.inputs[2] = a.values, b.values, c.values
    cdef Call call = new_call()
    call.held = [held_first, held_second, held_third]
    call.run(run_linalg, &job)
    if job.kernel == DETERMINANT or job.kernel == RESULTANT:
        return take_rational(<Q *>job.result) if job.result_count else None
    return take_rationals(<Q *>job.result, rows, columns)


def plain_list(values):
    """A flat list of mpq, if `values` is a list or an object array of int, mpz and mpq. Otherwise None."""
    if cnp.PyArray_CheckExact(values) and cnp.PyArray_TYPE(values) == cnp.NPY_OBJECT:
        values = values.ravel().tolist()
    return plain_rationals(values, [])


def apply(str kernel, int rows, int columns, *inputs, str algorithm="fastest"):
    """The flat result. The inputs are all float64 arrays or all lists of mpq, of the sizes that the kernel reads."""
    cdef Call call = new_call()
    cdef LinalgJob job
    job.kernel, job.algorithm, job.rows, job.columns = KERNELS[kernel], ALGORITHMS[algorithm], rows, columns
    job.exact = type(inputs[0]) is list
    for i, values in enumerate(inputs):
        if job.exact:
            job.inputs[i] = call.views(values)
        else:
            job.inputs[i] = doubles_in(values)
    call.run(run_linalg, &job)
    if job.exact:
        return take_rationals(<Q *>job.result, job.result_count)
    return copy_doubles(<double *>job.result, job.result_count)
