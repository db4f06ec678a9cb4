"""Exact linear maps of a polynomial in three variables, one axis at a time. Zeros cost next to nothing."""

from libc.stdint cimport int64_t, uint64_t

from ..runtime.arena cimport CHECKPOINT_LIMBS, Mark, checkpoint, integers, release, require_memory
from ..runtime.gmp cimport bit_length, limb_count, mpz_addmul, mpz_mul, mpz_mul_2exp, mpz_set
from .poly cimport Poly, height, taylor_shift

cdef enum:
    # An integer's header, its allocation's header, and the Python object that it ends up in.
    OVERHEAD_BYTES = 96


cdef int64_t longest(const Z *values, Py_ssize_t count) noexcept nogil:
    return height(Poly(<int>count - 1, <Z *>values))


cdef Py_ssize_t terms_up_to_total_degree(Tensor power) noexcept nogil:
    """How many coefficients a shift can make non-zero."""
    cdef int plane = power.shape[1] * power.shape[2], row = power.shape[2], total = 0, i, j
    cdef Py_ssize_t count = 0, k
    for k in range(entry_count(power)):
        if power.c[k].size:
            total = max(total, <int>(k // plane + k % plane // row + k % row))
    for i in range(power.shape[0]):
        for j in range(power.shape[1]):
            count += max(0, min(row, total - i - j + 1))
    return count


cdef bint is_power_of_two(const Z *value) noexcept nogil:
    cdef int i
    for i in range(value.size - 1):
        if value.limbs[i]:
            return False
    cdef uint64_t top = value.limbs[value.size - 1] if value.size > 0 else 0
    return top != 0 and top & (top - 1) == 0


cdef void scale_line(Arena *arena, Z *c, int degree, int stride, const Z *factors) noexcept nogil:
    cdef int k
    for k in range(degree + 1):
        # The denominators of a box in doubles need only shifts.
        if is_power_of_two(factors + k):
            mpz_mul_2exp(c + k * stride, c + k * stride, bit_length(factors + k) - 1)
        else:
            if limb_count(c + k * stride) > CHECKPOINT_LIMBS:
                checkpoint(arena)
            mpz_mul(c + k * stride, c + k * stride, factors + k)


cdef void substitute_line(Arena *arena, Z *c, int degree, int stride, const Substitution *change) noexcept nogil:
    while degree >= 0 and not c[degree * stride].size:
        degree -= 1
    if degree >= 0:
        checkpoint(arena)
        scale_line(arena, c, degree, stride, change.before)
        taylor_shift(arena, c, degree, stride, change.offset)
        scale_line(arena, c, degree, stride, change.after)


cdef Tensor substitute(Arena *arena, Tensor power, const Substitution *axes) noexcept nogil:
    """New coefficients, after a substitution along each of the three axes."""
    cdef Py_ssize_t count = entry_count(power), k
    cdef double bits = longest(power.c, count)
    cdef int axis, length, stride = 1
    for axis in range(3):
        length = power.shape[axis]
        bits += max(longest(axes[axis].before, length), length * bit_length(axes[axis].offset))
        bits += longest(axes[axis].after, length) + length
    require_memory(arena, terms_up_to_total_degree(power) * bits / 8 + count * OVERHEAD_BYTES)
    cdef Tensor result = power
    result.c = integers(arena, count)
    for k in range(count):
        if power.c[k].size:
            mpz_set(result.c + k, power.c + k)
    for axis in range(2, -1, -1):
        length = power.shape[axis]
        for k in range(count // length):
            substitute_line(arena, result.c + k // stride * stride * length + k % stride, length - 1, stride,
                            axes + axis)
        stride *= length
    return result


cdef void add_combination(Arena *arena, Z *sums, const Z *weights, int count, const Z *rows,
                          Py_ssize_t length) noexcept nogil:
    """Add to `sums` a combination of `count` consecutive rows of that length."""
    cdef const Z *term
    cdef Py_ssize_t k
    cdef int i
    for i in range(count):
        for k in range(length if weights[i].size else 0):
            term = rows + i * length + k
            if term.size:
                # Only a product of two long numbers takes much more time than reading the clock.
                if limb_count(weights + i) * <int64_t>limb_count(term) > CHECKPOINT_LIMBS * CHECKPOINT_LIMBS:
                    checkpoint(arena)
                mpz_addmul(sums + k, weights + i, term)


cdef Tensor multiply_axes(Arena *arena, Tensor tensor, const Grid *matrices) noexcept nogil:
    """The tensor with a matrix applied along each axis. Beside the result, it holds only one plane at a time."""
    cdef Tensor result
    cdef double bits = longest(tensor.c, entry_count(tensor))
    cdef int axis, i, j, k, depth = tensor.shape[2]
    for axis in range(3):
        result.shape[axis] = matrices[axis].rows
        bits += longest(matrices[axis].c, matrices[axis].rows * matrices[axis].columns)
    cdef Py_ssize_t area = tensor.shape[1] * depth
    require_memory(arena, (entry_count(result) + area + depth) * (bits / 8 + OVERHEAD_BYTES))
    result.c = integers(arena, entry_count(result))
    cdef Mark mark = arena.top
    cdef Z *plane = integers(arena, area)
    cdef Z *line = integers(arena, depth)
    cdef Z *target = result.c
    for i in range(result.shape[0]):
        set_zero(plane, area)
        add_combination(arena, plane, matrices[0].c + i * tensor.shape[0], tensor.shape[0], tensor.c, area)
        for j in range(result.shape[1]):
            checkpoint(arena)
            set_zero(line, depth)
            add_combination(arena, line, matrices[1].c + j * tensor.shape[1], tensor.shape[1], plane, depth)
            for k in range(result.shape[2]):
                add_combination(arena, target, matrices[2].c + k * depth, depth, line, 1)
                target += 1
    release(arena, mark)
    return result


cdef inline void set_zero(Z *values, Py_ssize_t count) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(count):
        values[k].size = 0
