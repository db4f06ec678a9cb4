"""NumPy arrays to and from the kernels' plain buffers. Without `columns`, an array has one axis."""

cimport numpy as cnp
from cpython.long cimport PyLong_AsLongLongAndOverflow
from cpython.object cimport PyObject
from cpython.ref cimport Py_INCREF, Py_XDECREF
from libc.string cimport memcpy

from ..runtime.externs cimport MAX_BITS
from ..runtime.gmp cimport bit_length, integer_of, new_rational, rational_of, take_integer, take_rational
from .memory cimport count_number

from gmpy2 import mpq, mpz

cnp.import_array()

cdef object ZERO = mpz(0), ONE = mpz(1), MPQ = mpq, MPZ = mpz


cdef const double *doubles_in(object array) except? NULL:
    """The data of a C-contiguous float64 array, or NULL for None."""
    if array is None:
        return NULL
    if not (cnp.PyArray_Check(array) and cnp.PyArray_TYPE(array) == cnp.NPY_DOUBLE and cnp.PyArray_ISCARRAY_RO(array)):
        raise TypeError("expected a C-contiguous float64 array")
    return <const double *>cnp.PyArray_DATA(array)


cdef double *doubles_out(object array) noexcept:
    return <double *>cnp.PyArray_DATA(array)


cdef object new_array(int kind, Py_ssize_t rows, Py_ssize_t columns):
    cdef cnp.npy_intp shape[2]
    shape[0], shape[1] = rows, columns
    return cnp.PyArray_SimpleNew(1 if columns < 0 else 2, shape, kind)


cdef object new_doubles(Py_ssize_t rows, Py_ssize_t columns=-1):
    return new_array(cnp.NPY_DOUBLE, rows, columns)


cdef object copy_doubles(const double *values, Py_ssize_t rows, Py_ssize_t columns=-1):
    array = new_doubles(rows, columns)
    if cnp.PyArray_SIZE(array):
        memcpy(cnp.PyArray_DATA(array), values, cnp.PyArray_NBYTES(array))
    return array


cdef object frozen(object array):
    cnp.PyArray_CLEARFLAGS(array, cnp.NPY_ARRAY_WRITEABLE)
    return array


cdef void put(object array, Py_ssize_t index, object item) noexcept:
    cdef PyObject **slot = <PyObject **>cnp.PyArray_DATA(array) + index
    Py_XDECREF(slot[0])
    Py_INCREF(item)
    slot[0] = <PyObject *>item


cdef object take_integers(Z *values, Py_ssize_t rows, Py_ssize_t columns=-1):
    array = new_array(cnp.NPY_OBJECT, rows, columns)
    cdef Py_ssize_t i
    for i in range(cnp.PyArray_SIZE(array)):
        put(array, i, take_integer(values + i) if values[i].size else ZERO)
    return array


cdef list take_poly(Poly p):
    return take_integers(p.c, p.degree + 1).tolist() or [0]


cdef object take_rationals(Q *values, Py_ssize_t rows, Py_ssize_t columns=-1):
    array = new_array(cnp.NPY_OBJECT, rows, columns)
    cdef Py_ssize_t i
    for i in range(cnp.PyArray_SIZE(array)):
        put(array, i, take_rational(values + i))
    return array


cdef void view_rationals(list numbers, Q *views) except *:
    """Read-only views of a list of mpq and mpz, good while the list holds them."""
    cdef Py_ssize_t i
    for i in range(len(numbers)):
        number = numbers[i]
        if type(number) is MPQ:
            views[i] = rational_of(number)[0]
        elif type(number) is MPZ:
            views[i] = Q(integer_of(number)[0], integer_of(ONE)[0])
        else:
            raise TypeError("expected mpq numbers")


cdef list plain_rationals(numbers, list result):
    """Append the numbers as mpq. None unless they are a list or tuple of int, mpz and mpq within the size limit."""
    cdef int overflow = 0
    cdef long long small
    if type(numbers) is not list and type(numbers) is not tuple:
        return None
    for number in numbers:
        if type(number) is int:
            small = PyLong_AsLongLongAndOverflow(number, &overflow)
            number = MPQ(number) if overflow else new_rational(small)
        elif type(number) is MPZ:
            number = MPQ(number)
        elif type(number) is not MPQ:
            return None
        if max(bit_length(&rational_of(number).num), bit_length(&rational_of(number).den)) > MAX_BITS:
            return None
        count_number(rational_of(number))
        result.append(number)
    return result
