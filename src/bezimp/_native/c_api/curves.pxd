from libc.stdint cimport int16_t

from ...capi_types cimport bezimp_curve, bezimp_equation, bezimp_mpq, bezimp_progress, bezimp_rationals

cdef int implicitize(const bezimp_curve *curve, double tol, double rtol, bezimp_equation *equation) noexcept nogil
cdef int implicitize_many(size_t count, const bezimp_curve *first, double tol, double rtol, int workers,
                          double *coefficients, double *boxes, double *errors, int16_t *degrees) noexcept nogil
cdef int evaluate(const bezimp_equation *equation, size_t count, const double *x, const double *y,
                  double *values) noexcept nogil
cdef int implicitize_q_with_progress(int degree, const bezimp_mpq *points, const bezimp_mpq *weights, int method,
                                     int workers, bezimp_progress progress, void *data,
                                     bezimp_rationals *power) noexcept nogil
cdef int implicitize_q(int degree, const bezimp_mpq *points, const bezimp_mpq *weights, int method, int workers,
                       bezimp_rationals *power) noexcept nogil
