from libc.stdint cimport int16_t, int32_t, int64_t, uint64_t

from ..curves.curve_input cimport CurveInput
from ..runtime.arena cimport Arena
from ..runtime.externs cimport Z

cdef enum:
    # Rows in one step of the first pass: enough to hide the cost of a step, and few enough to stay in the cache.
    BLOCK_ROWS = 256
    # The status of a row that the first pass has left.
    PENDING = -1


# What is known of a row. A bad one has a total degree of -1, and a curve has no third axis, which is 0.
cdef struct Head:
    int16_t status, total
    int16_t shape[3]


# Control points or weights. The first pass copies the caller's numbers to `values`.
cdef struct StackArray:
    const void *given
    bint integers
    double *values


cdef struct ExactBatch:
    Py_ssize_t count
    # The curves, of which NULL ones are left to the caller. Without them, a stack of one degree.
    const CurveInput **curves
    int degree
    StackArray points, weights
    Head *heads
    # Each row's terms: their signed lengths as 32-bit numbers, padded to whole words, and then their limbs.
    uint64_t **records
    # The blocks from malloc that hold those, for the caller to free: one for each block, and then one for each row.
    void **allocations
    # For a row that is left, its degree and the bits of its longest number. The degree is -1 if doubles lost a digit.
    float *sizes


# Rows for the second pass. Step k takes rows[starts[k]:starts[k + 1]].
cdef struct Schedule:
    ExactBatch *batch
    const int64_t *rows
    const int64_t *starts
    Py_ssize_t steps
    # Finds and stores a row that is not a curve.
    void (*find_other)(Arena *arena, void *context, Py_ssize_t row) noexcept nogil
    void *context


cdef void find_short_rows(Arena *arena, void *batch) noexcept nogil
cdef void find_scheduled_rows(Arena *arena, void *schedule) noexcept nogil
cdef void store_row(Arena *arena, ExactBatch *batch, Py_ssize_t row, Head head, const Z *terms) noexcept nogil


cdef inline Py_ssize_t block_count(Py_ssize_t rows) noexcept nogil:
    return (rows + BLOCK_ROWS - 1) // BLOCK_ROWS


cdef inline Py_ssize_t term_count(const Head *head) noexcept nogil:
    return 0 if head.total < 0 else <Py_ssize_t>head.shape[0] * head.shape[1] * max(head.shape[2], 1)


cdef inline int64_t term_size(const uint64_t *record, Py_ssize_t index) noexcept nogil:
    return <int32_t>(record[index >> 1] >> 32 * (index & 1))


cdef inline Py_ssize_t record_words(const uint64_t *record, Py_ssize_t terms) noexcept nogil:
    cdef Py_ssize_t words = (terms + 1) // 2, i
    for i in range(terms):
        words += max(term_size(record, i), -term_size(record, i))
    return words
