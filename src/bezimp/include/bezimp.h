/* bezimp's C API. Call bezimp_import() once in each program or shared library, with the GIL held.
 *
 * After that every function is re-entrant and may run on any thread without the GIL. Each int result is a status.
 * Inputs are only read and never kept. Outputs go to the caller's buffers, except for bezimp_intersections,
 * bezimp_self_intersections, bezimp_rationals and bezimp_path, which the library allocates. After a failure those are
 * empty, and freeing them is harmless.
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

/* Later versions only add functions at the end of the table. Define this as 3 to need only that version. */
#ifndef BEZIMP_API_VERSION
#define BEZIMP_API_VERSION 4
#endif
/* Define this as 1 to learn the kind of a bad argument from the functions of versions 1 to 3, as from later ones. The
 * file that calls bezimp_import() decides. It is off so that source that compares with BEZIMP_BAD_ARGUMENT still works. */
#ifndef BEZIMP_DETAILED
#define BEZIMP_DETAILED 0
#endif
#define BEZIMP_CAPSULE "bezimp.capi._C_API"
#define BEZIMP_CAPSULE_4 "bezimp.capi._C_API_4"

/* Call each of these by its name with bezimp_ in front. */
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
    /* Since version 4. `progress` may be NULL. It runs on the calling thread: with 0 first, about every 50 ms, and with 1
     * at the end. If it returns anything but 0, the call frees all that it holds and returns BEZIMP_CANCELLED. */
    int (*implicitize_q_with_progress)(int degree, const bezimp_mpq *points, const bezimp_mpq *weights, int method,
                                       int workers, bezimp_progress progress, void *data, bezimp_rationals *power);
    int (*implicitize_patch_q_with_progress)(int m, int n, const bezimp_mpq *points, const bezimp_mpq *weights,
                                             int workers, bezimp_progress progress, void *data, int degrees[3],
                                             bezimp_rationals *power);
    /* Turns the result of bezimp_implicitize_patch_q into doubles. Set the equation's degrees, its box, which should
     * just hold the patch, and its buffer. The coefficients are correctly rounded, and the first of the largest is 1. */
    int (*round_patch_equation)(const bezimp_rationals *power, bezimp_patch_equation *equation);
    int (*evaluate_patch)(const bezimp_patch_equation *equation, size_t count, const double *x, const double *y,
                          const double *z, double *values);
    /* The distance from each point to the outline: negative inside, and 0 on it. The sign is exact. */
    int (*signed_distance)(const bezimp_path *path, size_t count, const double *points, int fill_rule, int workers,
                           double *distances);
    /* Where a curve meets itself, the ranges that it traces twice, and its cusps. */
    int (*self_intersect)(const bezimp_curve *curve, double tol, bezimp_self_intersections *result);
    void (*free_self_intersections)(bezimp_self_intersections *result);
} bezimp_api;

/* The linker keeps one copy of this pointer for all the files of a program or shared library, and shows it to no other.
 * Its name has the version, so files that were compiled for different versions never share a table. */
#define BEZIMP_JOIN(name, version) name##version
#define BEZIMP_VERSIONED(name, version) BEZIMP_JOIN(name, version)
#define bezimp_table BEZIMP_VERSIONED(bezimp_table_, BEZIMP_API_VERSION)
#if defined(_WIN32) || defined(__CYGWIN__)
__declspec(selectany) const bezimp_api *bezimp_table = NULL;
#elif defined(__GNUC__)
extern __attribute__((visibility("hidden"))) const bezimp_api *bezimp_table;
__attribute__((weak)) const bezimp_api *bezimp_table = NULL;
#else
static const bezimp_api *bezimp_table; /* With such a compiler, each file must call bezimp_import(). */
#endif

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
#if BEZIMP_DETAILED
    table = (const bezimp_api *)PyCapsule_Import(BEZIMP_CAPSULE_4, 0);
    if (!table)
        return -1;
#endif
    bezimp_table = table;
    return 0;
}

#include "bezimp_calls.h"

#ifdef __cplusplus
}
#endif

#endif
