from ..runtime.arena cimport Arena, Body, Job
from ..runtime.externs cimport UNSET_TOL, Q


cdef class Call:
    cdef Job job
    cdef Arena arena
    cdef object report
    cdef object error
    cdef list held
    cdef Q *views(self, list numbers) except NULL
    cdef int run(self, Body body, void *context) except -1


cdef Call new_call(int workers=*, object report=*)


cdef inline double kernel_tol(object tol) except? -2:
    return UNSET_TOL if tol is None else tol
