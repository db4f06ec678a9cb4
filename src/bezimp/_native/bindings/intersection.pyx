"""Intersection, as Python calls it. Hits come as rows (s, t, x, y, multiplicity), and overlaps as (s0, s1, t0, t1)."""

cimport numpy as cnp

from ..curves.curve_input cimport CurveInput, input_of
from ..curves.curve_set cimport CurveSet
from ..intersection.batches.curve_sets cimport HIT_COLUMNS, OVERLAP_COLUMNS, ManyPairs, run_drawings, run_many_pairs
from ..intersection.pair cimport OnePair, run_one_pair
from ..intersection.results cimport Intersections
from ..intersection.self_intersection cimport OneCurve, run_one_curve
from ..runtime.arena cimport Body
from ..runtime.externs cimport Hit
from .arrays cimport copy_doubles, doubles_in, doubles_out, frozen, new_doubles
from .call cimport Call, kernel_tol, new_call
from .curve_data cimport CurveData, kernel_input

import numpy as np

cnp.import_array()

cdef object NO_HITS = frozen(new_doubles(0, 5)), NO_OVERLAPS = frozen(new_doubles(0, 4))


cdef tuple as_arrays(Intersections found):
    hits = frozen(new_doubles(found.hit_count, 5)) if found.hit_count else NO_HITS
    cdef double *row = doubles_out(hits)
    cdef Hit hit
    for hit in found.hits[:found.hit_count]:
        row[0], row[1], row[2], row[3], row[4] = hit.s, hit.t, hit.x, hit.y, hit.multiplicity
        row += 5
    if not found.overlap_count:
        return hits, NO_OVERLAPS
    return hits, frozen(copy_doubles(<double *>found.overlaps, found.overlap_count, 4))


def intersect_pair(CurveData a, CurveData b, tol):
    cdef OnePair request
    request.a, request.b, request.tol = kernel_input(a), kernel_input(b), kernel_tol(tol)
    cdef Call call = new_call()
    call.run(run_one_pair, &request)
    return as_arrays(request.found)


def intersect_itself(CurveData curve, tol):
    """Hits, overlaps and cusps."""
    cdef OneCurve request
    request.given, request.tol = kernel_input(curve), kernel_tol(tol)
    cdef Call call = new_call()
    call.run(run_one_curve, &request)
    return as_arrays(request.result.found) + (frozen(copy_doubles(request.result.cusps, request.result.cusp_count)),)


cdef class Curves:
    """A list of CurveData that have their doubles, or a float array of shape (N, n+1, 2) with its weights."""

    cdef CurveSet curves
    cdef object held
    cdef readonly bint exact

    def __init__(self, items, weights=None, bint exact=False):
        cdef CurveData data
        cdef CurveInput *inputs
        cdef Py_ssize_t k
        self.curves.count = len(items)
        if not isinstance(items, list):
            self.held, self.exact = (items, weights), exact
            self.curves.first = input_of(items.shape[1] - 1, doubles_in(items), doubles_in(weights))
            self.curves.first.exact = exact
            return
        memory = bytearray((len(items) + 1) * sizeof(CurveInput))
        self.held, self.exact = (tuple(items), memory), True
        self.curves.inputs = inputs = <CurveInput *><char *>memory
        for k, data in enumerate(items):
            inputs[k] = kernel_input(data)
            self.exact &= data.given.exact

    def __len__(self):
        return self.curves.count


cdef tuple run_sets(Body body, Curves a, Curves b, tol, bint joints, int workers, report, other_statuses):
    cdef cnp.ndarray statuses = np.zeros(len(a), dtype=np.int8)
    cdef ManyPairs job
    job.a, job.b, job.tol, job.joints = &a.curves, NULL if b is None else &b.curves, kernel_tol(tol), joints
    job.statuses = <signed char *>cnp.PyArray_DATA(statuses)
    job.other_statuses = NULL if other_statuses is None else <signed char *>cnp.PyArray_DATA(other_statuses)
    cdef Call call = new_call(workers, report)
    call.run(body, &job)
    return (copy_doubles(job.hits.values, job.hits.length // HIT_COLUMNS, HIT_COLUMNS),
            copy_doubles(job.overlaps.values, job.overlaps.length // OVERLAP_COLUMNS, OVERLAP_COLUMNS), statuses)


def intersect_pairs(Curves a not None, Curves b not None, tol, int workers, report):
    """Hits and overlaps with two indices in front of each row, and a status for each pair."""
    return run_sets(run_many_pairs, a, b, tol, True, workers, report, None)


def intersect_drawings(Curves a not None, Curves b, tol, bint joints, int workers, report):
    """As `intersect_pairs`, with the statuses of the curves of a, and then those of b or None."""
    other_statuses = None if b is None else np.zeros(len(b), dtype=np.int8)
    return run_sets(run_drawings, a, b, tol, joints, workers, report, other_statuses) + (other_statuses,)
