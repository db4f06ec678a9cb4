"""The arithmetic of an executor's tasks, on data that does not depend on the vector path.

A table of residues has a row of int32 for each prime: the terms' numerators, and then their denominator.
"""

from libc.stdint cimport int32_t, uint64_t
from libc.string cimport memcpy, memset

from ..multimodular.crt cimport Residues, reconstruct
from ..multimodular.engine cimport Engine, ModularJob, open_engine, run_primes
from ..patches.lifting cimport Lifting, lift_terms
from ..runtime.arena cimport Arena, Body, allocate, doubles, integers, zeroed
from ..runtime.gmp cimport limb_count
from ..simd.dispatch cimport active_lanes
from ..simd.table cimport Lanes, ResultantShape, SurfaceShape
from .arrays cimport take_integers
from .call cimport Call, new_call

import numpy as np


cdef struct Task:
    const Lanes *lanes
    ModularJob *job
    const double *primes
    int32_t *rows
    Py_ssize_t prime_count, term_count
    Z *terms
    const Z *scale
    bint found


cdef void *address(array) except NULL:
    return <void *><size_t>array.__array_interface__["data"][0]


cdef tuple pack_integers(const Z *values, Py_ssize_t count):
    """Signed lengths and limbs, which pickle at the speed of a copy."""
    cdef Py_ssize_t total = 0, i
    for i in range(count):
        total += limb_count(values + i)
    packed = np.empty(count, np.int32), np.empty(total, np.uint64)
    cdef int32_t *sizes = <int32_t *>address(packed[0])
    cdef uint64_t *limbs = <uint64_t *>address(packed[1])
    for i in range(count):
        sizes[i] = values[i].size
        memcpy(limbs, values[i].limbs, limb_count(values + i) * sizeof(uint64_t))
        limbs += limb_count(values + i)
    return packed


cdef class PackedIntegers:
    """Read-only views of what `pack_integers` made."""

    def __cinit__(self, packed):
        lengths, words = np.require(packed[0], np.int32, "CA"), np.require(packed[1], np.uint64, "CA")
        if abs(lengths).sum() != words.size:
            raise ValueError("the integers do not fit their lengths")
        memory = bytearray((lengths.size + 1) * sizeof(Z))
        self.integers, self.count, self.held = <Z *><char *>memory, lengths.size, (memory, words)
        cdef int32_t *sizes = <int32_t *>address(lengths)
        cdef uint64_t *limbs = <uint64_t *>address(words)
        cdef Py_ssize_t i
        for i in range(self.count):
            self.integers[i] = Z(0, sizes[i], limbs)
            limbs += limb_count(self.integers + i)


cdef Py_ssize_t shape_size(name):
    return sizeof(ResultantShape) if name == "curve" else sizeof(SurfaceShape)


cdef object kernel_description(const ModularJob *job):
    """All of a job that a task needs but the inputs, or None if tasks do not run its kernel."""
    if job.kernel != job.lanes.curve_resultant and job.kernel != job.lanes.surface_equation:
        return None
    name = "curve" if job.kernel == job.lanes.curve_resultant else "surface"
    return name, (<const char *>job.shape)[:shape_size(name)], job.term_count, job.operations, job.vectors


cdef void find_residues(Arena *arena, void *context) noexcept nogil:
    cdef Task *task = <Task *>context
    cdef Py_ssize_t width = task.lanes.width, length = task.term_count + 1, i, k
    cdef Py_ssize_t blocks = (task.prime_count + width - 1) // width
    cdef double *primes = doubles(arena, blocks * width)
    cdef const double *source
    cdef Engine engine
    for i in range(blocks * width):
        primes[i] = task.primes[min(i, task.prime_count - 1)]
    open_engine(arena, &engine, task.job)
    run_primes(arena, &engine, primes, blocks, 0)
    for i in range(task.prime_count):
        source = engine.residues + i // width * width * length + i % width
        if source[task.term_count * width]:  # The other residues of an unlucky prime may be anything.
            for k in range(length):
                task.rows[i * length + k] = <int32_t>source[k * width]


def residues_modulo(problem, primes, int workers):
    """The table for these primes. The row of a prime that is of no use is zero."""
    (name, shape, term_count, operations, vectors), packed = problem
    if len(shape) != shape_size(name):
        raise RuntimeError("a worker has another build of bezimp than the caller")
    cdef PackedIntegers inputs = PackedIntegers(packed)
    cdef const Lanes *lanes = active_lanes()
    primes, rows = np.require(primes, float, "CA"), np.zeros((len(primes), term_count + 1), np.int32)
    shape = np.frombuffer(shape, np.uint8).copy()  # For its alignment.
    cdef ModularJob job
    memset(&job, 0, sizeof(ModularJob))
    job.lanes, job.kernel = lanes, lanes.curve_resultant if name == "curve" else lanes.surface_equation
    job.shape, job.inputs, job.input_count = address(shape), inputs.integers, inputs.count
    job.term_count, job.bits, job.operations, job.vectors = term_count, np.log2(primes).sum(), operations, vectors
    cdef Task task = Task(lanes, &job, <double *>address(primes), <int32_t *>address(rows), len(primes), term_count,
                          NULL, NULL, False)
    new_call(workers).run(find_residues, &task)
    return rows


cdef Residues table_in_lanes(Arena *arena, const Task *task) noexcept nogil:
    cdef Py_ssize_t width = task.lanes.width, length = task.term_count + 1, count = task.prime_count, i, k
    cdef double *blocks = <double *>zeroed(arena, (count + width) * length * sizeof(double))
    cdef Residues table = Residues(count, doubles(arena, count), <double **>allocate(arena, count * sizeof(double *)))
    for i in range(count):
        table.primes[i], table.residues[i] = task.primes[i], blocks + i // width * width * length + i % width
        for k in range(length):
            table.residues[i][k * width] = task.rows[i * length + k]
    return table


cdef Z **new_terms(Arena *arena, Task *task) noexcept nogil:
    cdef Z **terms = <Z **>allocate(arena, task.term_count * sizeof(Z *))
    cdef Py_ssize_t k
    task.terms = integers(arena, task.term_count)
    for k in range(task.term_count):
        terms[k] = task.terms + k
    return terms


cdef void combine(Arena *arena, void *context) noexcept nogil:
    cdef Task *task = <Task *>context
    cdef Residues table = table_in_lanes(arena, task)
    reconstruct(arena, task.lanes, &table, new_terms(arena, task), task.term_count, True, 0)


cdef void guess(Arena *arena, void *context) noexcept nogil:
    cdef Task *task = <Task *>context
    cdef Residues table = table_in_lanes(arena, task)
    cdef Lifting lifting = Lifting(task.lanes, new_terms(arena, task), task.term_count, False, 0)
    task.found = lift_terms(arena, &lifting, &table, task.scale)


cdef Call run_on_table(Body body, Task *task, primes, rows, int workers):
    primes, rows = np.require(primes, float, "CA"), np.require(rows, np.int32, "CA")
    if not 0 < len(primes) == len(rows):
        raise ValueError("the residues do not fit their primes")
    task.lanes, task.primes, task.rows = active_lanes(), <double *>address(primes), <int32_t *>address(rows)
    task.prime_count, task.term_count = len(primes), rows.shape[1] - 1
    cdef Call call = new_call(workers)
    call.run(body, task)
    return call


def combined_terms(primes, residues, int workers):
    """The packed integers that have these residues."""
    cdef Task task
    _owner = run_on_table(combine, &task, primes, residues, workers)
    return pack_integers(task.terms, task.term_count)


def guessed_terms(primes, residues, scale):
    """Short integers that are a multiple of these residues, or None. The packed `scale` is a guess at the factor."""
    cdef PackedIntegers factor = PackedIntegers(scale)
    cdef Task task
    task.scale = factor.integers
    _owner = run_on_table(guess, &task, primes, residues, 1)
    return take_integers(task.terms, task.term_count) if task.found else None
