"""Arrays of mpz from integers that only look into their limbs, which `take_integers` must not be given."""

cimport numpy as cnp
from cpython.object cimport PyObject
from cpython.ref cimport Py_INCREF, Py_XDECREF

from ..runtime.gmp cimport integer_of, limb_count, reserve_limbs, take_integer

from gmpy2 import mpz

cnp.import_array()

cdef object ZERO = mpz(0)


cdef object copy_integers(const Z *values, Py_ssize_t rows, Py_ssize_t columns):
    cdef cnp.npy_intp shape[2]
    shape[0], shape[1] = rows, columns
    array = cnp.PyArray_SimpleNew(2, shape, cnp.NPY_OBJECT)
    cdef PyObject **slots = <PyObject **>cnp.PyArray_DATA(array)
    cdef Z *zero = integer_of(ZERO)
    cdef Z *target
    cdef Py_ssize_t i, k
    for i in range(rows * columns):
        number = ZERO
        if values[i].size:
            number = take_integer(zero)  # A zero is copied, never taken over.
            target = integer_of(number)
            reserve_limbs(target, limb_count(values + i))
            target.size = values[i].size
            for k in range(limb_count(values + i)):
                target.limbs[k] = values[i].limbs[k]
        Py_XDECREF(slots[i])
        Py_INCREF(number)
        slots[i] = <PyObject *>number
    return array
