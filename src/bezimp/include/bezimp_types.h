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

#endif
