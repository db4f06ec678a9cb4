"""Exact equations of many curves and patches, as Python calls them. The front has checked the arguments."""

cimport numpy as cnp
from cpython.object cimport PyObject
from cpython.type cimport PyType_GenericNew
from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport calloc, free
from libc.string cimport memcpy

from ..curves.curve_input cimport CurveInput
from ..equations.exact_batch cimport (
    PENDING, ExactBatch, Head, Schedule, StackArray, block_count, find_scheduled_rows, find_short_rows, record_words,
    store_row, term_count, term_size,
)
from ..patches.equation cimport SurfaceRequest, find_surface_equation
from ..runtime.arena cimport Arena
from ..runtime.externs cimport OK, Z
from .arrays cimport doubles_out, frozen
from .call cimport Call, new_call
from .curve_data cimport CurveData
from .integer_arrays cimport copy_integers
from .memory cimport memory_error, require_numbers

import numpy as np

cdef extern from *:
    """
    #include <structmember.h>
    #define slot_offset(descriptor) (((PyMemberDescrObject *)(descriptor))->d_member->offset)
    """
    Py_ssize_t slot_offset(object descriptor)

cnp.import_array()

PENDING_STATUS = PENDING
# The record of a short cubic and its share of the tables, beyond what `require_numbers` allows for any number.
cdef double SHORT_ROW_BITS = 800


cdef enum:
    # The terms of a cubic, whose views need no allocation.
    SHORT_TERMS = 16


cdef struct Patches:
    ExactBatch *batch
    SurfaceRequest **requests


cdef void find_patch(Arena *arena, void *context, Py_ssize_t row) noexcept nogil:
    cdef Patches *patches = <Patches *>context
    cdef SurfaceRequest request = patches.requests[row][0]
    find_surface_equation(arena, &request)
    cdef Head head
    cdef int columns = request.degrees[1] + 1, layers = request.degrees[2] + 1, i
    head.status, head.total = OK, 0
    head.shape[0], head.shape[1], head.shape[2] = request.degrees[0] + 1, columns, layers
    for i in range(term_count(&head)):
        if request.power[i].size:
            head.total = max(head.total, i // (columns * layers) + i // layers % columns + i % layers)
    store_row(arena, patches.batch, row, head, request.power)


cdef void *zeros(Py_ssize_t count, size_t size) except NULL:
    cdef void *memory = calloc(count + 1, size)
    if not memory:
        raise memory_error(<double>count * size)
    return memory


cdef class PackedEquations:
    """It does not change once a `BatchJob` has filled it."""

    cdef uint64_t **records
    cdef void **allocations
    cdef Py_ssize_t count, allocation_count
    cdef Head *head_data
    # A row for each equation: its status, its total degree and its shape.
    cdef readonly object heads

    def __cinit__(self, Py_ssize_t count):
        self.heads = np.empty((count, sizeof(Head) // 2), dtype=np.int16)
        self.count, self.head_data = count, <Head *>cnp.PyArray_DATA(self.heads)
        self.records = <uint64_t **>zeros(count, sizeof(uint64_t *))
        self.allocations = <void **>zeros(block_count(count) + count, sizeof(void *))
        self.allocation_count = block_count(count)

    def __dealloc__(self):
        cdef Py_ssize_t k
        for k in range(self.allocation_count):
            if self.allocations[k]:
                free(self.allocations[k])
        free(self.allocations)
        free(self.records)

    cpdef power(self, Py_ssize_t row):
        """The read-only power coefficients of a good row."""
        if not 0 <= row < self.count or self.head_data[row].total < 0:
            raise IndexError("this row has no equation")
        cdef const Head *head = self.head_data + row
        cdef Py_ssize_t count = term_count(head), words = (count + 1) // 2, i
        cdef uint64_t *record = self.records[row]
        require_numbers(count, 64.0 * record_words(record, count) / count)
        cdef Z short_views[SHORT_TERMS]
        cdef Z *views = &short_views[0] if count <= SHORT_TERMS else <Z *>zeros(count, sizeof(Z))
        for i in range(count):
            views[i] = Z(0, term_size(record, i), record + words)
            words += abs(views[i].size)
        try:
            array = frozen(copy_integers(views, head.shape[0], count // head.shape[0]))
        finally:
            if count > SHORT_TERMS:
                free(views)
        return array.reshape(head.shape[0], head.shape[1], head.shape[2]) if head.shape[2] else array

    def implicit(self, Py_ssize_t row, origin, implicit_type, form_type, box):
        """The `Implicit` of a row, as `short_implicit` builds it. None unless the row is a good curve."""
        if not 0 <= row < self.count or self.head_data[row].total < 0 or self.head_data[row].shape[2]:
            return None
        form, equation = PyType_GenericNew(<type>form_type, (), ()), PyType_GenericNew(<type>implicit_type, (), ())
        form.power, form._total, form.box, form._origin = self.power(row), self.head_data[row].total, box, origin
        equation._form = form
        return equation

    def words(self):
        """All the records, one after the other."""
        cdef Py_ssize_t total = 0, length, row
        for row in range(self.count):
            total += record_words(self.records[row], term_count(self.head_data + row))
        result = np.empty(total, dtype=np.uint64)
        cdef uint64_t *target = <uint64_t *>cnp.PyArray_DATA(result)
        for row in range(self.count):
            length = record_words(self.records[row], term_count(self.head_data + row))
            memcpy(target, self.records[row], length * sizeof(uint64_t))
            target += length
        return result


def unpacked(heads, words):
    """The equations that have these `heads` and `words`."""
    cdef PackedEquations result = PackedEquations(len(heads))
    result.heads[...] = heads
    words = np.ascontiguousarray(words, dtype=np.uint64)
    cdef Py_ssize_t left = words.size, terms, length, row
    cdef uint64_t *record = <uint64_t *>zeros(left, sizeof(uint64_t))
    result.allocations[0], result.allocation_count = memcpy(record, cnp.PyArray_DATA(words), words.nbytes), 1
    for row in range(result.count):
        terms = term_count(result.head_data + row)
        if terms < (result.head_data[row].total >= 0) or terms > 2 * left or record_words(record, terms) > left:
            raise ValueError("the stored batch is damaged")
        length = record_words(record, terms)
        result.records[row] = record
        record, left = record + length, left - length
    frozen(result.heads)
    return result


cdef StackArray stack_array(given, copy) except *:
    if given is None:
        return StackArray(NULL, False, NULL)
    if not (cnp.PyArray_Check(given) and cnp.PyArray_ISCARRAY_RO(given) and given.dtype in (np.int64, np.float64)):
        raise TypeError("expected a C-contiguous array of int64 or float64")
    return StackArray(cnp.PyArray_DATA(given), given.dtype == np.int64, doubles_out(copy))


cdef inline object slot_value(object instance, Py_ssize_t offset):
    cdef PyObject *value = (<PyObject **>(<char *><PyObject *>instance + offset))[0]
    return <object>value if value else None


cdef class BatchJob:
    """Fills `equations`: first by `find_short`, and then by `find` for each row that is still pending."""

    cdef ExactBatch batch
    cdef Patches patches
    cdef list held
    cdef Call views
    cdef readonly PackedEquations equations
    cdef object weights
    # The control points of a stack in doubles, and the degree and the bits of each pending curve.
    cdef readonly object points, sizes

    def __cinit__(self, Py_ssize_t count):
        require_numbers(count, SHORT_ROW_BITS)
        self.equations, self.sizes = PackedEquations(count), np.empty((count, 2), dtype=np.float32)
        self.batch.count, self.batch.sizes = count, <float *>cnp.PyArray_DATA(self.sizes)
        self.batch.heads, self.batch.records = self.equations.head_data, self.equations.records
        self.batch.allocations, self.patches.batch = self.equations.allocations, &self.batch

    def __dealloc__(self):
        free(self.batch.curves)
        free(self.patches.requests)

    def set_stack(self, points, weights):
        self.held = [points, weights]
        self.points, self.weights = np.empty(points.shape), None if weights is None else np.empty(weights.shape)
        self.batch.points, self.batch.weights = stack_array(points, self.points), stack_array(weights, self.weights)
        self.batch.degree = points.shape[1] - 1

    def set_curves(self, list curves not None, curve_type):
        """Whether all have this type, `Curve`. If so, the job is now their `_for_exact_kernel()`.

        The workers wait for this. With no calls in the loop, its reads of scattered memory overlap.
        """
        cdef Py_ssize_t unrounded_slot = slot_offset(curve_type._unrounded), data_slot = slot_offset(curve_type._data)
        cdef Py_ssize_t row
        cdef CurveData data
        self.held = [None] * len(curves)
        self.batch.curves = <const CurveInput **>zeros(len(curves), sizeof(CurveInput *))
        for row in range(len(curves)):
            curve = curves[row]
            if type(curve) is not curve_type:
                return False
            unrounded = slot_value(curve, unrounded_slot)
            data = <CurveData?>slot_value(curve if unrounded is None else unrounded, data_slot)
            self.held[row], self.batch.curves[row] = data, &data.given
        return True

    def set_items(self, list items not None):
        """Each is a CurveData, or a patch's (4, rows, columns) terms. No other code may hold the list."""
        cdef Py_ssize_t row
        cdef SurfaceRequest *request
        self.held, self.views = [items], new_call()
        self.batch.curves = <const CurveInput **>zeros(len(items), sizeof(CurveInput *))
        self.patches.requests = <SurfaceRequest **>zeros(len(items), sizeof(SurfaceRequest *))
        for row in range(len(items)):
            item = items[row]
            if type(item) is CurveData:
                self.batch.curves[row] = &(<CurveData>item).given
                continue
            memory = bytearray(sizeof(SurfaceRequest))
            self.held.append(memory)
            request = self.patches.requests[row] = <SurfaceRequest *><char *>memory
            request.m, request.n = item.shape[1] - 1, item.shape[2] - 1
            request.terms = self.views.views(item.ravel().tolist())
            # Chained, a long list of these would be freed by deep recursion.
            self.held.append(self.views.held)
            self.views.held = None

    def find_short(self, int workers, report):
        new_call(workers, report).run(find_short_rows, &self.batch)

    def find(self, rows, starts, int workers, report):
        """Step k does rows[starts[k]:starts[k + 1]], and the workers take the steps in order."""
        rows, starts = np.ascontiguousarray(rows, dtype=np.int64), np.ascontiguousarray(starts, dtype=np.int64)
        cdef Schedule schedule = Schedule(&self.batch, <int64_t *>cnp.PyArray_DATA(rows),
                                          <int64_t *>cnp.PyArray_DATA(starts), len(starts) - 1, find_patch,
                                          &self.patches)
        self.equations.allocation_count = block_count(self.batch.count) + self.batch.count
        new_call(workers, report).run(find_scheduled_rows, &schedule)
