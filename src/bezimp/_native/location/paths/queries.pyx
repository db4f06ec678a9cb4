"""Winding numbers and nearest points for arrays of points, on several threads."""

from libc.math cimport hypot, isfinite

from ...algebra.plane cimport Vector, stretched, taxicab
from ...runtime.arena cimport checkpoint, doubles, fail
from ...runtime.externs cimport BAD_ARGUMENT, NOT_FINITE, OUT_OF_RANGE, POLE
from ...runtime.parallel cimport for_each
from .exact_crossings cimport RayCount
from .path_feet cimport PathFoot, nearest_on_path
from .raster cimport TOUCHED, Raster, raster_cell, raster_for
from .winding cimport winding_at, winding_scratch


cdef enum:
    POINTS_A_STEP = 1024

# From a scaled point farther off, whose square could overflow, all of a bounded path is equally near in doubles.
cdef double FARTHEST_POINT = 1e150


cdef struct WindingRun:
    const WindingQuery *query
    Raster raster


cdef inline Py_ssize_t step_count(Py_ssize_t count) noexcept nogil:
    return (count + POINTS_A_STEP - 1) // POINTS_A_STEP


cdef void winding_step(Arena *arena, void *context, Py_ssize_t step) noexcept nogil:
    cdef const WindingRun *run = <WindingRun *>context
    cdef const WindingQuery *query = run.query
    cdef double *scratch = winding_scratch(arena, query.path)
    cdef const double *point
    cdef int counted_bits = 1 if query.even_odd else -1
    cdef RayCount count
    cdef Py_ssize_t k
    for k in range(step * POINTS_A_STEP, min((step + 1) * POINTS_A_STEP, query.count)):
        point, count = query.points + 2 * k, RayCount(TOUCHED, False)
        if not (query.exact or isfinite(point[0]) and isfinite(point[1])):
            fail(arena, NOT_FINITE)
        if run.raster.side:
            count.crossings = raster_cell(&run.raster, stretched(Vector(point[0], point[1]), query.path.scale))[0]
        if count.crossings == TOUCHED:
            count = winding_at(arena, query.path, point, query.exact + 2 * k if query.exact else NULL, scratch)
        if query.windings:
            query.windings[k] = count.crossings
        else:
            query.inside[k] = query.boundary if count.on_outline else (count.crossings & counted_bits) != 0


cdef void run_windings(Arena *arena, void *query) noexcept nogil:
    cdef const WindingQuery *job = <WindingQuery *>query
    if job.path.has_pole:
        fail(arena, POLE)
    cdef WindingRun run = WindingRun(job, raster_for(arena, job.path, job.count))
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
        if not taxicab(point) * query.path.scale < FARTHEST_POINT:
            if not isfinite(query.path.chains.box.left):
                fail(arena, OUT_OF_RANGE)
            query.segments[k], query.parameters[k], query.distances[k] = 0, 0, hypot(point.x, point.y)
            continue
        if query.path.edge_count > POINTS_A_STEP:  # One point may then visit very many edges.
            checkpoint(arena)
        foot = nearest_on_path(arena, query.path, stretched(point, query.path.scale), query.with_chords, scratch)
        query.segments[k], query.parameters[k] = foot.segment, foot.t
        query.distances[k] = foot.distance / query.path.scale


cdef void run_nearest(Arena *arena, void *query) noexcept nogil:
    cdef NearestQuery *job = <NearestQuery *>query
    if not job.path.edge_count:
        fail(arena, BAD_ARGUMENT)
    for_each(arena, step_count(job.count), nearest_step, job, True, 0)
