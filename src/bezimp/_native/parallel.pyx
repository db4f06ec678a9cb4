"""A parallel loop on threads that end with it: no pool is left to break a forked child."""

from .arena cimport Job, Mark, allocate, attempt, checkpoint, close_arena, fail, open_arena, release, should_stop
from .externs cimport OK


# CPython's portable thread layer. None of it needs the GIL.
cdef extern from "pythread.h" nogil:
    ctypedef void *Lock "PyThread_type_lock"
    Lock new_lock "PyThread_allocate_lock"()
    void free_lock "PyThread_free_lock"(Lock lock)
    int acquire "PyThread_acquire_lock"(Lock lock, int wait)
    int acquire_timed "PyThread_acquire_lock_timed"(Lock lock, long long microseconds, int interruptible)
    void unlock "PyThread_release_lock"(Lock lock)
    unsigned long start_thread "PyThread_start_new_thread"(void (*body)(void *) noexcept nogil, void *argument)


cdef struct Loop:
    Job *job
    Step step
    void *context
    Py_ssize_t next, count
    double progress_step
    Lock lock
    int status


cdef struct Helper:
    Loop *loop
    Lock running


cdef Py_ssize_t claim(Loop *loop, double progress) noexcept nogil:
    if loop.lock:
        acquire(loop.lock, True)
    cdef Py_ssize_t index = loop.next
    loop.next += 1
    if progress:
        loop.job.progress += progress
    if loop.lock:
        unlock(loop.lock)
    return index


cdef void take_steps(Arena *arena, void *context) noexcept nogil:
    cdef Loop *loop = <Loop *>context
    cdef Mark mark = arena.top
    cdef Py_ssize_t index = claim(loop, 0)
    cdef bint in_step = arena.in_step
    arena.in_step = True
    while index < loop.count:
        checkpoint(arena)
        loop.step(arena, loop.context, index)
        release(arena, mark)
        index = claim(loop, loop.progress_step)
    arena.in_step = in_step


cdef void work(Arena *arena, Loop *loop) noexcept nogil:
    cdef int status = attempt(arena, take_steps, loop)
    if status != OK:
        acquire(loop.lock, True)
        if loop.status == OK:
            loop.status = status
        loop.job.stopped = True
        unlock(loop.lock)


cdef void help_out(void *argument) noexcept nogil:
    cdef Helper *helper = <Helper *>argument
    cdef Arena arena
    open_arena(&arena, helper.loop.job)
    work(&arena, helper.loop)
    close_arena(&arena)
    unlock(helper.running)


cdef bint launch(Helper *helper, Loop *loop) noexcept nogil:
    helper[0] = Helper(loop, new_lock())
    if not helper.running:
        return False
    acquire(helper.running, True)
    if start_thread(help_out, helper) != <unsigned long>-1:
        return True
    unlock(helper.running)
    free_lock(helper.running)
    return False


cdef void for_each(Arena *arena, Py_ssize_t count, Step step, void *context, bint threaded,
                   double share) noexcept nogil:
    """Run steps 0 to count - 1 and add `share` to the job's progress. A step's allocations end with the step."""
    cdef Job *job = arena.job
    cdef Loop loop = Loop(job, step, context, 0, count, share / count if count and not arena.in_step else 0, NULL, OK)
    cdef int wanted = <int>min(job.workers, count) - 1, started = 0, i
    cdef Helper *helpers = NULL
    if threaded and wanted > 0 and not arena.in_step:
        helpers = <Helper *>allocate(arena, wanted * sizeof(Helper))
        loop.lock = new_lock()
    if not loop.lock:
        take_steps(arena, &loop)
        return
    while started < wanted and launch(helpers + started, &loop):
        started += 1
    work(arena, &loop)
    for i in range(started):
        while not acquire_timed(helpers[i].running, 20000, False):
            should_stop(arena)
        unlock(helpers[i].running)
        free_lock(helpers[i].running)
    free_lock(loop.lock)
    if loop.status != OK:
        fail(arena, loop.status)
    checkpoint(arena)
