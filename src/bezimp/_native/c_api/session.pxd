from ...capi_types cimport bezimp_progress
from ..runtime.arena cimport Arena, Body, Chunk, Job


# A call's arena, whose first chunk is on the stack so that a short call never allocates.
cdef struct Session:
    Job job
    Arena arena
    bezimp_progress progress
    void *data
    bint cancelled
    Chunk chunk
    double memory[1024]


cdef int run_reporting(Session *session, int workers, Body body, void *context, bezimp_progress progress,
                       void *data) noexcept nogil
cdef int run(Session *session, int workers, Body body, void *context) noexcept nogil
cdef int finish(Session *session, int status) noexcept nogil
