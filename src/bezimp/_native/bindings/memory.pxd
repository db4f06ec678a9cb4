from ..runtime.externs cimport Q


cdef object memory_error(double size)
cpdef int require_numbers(double count, double bits) except -1
cdef int count_number(const Q *value) except -1
