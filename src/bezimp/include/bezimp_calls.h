/* The functions that call through the table. Include bezimp.h, which documents them, rather than this file. */
#ifndef BEZIMP_CALLS_H
#define BEZIMP_CALLS_H

#include <string.h>

/* Fails as any call does, with an empty result. */
static inline int bezimp_not_imported(void *result, size_t size)
{
    if (result)
        memset(result, 0, size);
    return BEZIMP_NOT_IMPORTED;
}

static inline const char *bezimp_status_text(int status)
{
    return bezimp_table ? bezimp_table->status_text(status) : BEZIMP_NOT_IMPORTED_TEXT;
}

static inline int bezimp_implicitize(const bezimp_curve *curve, double tol, double rtol, bezimp_equation *equation)
{
    return bezimp_table ? bezimp_table->implicitize(curve, tol, rtol, equation) : BEZIMP_NOT_IMPORTED;
}

static inline int bezimp_implicitize_many(size_t count, const bezimp_curve *first, double tol, double rtol, int workers,
                                          double *coefficients, double *boxes, double *errors, int16_t *degrees)
{
    if (!bezimp_table)
        return BEZIMP_NOT_IMPORTED;
    return bezimp_table->implicitize_many(count, first, tol, rtol, workers, coefficients, boxes, errors, degrees);
}

static inline int bezimp_evaluate(const bezimp_equation *equation, size_t count, const double *x, const double *y,
                                  double *values)
{
    return bezimp_table ? bezimp_table->evaluate(equation, count, x, y, values) : BEZIMP_NOT_IMPORTED;
}

static inline int bezimp_intersect(const bezimp_curve *a, const bezimp_curve *b, double tol,
                                   bezimp_intersections *result)
{
    return bezimp_table ? bezimp_table->intersect(a, b, tol, result) : bezimp_not_imported(result, sizeof *result);
}

static inline int bezimp_intersect_many(size_t count, const bezimp_curve *first_a, const bezimp_curve *first_b,
                                        double tol, int workers, signed char *statuses, bezimp_intersections *result)
{
    return bezimp_table ? bezimp_table->intersect_many(count, first_a, first_b, tol, workers, statuses, result)
                        : bezimp_not_imported(result, sizeof *result);
}

static inline void bezimp_free_intersections(bezimp_intersections *result)
{
    if (bezimp_table)
        bezimp_table->free_intersections(result);
}

static inline int bezimp_implicitize_q(int degree, const bezimp_mpq *points, const bezimp_mpq *weights, int method,
                                       int workers, bezimp_rationals *power)
{
    return bezimp_table ? bezimp_table->implicitize_q(degree, points, weights, method, workers, power)
                        : bezimp_not_imported(power, sizeof *power);
}

static inline void bezimp_free_rationals(bezimp_rationals *matrix)
{
    if (bezimp_table)
        bezimp_table->free_rationals(matrix);
}

static inline int bezimp_bernstein_bezout(int degree, const double *p, const double *q, double *matrix)
{
    return bezimp_table ? bezimp_table->bernstein_bezout(degree, p, q, matrix) : BEZIMP_NOT_IMPORTED;
}

static inline int bezimp_determinant(int order, const double *matrix, double *value)
{
    return bezimp_table ? bezimp_table->determinant(order, matrix, value) : BEZIMP_NOT_IMPORTED;
}

static inline int bezimp_resultant(int degree, const double *p, const double *q, double *value)
{
    return bezimp_table ? bezimp_table->resultant(degree, p, q, value) : BEZIMP_NOT_IMPORTED;
}

static inline int bezimp_neville(int order, const double *matrix, double *factors)
{
    return bezimp_table ? bezimp_table->neville(order, matrix, factors) : BEZIMP_NOT_IMPORTED;
}

static inline int bezimp_vandermonde_factors(int order, const double *nodes, double *factors)
{
    return bezimp_table ? bezimp_table->vandermonde_factors(order, nodes, factors) : BEZIMP_NOT_IMPORTED;
}

static inline int bezimp_solve(int order, const double *factors, int columns, const double *sides, double *solutions)
{
    return bezimp_table ? bezimp_table->solve(order, factors, columns, sides, solutions) : BEZIMP_NOT_IMPORTED;
}

static inline int bezimp_interpolate(int rows, const double *x_factors, int columns, const double *y_factors,
                                     const double *values, double *coefficients)
{
    return bezimp_table ? bezimp_table->interpolate(rows, x_factors, columns, y_factors, values, coefficients)
                        : BEZIMP_NOT_IMPORTED;
}

static inline int bezimp_bernstein_bezout_q(int degree, const bezimp_mpq *p, const bezimp_mpq *q,
                                            bezimp_rationals *matrix)
{
    return bezimp_table ? bezimp_table->bernstein_bezout_q(degree, p, q, matrix)
                        : bezimp_not_imported(matrix, sizeof *matrix);
}

static inline int bezimp_determinant_q(int order, const bezimp_mpq *matrix, bezimp_rationals *value)
{
    return bezimp_table ? bezimp_table->determinant_q(order, matrix, value) : bezimp_not_imported(value, sizeof *value);
}

static inline int bezimp_resultant_q(int degree, const bezimp_mpq *p, const bezimp_mpq *q, bezimp_rationals *value)
{
    return bezimp_table ? bezimp_table->resultant_q(degree, p, q, value) : bezimp_not_imported(value, sizeof *value);
}

static inline int bezimp_neville_q(int order, const bezimp_mpq *matrix, bezimp_rationals *factors)
{
    return bezimp_table ? bezimp_table->neville_q(order, matrix, factors)
                        : bezimp_not_imported(factors, sizeof *factors);
}

static inline int bezimp_vandermonde_factors_q(int order, const bezimp_mpq *nodes, bezimp_rationals *factors)
{
    return bezimp_table ? bezimp_table->vandermonde_factors_q(order, nodes, factors)
                        : bezimp_not_imported(factors, sizeof *factors);
}

static inline int bezimp_solve_q(int order, const bezimp_mpq *factors, int columns, const bezimp_mpq *sides,
                                 bezimp_rationals *solutions)
{
    return bezimp_table ? bezimp_table->solve_q(order, factors, columns, sides, solutions)
                        : bezimp_not_imported(solutions, sizeof *solutions);
}

static inline int bezimp_interpolate_q(int rows, const bezimp_mpq *x_factors, int columns, const bezimp_mpq *y_factors,
                                       const bezimp_mpq *values, bezimp_rationals *coefficients)
{
    return bezimp_table ? bezimp_table->interpolate_q(rows, x_factors, columns, y_factors, values, coefficients)
                        : bezimp_not_imported(coefficients, sizeof *coefficients);
}

static inline int bezimp_pack_path(const bezimp_curve *curves, size_t contour_count, const size_t *contour_lengths,
                                   bezimp_path **path)
{
    return bezimp_table ? bezimp_table->pack_path(curves, contour_count, contour_lengths, path)
                        : bezimp_not_imported(path, sizeof *path);
}

static inline void bezimp_free_path(bezimp_path *path)
{
    if (bezimp_table)
        bezimp_table->free_path(path);
}

static inline int bezimp_winding(const bezimp_path *path, size_t count, const double *points, int workers,
                                 int64_t *windings)
{
    return bezimp_table ? bezimp_table->winding(path, count, points, workers, windings) : BEZIMP_NOT_IMPORTED;
}

static inline int bezimp_contains(const bezimp_path *path, size_t count, const double *points, int fill_rule,
                                  int boundary, int workers, unsigned char *inside)
{
    return bezimp_table ? bezimp_table->contains(path, count, points, fill_rule, boundary, workers, inside)
                        : BEZIMP_NOT_IMPORTED;
}

static inline int bezimp_nearest(const bezimp_path *path, size_t count, const double *points, int workers,
                                 int64_t *segments, double *t, double *distances)
{
    return bezimp_table ? bezimp_table->nearest(path, count, points, workers, segments, t, distances)
                        : BEZIMP_NOT_IMPORTED;
}

static inline int bezimp_implicitize_patch_q(int m, int n, const bezimp_mpq *points, const bezimp_mpq *weights,
                                             int workers, int *degrees, bezimp_rationals *power)
{
    return bezimp_table ? bezimp_table->implicitize_patch_q(m, n, points, weights, workers, degrees, power)
                        : bezimp_not_imported(power, sizeof *power);
}

#if BEZIMP_API_VERSION >= 4

static inline int bezimp_implicitize_q_with_progress(int degree, const bezimp_mpq *points, const bezimp_mpq *weights,
                                                     int method, int workers, bezimp_progress progress, void *data,
                                                     bezimp_rationals *power)
{
    if (!bezimp_table)
        return bezimp_not_imported(power, sizeof *power);
    return bezimp_table->implicitize_q_with_progress(degree, points, weights, method, workers, progress, data, power);
}

static inline int bezimp_implicitize_patch_q_with_progress(int m, int n, const bezimp_mpq *points,
    const bezimp_mpq *weights, int workers, bezimp_progress progress, void *data, int *degrees, bezimp_rationals *power)
{
    if (!bezimp_table)
        return bezimp_not_imported(power, sizeof *power);
    return bezimp_table->implicitize_patch_q_with_progress(m, n, points, weights, workers, progress, data, degrees,
                                                           power);
}

static inline int bezimp_round_patch_equation(const bezimp_rationals *power, bezimp_patch_equation *equation)
{
    return bezimp_table ? bezimp_table->round_patch_equation(power, equation) : BEZIMP_NOT_IMPORTED;
}

static inline int bezimp_evaluate_patch(const bezimp_patch_equation *equation, size_t count, const double *x,
                                        const double *y, const double *z, double *values)
{
    return bezimp_table ? bezimp_table->evaluate_patch(equation, count, x, y, z, values) : BEZIMP_NOT_IMPORTED;
}

static inline int bezimp_signed_distance(const bezimp_path *path, size_t count, const double *points, int fill_rule,
                                         int workers, double *distances)
{
    return bezimp_table ? bezimp_table->signed_distance(path, count, points, fill_rule, workers, distances)
                        : BEZIMP_NOT_IMPORTED;
}

static inline int bezimp_self_intersect(const bezimp_curve *curve, double tol, bezimp_self_intersections *result)
{
    return bezimp_table ? bezimp_table->self_intersect(curve, tol, result)
                        : bezimp_not_imported(result, sizeof *result);
}

static inline void bezimp_free_self_intersections(bezimp_self_intersections *result)
{
    if (bezimp_table)
        bezimp_table->free_self_intersections(result);
}

#endif
#endif
