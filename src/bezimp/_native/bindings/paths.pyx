"""A packed path and its queries, as Python calls them. Points come as float arrays of shape (N, 2)."""

cimport numpy as cnp
from libc.stdint cimport int64_t, uint64_t

from ..curves.curve_input cimport CurveInput
from ..location.paths.packed cimport PackedPath
from ..location.paths.packing cimport Packing, move_packed, pack_contours, packed_size
from ..location.paths.queries cimport IntegerQuery, NearestQuery, WindingQuery, run_integer_windings, run_nearest
from .arrays cimport doubles_in, doubles_out, new_doubles
from .call cimport Call, new_call
from .curve_data cimport CurveData, kernel_input

import numpy as np

cnp.import_array()


cdef class PathData:
    """Made from CurveData that have their doubles, and the index at which each contour starts or the last one ends."""

    cdef PackedPath path
    cdef object held

    def __init__(self, curves, starts):
        cdef cnp.ndarray indices = np.array(starts, dtype=np.intp)
        inputs = bytearray((len(curves) + 1) * sizeof(CurveInput))
        cdef CurveData data
        cdef Py_ssize_t k
        for k, data in enumerate(curves):
            (<CurveInput *><char *>inputs)[k] = kernel_input(data)
        cdef Packing job
        job.segments, job.contour_count = <CurveInput *><char *>inputs, len(starts) - 1
        job.starts = <Py_ssize_t *>cnp.PyArray_DATA(indices)
        cdef Call call = new_call()
        call.run(pack_contours, &job)
        memory = bytearray(packed_size(&job.path))
        move_packed(&job.path, memory)
        self.path, self.held = job.path, (tuple(curves), inputs, memory)

    cdef count(self, WindingQuery *query, points, exact, int workers):
        cdef Call call = new_call(workers)
        query.path, query.count, query.points = &self.path, len(points), doubles_in(points)
        cdef IntegerQuery job = IntegerQuery(query, NULL)
        query.exact = call.views(exact) if isinstance(exact, list) else NULL
        if cnp.PyArray_Check(exact):
            job.words = <uint64_t *>cnp.PyArray_DATA(exact)
        call.run(run_integer_windings, &job)

    def windings(self, points, exact, int workers):
        """`exact` is None, or what `points` rounds: a list of rationals, or a plain array of 64-bit integers."""
        cdef cnp.ndarray result = np.empty(len(points), dtype=np.int64)
        cdef WindingQuery query
        query.windings, query.inside = <int64_t *>cnp.PyArray_DATA(result), NULL
        self.count(&query, points, exact, workers)
        return result

    def locate(self, points, exact, int workers, bint even_odd, int boundary):
        """Bytes: 0 outside, 1 inside, and `boundary` on the outline."""
        cdef cnp.ndarray result = np.empty(len(points), dtype=np.uint8)
        cdef WindingQuery query
        query.windings, query.inside = NULL, <unsigned char *>cnp.PyArray_DATA(result)
        query.even_odd, query.boundary = even_odd, boundary
        self.count(&query, points, exact, workers)
        return result

    def nearest(self, points, bint with_chords, int workers):
        """Segments, parameters and distances."""
        cdef cnp.ndarray segments = np.empty(len(points), dtype=np.int64)
        parameters, distances = new_doubles(len(points)), new_doubles(len(points))
        cdef NearestQuery query = NearestQuery(&self.path, len(points), doubles_in(points), with_chords,
                                               <int64_t *>cnp.PyArray_DATA(segments), doubles_out(parameters),
                                               doubles_out(distances))
        new_call(workers).run(run_nearest, &query)
        return segments, parameters, distances
