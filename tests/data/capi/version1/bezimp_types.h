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
    BEZIMP_TOO_LARGE = 11
};

enum { BEZIMP_METHOD_AUTO = 0, BEZIMP_METHOD_BEZOUT = 1, BEZIMP_METHOD_MODULAR = 2 };

#define BEZIMP_MAX_DEGREE 500
#define BEZIMP_MAX_BITS (1 << 20)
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

/* A matrix in the library's memory, row by row: read it, then give it back with bezimp_free_rationals. */
typedef struct {
    int rows, columns;
    const bezimp_mpq *values;
} bezimp_rationals;

#endif
