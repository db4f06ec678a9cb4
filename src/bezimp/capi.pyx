"""The C API: checks the arguments, runs the kernels that Python runs, and copies the results out."""

from cpython.pycapsule cimport PyCapsule_New
from libc.math cimport isfinite
from libc.stdlib cimport free, malloc
from libc.string cimport memcpy, memset

from ._native.algebra.basis cimport integer_binomials
from ._native.curves.control_points cimport check_points
from ._native.curves.curve_input cimport CurveInput, input_of
from ._native.curves.curve_set cimport CurveSet
from ._native.equations.batch cimport BatchRun, implicitize_batch
from ._native.equations.evaluation cimport Evaluation, evaluate_points
from ._native.equations.single cimport Request, find_exact_equation, find_float_equation, new_request
from ._native.intersection.batches.curve_sets cimport HIT_COLUMNS, OVERLAP_COLUMNS, ManyPairs, run_many_pairs
from ._native.intersection.pair cimport OnePair, run_one_pair
from ._native.linalg.algorithms cimport FASTEST
from ._native.linalg.job cimport Kernel, LinalgJob, run_linalg
from ._native.location.paths.owned cimport OwnedPath, own_path
from ._native.location.paths.packed cimport PackedPath
from ._native.location.paths.queries cimport NearestQuery, WindingQuery, run_nearest, run_windings
from ._native.patches.equation cimport SurfaceRequest, find_surface_equation
from ._native.runtime.arena cimport (
    Arena, Body, Chunk, Job, Mark, attempt, fail, free_spares, open_arena, open_job, rationals, release,
)
from ._native.runtime.externs cimport PlainCurve, Q, Z
from ._native.runtime.gmp cimport bit_length, mpq_mul, mpz_bin_uiui, mpz_clear, mpz_init, mpz_mul, mpz_set_si, swap
from ._native.runtime.status cimport describe
from ._native.simd.table cimport Batch

cdef enum:
    MOST_WORKERS = 256


# A call's arena, whose first chunk is on the stack so that a short call never allocates.
cdef struct Session:
    Job job
    Arena arena
    Chunk chunk
    double memory[1024]


cdef int run(Session *session, int workers, Body body, void *context) noexcept nogil:
    open_job(&session.job, min(workers, MOST_WORKERS))
    open_arena(&session.arena, &session.job)
    session.chunk = Chunk(NULL, sizeof(session.memory))
    session.arena.top.chunk = &session.chunk
    return attempt(&session.arena, body, context) if workers > 0 else BEZIMP_BAD_ARGUMENT


cdef int finish(Session *session, int status) noexcept nogil:
    release(&session.arena, Mark(&session.chunk, 0, NULL))
    free_spares(&session.arena, 0)
    return status


cdef int check_curve(const bezimp_curve *curve, double tol) noexcept nogil:
    if not (curve and curve.points and curve.degree >= 0 and isfinite(tol) and (tol >= 0 or tol == BEZIMP_DEFAULT_TOL)):
        return BEZIMP_BAD_ARGUMENT
    return BEZIMP_TOO_LARGE if curve.degree > BEZIMP_MAX_DEGREE else BEZIMP_OK


cdef inline CurveInput input_from(const bezimp_curve *curve) noexcept nogil:
    return input_of(curve.degree, curve.points, curve.weights)


cdef const char *status_text(int status) noexcept nogil:
    return describe(status)


cdef int implicitize(const bezimp_curve *curve, double tol, double rtol, bezimp_equation *equation) noexcept nogil:
    cdef bint valid = equation and equation.coefficients and rtol >= 0
    cdef int status = check_curve(curve, tol) if valid else BEZIMP_BAD_ARGUMENT
    if status:
        return status
    cdef Request request = new_request(input_from(curve), BEZIMP_METHOD_AUTO, True, tol, rtol)
    status = check_points(&request.given)
    if status:
        return status
    cdef Session session
    status = run(&session, 1, find_float_equation, &request)
    if not status:
        equation.degree_x, equation.degree_y = request.power.rows - 1, request.power.columns - 1
        equation.total_degree, equation.error = request.total, request.error
        memcpy(equation.box, request.box, sizeof(request.box))
        memcpy(equation.coefficients, request.coefficients, request.power.rows * request.power.columns * sizeof(double))
    return finish(&session, status)


cdef int implicitize_many(size_t count, const bezimp_curve *first, double tol, double rtol, int workers,
                          double *coefficients, double *boxes, double *errors, int16_t *degrees) noexcept nogil:
    cdef bint valid = coefficients and boxes and errors and degrees and rtol >= 0
    cdef int status = check_curve(first, tol) if valid else BEZIMP_BAD_ARGUMENT
    if status:
        return status
    cdef BatchRun job
    job.batch = Batch(first.degree, first.points, first.weights, tol, rtol, first.degree + 1, first.degree + 1,
                      coefficients, boxes, errors, degrees)
    job.count = count
    cdef Session session
    return finish(&session, run(&session, workers, implicitize_batch, &job))


cdef int evaluate(const bezimp_equation *equation, size_t count, const double *x, const double *y,
                  double *values) noexcept nogil:
    if not (equation and equation.coefficients and x and y and values and
            0 <= equation.degree_x <= BEZIMP_MAX_DEGREE and 0 <= equation.degree_y <= BEZIMP_MAX_DEGREE and
            equation.box[0] < equation.box[1] and equation.box[2] < equation.box[3]):
        return BEZIMP_BAD_ARGUMENT
    cdef Evaluation job = Evaluation(equation.coefficients, equation.degree_x + 1, equation.degree_y + 1,
                                     &equation.box[0], x, y, values, count)
    cdef Session session
    return finish(&session, run(&session, 1, evaluate_points, &job))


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


cdef int start_intersections(const bezimp_curve *a, const bezimp_curve *b, double tol,
                             bezimp_intersections *result) noexcept nogil:
    if not result:
        return BEZIMP_BAD_ARGUMENT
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
    status = run(&session, 1, run_one_pair, &job) or make_room(result, job.found.hit_count, job.found.overlap_count)
    if result.hit_count:
        memcpy(result.hits, job.found.hits, result.hit_count * sizeof(bezimp_hit))
    if result.overlap_count:
        memcpy(result.overlaps, job.found.overlaps, result.overlap_count * sizeof(bezimp_overlap))
    return finish(&session, status)


cdef int intersect_many(size_t count, const bezimp_curve *first_a, const bezimp_curve *first_b, double tol, int workers,
                        signed char *statuses, bezimp_intersections *result) noexcept nogil:
    cdef int status = start_intersections(first_a, first_b, tol, result)
    if status or not statuses:
        return status or BEZIMP_BAD_ARGUMENT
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


cdef int hand_over(bezimp_rationals *matrix, int rows, int columns, Z *parts, bint integral) noexcept nogil:
    """Moves integers, or numerators and denominators in turn, out of the arena."""
    cdef size_t count = <size_t>rows * columns, k
    cdef Q *values = <Q *>malloc(count * sizeof(Q) + 1)
    if not values:
        return BEZIMP_NO_MEMORY
    for k in range(count):
        mpz_init(&values[k].num)
        mpz_init(&values[k].den)
        swap(&values[k].num, parts + (k if integral else 2 * k))
        if integral:
            mpz_set_si(&values[k].den, 1)
        else:
            swap(&values[k].den, parts + 2 * k + 1)
    matrix[0] = bezimp_rationals(rows, columns, <bezimp_mpq *>values)
    return BEZIMP_OK


cdef void free_rationals(bezimp_rationals *matrix) noexcept nogil:
    cdef size_t k
    if matrix:
        for k in range(2 * <size_t>matrix.rows * matrix.columns):
            mpz_clear(<Z *>matrix.values + k)
        free(<void *>matrix.values)
        matrix[0] = bezimp_rationals(0, 0, NULL)


cdef struct ExactCurve:
    int degree
    const Q *points
    const Q *weights
    Request request


cdef void check_rationals(Arena *arena, const Q *values, int count) noexcept nogil:
    cdef int k
    for k in range(count):
        if values[k].den.size <= 0:
            fail(arena, BEZIMP_BAD_ARGUMENT)
        if max(bit_length(&values[k].num), bit_length(&values[k].den)) > BEZIMP_MAX_BITS:
            fail(arena, BEZIMP_TOO_LARGE)


cdef void exact_body(Arena *arena, void *context) noexcept nogil:
    cdef ExactCurve *job = <ExactCurve *>context
    cdef int count = job.degree + 1, axis, k
    cdef Q *values = rationals(arena, 2 * count + 1)
    cdef CurveInput *given = &job.request.given
    mpz_set_si(&values[2 * count].num, 1)
    cdef const Q *weights = job.weights if job.weights else <const Q *>values + 2 * count
    check_rationals(arena, job.points, 2 * count)
    check_rationals(arena, weights, count if job.weights else 1)
    for axis in range(2):
        for k in range(count):
            mpq_mul(values + axis * count + k, job.points + 2 * k + axis, weights + (k if job.weights else 0))
        given.lists[2 * axis], given.lengths[2 * axis] = values + axis * count, count
        given.lists[2 * axis + 1], given.lengths[2 * axis + 1] = weights, count if job.weights else 1
    find_exact_equation(arena, &job.request)


cdef int implicitize_q(int degree, const bezimp_mpq *points, const bezimp_mpq *weights, int method, int workers,
                       bezimp_rationals *power) noexcept nogil:
    if power:
        power[0] = bezimp_rationals(0, 0, NULL)
    if not (power and points and degree >= 0 and BEZIMP_METHOD_AUTO <= method <= BEZIMP_METHOD_MODULAR):
        return BEZIMP_BAD_ARGUMENT
    if degree > BEZIMP_MAX_DEGREE:
        return BEZIMP_TOO_LARGE
    cdef ExactCurve job = ExactCurve(degree, <const Q *>points, <const Q *>weights,
                                     new_request(input_of(0, NULL, NULL), method, True, 0, 0))
    cdef Session session
    return finish(&session, run(&session, workers, exact_body, &job) or
                  hand_over(power, job.request.power.rows, job.request.power.columns, job.request.power.c, True))


cdef struct ExactPatch:
    bint triangular
    const Q *points
    const Q *weights
    SurfaceRequest request


cdef void patch_body(Arena *arena, void *context) noexcept nogil:
    """Weighted points times their binomials are the terms of the same surface in other parameters."""
    cdef ExactPatch *job = <ExactPatch *>context
    cdef int m = job.request.m, size = (m + 1) * (job.request.n + 1), count = 0, n, axis, i, j
    cdef Q *terms = rationals(arena, 4 * size)
    cdef Z *binomials = integer_binomials(arena, m)
    cdef Q *weight
    for i in range(m + 1):
        n = m - i if job.triangular else job.request.n
        for j in range(n + 1):
            weight = terms + 3 * size + i * (job.request.n + 1) + j
            mpz_bin_uiui(&weight.num, n, j)
            mpz_mul(&weight.num, &weight.num, binomials + i)
            check_rationals(arena, job.points + 3 * count, 3)
            if job.weights:
                check_rationals(arena, job.weights + count, 1)
                mpq_mul(weight, weight, job.weights + count)
            for axis in range(3):
                mpq_mul(weight - (3 - axis) * size, weight, job.points + 3 * count + axis)
            count += 1
    job.request.terms = terms
    find_surface_equation(arena, &job.request)


cdef int implicitize_patch_q(int m, int n, const bezimp_mpq *points, const bezimp_mpq *weights, int workers,
                             int *degrees, bezimp_rationals *power) noexcept nogil:
    if power:
        power[0] = bezimp_rationals(0, 0, NULL)
    if not (power and points and degrees and m >= 0 and n >= BEZIMP_TRIANGLE):
        return BEZIMP_BAD_ARGUMENT
    if max(m, n) > BEZIMP_MAX_SURFACE_DEGREE:
        return BEZIMP_TOO_LARGE
    cdef ExactPatch job
    job.triangular, job.points, job.weights = n == BEZIMP_TRIANGLE, <const Q *>points, <const Q *>weights
    job.request.m, job.request.n = m, m if job.triangular else n
    cdef Session session
    cdef int status = run(&session, workers, patch_body, &job)
    if not status:
        memcpy(degrees, job.request.degrees, sizeof(job.request.degrees))
        status = hand_over(power, degrees[0] + 1, (degrees[1] + 1) * (degrees[2] + 1), job.request.power, True)
    return finish(&session, status)


cdef int run_kernel(Kernel kernel, bint exact, int rows, int columns, const void *first, const void *second,
                    const void *third, void *output) noexcept nogil:
    if not output:
        return BEZIMP_BAD_ARGUMENT
    if exact:
        memset(output, 0, sizeof(bezimp_rationals))
    cdef LinalgJob job
    job.kernel, job.exact, job.rows, job.columns = kernel, exact, rows, columns
    job.algorithm = FASTEST
    job.inputs[0], job.inputs[1], job.inputs[2] = first, second, third
    cdef Session session
    cdef int status = run(&session, 1, run_linalg, &job)
    if kernel == Kernel.DETERMINANT or kernel == Kernel.RESULTANT:
        rows = columns = 1
    if not status and exact:
        status = hand_over(<bezimp_rationals *>output, rows, columns, <Z *>job.result, False)
    elif not status:
        memcpy(output, job.result, job.result_count * sizeof(double))
    return finish(&session, status)


cdef int bernstein_bezout(int degree, const double *p, const double *q, double *matrix) noexcept nogil:
    return run_kernel(Kernel.BEZOUT_MATRIX, False, degree, degree, p, q, NULL, matrix)


cdef int determinant(int order, const double *matrix, double *value) noexcept nogil:
    return run_kernel(Kernel.DETERMINANT, False, order, order, matrix, NULL, NULL, value)


cdef int resultant(int degree, const double *p, const double *q, double *value) noexcept nogil:
    return run_kernel(Kernel.RESULTANT, False, degree, degree, p, q, NULL, value)


cdef int neville(int order, const double *matrix, double *factors) noexcept nogil:
    return run_kernel(Kernel.NEVILLE, False, order, order, matrix, NULL, NULL, factors)


cdef int vandermonde_factors(int order, const double *nodes, double *factors) noexcept nogil:
    return run_kernel(Kernel.VANDERMONDE_FACTORS, False, order, order, nodes, NULL, NULL, factors)


cdef int solve(int order, const double *factors, int columns, const double *sides, double *solutions) noexcept nogil:
    return run_kernel(Kernel.SOLVE, False, order, columns, factors, sides, NULL, solutions)


cdef int interpolate(int rows, const double *x_factors, int columns, const double *y_factors, const double *values,
                     double *coefficients) noexcept nogil:
    return run_kernel(Kernel.INTERPOLATE, False, rows, columns, x_factors, y_factors, values, coefficients)


cdef int bernstein_bezout_q(int degree, const bezimp_mpq *p, const bezimp_mpq *q,
                            bezimp_rationals *matrix) noexcept nogil:
    return run_kernel(Kernel.BEZOUT_MATRIX, True, degree, degree, p, q, NULL, matrix)


cdef int determinant_q(int order, const bezimp_mpq *matrix, bezimp_rationals *value) noexcept nogil:
    return run_kernel(Kernel.DETERMINANT, True, order, order, matrix, NULL, NULL, value)


cdef int resultant_q(int degree, const bezimp_mpq *p, const bezimp_mpq *q, bezimp_rationals *value) noexcept nogil:
    return run_kernel(Kernel.RESULTANT, True, degree, degree, p, q, NULL, value)


cdef int neville_q(int order, const bezimp_mpq *matrix, bezimp_rationals *factors) noexcept nogil:
    return run_kernel(Kernel.NEVILLE, True, order, order, matrix, NULL, NULL, factors)


cdef int vandermonde_factors_q(int order, const bezimp_mpq *nodes, bezimp_rationals *factors) noexcept nogil:
    return run_kernel(Kernel.VANDERMONDE_FACTORS, True, order, order, nodes, NULL, NULL, factors)


cdef int solve_q(int order, const bezimp_mpq *factors, int columns, const bezimp_mpq *sides,
                 bezimp_rationals *solutions) noexcept nogil:
    return run_kernel(Kernel.SOLVE, True, order, columns, factors, sides, NULL, solutions)


cdef int interpolate_q(int rows, const bezimp_mpq *x_factors, int columns, const bezimp_mpq *y_factors,
                       const bezimp_mpq *values, bezimp_rationals *coefficients) noexcept nogil:
    return run_kernel(Kernel.INTERPOLATE, True, rows, columns, x_factors, y_factors, values, coefficients)


cdef int pack_path(const bezimp_curve *curves, size_t contour_count, const size_t *contour_lengths,
                   bezimp_path **path) noexcept nogil:
    if not path:
        return BEZIMP_BAD_ARGUMENT
    path[0] = NULL
    cdef size_t count = 0, k
    if contour_count and not (curves and contour_lengths):
        return BEZIMP_BAD_ARGUMENT
    for k in range(contour_count):
        if not contour_lengths[k]:
            return BEZIMP_BAD_ARGUMENT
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
        return BEZIMP_BAD_ARGUMENT
    cdef Session session
    return finish(&session, run(&session, workers, run_windings, &query))


cdef int winding(const bezimp_path *path, size_t count, const double *points, int workers,
                 int64_t *windings) noexcept nogil:
    return count_windings(WindingQuery(<const PackedPath *>path, count, points, NULL, windings, NULL, False, False),
                          workers)


cdef int contains(const bezimp_path *path, size_t count, const double *points, int fill_rule, int boundary, int workers,
                  unsigned char *inside) noexcept nogil:
    if fill_rule != BEZIMP_NONZERO and fill_rule != BEZIMP_EVENODD:
        return BEZIMP_BAD_ARGUMENT
    return count_windings(WindingQuery(<const PackedPath *>path, count, points, NULL, NULL, inside,
                                       fill_rule == BEZIMP_EVENODD, boundary != 0), workers)


cdef int nearest(const bezimp_path *path, size_t count, const double *points, int workers, int64_t *segments, double *t,
                 double *distances) noexcept nogil:
    if not (path and points and segments and t and distances):
        return BEZIMP_BAD_ARGUMENT
    cdef NearestQuery query = NearestQuery(<const PackedPath *>path, count, points, False, segments, t, distances)
    cdef Session session
    return finish(&session, run(&session, workers, run_nearest, &query))


cdef extern from "bezimp.h":
    const char *BEZIMP_CAPSULE
    enum:
        BEZIMP_API_VERSION
    # The C compiler checks each function against the header's declaration.
    ctypedef struct bezimp_api:
        int version
        const char *(*status_text)(int status) noexcept nogil
        int (*implicitize)(const bezimp_curve *curve, double tol, double rtol, bezimp_equation *equation) noexcept nogil
        int (*implicitize_many)(size_t count, const bezimp_curve *first, double tol, double rtol, int workers,
                                double *coefficients, double *boxes, double *errors, int16_t *degrees) noexcept nogil
        int (*evaluate)(const bezimp_equation *equation, size_t count, const double *x, const double *y,
                        double *values) noexcept nogil
        int (*intersect)(const bezimp_curve *a, const bezimp_curve *b, double tol,
                         bezimp_intersections *result) noexcept nogil
        int (*intersect_many)(size_t count, const bezimp_curve *first_a, const bezimp_curve *first_b, double tol,
                              int workers, signed char *statuses, bezimp_intersections *result) noexcept nogil
        void (*free_intersections)(bezimp_intersections *result) noexcept nogil
        int (*implicitize_q)(int degree, const bezimp_mpq *points, const bezimp_mpq *weights, int method, int workers,
                             bezimp_rationals *power) noexcept nogil
        void (*free_rationals)(bezimp_rationals *matrix) noexcept nogil
        int (*bernstein_bezout)(int degree, const double *p, const double *q, double *matrix) noexcept nogil
        int (*determinant)(int order, const double *matrix, double *value) noexcept nogil
        int (*resultant)(int degree, const double *p, const double *q, double *value) noexcept nogil
        int (*neville)(int order, const double *matrix, double *factors) noexcept nogil
        int (*vandermonde_factors)(int order, const double *nodes, double *factors) noexcept nogil
        int (*solve)(int order, const double *factors, int columns, const double *sides,
                     double *solutions) noexcept nogil
        int (*interpolate)(int rows, const double *x_factors, int columns, const double *y_factors,
                           const double *values, double *coefficients) noexcept nogil
        int (*bernstein_bezout_q)(int degree, const bezimp_mpq *p, const bezimp_mpq *q,
                                  bezimp_rationals *matrix) noexcept nogil
        int (*determinant_q)(int order, const bezimp_mpq *matrix, bezimp_rationals *value) noexcept nogil
        int (*resultant_q)(int degree, const bezimp_mpq *p, const bezimp_mpq *q, bezimp_rationals *value) noexcept nogil
        int (*neville_q)(int order, const bezimp_mpq *matrix, bezimp_rationals *factors) noexcept nogil
        int (*vandermonde_factors_q)(int order, const bezimp_mpq *nodes, bezimp_rationals *factors) noexcept nogil
        int (*solve_q)(int order, const bezimp_mpq *factors, int columns, const bezimp_mpq *sides,
                       bezimp_rationals *solutions) noexcept nogil
        int (*interpolate_q)(int rows, const bezimp_mpq *x_factors, int columns, const bezimp_mpq *y_factors,
                             const bezimp_mpq *values, bezimp_rationals *coefficients) noexcept nogil
        int (*pack_path)(const bezimp_curve *curves, size_t contour_count, const size_t *contour_lengths,
                         bezimp_path **path) noexcept nogil
        void (*free_path)(bezimp_path *path) noexcept nogil
        int (*winding)(const bezimp_path *path, size_t count, const double *points, int workers,
                       int64_t *windings) noexcept nogil
        int (*contains)(const bezimp_path *path, size_t count, const double *points, int fill_rule, int boundary,
                        int workers, unsigned char *inside) noexcept nogil
        int (*nearest)(const bezimp_path *path, size_t count, const double *points, int workers, int64_t *segments,
                       double *t, double *distances) noexcept nogil
        int (*implicitize_patch_q)(int m, int n, const bezimp_mpq *points, const bezimp_mpq *weights, int workers,
                                   int *degrees, bezimp_rationals *power) noexcept nogil


cdef bezimp_api table = bezimp_api(
    BEZIMP_API_VERSION, status_text, implicitize, implicitize_many, evaluate, intersect, intersect_many,
    free_intersections, implicitize_q, free_rationals, bernstein_bezout, determinant, resultant, neville,
    vandermonde_factors, solve, interpolate, bernstein_bezout_q, determinant_q, resultant_q, neville_q,
    vandermonde_factors_q, solve_q, interpolate_q, pack_path, free_path, winding, contains, nearest,
    implicitize_patch_q)
_C_API = PyCapsule_New(&table, BEZIMP_CAPSULE, NULL)
