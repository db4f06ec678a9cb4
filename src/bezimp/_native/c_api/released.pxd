from ...capi_types cimport bezimp_api

cdef const bezimp_api *released_table() noexcept nogil
