"""The one check of memory for gmpy2 numbers that are made outside the kernels.

GMP aborts the process when memory runs out, so each step says beforehand how many numbers it makes, and how long.
"""

from ..runtime.arena cimport Arena, Job, attempt, open_arena, open_job, require_memory
from ..runtime.gmp cimport bit_length, integer_of, is_one, rational_of
from .thread_slots cimport Slot, lock_slot, unlock_slot

from gmpy2 import mpq, mpz

cdef object MPQ = mpq, MPZ = mpz

# An mpq object, the smallest blocks of its numerator and denominator, and a pointer to it.
cdef double NUMBER_OVERHEAD = 128
# While GMP multiplies two fractions and reduces the product, it needs so many times the room of that product.
cdef double SCRATCH_NUMBERS = 12
# Small steps are added up and checked together. The headroom covers them until the next check, and their temporaries.
cdef double CHECK_INTERVAL = 2e6, HEADROOM = 32e6


cdef object memory_error(double size):
    return MemoryError(f"this job needs about {size / 1e6:,.0f} MB more memory, which is not available; "
                       "lower the degree, the size of the numbers or the number of points")


cpdef double number_bytes(double bits) noexcept:
    return NUMBER_OVERHEAD + bits / 8


cdef void try_allocation(Arena *arena, void *size) noexcept nogil:
    require_memory(arena, (<double *>size)[0])


cpdef int require_numbers(double count, double bits) except -1:
    """Raise MemoryError unless there is room to work out and keep so many numbers of this mean size."""
    cdef double size = count * number_bytes(bits)
    cdef Slot *slot = lock_slot()
    cdef bint can_wait = slot.unchecked_bytes + size < CHECK_INTERVAL
    slot.unchecked_bytes = slot.unchecked_bytes + size if can_wait else 0
    unlock_slot(slot)
    if can_wait:
        return 0
    size += SCRATCH_NUMBERS * bits / 8 + HEADROOM
    cdef Job job
    cdef Arena arena
    open_job(&job, 1)
    open_arena(&arena, &job)
    if attempt(&arena, try_allocation, &size):
        raise memory_error(size)
    return 0


cdef int count_number(const Q *value) except -1:
    """For a number that was just made, in a loop whose whole output cannot be told beforehand."""
    return require_numbers(1, bit_length(&value.num) + bit_length(&value.den))


def bit_sizes(numbers):
    """The total and the largest size of some mpq and mpz, and the total size of their denominators.

    Both parts of a fraction count as the longer one, as they grow alike in a polynomial's value.
    """
    cdef double total = 0, largest = 0, denominators = 0, size
    cdef const Q *value
    for number in numbers:
        if type(number) is MPQ:
            value = rational_of(number)
            size = bit_length(&value.num)
            if not is_one(&value.den):
                denominators += bit_length(&value.den)
                size = 2 * max(size, <double>bit_length(&value.den))
        else:
            size = bit_length(integer_of(number)) if type(number) is MPZ else 64
        total, largest = total + size, max(largest, size)
    return total, largest, denominators
