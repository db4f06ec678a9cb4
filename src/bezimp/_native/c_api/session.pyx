"""One call of the C API: its memory, its threads, and its reports of progress."""

from ...capi_types cimport BEZIMP_BAD_WORKERS, BEZIMP_CANCELLED, bezimp_progress
from ..runtime.arena cimport Body, Chunk, Mark, attempt, free_spares, open_arena, open_job, release

cdef enum:
    MOST_WORKERS = 256


cdef bint report(Session *session, double fraction) noexcept nogil:
    """Whether the caller has cancelled. Once it has, it is not asked again."""
    if session.progress and not session.cancelled:
        session.cancelled = session.progress(fraction, session.data) != 0
    return session.cancelled


cdef bint poll_caller(void *context) noexcept nogil:
    cdef Session *session = <Session *>context
    return report(session, min(session.job.progress, 1.0))


cdef int run_reporting(Session *session, int workers, Body body, void *context, bezimp_progress progress,
                       void *data) noexcept nogil:
    """Whatever it returns, `finish` must follow."""
    open_job(&session.job, min(workers, MOST_WORKERS))
    open_arena(&session.arena, &session.job)
    session.chunk = Chunk(NULL, sizeof(session.memory))
    session.arena.top.chunk = &session.chunk
    if workers < 1:
        return BEZIMP_BAD_WORKERS
    session.progress, session.data, session.cancelled = progress, data, False
    session.job.poll, session.job.context, session.arena.polls = poll_caller, session, progress != NULL
    if report(session, 0):
        return BEZIMP_CANCELLED
    cdef int status = attempt(&session.arena, body, context)
    if not status:
        report(session, 1)
    return BEZIMP_CANCELLED if session.cancelled else status


cdef int run(Session *session, int workers, Body body, void *context) noexcept nogil:
    return run_reporting(session, workers, body, context, NULL, NULL)


cdef int finish(Session *session, int status) noexcept nogil:
    release(&session.arena, Mark(&session.chunk, 0, NULL))
    free_spares(&session.arena, 0)
    return status
