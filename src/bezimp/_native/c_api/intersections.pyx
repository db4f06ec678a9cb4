"""Intersections, as C calls them."""

from libc.stdint cimport int64_t
from libc.stdlib cimport free, malloc
from libc.string cimport memcpy, memset

from ...capi_types cimport (
    BEZIMP_NO_MEMORY, BEZIMP_NULL_POINTER, BEZIMP_OK, bezimp_curve, bezimp_hit, bezimp_intersections, bezimp_overlap,
    bezimp_self_intersections,
)
from ..curves.curve_set cimport CurveSet
from ..intersection.batches.curve_sets cimport HIT_COLUMNS, OVERLAP_COLUMNS, ManyPairs, run_many_pairs
from ..intersection.pair cimport OnePair, run_one_pair
from ..intersection.results cimport Intersections
from ..intersection.self_intersection cimport OneCurve, run_one_curve
from .arguments cimport check_count, check_curve, input_from
from .session cimport Session, finish, run


cdef int make_room(bezimp_intersections *result, size_t hits, size_t overlaps) noexcept nogil:
    """All four arrays are one block, which starts at `hits`."""
    cdef size_t size = hits * (sizeof(bezimp_hit) + 8) + overlaps * (sizeof(bezimp_overlap) + 8)
    if not size:
        return BEZIMP_OK
    result.hits = <bezimp_hit *>malloc(size)
    if not result.hits:
        return BEZIMP_NO_MEMORY
    memset(result.hits, 0, size)
    result.hit_count, result.overlap_count = hits, overlaps
    result.overlaps = <bezimp_overlap *>(result.hits + hits)
    result.hit_pairs = <int64_t *>(result.overlaps + overlaps)
    result.overlap_pairs = result.hit_pairs + hits
    return BEZIMP_OK


cdef int copy_found(bezimp_intersections *result, const Intersections *found) noexcept nogil:
    cdef int status = make_room(result, found.hit_count, found.overlap_count)
    if result.hit_count:
        memcpy(result.hits, found.hits, result.hit_count * sizeof(bezimp_hit))
    if result.overlap_count:
        memcpy(result.overlaps, found.overlaps, result.overlap_count * sizeof(bezimp_overlap))
    return status


cdef int start_intersections(const bezimp_curve *a, const bezimp_curve *b, double tol,
                             bezimp_intersections *result) noexcept nogil:
    if not result:
        return BEZIMP_NULL_POINTER
    memset(result, 0, sizeof(bezimp_intersections))
    return check_curve(a, tol) or check_curve(b, tol)


cdef int intersect(const bezimp_curve *a, const bezimp_curve *b, double tol,
                   bezimp_intersections *result) noexcept nogil:
    cdef int status = start_intersections(a, b, tol, result)
    if status:
        return status
    cdef OnePair job
    job.a, job.b, job.tol = input_from(a), input_from(b), tol
    cdef Session session
    return finish(&session, run(&session, 1, run_one_pair, &job) or copy_found(result, &job.found))


cdef int intersect_many(size_t count, const bezimp_curve *first_a, const bezimp_curve *first_b, double tol, int workers,
                        signed char *statuses, bezimp_intersections *result) noexcept nogil:
    cdef int status = start_intersections(first_a, first_b, tol, result) or check_count(count)
    if status or not statuses:
        return status or BEZIMP_NULL_POINTER
    cdef CurveSet a = CurveSet(count, NULL, input_from(first_a)), b = CurveSet(count, NULL, input_from(first_b))
    cdef ManyPairs job
    job.a, job.b, job.tol, job.joints, job.statuses = &a, &b, tol, True, statuses
    cdef Session session
    status = run(&session, workers, run_many_pairs, &job) or make_room(
        result, job.hits.length // HIT_COLUMNS, job.overlaps.length // OVERLAP_COLUMNS)
    cdef const double *row
    cdef size_t k
    for k in range(result.hit_count):
        row = job.hits.values + k * HIT_COLUMNS
        result.hit_pairs[k] = <int64_t>row[0]
        result.hits[k] = bezimp_hit(row[2], row[3], row[4], row[5], <int64_t>row[6])
    for k in range(result.overlap_count):
        row = job.overlaps.values + k * OVERLAP_COLUMNS
        result.overlap_pairs[k], result.overlaps[k] = <int64_t>row[0], bezimp_overlap(row[2], row[3], row[4], row[5])
    return finish(&session, status)


cdef void free_intersections(bezimp_intersections *result) noexcept nogil:
    if result:
        free(result.hits)
        memset(result, 0, sizeof(bezimp_intersections))


cdef int self_intersect(const bezimp_curve *curve, double tol, bezimp_self_intersections *result) noexcept nogil:
    if not result:
        return BEZIMP_NULL_POINTER
    memset(result, 0, sizeof(bezimp_self_intersections))
    cdef int status = check_curve(curve, tol)
    if status:
        return status
    cdef OneCurve job
    job.given, job.tol = input_from(curve), tol
    cdef Session session
    status = run(&session, 1, run_one_curve, &job) or copy_found(&result.found, &job.result.found)
    if not status and job.result.cusp_count:
        result.cusp_count = job.result.cusp_count
        result.cusps = <double *>malloc(result.cusp_count * sizeof(double))
        if result.cusps:
            memcpy(result.cusps, job.result.cusps, result.cusp_count * sizeof(double))
        else:
            free_self_intersections(result)
            status = BEZIMP_NO_MEMORY
    return finish(&session, status)


cdef void free_self_intersections(bezimp_self_intersections *result) noexcept nogil:
    if result:
        free_intersections(&result.found)
        free(result.cusps)
        result.cusp_count, result.cusps = 0, NULL
