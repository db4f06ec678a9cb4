"""Runs a kernel for Python: releases the GIL, watches for Ctrl-C, and turns a status into an exception."""

from cpython.exc cimport PyErr_CheckSignals

from ..runtime cimport externs as c
from ..runtime.arena cimport Chunk, Mark, attempt, close_arena, free_spares, open_arena, open_job, release
from ..runtime.status cimport describe
from .arrays cimport view_rationals
from .memory cimport memory_error
from .report cimport Report
from .thread_slots cimport Slot, lock_slot, unlock_slot

LIMITS = c.MAX_DEGREE, c.MAX_BITS
POLE_TEXT = describe(c.POLE).decode()


class PoleError(ValueError):
    pass


class TooLargeError(ValueError):
    pass


def status_text(int status):
    return describe(status).decode()


cdef bint poll(void *context) noexcept with gil:
    cdef Call call = <Call>context
    try:
        PyErr_CheckSignals()
        if call.report is not None:
            call.report(min(call.job.progress, 1.0))
    except BaseException as error:
        call.error = error
        return True
    return False


cdef class Call:
    """Owns the arena, so a kernel's results stay valid for as long as this object lives."""

    def __dealloc__(self):
        release(&self.arena, Mark(NULL, 0, NULL))
        cdef Slot *slot = lock_slot()
        free_spares(&self.arena, slot.idle_chunk == NULL)
        if self.arena.spare:
            slot.idle_chunk = self.arena.spare
        unlock_slot(slot)

    cdef Q *views(self, list numbers) except NULL:
        """Read-only views of a list of mpq and mpz, good while this object lives."""
        memory = bytearray((len(numbers) + 1) * sizeof(Q))
        self.held = [self.held, numbers, memory]
        view_rationals(numbers, <Q *><char *>memory)
        return <Q *><char *>memory

    cdef int run(self, Body body, void *context) except -1:
        cdef int status
        with nogil:
            status = attempt(&self.arena, body, context)
        if status == c.OK and self.error is None:
            return 0
        # A traceback must not keep a failed job's memory alive.
        close_arena(&self.arena)
        error, self.error = self.error, None
        if error is not None:
            raise error
        if status == c.NO_MEMORY:
            raise memory_error(self.job.bytes_wanted)
        raise {c.POLE: PoleError, c.TOO_LARGE: TooLargeError}.get(status, ValueError)(status_text(status))


cdef Call new_call(int workers=1, object report=None):
    cdef Call call = Call.__new__(Call)
    open_job(&call.job, workers)
    call.job.poll = poll
    call.job.context = <void *>call
    open_arena(&call.arena, &call.job)
    call.arena.polls = True
    cdef Slot *slot = lock_slot()
    call.arena.spare, call.arena.spare_count, slot.idle_chunk = <Chunk *>slot.idle_chunk, slot.idle_chunk != NULL, NULL
    unlock_slot(slot)
    call.report = report
    if report is not None and isinstance(report, Report):
        (<Report>report).attach(&call.job)
    return call
