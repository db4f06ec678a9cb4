from .lanes.table cimport Lanes


cdef const Lanes *active_lanes() noexcept nogil
