"""Exact equations of many curves, packed so that no Python object or GMP number is kept for them.

A first pass does the short curves in blocks, and measures the others. The caller then schedules those by their cost.
"""

from libc.math cimport frexp, isfinite
from libc.stdint cimport uint32_t
from libc.stdlib cimport malloc
from libc.string cimport memcpy

from ..algebra.basis cimport Grid
from ..curves.curve_input cimport input_of
from ..runtime.arena cimport Mark, allocate, attempt, checkpoint, fail, release, require_memory
from ..runtime.externs cimport INTERRUPTED, METHOD_AUTO, NO_MEMORY, NOT_FINITE, OK
from ..runtime.gmp cimport bit_length, limb_count
from ..runtime.parallel cimport for_each
from .closed_form cimport CUBIC, WORDS, ShortEquation
from .short_curves cimport short_equation
from .single cimport Request, find_exact_equation, new_request

cdef enum:
    # The lengths of 16 terms, and the limbs of those that are not zero.
    SHORT_RECORD_WORDS = 8 + CUBIC * WORDS

cdef int64_t LARGEST_SAFE_INTEGER = <int64_t>1 << 53
# The records fill the memory by small steps, and GMP aborts if it is the one that meets the end.
cdef double HEADROOM = 40e6


cdef struct Row:
    Schedule *schedule
    Py_ssize_t index


cdef Py_ssize_t pack(uint64_t *record, const Z *terms, Py_ssize_t count) noexcept nogil:
    """Returns how many words it wrote."""
    cdef Py_ssize_t words = (count + 1) // 2, i, k
    for i in range(count):
        if i & 1:
            record[i >> 1] |= <uint64_t><uint32_t>terms[i].size << 32
        else:
            record[i >> 1] = <uint32_t>terms[i].size
        for k in range(limb_count(terms + i)):
            record[words] = terms[i].limbs[k]
            words += 1
    return words


cdef uint64_t *lasting_words(Arena *arena, void **allocation, Py_ssize_t count) noexcept nogil:
    allocation[0] = malloc((count + 1) * sizeof(uint64_t))
    if not allocation[0]:
        arena.job.bytes_wanted = count * sizeof(uint64_t) + HEADROOM
        fail(arena, NO_MEMORY)
    return <uint64_t *>allocation[0]


cdef inline Head curve_head(Grid power, int total) noexcept nogil:
    cdef Head head
    head.status, head.total, head.shape[0], head.shape[1], head.shape[2] = OK, total, power.rows, power.columns, 0
    return head


cdef inline Head empty_head(int status) noexcept nogil:
    cdef Head head = curve_head(Grid(0, 0, NULL), -1)
    head.status = status
    return head


cdef bint copy_numbers(const StackArray *array, Py_ssize_t start, Py_ssize_t end) noexcept nogil:
    """Whether doubles hold them."""
    cdef const int64_t *integers = <const int64_t *>array.given
    cdef bint fits = True
    cdef Py_ssize_t i
    if array.integers:
        for i in range(start, end):
            array.values[i] = integers[i]
            fits &= -LARGEST_SAFE_INTEGER <= integers[i] <= LARGEST_SAFE_INTEGER
    elif array.given:
        memcpy(array.values + start, <const double *>array.given + start, (end - start) * sizeof(double))
    return fits


cdef CurveInput curve_at(const ExactBatch *batch, Py_ssize_t row) noexcept nogil:
    """Another thread may be adding doubles to a curve that has lists, so only those are read."""
    cdef Py_ssize_t first = row * (batch.degree + 1)
    if not batch.curves:
        return input_of(batch.degree, batch.points.values + 2 * first,
                        batch.weights.values + first if batch.weights.values else NULL)
    cdef const CurveInput *source = batch.curves[row]
    if not source.lists[0]:
        return source[0]
    cdef CurveInput given = input_of(0, NULL, NULL)
    cdef int k
    for k in range(4):
        given.lists[k], given.lengths[k] = source.lists[k], source.lengths[k]
    given.power, given.exact, given.lossless = source.power, True, False
    return given


cdef int double_bits(const double *values, int count) noexcept nogil:
    """About the length of the integers that these become, or -1 unless they are finite."""
    cdef int highest = 0, lowest = 0, exponent, i
    for i in range(count):
        if not isfinite(values[i]):
            return -1
        frexp(values[i], &exponent)
        highest = max(highest, exponent)
        if exponent < 53 and <int64_t>values[i] != values[i]:
            lowest = min(lowest, exponent - 53)
    return highest - lowest


cdef int measure(const CurveInput *given, float *size) noexcept nogil:
    """Returns the row's status."""
    cdef int count = given.degree + 1, in_points, in_weights, i, k
    if not given.lists[0]:
        in_points = double_bits(given.points, 2 * count)
        in_weights = double_bits(given.weights, count) if given.weights else 0
        size[0], size[1] = given.degree, in_points + in_weights
        return NOT_FINITE if min(in_points, in_weights) < 0 else PENDING
    size[0] = size[1] = 0
    for k in range(4):
        size[0] = max(size[0], given.lengths[k] - 1)
        for i in range(given.lengths[k]):
            size[1] = max(size[1], bit_length(&given.lists[k][i].num), bit_length(&given.lists[k][i].den))
    return PENDING


cdef void find_block(Arena *arena, void *context, Py_ssize_t block) noexcept nogil:
    cdef ExactBatch *batch = <ExactBatch *>context
    cdef Py_ssize_t first = block * BLOCK_ROWS, end = min(first + BLOCK_ROWS, batch.count), used = 0, row
    cdef Py_ssize_t side = batch.degree + 1
    cdef Py_ssize_t offsets[BLOCK_ROWS]
    cdef uint64_t *words = <uint64_t *>allocate(arena, BLOCK_ROWS * SHORT_RECORD_WORDS * sizeof(uint64_t))
    cdef ShortEquation found
    cdef CurveInput given
    cdef bint fits = batch.curves != NULL or (copy_numbers(&batch.points, 2 * first * side, 2 * end * side) and
                                              copy_numbers(&batch.weights, first * side, end * side))
    for row in range(first, end):
        offsets[row - first] = used
        if not fits or (batch.curves and not batch.curves[row]):
            batch.heads[row], batch.sizes[2 * row], batch.sizes[2 * row + 1] = empty_head(PENDING), -1, 0
            continue
        given = curve_at(batch, row)
        if short_equation(&given, &found):
            batch.heads[row] = curve_head(found.power, found.total)
            used += pack(words + used, found.power.c, found.power.rows * found.power.columns)
        else:
            batch.heads[row] = empty_head(measure(&given, batch.sizes + 2 * row))
    words = <uint64_t *>memcpy(lasting_words(arena, batch.allocations + block, used), words, used * sizeof(uint64_t))
    for row in range(first, end):
        batch.records[row] = words + offsets[row - first]


cdef void find_short_rows(Arena *arena, void *batch) noexcept nogil:
    cdef Py_ssize_t blocks = block_count((<ExactBatch *>batch).count)
    # A block takes about as long as starting a thread.
    for_each(arena, blocks, find_block, batch, blocks > 4, 1)


cdef void store_row(Arena *arena, ExactBatch *batch, Py_ssize_t row, Head head, const Z *terms) noexcept nogil:
    cdef Py_ssize_t count = term_count(&head), words = (count + 1) // 2, i
    for i in range(count):
        words += limb_count(terms + i)
    batch.records[row] = lasting_words(arena, batch.allocations + block_count(batch.count) + row, words)
    pack(batch.records[row], terms, count)
    batch.heads[row] = head


cdef void find_row(Arena *arena, void *context) noexcept nogil:
    cdef Row *row = <Row *>context
    cdef ExactBatch *batch = row.schedule.batch
    if batch.curves and not batch.curves[row.index]:
        row.schedule.find_other(arena, row.schedule.context, row.index)
        return
    cdef Request request = new_request(curve_at(batch, row.index), METHOD_AUTO, True, 0, 0)
    find_exact_equation(arena, &request)
    store_row(arena, batch, row.index, curve_head(request.power, request.total), request.power.c)


cdef void find_step(Arena *arena, void *context, Py_ssize_t step) noexcept nogil:
    cdef Row row = Row(<Schedule *>context, 0)
    cdef Mark mark = arena.top
    cdef Py_ssize_t k
    cdef int status
    require_memory(arena, HEADROOM)
    for k in range(row.schedule.starts[step], row.schedule.starts[step + 1]):
        checkpoint(arena)
        row.index = row.schedule.rows[k]
        status = attempt(arena, find_row, &row)
        if status == INTERRUPTED or status == NO_MEMORY:
            fail(arena, status)
        if status != OK:
            row.schedule.batch.heads[row.index] = empty_head(status)
        release(arena, mark)


cdef void find_scheduled_rows(Arena *arena, void *context) noexcept nogil:
    """A lone row has all the threads for its own loops, and those report the progress."""
    cdef Schedule *schedule = <Schedule *>context
    if schedule.starts[schedule.steps] == 1:
        find_step(arena, schedule, 0)
    else:
        for_each(arena, schedule.steps, find_step, schedule, True, 1)
