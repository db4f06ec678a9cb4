"""Packs a path for a C caller, whose curves need not outlive it."""

from libc.stdlib cimport malloc

from ...curves.curve_input cimport CurveInput, input_of
from ...runtime.arena cimport allocate, fail
from ...runtime.externs cimport NO_MEMORY
from .packing cimport Packing, move_array, move_packed, pack_contours, packed_size


cdef void own_path(Arena *arena, void *owned_path) noexcept nogil:
    cdef OwnedPath *job = <OwnedPath *>owned_path
    cdef CurveInput *inputs = <CurveInput *>allocate(arena, job.count * sizeof(CurveInput))
    cdef Py_ssize_t *starts = <Py_ssize_t *>allocate(arena, (job.contour_count + 1) * sizeof(Py_ssize_t))
    cdef size_t size = sizeof(PackedPath), k, column
    starts[0] = 0
    for k in range(job.contour_count):
        starts[k + 1] = starts[k] + job.contour_lengths[k]
    for k in range(job.count):
        inputs[k] = input_of(job.curves[k].degree, job.curves[k].points, job.curves[k].weights)
        size += sizeof(CurveInput) + 3 * (inputs[k].degree + 1) * sizeof(double)
    cdef Packing packing
    packing.segments, packing.contour_count, packing.starts = inputs, job.contour_count, starts
    pack_contours(arena, &packing)
    job.path = <PackedPath *>malloc(size + packed_size(&packing.path))
    if not job.path:
        fail(arena, NO_MEMORY)
    job.path[0] = packing.path
    move_packed(job.path, <char *>job.path + size)
    cdef char *memory = <char *>(job.path + 1)
    for k in range(job.count):
        column = (inputs[k].degree + 1) * sizeof(double)
        inputs[k].points = <double *>move_array(&memory, inputs[k].points, 2 * column)
        inputs[k].weights = <double *>move_array(&memory, inputs[k].weights, column if inputs[k].weights else 0)
    job.path.segments = <CurveInput *>move_array(&memory, inputs, job.count * sizeof(CurveInput))
