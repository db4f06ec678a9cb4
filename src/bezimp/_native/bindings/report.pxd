from ..runtime.arena cimport Job


cdef class Report:
    cdef void attach(self, Job *job) noexcept
