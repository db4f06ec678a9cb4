"""Integers of a known length, without the calls to malloc that would be most of a small problem's time."""

from libc.stdint cimport int64_t, uint64_t

from ..runtime.arena cimport Arena, allocate, integers
from ..runtime.externs cimport Z
from ..runtime.gmp cimport limb_count

cdef enum:
    # GMP asks for the longest that a sum or product could be, which is at most two limbs more than it turns out.
    SPARE_LIMBS = 3
    # Past this total malloc no longer matters, and one long number must not set the room for all.
    MOST_SCRATCH_LIMBS = 4096


cdef inline Z *scratch_integers(Arena *arena, int64_t count, int64_t limbs) noexcept nogil:
    """Zeros whose limbs may lie in the arena, where GMP cannot reallocate them.

    So no value or term of a sum may be longer than `limbs`, and they may be swapped only with each other.
    """
    cdef int64_t room = limbs + SPARE_LIMBS, i
    if count * room > MOST_SCRATCH_LIMBS:
        return integers(arena, count)
    cdef Z *values = <Z *>allocate(arena, count * (sizeof(Z) + room * sizeof(uint64_t)))
    for i in range(count):
        values[i] = Z(<int>room, 0, <uint64_t *>(values + count) + i * room)
    return values


cdef inline int64_t most_limbs(const Z *values, int64_t count, int stride) noexcept nogil:
    cdef int most = 0
    cdef int64_t i
    for i in range(count):
        most = max(most, limb_count(values + i * stride))
    return most
