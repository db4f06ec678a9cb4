# The constants and types of bezimp's Cython API. Write `cimport bezimp.capi`, which passes them on.
from libc.stdint cimport int16_t, int64_t, uint64_t


cdef extern from "bezimp_types.h":
    enum:
        BEZIMP_OK
        BEZIMP_BAD_ARGUMENT
        BEZIMP_NOT_FINITE
        BEZIMP_SINGLE_POINT
        BEZIMP_ZERO_DENOMINATOR
        BEZIMP_NOT_LOWEST_TERMS
        BEZIMP_IMPROPER
        BEZIMP_NOT_TOTALLY_POSITIVE
        BEZIMP_OUT_OF_RANGE
        BEZIMP_NO_MEMORY
        BEZIMP_INTERRUPTED
        BEZIMP_TOO_LARGE
        BEZIMP_POLE
        BEZIMP_NOT_A_SURFACE
        BEZIMP_NULL_POINTER
        BEZIMP_BAD_DEGREE
        BEZIMP_BAD_COUNT
        BEZIMP_BAD_TOLERANCE
        BEZIMP_BAD_OPTION
        BEZIMP_BAD_WORKERS
        BEZIMP_BAD_RATIONAL
        BEZIMP_BAD_BOX
        BEZIMP_BAD_NODES
        BEZIMP_BAD_EQUATION
        BEZIMP_EMPTY_PATH
        BEZIMP_CANCELLED
        BEZIMP_NOT_IMPORTED
        BEZIMP_TRIANGLE
        BEZIMP_MAX_SURFACE_DEGREE
        BEZIMP_MAX_PATCH_POINTS
        BEZIMP_NONZERO
        BEZIMP_EVENODD
        BEZIMP_METHOD_AUTO
        BEZIMP_METHOD_BEZOUT
        BEZIMP_METHOD_MODULAR
        BEZIMP_MAX_DEGREE
        BEZIMP_MAX_BITS

    const double BEZIMP_DEFAULT_TOL
    const char *BEZIMP_NOT_IMPORTED_TEXT

    bint is_bad_argument "bezimp_is_bad_argument"(int status) noexcept nogil

    ctypedef int (*bezimp_progress)(double fraction, void *data) noexcept nogil

    ctypedef struct bezimp_mpz:
        int alloc
        int size
        uint64_t *limbs

    ctypedef struct bezimp_mpq:
        bezimp_mpz num
        bezimp_mpz den

    ctypedef struct bezimp_curve:
        int degree
        const double *points
        const double *weights

    ctypedef struct bezimp_equation:
        int degree_x, degree_y, total_degree
        double box[4]
        double error
        double *coefficients

    ctypedef struct bezimp_hit:
        double s, t, x, y
        int64_t multiplicity

    ctypedef struct bezimp_overlap:
        double s0, s1, t0, t1

    ctypedef struct bezimp_intersections:
        size_t hit_count, overlap_count
        bezimp_hit *hits
        bezimp_overlap *overlaps
        int64_t *hit_pairs
        int64_t *overlap_pairs

    ctypedef struct bezimp_path:
        pass

    ctypedef struct bezimp_rationals:
        int rows, columns
        const bezimp_mpq *values

    ctypedef struct bezimp_patch_equation:
        int degrees[3]
        double box[6]
        double *coefficients

    ctypedef struct bezimp_self_intersections:
        bezimp_intersections found
        size_t cusp_count
        double *cusps


cdef extern from "bezimp.h":
    const char *BEZIMP_CAPSULE
    const char *BEZIMP_CAPSULE_4
    enum:
        BEZIMP_API_VERSION
        BEZIMP_DETAILED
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
        int (*implicitize_q_with_progress)(int degree, const bezimp_mpq *points, const bezimp_mpq *weights, int method,
                                           int workers, bezimp_progress progress, void *data,
                                           bezimp_rationals *power) noexcept nogil
        int (*implicitize_patch_q_with_progress)(int m, int n, const bezimp_mpq *points, const bezimp_mpq *weights,
                                                 int workers, bezimp_progress progress, void *data, int *degrees,
                                                 bezimp_rationals *power) noexcept nogil
        int (*round_patch_equation)(const bezimp_rationals *power, bezimp_patch_equation *equation) noexcept nogil
        int (*evaluate_patch)(const bezimp_patch_equation *equation, size_t count, const double *x, const double *y,
                              const double *z, double *values) noexcept nogil
        int (*signed_distance)(const bezimp_path *path, size_t count, const double *points, int fill_rule, int workers,
                               double *distances) noexcept nogil
        int (*self_intersect)(const bezimp_curve *curve, double tol, bezimp_self_intersections *result) noexcept nogil
        void (*free_self_intersections)(bezimp_self_intersections *result) noexcept nogil
