"""The functions of versions 1 to 3, which have one status for every kind of bad argument.

Compiled Cython modules look them up by these names and signatures, so neither may change.
"""

from libc.stdint cimport int16_t, int64_t

from ...capi_types cimport (
    BEZIMP_API_VERSION, BEZIMP_BAD_ARGUMENT, bezimp_api, bezimp_curve, bezimp_equation, bezimp_intersections,
    bezimp_mpq, bezimp_path, bezimp_rationals, is_bad_argument,
)
from . cimport arguments, curves, intersections, linalg, patches, paths, rationals


cdef inline int as_before(int status) noexcept nogil:
    return BEZIMP_BAD_ARGUMENT if is_bad_argument(status) else status


cdef api const char *status_text(int status) noexcept nogil:
    return arguments.status_text(status)


cdef api int implicitize(const bezimp_curve *curve, double tol, double rtol, bezimp_equation *equation) noexcept nogil:
    return as_before(curves.implicitize(curve, tol, rtol, equation))


cdef api int implicitize_many(size_t count, const bezimp_curve *first, double tol, double rtol, int workers,
                              double *coefficients, double *boxes, double *errors, int16_t *degrees) noexcept nogil:
    return as_before(curves.implicitize_many(count, first, tol, rtol, workers, coefficients, boxes, errors, degrees))


cdef api int evaluate(const bezimp_equation *equation, size_t count, const double *x, const double *y,
                      double *values) noexcept nogil:
    return as_before(curves.evaluate(equation, count, x, y, values))


cdef api int intersect(const bezimp_curve *a, const bezimp_curve *b, double tol,
                       bezimp_intersections *result) noexcept nogil:
    return as_before(intersections.intersect(a, b, tol, result))


cdef api int intersect_many(size_t count, const bezimp_curve *first_a, const bezimp_curve *first_b, double tol,
                            int workers, signed char *statuses, bezimp_intersections *result) noexcept nogil:
    return as_before(intersections.intersect_many(count, first_a, first_b, tol, workers, statuses, result))


cdef api void free_intersections(bezimp_intersections *result) noexcept nogil:
    intersections.free_intersections(result)


cdef api int implicitize_q(int degree, const bezimp_mpq *points, const bezimp_mpq *weights, int method, int workers,
                           bezimp_rationals *power) noexcept nogil:
    return as_before(curves.implicitize_q(degree, points, weights, method, workers, power))


cdef api void free_rationals(bezimp_rationals *matrix) noexcept nogil:
    rationals.free_rationals(matrix)


cdef api int bernstein_bezout(int degree, const double *p, const double *q, double *matrix) noexcept nogil:
    return as_before(linalg.bernstein_bezout(degree, p, q, matrix))


cdef api int determinant(int order, const double *matrix, double *value) noexcept nogil:
    return as_before(linalg.determinant(order, matrix, value))


cdef api int resultant(int degree, const double *p, const double *q, double *value) noexcept nogil:
    return as_before(linalg.resultant(degree, p, q, value))


cdef api int neville(int order, const double *matrix, double *factors) noexcept nogil:
    return as_before(linalg.neville(order, matrix, factors))


cdef api int vandermonde_factors(int order, const double *nodes, double *factors) noexcept nogil:
    return as_before(linalg.vandermonde_factors(order, nodes, factors))


cdef api int solve(int order, const double *factors, int columns, const double *sides,
                   double *solutions) noexcept nogil:
    return as_before(linalg.solve(order, factors, columns, sides, solutions))


cdef api int interpolate(int rows, const double *x_factors, int columns, const double *y_factors, const double *values,
                         double *coefficients) noexcept nogil:
    return as_before(linalg.interpolate(rows, x_factors, columns, y_factors, values, coefficients))


cdef api int bernstein_bezout_q(int degree, const bezimp_mpq *p, const bezimp_mpq *q,
                                bezimp_rationals *matrix) noexcept nogil:
    return as_before(linalg.bernstein_bezout_q(degree, p, q, matrix))


cdef api int determinant_q(int order, const bezimp_mpq *matrix, bezimp_rationals *value) noexcept nogil:
    return as_before(linalg.determinant_q(order, matrix, value))


cdef api int resultant_q(int degree, const bezimp_mpq *p, const bezimp_mpq *q, bezimp_rationals *value) noexcept nogil:
    return as_before(linalg.resultant_q(degree, p, q, value))


cdef api int neville_q(int order, const bezimp_mpq *matrix, bezimp_rationals *factors) noexcept nogil:
    return as_before(linalg.neville_q(order, matrix, factors))


cdef api int vandermonde_factors_q(int order, const bezimp_mpq *nodes, bezimp_rationals *factors) noexcept nogil:
    return as_before(linalg.vandermonde_factors_q(order, nodes, factors))


cdef api int solve_q(int order, const bezimp_mpq *factors, int columns, const bezimp_mpq *sides,
                     bezimp_rationals *solutions) noexcept nogil:
    return as_before(linalg.solve_q(order, factors, columns, sides, solutions))


cdef api int interpolate_q(int rows, const bezimp_mpq *x_factors, int columns, const bezimp_mpq *y_factors,
                           const bezimp_mpq *values, bezimp_rationals *coefficients) noexcept nogil:
    return as_before(linalg.interpolate_q(rows, x_factors, columns, y_factors, values, coefficients))


cdef api int pack_path(const bezimp_curve *items, size_t contour_count, const size_t *contour_lengths,
                       bezimp_path **path) noexcept nogil:
    return as_before(paths.pack_path(items, contour_count, contour_lengths, path))


cdef api void free_path(bezimp_path *path) noexcept nogil:
    paths.free_path(path)


cdef api int winding(const bezimp_path *path, size_t count, const double *points, int workers,
                     int64_t *windings) noexcept nogil:
    return as_before(paths.winding(path, count, points, workers, windings))


cdef api int contains(const bezimp_path *path, size_t count, const double *points, int fill_rule, int boundary,
                      int workers, unsigned char *inside) noexcept nogil:
    return as_before(paths.contains(path, count, points, fill_rule, boundary, workers, inside))


cdef api int nearest(const bezimp_path *path, size_t count, const double *points, int workers, int64_t *segments,
                     double *t, double *distances) noexcept nogil:
    return as_before(paths.nearest(path, count, points, workers, segments, t, distances))


cdef api int implicitize_patch_q(int m, int n, const bezimp_mpq *points, const bezimp_mpq *weights, int workers,
                                 int *degrees, bezimp_rationals *power) noexcept nogil:
    return as_before(patches.implicitize_patch_q(m, n, points, weights, workers, degrees, power))


# Later functions have no earlier statuses to keep, so they need no wrapper.
cdef bezimp_api table
table.version = BEZIMP_API_VERSION
table.status_text = status_text
table.implicitize = implicitize
table.implicitize_many = implicitize_many
table.evaluate = evaluate
table.intersect = intersect
table.intersect_many = intersect_many
table.free_intersections = free_intersections
table.implicitize_q = implicitize_q
table.free_rationals = free_rationals
table.bernstein_bezout = bernstein_bezout
table.determinant = determinant
table.resultant = resultant
table.neville = neville
table.vandermonde_factors = vandermonde_factors
table.solve = solve
table.interpolate = interpolate
table.bernstein_bezout_q = bernstein_bezout_q
table.determinant_q = determinant_q
table.resultant_q = resultant_q
table.neville_q = neville_q
table.vandermonde_factors_q = vandermonde_factors_q
table.solve_q = solve_q
table.interpolate_q = interpolate_q
table.pack_path = pack_path
table.free_path = free_path
table.winding = winding
table.contains = contains
table.nearest = nearest
table.implicitize_patch_q = implicitize_patch_q
table.implicitize_q_with_progress = curves.implicitize_q_with_progress
table.implicitize_patch_q_with_progress = patches.implicitize_patch_q_with_progress
table.round_patch_equation = patches.round_patch_equation
table.evaluate_patch = patches.evaluate_patch
table.signed_distance = paths.signed_distance
table.self_intersect = intersections.self_intersect
table.free_self_intersections = intersections.free_self_intersections


cdef const bezimp_api *released_table() noexcept nogil:
    return &table
