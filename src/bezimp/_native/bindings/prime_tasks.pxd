from ..multimodular.engine cimport ModularJob
from ..runtime.externs cimport Z


cdef class PackedIntegers:
    cdef Z *integers
    cdef Py_ssize_t count
    cdef object held


cdef tuple pack_integers(const Z *values, Py_ssize_t count)
cdef object kernel_description(const ModularJob *job)
