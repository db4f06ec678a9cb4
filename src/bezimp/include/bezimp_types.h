/* The plain data types of bezimp's C API. Include bezimp.h rather than this file. */
#ifndef BEZIMP_TYPES_H
#define BEZIMP_TYPES_H

#include <stddef.h>
#include <stdint.h>

/* Every function returns one of these. The values never change. */
enum {
    BEZIMP_OK = 0,
    BEZIMP_BAD_ARGUMENT = 1,
    BEZIMP_NOT_FINITE = 2,
    BEZIMP_SINGLE_POINT = 3,
    BEZIMP_ZERO_DENOMINATOR = 4,
    BEZIMP_NOT_LOWEST_TERMS = 5,
    BEZIMP_IMPROPER = 6,
    BEZIMP_NOT_TOTALLY_POSITIVE = 7,
    BEZIMP_OUT_OF_RANGE = 8,
    BEZIMP_NO_MEMORY = 9,
    BEZIMP_INTERRUPTED = 10,
    BEZIMP_TOO_LARGE = 11,
    BEZIMP_POLE = 12,
    BEZIMP_NOT_A_SURFACE = 13,
    /* Since version 4, these are the kinds of BEZIMP_BAD_ARGUMENT: see BEZIMP_DETAILED in bezimp.h. */
    BEZIMP_NULL_POINTER = 14,
    BEZIMP_BAD_DEGREE = 15,
    BEZIMP_BAD_COUNT = 16,
    BEZIMP_BAD_TOLERANCE = 17,
    BEZIMP_BAD_OPTION = 18,
    BEZIMP_BAD_WORKERS = 19,
    BEZIMP_BAD_RATIONAL = 20,
    BEZIMP_BAD_BOX = 21,
    BEZIMP_BAD_NODES = 22,
    BEZIMP_BAD_EQUATION = 23,
    BEZIMP_EMPTY_PATH = 24,
    /* Also since version 4. */
    BEZIMP_CANCELLED = 25,
    BEZIMP_NOT_IMPORTED = 26
};

#define BEZIMP_NOT_IMPORTED_TEXT "bezimp_import() has not been called in this program or shared library"

/* Whether a status is BEZIMP_BAD_ARGUMENT or one of its kinds. */
static inline int bezimp_is_bad_argument(int status)
{
    return status == BEZIMP_BAD_ARGUMENT || (status >= BEZIMP_NULL_POINTER && status <= BEZIMP_EMPTY_PATH);
}

/* Is told how much of a call is done, from 0 to 1. Any result but 0 cancels the call. */
typedef int (*bezimp_progress)(double fraction, void *data);

enum { BEZIMP_NONZERO = 0, BEZIMP_EVENODD = 1 };

enum { BEZIMP_METHOD_AUTO = 0, BEZIMP_METHOD_BEZOUT = 1, BEZIMP_METHOD_MODULAR = 2 };

#define BEZIMP_MAX_DEGREE 500
#define BEZIMP_MAX_BITS (1 << 20)
/* The highest degree of a surface's equation or of a patch, and the most that 2mn may be for a bidegree (m, n). */
#define BEZIMP_MAX_SURFACE_DEGREE 100
#define BEZIMP_MAX_PATCH_POINTS 200
/* In place of a patch's second degree. */
#define BEZIMP_TRIANGLE (-1)
/* Pass as `tol` for the default: a few ulps of the coordinates. */
#define BEZIMP_DEFAULT_TOL (-1.0)

/* Laid out as GMP's mpz_t and mpq_t with 64-bit limbs: cast an mpq_ptr to a bezimp_mpq pointer and back. */
typedef struct {
    int alloc;
    int size;
    uint64_t *limbs;
} bezimp_mpz;

typedef struct {
    bezimp_mpz num;
    bezimp_mpz den;
} bezimp_mpq;

/* Curve a at s meets curve b at t, in the point (x, y). */
typedef struct {
    double s, t, x, y;
    int64_t multiplicity;
} bezimp_hit;

/* Curve a from s0 to s1 > s0 is curve b from t0 to t1. */
typedef struct {
    double s0, s1, t0, t1;
} bezimp_overlap;

/* degree + 1 control points as x, y pairs, not premultiplied by the weights. `weights` may be NULL. */
typedef struct {
    int degree;
    const double *points;
    const double *weights;
} bezimp_curve;

/* (degree_x + 1) * (degree_y + 1) Bernstein coefficients on box = {x0, x1, y0, y1}, row by row, in the caller's buffer. */
typedef struct {
    int degree_x, degree_y, total_degree;
    double box[4];
    double error;
    double *coefficients;
} bezimp_equation;

/* The library's memory: give it back with bezimp_free_intersections. The pairs are 0 for a single pair. */
typedef struct {
    size_t hit_count, overlap_count;
    bezimp_hit *hits;
    bezimp_overlap *overlaps;
    int64_t *hit_pairs, *overlap_pairs;
} bezimp_intersections;

/* The library's memory: give it back with bezimp_free_self_intersections. Hits have s < t, and cusps are parameters. */
typedef struct {
    bezimp_intersections found;
    size_t cusp_count;
    double *cusps;
} bezimp_self_intersections;

/* Bernstein coefficients on box = {x0, x1, y0, y1, z0, z1}, in the caller's buffer. There are degrees[axis] + 1 along
 * each axis, and z varies fastest. */
typedef struct {
    int degrees[3];
    double box[6];
    double *coefficients;
} bezimp_patch_equation;

/* A packed path in the library's memory: give it back with bezimp_free_path. */
typedef struct bezimp_path bezimp_path;

/* A matrix in the library's memory, row by row: read it, then give it back with bezimp_free_rationals. */
typedef struct {
    int rows, columns;
    const bezimp_mpq *values;
} bezimp_rationals;

#endif
