"""A progress callback that has a further part in its job. It lets `call` serve executors without importing them."""


cdef class Report:
    cdef void attach(self, Job *job) noexcept:
        pass
