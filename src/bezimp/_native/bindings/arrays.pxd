from ..algebra.poly cimport Poly
from ..runtime.externs cimport Q, Z


cdef const double *doubles_in(object array) except? NULL
cdef double *doubles_out(object array) noexcept
cdef object new_doubles(Py_ssize_t rows, Py_ssize_t columns=*)
cdef object copy_doubles(const double *values, Py_ssize_t rows, Py_ssize_t columns=*)
cdef object frozen(object array)
cdef object take_integers(Z *values, Py_ssize_t rows, Py_ssize_t columns=*)
cdef list take_poly(Poly p)
cdef object take_rationals(Q *values, Py_ssize_t rows, Py_ssize_t columns=*)
cdef void view_rationals(list numbers, Q *views) except *
cdef list plain_rationals(numbers, list result)
