from libc.string cimport memcpy, memset

from .externs cimport Q, Z

cdef enum:
    # A checkpoint reads the clock, so an inner loop has one only if its numbers are longer than this many limbs, or
    # its polynomials of a higher degree than this.
    CHECKPOINT_LIMBS = 64
    CHECKPOINT_DEGREE = 32


# What the threads of one call share.
cdef struct Job:
    int workers
    # The running helper threads, if any: see parallel.pyx.
    void *team
    bint stopped
    double progress
    double bytes_wanted
    # Run now and then by the calling thread; a true result stops the job.
    bint (*poll)(void *context) noexcept nogil
    void *context


cdef struct Chunk:
    Chunk *previous
    size_t size


cdef struct Numbers:
    Numbers *previous
    size_t count


cdef struct Mark:
    Chunk *chunk
    size_t used
    Numbers *numbers


cdef struct Arena:
    Mark top
    # Released chunks, kept because the next step of a loop wants the same again.
    Chunk *spare
    int spare_count
    Job *job
    bint polls
    # Inside a step of a loop, whose own loops add no progress and no threads.
    bint in_step
    double next_poll
    void *exit
    int status


ctypedef void (*Body)(Arena *arena, void *context) noexcept nogil

cdef void open_job(Job *job, int workers) noexcept nogil
cdef void open_arena(Arena *arena, Job *job) noexcept nogil
cdef void close_arena(Arena *arena) noexcept nogil
cdef void free_spares(Arena *arena, int kept) noexcept nogil
cdef int attempt(Arena *arena, Body body, void *context) noexcept nogil
cdef void fail(Arena *arena, int status) noexcept nogil
cdef bint should_stop(Arena *arena) noexcept nogil
cdef void checkpoint(Arena *arena) noexcept nogil
cdef void require_memory(Arena *arena, double size) noexcept nogil
cdef void *allocate(Arena *arena, size_t size) noexcept nogil
cdef void *enlarge(Arena *arena, void *items, size_t count, size_t item_size) noexcept nogil
cdef Z *integers(Arena *arena, size_t count) noexcept nogil
cdef Q *rationals(Arena *arena, size_t count) noexcept nogil
cdef void release(Arena *arena, Mark mark) noexcept nogil


cdef inline double *doubles(Arena *arena, size_t count) noexcept nogil:
    return <double *>allocate(arena, count * sizeof(double))


cdef inline void *zeroed(Arena *arena, size_t size) noexcept nogil:
    return memset(allocate(arena, size), 0, size)


cdef inline void *appended(Arena *arena, void *items, int *count, const void *item, size_t item_size) noexcept nogil:
    """The list with a copy of the item at its end. It may have moved, as for `enlarge`."""
    items = enlarge(arena, items, count[0], item_size)
    memcpy(<char *>items + count[0] * item_size, item, item_size)
    count[0] += 1
    return items
