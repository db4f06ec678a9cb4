"""Lets the caller of a job have its primes worked on somewhere else."""

from ..runtime.arena cimport fail
from ..runtime.externs cimport INTERRUPTED

# A smaller modulus has too few primes for two tasks.
cdef double LEAST_DELEGATED_BITS = 400


cdef bint forward_poll(void *context) noexcept nogil:
    cdef Delegate *delegate = <Delegate *>context
    return delegate.poll(delegate.context)


cdef void attach_delegate(Job *job, Delegate *delegate) noexcept nogil:
    delegate.poll, delegate.context = job.poll, job.context
    job.poll, job.context = forward_poll, delegate


cdef bint is_delegated(const Arena *arena, double bits) noexcept nogil:
    """Whether a modulus of so many bits is for `delegated_terms`."""
    return arena.job.poll == forward_poll and not arena.in_step and bits >= LEAST_DELEGATED_BITS


cdef double delegated_terms(Arena *arena, void *engine, double bits, const Z *scale) noexcept nogil:
    """Sets the terms from a modulus of over `bits` bits. Returns a lower bound on its bits, or 0 if it set none.

    With a `scale`, the terms are only a guess, as those of `lift_terms` are: a multiple of their residues modulo each
    of the primes, and not all zero.
    """
    cdef Delegate *delegate = <Delegate *>arena.job.context
    cdef double modulus_bits = delegate.find_terms(delegate.owner, engine, bits, scale)
    if modulus_bits < 0:
        fail(arena, INTERRUPTED)
    return modulus_bits
