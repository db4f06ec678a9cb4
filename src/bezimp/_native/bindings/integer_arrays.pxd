from ..runtime.externs cimport Z


cdef object copy_integers(const Z *values, Py_ssize_t rows, Py_ssize_t columns)
