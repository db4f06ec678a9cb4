"""Winding numbers and nearest points for arrays of points, on several threads."""

from libc.math cimport isfinite

from ...algebra.plane cimport Vector, stretched
from ...runtime.arena cimport checkpoint, doubles, fail
from ...runtime.externs cimport BAD_ARGUMENT, NOT_FINITE, POLE
from ...runtime.parallel cimport for_each
from .exact_crossings cimport RayCount
from .path_feet cimport PathFoot, nearest_on_path
from .raster cimport TOUCHED, Raster, raster_cell, raster_for
from .winding cimport QueryPoint, scaled_exactly, winding_at, winding_scratch


cdef enum:
    POINTS_A_STEP = 1024


cdef struct WindingRun:
    const WindingQuery *query
    const uint64_t *words
    Raster raster


cdef inline Py_ssize_t step_count(Py_ssize_t count) noexcept nogil:
    return (count + POINTS_A_STEP - 1) // POINTS_A_STEP


cdef void winding_step(Arena *arena, void *context, Py_ssize_t step) noexcept nogil:
    cdef const WindingRun *run = <WindingRun *>context
    cdef const WindingQuery *query = run.query
    cdef double *scratch = winding_scratch(arena, query.path)
    cdef const double *rounded
    cdef QueryPoint point
    cdef Vector place
    cdef int counted_bits = 1 if query.even_odd else -1
    cdef RayCount count
    cdef Py_ssize_t k
    for k in range(step * POINTS_A_STEP, min((step + 1) * POINTS_A_STEP, query.count)):
        rounded, count = query.points + 2 * k, RayCount(TOUCHED, False)
        place = stretched(Vector(rounded[0], rounded[1]), query.path.scale)
        if not (isfinite(rounded[0]) and isfinite(rounded[1])):
            if not query.exact:
                fail(arena, NOT_FINITE)
            place = scaled_exactly(arena, query.exact + 2 * k, query.path.scale)
        if run.raster.side:
            count.crossings = raster_cell(&run.raster, place)[0]
        if count.crossings == TOUCHED:
            point.rounded = rounded
            point.exact = query.exact + 2 * k if query.exact else NULL
            point.words = run.words + 2 * k if run.words else NULL
            count = winding_at(arena, query.path, &point, place, scratch)
        if query.windings:
            query.windings[k] = count.crossings
        else:
            query.inside[k] = query.boundary if count.on_outline else (count.crossings & counted_bits) != 0


cdef void run_windings(Arena *arena, void *query) noexcept nogil:
    cdef IntegerQuery job = IntegerQuery(<WindingQuery *>query, NULL)
    run_integer_windings(arena, &job)


cdef void run_integer_windings(Arena *arena, void *query) noexcept nogil:
    cdef const WindingQuery *job = (<IntegerQuery *>query).query
    if job.path.has_pole:
        fail(arena, POLE)
    cdef WindingRun run = WindingRun(job, (<IntegerQuery *>query).words, raster_for(arena, job.path, job.count))
    for_each(arena, step_count(job.count), winding_step, &run, True, 0)


cdef void nearest_step(Arena *arena, void *context, Py_ssize_t step) noexcept nogil:
    cdef const NearestQuery *query = <NearestQuery *>context
    cdef double *scratch = doubles(arena, 3 * (query.path.highest_degree + 1))
    cdef Vector point
    cdef PathFoot foot
    cdef Py_ssize_t k
    for k in range(step * POINTS_A_STEP, min((step + 1) * POINTS_A_STEP, query.count)):
        point = Vector(query.points[2 * k], query.points[2 * k + 1])
        if not (isfinite(point.x) and isfinite(point.y)):
            fail(arena, NOT_FINITE)
        if query.path.edge_count > POINTS_A_STEP:  # One point may then visit very many edges.
            checkpoint(arena)
        foot = nearest_on_path(arena, query.path, point, query.with_chords, scratch)
        query.segments[k], query.parameters[k], query.distances[k] = foot.segment, foot.t, foot.distance


cdef void run_nearest(Arena *arena, void *query) noexcept nogil:
    cdef NearestQuery *job = <NearestQuery *>query
    if not job.path.edge_count:
        fail(arena, BAD_ARGUMENT)
    for_each(arena, step_count(job.count), nearest_step, job, True, 0)
