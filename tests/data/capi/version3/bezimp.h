/* bezimp's C API. Call bezimp_import() once in each translation unit, with the GIL held.
 *
 * After that every function is re-entrant and may run on any thread without the GIL. Each int result is a status.
 * Inputs are only read and never kept. Outputs go to the caller's buffers, except for bezimp_intersections,
 * bezimp_rationals and bezimp_path, which the library allocates. After a failure those are empty, and freeing them is
 * harmless.
 *
 * Rationals must be canonical. They may come from any copy of GMP with 64-bit limbs. Results belong to gmpy2's copy:
 * read them, or copy them with your own mpq_set, but never change or clear them.
 */
#ifndef BEZIMP_H
#define BEZIMP_H

#include <Python.h>

#include "bezimp_types.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Later versions only add functions at the end of the table. */
#ifndef BEZIMP_API_VERSION
#define BEZIMP_API_VERSION 3
#endif
#define BEZIMP_CAPSULE "bezimp.capi._C_API"

typedef struct {
    int version;
    /* What a status means, in static storage. */
    const char *(*status_text)(int status);
    /* equation->coefficients must have room for (degree + 1)^2 doubles. The rest is filled in. */
    int (*implicitize)(const bezimp_curve *curve, double tol, double rtol, bezimp_equation *equation);
    /* `count` curves of one degree that follow `first` in memory. Each gets (degree + 1)^2 coefficients, 4 box ends, an error
     * and 3 degrees: in x, in y and in total. A bad curve gets NaNs and the degrees {its status, 0, -1}. */
    int (*implicitize_many)(size_t count, const bezimp_curve *first, double tol, double rtol, int workers,
                            double *coefficients, double *boxes, double *errors, int16_t *degrees);
    int (*evaluate)(const bezimp_equation *equation, size_t count, const double *x, const double *y, double *values);
    int (*intersect)(const bezimp_curve *a, const bezimp_curve *b, double tol, bezimp_intersections *result);
    /* Curves follow each other as for bezimp_implicitize_many. Each pair gets a status. */
    int (*intersect_many)(size_t count, const bezimp_curve *first_a, const bezimp_curve *first_b, double tol,
                          int workers, signed char *statuses, bezimp_intersections *result);
    void (*free_intersections)(bezimp_intersections *result);
    /* Coprime integers: row i, column j multiplies x^i y^j. */
    int (*implicitize_q)(int degree, const bezimp_mpq *points, const bezimp_mpq *weights, int method, int workers,
                         bezimp_rationals *power);
    void (*free_rationals)(bezimp_rationals *matrix);
    /* The paper's kernels, as in bezimp.linalg. Matrices are row-major, and factors are packed. */
    int (*bernstein_bezout)(int degree, const double *p, const double *q, double *matrix);
    int (*determinant)(int order, const double *matrix, double *value);
    int (*resultant)(int degree, const double *p, const double *q, double *value);
    int (*neville)(int order, const double *matrix, double *factors);
    int (*vandermonde_factors)(int order, const double *nodes, double *factors);
    int (*solve)(int order, const double *factors, int columns, const double *sides, double *solutions);
    int (*interpolate)(int rows, const double *x_factors, int columns, const double *y_factors, const double *values,
                       double *coefficients);
    /* The same on rationals. */
    int (*bernstein_bezout_q)(int degree, const bezimp_mpq *p, const bezimp_mpq *q, bezimp_rationals *matrix);
    int (*determinant_q)(int order, const bezimp_mpq *matrix, bezimp_rationals *value);
    int (*resultant_q)(int degree, const bezimp_mpq *p, const bezimp_mpq *q, bezimp_rationals *value);
    int (*neville_q)(int order, const bezimp_mpq *matrix, bezimp_rationals *factors);
    int (*vandermonde_factors_q)(int order, const bezimp_mpq *nodes, bezimp_rationals *factors);
    int (*solve_q)(int order, const bezimp_mpq *factors, int columns, const bezimp_mpq *sides,
                   bezimp_rationals *solutions);
    int (*interpolate_q)(int rows, const bezimp_mpq *x_factors, int columns, const bezimp_mpq *y_factors,
                         const bezimp_mpq *values, bezimp_rationals *coefficients);
    /* Since version 2. The contours take their curves from the array in turn, and an open one is closed by its chord.
     * The path keeps a copy of the curves, and any number of threads may query it. */
    int (*pack_path)(const bezimp_curve *curves, size_t contour_count, const size_t *contour_lengths,
                     bezimp_path **path);
    void (*free_path)(bezimp_path *path);
    /* Points are x, y pairs. Each gets one entry of each output, as from the Python function of the same name. */
    int (*winding)(const bezimp_path *path, size_t count, const double *points, int workers, int64_t *windings);
    int (*contains)(const bezimp_path *path, size_t count, const double *points, int fill_rule, int boundary,
                    int workers, unsigned char *inside);
    int (*nearest)(const bezimp_path *path, size_t count, const double *points, int workers, int64_t *segments,
                   double *t, double *distances);
    /* Since version 3. The equation of a patch, whose (m + 1)(n + 1) points are x, y, z triples, row by row. With
     * BEZIMP_TRIANGLE for n, row i has m + 1 - i points. `degrees` gets those in x, y and z, and the result has coprime
     * integers: row i, column j (degrees[2] + 1) + k multiplies x^i y^j z^k. */
    int (*implicitize_patch_q)(int m, int n, const bezimp_mpq *points, const bezimp_mpq *weights, int workers,
                               int degrees[3], bezimp_rationals *power);
} bezimp_api;

static const bezimp_api *bezimp_table;

/* Returns 0, or -1 with a Python exception set. */
static inline int bezimp_import(void)
{
    const bezimp_api *table;
    PyObject *module = PyImport_ImportModule("bezimp.capi");
    if (!module)
        return -1;
    Py_DECREF(module);
    table = (const bezimp_api *)PyCapsule_Import(BEZIMP_CAPSULE, 0);
    if (!table)
        return -1;
    if (table->version < BEZIMP_API_VERSION) {
        PyErr_Format(PyExc_ImportError, "this code needs version %d of bezimp's C API, but the installed bezimp has %d",
                     BEZIMP_API_VERSION, table->version);
        return -1;
    }
    bezimp_table = table;
    return 0;
}

#define bezimp_status_text (bezimp_table->status_text)
#define bezimp_implicitize (bezimp_table->implicitize)
#define bezimp_implicitize_many (bezimp_table->implicitize_many)
#define bezimp_evaluate (bezimp_table->evaluate)
#define bezimp_intersect (bezimp_table->intersect)
#define bezimp_intersect_many (bezimp_table->intersect_many)
#define bezimp_free_intersections (bezimp_table->free_intersections)
#define bezimp_implicitize_q (bezimp_table->implicitize_q)
#define bezimp_free_rationals (bezimp_table->free_rationals)
#define bezimp_bernstein_bezout (bezimp_table->bernstein_bezout)
#define bezimp_determinant (bezimp_table->determinant)
#define bezimp_resultant (bezimp_table->resultant)
#define bezimp_neville (bezimp_table->neville)
#define bezimp_vandermonde_factors (bezimp_table->vandermonde_factors)
#define bezimp_solve (bezimp_table->solve)
#define bezimp_interpolate (bezimp_table->interpolate)
#define bezimp_bernstein_bezout_q (bezimp_table->bernstein_bezout_q)
#define bezimp_determinant_q (bezimp_table->determinant_q)
#define bezimp_resultant_q (bezimp_table->resultant_q)
#define bezimp_neville_q (bezimp_table->neville_q)
#define bezimp_vandermonde_factors_q (bezimp_table->vandermonde_factors_q)
#define bezimp_solve_q (bezimp_table->solve_q)
#define bezimp_interpolate_q (bezimp_table->interpolate_q)
#define bezimp_pack_path (bezimp_table->pack_path)
#define bezimp_free_path (bezimp_table->free_path)
#define bezimp_winding (bezimp_table->winding)
#define bezimp_contains (bezimp_table->contains)
#define bezimp_nearest (bezimp_table->nearest)
#define bezimp_implicitize_patch_q (bezimp_table->implicitize_patch_q)

#ifdef __cplusplus
}
#endif

#endif
