"""Point location in paths, as C calls it."""

from libc.float cimport DBL_EPSILON, DBL_MIN
from libc.stdint cimport int64_t
from libc.stdlib cimport free

from ...capi_types cimport (
    BEZIMP_BAD_ARGUMENT, BEZIMP_BAD_COUNT, BEZIMP_BAD_OPTION, BEZIMP_EMPTY_PATH, BEZIMP_EVENODD, BEZIMP_NONZERO,
    BEZIMP_NULL_POINTER, BEZIMP_SINGLE_POINT, bezimp_curve, bezimp_path,
)
from ..curves.control_points cimport check_points
from ..curves.curve_input cimport CurveInput
from ..location.paths.owned cimport OwnedPath, own_path
from ..location.paths.packed cimport PackedPath
from ..location.paths.queries cimport NearestQuery, WindingQuery, run_nearest, run_windings
from ..runtime.arena cimport Arena, allocate, doubles
from ..runtime.externs cimport PlainCurve
from .arguments cimport check_count, check_curve, input_from
from .session cimport Session, finish, run

# What a winding query writes for a point that is not outside.
cdef enum:
    INSIDE = 1
    ON_OUTLINE = 2


cdef int pack_path(const bezimp_curve *curves, size_t contour_count, const size_t *contour_lengths,
                   bezimp_path **path) noexcept nogil:
    if not path:
        return BEZIMP_NULL_POINTER
    path[0] = NULL
    cdef size_t count = 0, k
    if contour_count and not (curves and contour_lengths):
        return BEZIMP_NULL_POINTER
    if check_count(contour_count):
        return BEZIMP_BAD_COUNT
    for k in range(contour_count):
        if not contour_lengths[k] or check_count(contour_lengths[k]):
            return BEZIMP_BAD_COUNT
        count += contour_lengths[k]
    cdef CurveInput given
    cdef int status
    for k in range(count):
        status = check_curve(curves + k, 0)
        if not status:
            given = input_from(curves + k)
            status = check_points(&given)
        if status and status != BEZIMP_SINGLE_POINT:
            return status
    cdef OwnedPath job = OwnedPath(<const PlainCurve *>curves, count, contour_count, contour_lengths, NULL)
    cdef Session session
    status = run(&session, 1, own_path, &job)
    path[0] = <bezimp_path *>job.path
    return finish(&session, status)


cdef void free_path(bezimp_path *path) noexcept nogil:
    free(path)


cdef int count_windings(WindingQuery query, int workers) noexcept nogil:
    if not (query.path and query.points and (query.windings or query.inside)):
        return BEZIMP_NULL_POINTER
    if check_count(query.count):
        return BEZIMP_BAD_COUNT
    cdef Session session
    return finish(&session, run(&session, workers, run_windings, &query))


cdef int winding(const bezimp_path *path, size_t count, const double *points, int workers,
                 int64_t *windings) noexcept nogil:
    return count_windings(WindingQuery(<const PackedPath *>path, count, points, NULL, windings, NULL, False, False),
                          workers)


cdef int contains(const bezimp_path *path, size_t count, const double *points, int fill_rule, int boundary, int workers,
                  unsigned char *inside) noexcept nogil:
    if fill_rule != BEZIMP_NONZERO and fill_rule != BEZIMP_EVENODD:
        return BEZIMP_BAD_OPTION
    return count_windings(WindingQuery(<const PackedPath *>path, count, points, NULL, NULL, inside,
                                       fill_rule == BEZIMP_EVENODD, boundary != 0), workers)


cdef int with_empty_path(int status) noexcept nogil:
    """A path without segments is the one argument that `run_nearest` refuses."""
    return BEZIMP_EMPTY_PATH if status == BEZIMP_BAD_ARGUMENT else status


cdef int nearest(const bezimp_path *path, size_t count, const double *points, int workers, int64_t *segments, double *t,
                 double *distances) noexcept nogil:
    if not (path and points and segments and t and distances):
        return BEZIMP_NULL_POINTER
    if check_count(count):
        return BEZIMP_BAD_COUNT
    cdef NearestQuery query = NearestQuery(<const PackedPath *>path, count, points, False, segments, t, distances)
    cdef Session session
    return finish(&session, with_empty_path(run(&session, workers, run_nearest, &query)))


cdef struct SignedDistances:
    WindingQuery places
    double *distances


cdef void signed_distance_body(Arena *arena, void *context) noexcept nogil:
    cdef SignedDistances *job = <SignedDistances *>context
    cdef Py_ssize_t count = job.places.count, k
    job.places.inside = <unsigned char *>allocate(arena, count)
    cdef NearestQuery query = NearestQuery(job.places.path, count, job.places.points, True,
                                           <int64_t *>allocate(arena, count * sizeof(int64_t)), doubles(arena, count),
                                           job.distances)
    run_windings(arena, &job.places)
    run_nearest(arena, &query)
    cdef double size
    for k in range(count):
        # A distance that rounds to zero must not lose its sign.
        size = 0 if job.places.inside[k] == ON_OUTLINE else max(job.distances[k], DBL_MIN * DBL_EPSILON)
        job.distances[k] = -size if job.places.inside[k] == INSIDE else size


cdef int signed_distance(const bezimp_path *path, size_t count, const double *points, int fill_rule, int workers,
                         double *distances) noexcept nogil:
    if not (path and points and distances):
        return BEZIMP_NULL_POINTER
    if fill_rule != BEZIMP_NONZERO and fill_rule != BEZIMP_EVENODD:
        return BEZIMP_BAD_OPTION
    if check_count(count):
        return BEZIMP_BAD_COUNT
    cdef SignedDistances job
    job.places = WindingQuery(<const PackedPath *>path, count, points, NULL, NULL, NULL, fill_rule == BEZIMP_EVENODD,
                              ON_OUTLINE)
    job.distances = distances
    cdef Session session
    return finish(&session, with_empty_path(run(&session, workers, signed_distance_body, &job)))
