from ...capi_types cimport bezimp_mpq, bezimp_patch_equation, bezimp_progress, bezimp_rationals

cdef int implicitize_patch_q_with_progress(int m, int n, const bezimp_mpq *points, const bezimp_mpq *weights,
                                           int workers, bezimp_progress progress, void *data, int *degrees,
                                           bezimp_rationals *power) noexcept nogil
cdef int implicitize_patch_q(int m, int n, const bezimp_mpq *points, const bezimp_mpq *weights, int workers,
                             int *degrees, bezimp_rationals *power) noexcept nogil
cdef int round_patch_equation(const bezimp_rationals *power, bezimp_patch_equation *equation) noexcept nogil
cdef int evaluate_patch(const bezimp_patch_equation *equation, size_t count, const double *x, const double *y,
                        const double *z, double *values) noexcept nogil
