"""Intersection of many pairs, or of whole drawings, on several threads and in a fixed order."""

from libc.math cimport hypot
from libc.string cimport memcpy

from ...curves.control_points cimport default_tol
from ...curves.curve_input cimport CurveInput
from ...curves.curve_set cimport curve_at
from ...curves.curve_tree cimport CurveTree, Leaf, build_tree, leaf_of
from ...curves.neighbours cimport Indices, find_neighbours
from ...runtime.arena cimport Body, Mark, allocate, checkpoint, release
from ...runtime.externs cimport OK, UNDERFLOW, Hit, Overlap
from ...runtime.parallel cimport Step, for_each
from ...runtime.tables cimport extend_table, joined_tables, with_tables
from ..pair cimport A_THEN_B, B_THEN_A, curve_status, intersect_curves
from ..results cimport Intersections

cdef enum:
    STEP = 128


# The valid curve before this one, and the first of its contour.
cdef struct Links:
    Py_ssize_t previous, contour_start


cdef struct Run:
    ManyPairs *job
    Py_ssize_t steps
    # Hits and overlaps for each step.
    Table *tables
    # For drawings: the curves that j counts and their tree, and the links if joints are left out.
    const CurveSet *searched
    CurveTree tree
    Links *links


cdef inline double *new_row(Arena *arena, Table *table, int columns, Py_ssize_t i, Py_ssize_t j) noexcept nogil:
    cdef double *row = extend_table(arena, table, columns)
    row[0], row[1] = i, j
    return row + 2


cdef void intersect_and_store(Arena *arena, Table *tables, const CurveInput *a, Py_ssize_t i, const CurveInput *b,
                              Py_ssize_t j, double tol, int unwanted) noexcept nogil:
    cdef Mark mark = arena.top
    cdef Intersections found = intersect_curves(arena, a, b, tol, unwanted)
    cdef Hit hit
    cdef Overlap overlap
    cdef double *row
    for hit in found.hits[:found.hit_count]:
        row = new_row(arena, tables, HIT_COLUMNS, i, j)
        row[0], row[1], row[2], row[3], row[4] = hit.s, hit.t, hit.x, hit.y, hit.multiplicity
    for overlap in found.overlaps[:found.overlap_count]:
        memcpy(new_row(arena, tables + 1, OVERLAP_COLUMNS, i, j), &overlap, sizeof(Overlap))
    release(arena, mark)


cdef void pairs_step(Arena *arena, void *context, Py_ssize_t step) noexcept nogil:
    cdef const Run *run = <Run *>context
    cdef ManyPairs *job = run.job
    cdef CurveInput a, b
    cdef Py_ssize_t k
    for k in range(step * STEP, min((step + 1) * STEP, job.a.count)):
        a, b = curve_at(job.a, k), curve_at(job.b, k)
        job.statuses[k] = curve_status(arena, &a) or curve_status(arena, &b)
        if job.statuses[k] == OK:
            intersect_and_store(arena, run.tables + 2 * step, &a, k, &b, k, job.tol, 0)


cdef double share_of_tol(const CurveInput *given, double tol) noexcept nogil:
    """With room for the rounding of an exact curve's doubles, and of the box itself."""
    return max(tol, 0.0) * 0.51 + (1.5 * default_tol(given) if given.points else 0) + UNDERFLOW


cdef inline double search_margin(const CurveInput *given, double tol) noexcept nogil:
    """The test of a pair has slack up to twice tol, and the search must not decide a pair within that."""
    return 2 * share_of_tol(given, tol)


cdef bint leads_to(const CurveInput *first, const CurveInput *second, double tol) noexcept nogil:
    if not (first.points and second.points):
        return False
    cdef const double *end = first.points + 2 * first.degree
    return (hypot(end[0] - second.points[0], end[1] - second.points[1]) <=
            share_of_tol(first, tol) + share_of_tol(second, tol))


cdef void check_curves(Arena *arena, const CurveSet *curves, signed char *statuses) noexcept nogil:
    cdef CurveInput given
    cdef Py_ssize_t k
    for k in range(curves.count):
        if k % STEP == 0:
            checkpoint(arena)
        given = curve_at(curves, k)
        statuses[k] = curve_status(arena, &given)


cdef Links *link_contours(Arena *arena, const ManyPairs *job) noexcept nogil:
    """A contour ends where the next curve does not go on from it, or where it is back at its start."""
    cdef Links *links = <Links *>allocate(arena, job.a.count * sizeof(Links))
    cdef Py_ssize_t last = -1, start = -1, k
    cdef CurveInput given, previous, opening
    for k in range(job.a.count):
        if job.statuses[k] != OK:
            continue
        given = curve_at(job.a, k)
        if start < 0 or not leads_to(&previous, &given, job.tol):
            start, opening = k, given
        links[k] = Links(last, start)
        if leads_to(&given, &opening, job.tol):
            start = -1
        last, previous = k, given
    return links


cdef CurveTree index_curves(Arena *arena, const CurveSet *curves, const signed char *statuses,
                            double tol) noexcept nogil:
    cdef Leaf *leaves = <Leaf *>allocate(arena, curves.count * sizeof(Leaf))
    cdef CurveInput given
    cdef Py_ssize_t valid = 0, k
    for k in range(curves.count):
        if statuses[k] == OK:
            given = curve_at(curves, k)
            leaves[valid] = leaf_of(&given, k, search_margin(&given, tol))
            valid += 1
    return build_tree(arena, curves, leaves, valid)


cdef void drawing_step(Arena *arena, void *context, Py_ssize_t step) noexcept nogil:
    cdef const Run *run = <Run *>context
    cdef ManyPairs *job = run.job
    cdef Mark mark = arena.top
    cdef CurveInput a, b
    cdef Indices near
    cdef Py_ssize_t i, j
    cdef int unwanted = 0
    for i in range(step * STEP, min((step + 1) * STEP, job.a.count)):
        if job.statuses[i] != OK:
            continue
        checkpoint(arena)
        a = curve_at(job.a, i)
        near = find_neighbours(arena, &run.tree, run.searched, &a, search_margin(&a, job.tol), 0 if job.b else i + 1)
        for j in near.items[:near.count]:
            b = curve_at(run.searched, j)
            if run.links:
                unwanted = (run.links[j].previous == i) * A_THEN_B | (run.links[j].contour_start == i) * B_THEN_A
            intersect_and_store(arena, run.tables + 2 * step, &a, i, &b, j, job.tol, unwanted)
        release(arena, mark)


cdef void take_steps(Arena *arena, Run *run, Step step) noexcept nogil:
    for_each(arena, run.steps, step, run, True, 1)
    run.job.hits = joined_tables(arena, run.tables, run.steps, 2)
    run.job.overlaps = joined_tables(arena, run.tables + 1, run.steps, 2)


cdef void pairs_body(Arena *arena, void *context) noexcept nogil:
    take_steps(arena, <Run *>context, pairs_step)


cdef void drawings_body(Arena *arena, void *context) noexcept nogil:
    cdef Run *run = <Run *>context
    cdef ManyPairs *job = run.job
    check_curves(arena, job.a, job.statuses)
    if job.b:
        check_curves(arena, job.b, job.other_statuses)
    run.searched = job.b if job.b else job.a
    run.tree = index_curves(arena, run.searched, job.other_statuses if job.b else job.statuses, job.tol)
    run.links = NULL if job.b or job.joints else link_contours(arena, job)
    take_steps(arena, run, drawing_step)


cdef void run_with_tables(Arena *arena, ManyPairs *job, Body body) noexcept nogil:
    cdef Run run
    run.job, run.steps = job, (job.a.count + STEP - 1) // STEP
    with_tables(arena, &run.tables, 2 * run.steps, body, &run)


cdef void run_many_pairs(Arena *arena, void *many_pairs) noexcept nogil:
    run_with_tables(arena, <ManyPairs *>many_pairs, pairs_body)


cdef void run_drawings(Arena *arena, void *many_pairs) noexcept nogil:
    run_with_tables(arena, <ManyPairs *>many_pairs, drawings_body)
