"""The caller's side of a job on an executor: the engine stops here, and Python supplies its terms."""

from ..algebra.primes cimport largest_primes
from ..multimodular.delegate cimport Delegate, attach_delegate
from ..multimodular.engine cimport Engine, ModularJob
from ..runtime.arena cimport Arena, Job
from ..runtime.externs cimport Z
from ..runtime.gmp cimport mpz_set
from .arrays cimport copy_doubles
from .call cimport Call, new_call
from .prime_tasks cimport PackedIntegers, kernel_description, pack_integers
from .report cimport Report


cdef struct PrimeList:
    Py_ssize_t count
    const double *primes


cdef void list_primes(Arena *arena, void *context) noexcept nogil:
    cdef PrimeList *request = <PrimeList *>context
    request.primes = largest_primes(arena, request.count)


def first_primes(Py_ssize_t count):
    cdef PrimeList request = PrimeList(count, NULL)
    cdef Call call = new_call()
    call.run(list_primes, &request)
    return copy_doubles(request.primes, count)


cdef class OpenJob:
    """An engine that waits for its terms. It can be used only during `find_terms`."""

    cdef Engine *engine
    cdef readonly object problem
    cdef readonly Py_ssize_t term_count, least_primes
    cdef readonly double operations
    cdef public Py_ssize_t used

    def store(self, Py_ssize_t first, packed):
        cdef PackedIntegers values = PackedIntegers(packed)
        cdef Py_ssize_t i
        if not self.engine or not 0 <= first <= self.term_count - values.count:
            raise ValueError("a task's result does not fit its job")
        for i in range(values.count):
            mpz_set(self.engine.job.terms[first + i], values.integers + i)


cdef double hand_over(void *owner, void *engine, double bits, const Z *scale) noexcept with gil:
    cdef Delegating report = <Delegating>owner
    try:
        return report.run(<Engine *>engine, bits, scale)
    except BaseException as error:
        (<Call>report.delegate.context).error = error
        return -1


cdef class Delegating(Report):
    """Given as the progress callback of one call at a time. A subclass defines `__call__` and `find_terms`."""

    cdef Delegate delegate

    cdef void attach(self, Job *job) noexcept:
        self.delegate.find_terms, self.delegate.owner = hand_over, <void *>self
        attach_delegate(job, &self.delegate)

    cdef double run(self, Engine *engine, double bits, const Z *scale) except -1:
        cdef const ModularJob *job = engine.job
        kernel = kernel_description(job)
        if kernel is None:
            return 0
        cdef OpenJob view = OpenJob()
        view.problem = kernel, pack_integers(job.inputs, job.input_count)
        view.term_count, view.operations = job.term_count, job.operations
        view.engine, view.used, view.least_primes = engine, engine.used, engine.blocks_a_step * job.lanes.width
        try:
            return self.find_terms(view, bits, pack_integers(scale, 1) if scale else None)
        finally:
            view.engine, engine.used = NULL, view.used
