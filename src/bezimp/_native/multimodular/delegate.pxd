from ..runtime.arena cimport Arena, Job
from ..runtime.externs cimport Z


# Computes an engine's terms somewhere else. It takes the place of the job's `poll` and `context`, which it keeps.
cdef struct Delegate:
    bint (*poll)(void *context) noexcept nogil
    void *context
    # Takes an `Engine`, and never jumps. It answers as `delegated_terms` does, or with -1 to stop the job.
    double (*find_terms)(void *owner, void *engine, double bits, const Z *scale) noexcept nogil
    void *owner


cdef void attach_delegate(Job *job, Delegate *delegate) noexcept nogil
cdef bint is_delegated(const Arena *arena, double bits) noexcept nogil
cdef double delegated_terms(Arena *arena, void *engine, double bits, const Z *scale) noexcept nogil
