/* Calls every function of versions 1 to 3 without the GIL, as a host with its own GMP would. Returns the failing line.
 * It compiles against the header of any version. */
#include <bezimp.h>
#include <gmp.h>
#include <math.h>

#define CHECK(condition) if (!(condition)) return __LINE__
#define OURS(values) ((const bezimp_mpq *)(values))
#if defined(BEZIMP_DETAILED) && BEZIMP_DETAILED
#define BAD(kind) BEZIMP_##kind
#else
#define BAD(kind) BEZIMP_BAD_ARGUMENT
#endif

static void fill(mpq_t *values, const double *from, int count)
{
    for (int i = 0; i < count; i++)
        mpq_set_d(values[i], from[i]);
}

/* Compares, and frees the matrix. */
static int equals(bezimp_rationals *matrix, int rows, int columns, const double *expected)
{
    int same = matrix->rows == rows && matrix->columns == columns;
    for (int i = 0; same && i < rows * columns; i++)
        same = fabs(mpq_get_d((mpq_srcptr)&matrix->values[i]) - expected[i]) < 1e-14;
    bezimp_free_rationals(matrix);
    return same && !matrix->values;
}

static int kernels(mpq_t *a, mpq_t *b)
{
    const double p[] = {1, 0, 2}, q[] = {0, 1, 1}, square[] = {1, 1, 1, 3}, nodes[] = {0.25, 0.75};
    double out[4], factors[4];
    bezimp_rationals exact;
    fill(a, p, 3), fill(b, q, 3);
    CHECK(!bezimp_bernstein_bezout(2, p, q, out) && out[0] == -2 && out[3] == 4);
    CHECK(!bezimp_bernstein_bezout_q(2, OURS(a), OURS(b), &exact) && equals(&exact, 2, 2, out));
    CHECK(!bezimp_resultant(2, p, q, out) && out[0] == 9);
    CHECK(!bezimp_resultant_q(2, OURS(a), OURS(b), &exact) && equals(&exact, 1, 1, out));
    fill(a, square, 4);
    CHECK(!bezimp_determinant(2, square, out) && out[0] == 2);
    CHECK(!bezimp_determinant_q(2, OURS(a), &exact) && equals(&exact, 1, 1, out));
    CHECK(!bezimp_neville(2, square, factors) && factors[3] == 2);
    CHECK(!bezimp_neville_q(2, OURS(a), &exact) && equals(&exact, 2, 2, factors));
    fill(b, factors, 4);
    CHECK(!bezimp_solve(2, factors, 2, square, out) && out[0] == 1 && out[1] == 0 && out[3] == 1);
    CHECK(!bezimp_solve_q(2, OURS(b), 2, OURS(a), &exact) && equals(&exact, 2, 2, out));
    CHECK(!bezimp_interpolate(2, factors, 2, factors, square, out) && out[0] == 1.5);
    CHECK(!bezimp_interpolate_q(2, OURS(b), 2, OURS(b), OURS(a), &exact) && equals(&exact, 2, 2, out));
    fill(a, nodes, 2);
    CHECK(!bezimp_vandermonde_factors(2, nodes, out) && out[0] == 0.75);
    CHECK(!bezimp_vandermonde_factors_q(2, OURS(a), &exact) && equals(&exact, 2, 2, out));
    CHECK(bezimp_neville(2, (const double[]){1, 2, 3, 4}, out) == BEZIMP_NOT_TOTALLY_POSITIVE);
    CHECK(bezimp_determinant(-1, square, out) == BAD(BAD_COUNT));
    CHECK(bezimp_determinant_q(2, NULL, &exact) == BAD(NULL_POINTER) && !exact.values);
    return 0;
}

static int curves(mpq_t *a, mpq_t *b)
{
    const double points[] = {1, 0, 1, 1, 0, 1, 5, 5, 5, 5, 5, 5}, weights[] = {1, 1, 2, 1, 1, 1}, ends[] = {0, 0, 3, 4, 0, 0, 1, 1};
    const double circle[] = {-1, 0, 1, 0, 0, 0, 1, 0, 0}, x[] = {0.6, 0}, y[] = {0.8, 0};
    const bezimp_curve arc = {2, points, weights}, dot = {2, points + 6, NULL}, line = {1, ends, NULL};
    double one[9], many[18], boxes[8], errors[2], values[2];
    int16_t degrees[6];
    signed char statuses[2];
    bezimp_equation equation = {.coefficients = one};
    bezimp_intersections found;
    bezimp_rationals power;
    fill(a, points, 6), fill(b, weights, 3);
    for (int method = BEZIMP_METHOD_AUTO; method <= BEZIMP_METHOD_MODULAR; method++)
        CHECK(!bezimp_implicitize_q(2, OURS(a), OURS(b), method, 2, &power) && equals(&power, 3, 3, circle));
    CHECK(bezimp_implicitize_q(0, OURS(a), NULL, 0, 1, &power) == BEZIMP_SINGLE_POINT && !power.values);
    CHECK(!bezimp_implicitize(&arc, BEZIMP_DEFAULT_TOL, 1e-12, &equation) && equation.total_degree == 2);
    CHECK(!bezimp_evaluate(&equation, 2, x, y, values) && fabs(values[0]) < 1e-15 && fabs(values[1]) > 0.99);
    CHECK(bezimp_implicitize(&dot, 0, 0, &equation) == BEZIMP_SINGLE_POINT);
    CHECK(bezimp_implicitize(&arc, NAN, 0, &equation) == BAD(BAD_TOLERANCE));
    CHECK(!bezimp_implicitize_many(2, &arc, BEZIMP_DEFAULT_TOL, 1e-12, 2, many, boxes, errors, degrees));
    CHECK(!memcmp(one, many, sizeof one) && degrees[2] == 2 && degrees[3] == BEZIMP_SINGLE_POINT && degrees[5] == -1);
    CHECK(!bezimp_intersect(&arc, &line, 0, &found) && found.hit_count == 1 && fabs(found.hits[0].t - 0.2) < 1e-12);
    bezimp_free_intersections(&found);
    CHECK(!bezimp_intersect(&arc, &arc, 0, &found) && found.overlap_count == 1 && found.overlaps[0].t1 == 1);
    bezimp_free_intersections(&found);
    CHECK(bezimp_intersect(&arc, &dot, 0, &found) == BEZIMP_SINGLE_POINT && !found.hits);
    CHECK(!bezimp_intersect_many(2, &line, &line, 0, 2, statuses, &found) && found.overlap_pairs[1] == 1);
    bezimp_free_intersections(&found);
    CHECK(!bezimp_intersect_many(2, &arc, &line, 0, 2, statuses, &found) && statuses[1] == BEZIMP_SINGLE_POINT);
    CHECK(found.hit_count == 1 && found.hit_pairs[0] == 0 && found.hits[0].multiplicity == 1);
    bezimp_free_intersections(&found);
    return 0;
}

static int bad_arguments(mpq_t *a)
{
    double points[] = {0, 0, 1, 2, 2, 0}, out[9];
    const bezimp_curve arch = {2, points, NULL}, negative = {-1, points, NULL}, huge = {501, points, NULL};
    bezimp_equation equation = {1, 1, 1, {0, 0, 0, 1}, 0, out};
    bezimp_intersections found;
    bezimp_rationals exact;
    fill(a, points, 6);
    CHECK(bezimp_implicitize(NULL, 0, 0, &equation) == BAD(NULL_POINTER));
    CHECK(bezimp_implicitize(&negative, 0, 0, &equation) == BAD(BAD_DEGREE));
    CHECK(bezimp_implicitize(&huge, 0, 0, &equation) == BEZIMP_TOO_LARGE);
    CHECK(bezimp_implicitize(&huge, 0, -1, &equation) == BAD(BAD_TOLERANCE));
    CHECK(bezimp_evaluate(&equation, 1, points, points, out) == BAD(BAD_BOX));
    CHECK(bezimp_intersect(&arch, &arch, -2, &found) == BAD(BAD_TOLERANCE) && !found.hits);
    CHECK(bezimp_intersect_many(1, &arch, &arch, 0, 1, NULL, &found) == BAD(NULL_POINTER));
    CHECK(bezimp_intersect_many(-1, &arch, &arch, 0, 1, (signed char *)out, &found) == BAD(BAD_COUNT));
    CHECK(bezimp_implicitize_q(2, OURS(a), NULL, 9, 1, &exact) == BAD(BAD_OPTION));
    CHECK(bezimp_implicitize_q(2, OURS(a), NULL, 0, 0, &exact) == BAD(BAD_WORKERS));
    CHECK(bezimp_resultant(-1, points, points, out) == BAD(BAD_DEGREE));
    CHECK(bezimp_solve(1, points, 1, NULL, out) == BAD(NULL_POINTER));
    CHECK(bezimp_vandermonde_factors(2, points, out) == BAD(BAD_NODES));
    CHECK(bezimp_vandermonde_factors_q(2, OURS(a), &exact) == BAD(BAD_NODES));
    mpz_set_si(mpq_denref(a[1]), 0);
    CHECK(bezimp_vandermonde_factors_q(2, OURS(a), &exact) == BAD(BAD_RATIONAL));
    CHECK(bezimp_determinant_q(2, OURS(a), &exact) == BAD(BAD_RATIONAL));
    CHECK(bezimp_implicitize_q(2, OURS(a), NULL, 0, 1, &exact) == BAD(BAD_RATIONAL));
    points[0] = NAN;
    CHECK(bezimp_implicitize(&arch, 0, 0, &equation) == BEZIMP_NOT_FINITE);
    return 0;
}

#if BEZIMP_API_VERSION >= 3
static int paths(void)
{
    double arch[] = {0, 0, 1, 2, 2, 0}, drop[] = {2, 0, 2, -1}, poles[] = {1, -2, 1};
    const double points[] = {1, 0.5, 1, 1, 1, 3, 3, -0.5}, bad[] = {0, NAN};
    bezimp_curve curves[] = {{2, arch, NULL}, {1, drop, NULL}};
    size_t length = 2;
    int64_t numbers[4];
    unsigned char inside[4];
    double t[4], distances[4];
    bezimp_path *path;
    CHECK(!bezimp_pack_path(curves, 1, &length, &path));
    arch[3] = 9; /* The path has its own copy. */
    CHECK(!bezimp_winding(path, 4, points, 2, numbers) && numbers[0] == -1 && !numbers[1] && !numbers[2]);
    CHECK(!bezimp_contains(path, 4, points, BEZIMP_EVENODD, 1, 1, inside) && inside[0] && inside[1] && !inside[2]);
    CHECK(!bezimp_contains(path, 4, points, BEZIMP_NONZERO, 0, 1, inside) && inside[0] && !inside[1]);
    CHECK(!bezimp_nearest(path, 4, points, 1, numbers, t, distances) && distances[2] == 2 && numbers[3] == 1);
    CHECK(t[2] == 0.5 && t[3] == 0.5 && distances[3] == 1);
    CHECK(bezimp_winding(path, 1, bad, 1, numbers) == BEZIMP_NOT_FINITE);
    CHECK(bezimp_contains(path, 4, points, 7, 1, 1, inside) == BAD(BAD_OPTION));
    bezimp_free_path(path);
    curves[0].weights = poles;
    CHECK(!bezimp_pack_path(curves, 1, &length, &path) && bezimp_winding(path, 4, points, 1, numbers) == BEZIMP_POLE);
    bezimp_free_path(path);
    arch[0] = NAN;
    CHECK(bezimp_pack_path(curves, 1, &length, &path) == BEZIMP_NOT_FINITE && !path);
    length = 0;
    CHECK(bezimp_pack_path(curves, 1, &length, &path) == BAD(BAD_COUNT));
    CHECK(!bezimp_pack_path(NULL, 0, NULL, &path));
    CHECK(bezimp_nearest(path, 4, points, 1, numbers, t, distances) == BAD(EMPTY_PATH));
    bezimp_free_path(path);
    return 0;
}

static int patches(mpq_t *a, mpq_t *b)
{
    /* The saddle z = x y, and the plane x + y + z = 3, whose corners also make a curve. */
    const double saddle[] = {0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 1}, corners[] = {3, 0, 0, 0, 3, 0, 0, 0, 3};
    bezimp_rationals power;
    int degrees[3];
    fill(a, saddle, 12), fill(b, (const double[]){1, 2, 3, 6}, 4);
    CHECK(!bezimp_implicitize_patch_q(1, 1, OURS(a), OURS(b), 2, degrees, &power) && degrees[2] == 1);
    CHECK(equals(&power, 2, 4, (const double[]){0, -1, 0, 0, 0, 0, 1, 0}));
    fill(a, corners, 9);
    CHECK(!bezimp_implicitize_patch_q(1, BEZIMP_TRIANGLE, OURS(a), NULL, 1, degrees, &power));
    CHECK(equals(&power, 2, 4, (const double[]){-3, 1, 1, 0, 1, 0, 0, 0}));
    CHECK(bezimp_implicitize_patch_q(2, 0, OURS(a), NULL, 1, degrees, &power) == BEZIMP_NOT_A_SURFACE && !power.values);
    CHECK(bezimp_implicitize_patch_q(1, -2, OURS(a), NULL, 1, degrees, &power) == BAD(BAD_DEGREE));
    CHECK(bezimp_implicitize_patch_q(101, 1, OURS(a), NULL, 1, degrees, &power) == BEZIMP_TOO_LARGE);
    return 0;
}
#endif

int start(void) { return bezimp_import(); }

int check(void)
{
    mpq_t values[16];
    for (int i = 0; i < 16; i++)
        mpq_init(values[i]);
    int line = kernels(values, values + 6);
    if (!line)
        line = curves(values, values + 6);
    if (!line)
        line = bad_arguments(values);
#if BEZIMP_API_VERSION >= 3
    if (!line)
        line = patches(values, values + 12);
    if (!line)
        line = paths();
#endif
    for (int i = 0; i < 16; i++)
        mpq_clear(values[i]);
    return line;
}
