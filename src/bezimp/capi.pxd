# bezimp's Cython API: the functions of bezimp.h, which documents them, without their prefix.
# Compile with bezimp.get_include() on the include path.
from libc.stdint cimport int16_t, int64_t

from .capi_types cimport *

# Not for direct use. The name makes the import fail if the installed bezimp is too old for this file.
cdef const bezimp_api *table_4(bint detailed) noexcept nogil


cdef inline const char *status_text(int status) noexcept nogil:
    return table_4(BEZIMP_DETAILED).status_text(status)


cdef inline int implicitize(const bezimp_curve *curve, double tol, double rtol,
                            bezimp_equation *equation) noexcept nogil:
    return table_4(BEZIMP_DETAILED).implicitize(curve, tol, rtol, equation)


cdef inline int implicitize_many(size_t count, const bezimp_curve *first, double tol, double rtol, int workers,
                                 double *coefficients, double *boxes, double *errors, int16_t *degrees) noexcept nogil:
    return table_4(BEZIMP_DETAILED).implicitize_many(count, first, tol, rtol, workers, coefficients, boxes, errors,
                                                     degrees)


cdef inline int evaluate(const bezimp_equation *equation, size_t count, const double *x, const double *y,
                         double *values) noexcept nogil:
    return table_4(BEZIMP_DETAILED).evaluate(equation, count, x, y, values)


cdef inline int intersect(const bezimp_curve *a, const bezimp_curve *b, double tol,
                          bezimp_intersections *result) noexcept nogil:
    return table_4(BEZIMP_DETAILED).intersect(a, b, tol, result)


cdef inline int intersect_many(size_t count, const bezimp_curve *first_a, const bezimp_curve *first_b, double tol,
                               int workers, signed char *statuses, bezimp_intersections *result) noexcept nogil:
    return table_4(BEZIMP_DETAILED).intersect_many(count, first_a, first_b, tol, workers, statuses, result)


cdef inline void free_intersections(bezimp_intersections *result) noexcept nogil:
    table_4(BEZIMP_DETAILED).free_intersections(result)


cdef inline int implicitize_q(int degree, const bezimp_mpq *points, const bezimp_mpq *weights, int method, int workers,
                              bezimp_rationals *power) noexcept nogil:
    return table_4(BEZIMP_DETAILED).implicitize_q(degree, points, weights, method, workers, power)


cdef inline void free_rationals(bezimp_rationals *matrix) noexcept nogil:
    table_4(BEZIMP_DETAILED).free_rationals(matrix)


cdef inline int bernstein_bezout(int degree, const double *p, const double *q, double *matrix) noexcept nogil:
    return table_4(BEZIMP_DETAILED).bernstein_bezout(degree, p, q, matrix)


cdef inline int determinant(int order, const double *matrix, double *value) noexcept nogil:
    return table_4(BEZIMP_DETAILED).determinant(order, matrix, value)


cdef inline int resultant(int degree, const double *p, const double *q, double *value) noexcept nogil:
    return table_4(BEZIMP_DETAILED).resultant(degree, p, q, value)


cdef inline int neville(int order, const double *matrix, double *factors) noexcept nogil:
    return table_4(BEZIMP_DETAILED).neville(order, matrix, factors)


cdef inline int vandermonde_factors(int order, const double *nodes, double *factors) noexcept nogil:
    return table_4(BEZIMP_DETAILED).vandermonde_factors(order, nodes, factors)


cdef inline int solve(int order, const double *factors, int columns, const double *sides,
                      double *solutions) noexcept nogil:
    return table_4(BEZIMP_DETAILED).solve(order, factors, columns, sides, solutions)


cdef inline int interpolate(int rows, const double *x_factors, int columns, const double *y_factors,
                            const double *values, double *coefficients) noexcept nogil:
    return table_4(BEZIMP_DETAILED).interpolate(rows, x_factors, columns, y_factors, values, coefficients)


cdef inline int bernstein_bezout_q(int degree, const bezimp_mpq *p, const bezimp_mpq *q,
                                   bezimp_rationals *matrix) noexcept nogil:
    return table_4(BEZIMP_DETAILED).bernstein_bezout_q(degree, p, q, matrix)


cdef inline int determinant_q(int order, const bezimp_mpq *matrix, bezimp_rationals *value) noexcept nogil:
    return table_4(BEZIMP_DETAILED).determinant_q(order, matrix, value)


cdef inline int resultant_q(int degree, const bezimp_mpq *p, const bezimp_mpq *q,
                            bezimp_rationals *value) noexcept nogil:
    return table_4(BEZIMP_DETAILED).resultant_q(degree, p, q, value)


cdef inline int neville_q(int order, const bezimp_mpq *matrix, bezimp_rationals *factors) noexcept nogil:
    return table_4(BEZIMP_DETAILED).neville_q(order, matrix, factors)


cdef inline int vandermonde_factors_q(int order, const bezimp_mpq *nodes, bezimp_rationals *factors) noexcept nogil:
    return table_4(BEZIMP_DETAILED).vandermonde_factors_q(order, nodes, factors)


cdef inline int solve_q(int order, const bezimp_mpq *factors, int columns, const bezimp_mpq *sides,
                        bezimp_rationals *solutions) noexcept nogil:
    return table_4(BEZIMP_DETAILED).solve_q(order, factors, columns, sides, solutions)


cdef inline int interpolate_q(int rows, const bezimp_mpq *x_factors, int columns, const bezimp_mpq *y_factors,
                              const bezimp_mpq *values, bezimp_rationals *coefficients) noexcept nogil:
    return table_4(BEZIMP_DETAILED).interpolate_q(rows, x_factors, columns, y_factors, values, coefficients)


cdef inline int pack_path(const bezimp_curve *curves, size_t contour_count, const size_t *contour_lengths,
                          bezimp_path **path) noexcept nogil:
    return table_4(BEZIMP_DETAILED).pack_path(curves, contour_count, contour_lengths, path)


cdef inline void free_path(bezimp_path *path) noexcept nogil:
    table_4(BEZIMP_DETAILED).free_path(path)


cdef inline int winding(const bezimp_path *path, size_t count, const double *points, int workers,
                        int64_t *windings) noexcept nogil:
    return table_4(BEZIMP_DETAILED).winding(path, count, points, workers, windings)


cdef inline int contains(const bezimp_path *path, size_t count, const double *points, int fill_rule, int boundary,
                         int workers, unsigned char *inside) noexcept nogil:
    return table_4(BEZIMP_DETAILED).contains(path, count, points, fill_rule, boundary, workers, inside)


cdef inline int nearest(const bezimp_path *path, size_t count, const double *points, int workers, int64_t *segments,
                        double *t, double *distances) noexcept nogil:
    return table_4(BEZIMP_DETAILED).nearest(path, count, points, workers, segments, t, distances)


cdef inline int implicitize_patch_q(int m, int n, const bezimp_mpq *points, const bezimp_mpq *weights, int workers,
                                    int *degrees, bezimp_rationals *power) noexcept nogil:
    return table_4(BEZIMP_DETAILED).implicitize_patch_q(m, n, points, weights, workers, degrees, power)


cdef inline int implicitize_q_with_progress(int degree, const bezimp_mpq *points, const bezimp_mpq *weights, int method,
                                            int workers, bezimp_progress progress, void *data,
                                            bezimp_rationals *power) noexcept nogil:
    return table_4(BEZIMP_DETAILED).implicitize_q_with_progress(degree, points, weights, method, workers, progress,
                                                                data, power)


cdef inline int implicitize_patch_q_with_progress(int m, int n, const bezimp_mpq *points, const bezimp_mpq *weights,
                                                  int workers, bezimp_progress progress, void *data, int *degrees,
                                                  bezimp_rationals *power) noexcept nogil:
    return table_4(BEZIMP_DETAILED).implicitize_patch_q_with_progress(m, n, points, weights, workers, progress, data,
                                                                      degrees, power)


cdef inline int round_patch_equation(const bezimp_rationals *power, bezimp_patch_equation *equation) noexcept nogil:
    return table_4(BEZIMP_DETAILED).round_patch_equation(power, equation)


cdef inline int evaluate_patch(const bezimp_patch_equation *equation, size_t count, const double *x, const double *y,
                               const double *z, double *values) noexcept nogil:
    return table_4(BEZIMP_DETAILED).evaluate_patch(equation, count, x, y, z, values)


cdef inline int signed_distance(const bezimp_path *path, size_t count, const double *points, int fill_rule, int workers,
                                double *distances) noexcept nogil:
    return table_4(BEZIMP_DETAILED).signed_distance(path, count, points, fill_rule, workers, distances)


cdef inline int self_intersect(const bezimp_curve *curve, double tol, bezimp_self_intersections *result) noexcept nogil:
    return table_4(BEZIMP_DETAILED).self_intersect(curve, tol, result)


cdef inline void free_self_intersections(bezimp_self_intersections *result) noexcept nogil:
    table_4(BEZIMP_DETAILED).free_self_intersections(result)
