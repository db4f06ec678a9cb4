from ...capi_types cimport bezimp_mpq, bezimp_rationals

cdef int bernstein_bezout(int degree, const double *p, const double *q, double *matrix) noexcept nogil
cdef int determinant(int order, const double *matrix, double *value) noexcept nogil
cdef int resultant(int degree, const double *p, const double *q, double *value) noexcept nogil
cdef int neville(int order, const double *matrix, double *factors) noexcept nogil
cdef int vandermonde_factors(int order, const double *nodes, double *factors) noexcept nogil
cdef int solve(int order, const double *factors, int columns, const double *sides, double *solutions) noexcept nogil
cdef int interpolate(int rows, const double *x_factors, int columns, const double *y_factors, const double *values,
                     double *coefficients) noexcept nogil
cdef int bernstein_bezout_q(int degree, const bezimp_mpq *p, const bezimp_mpq *q,
                            bezimp_rationals *matrix) noexcept nogil
cdef int determinant_q(int order, const bezimp_mpq *matrix, bezimp_rationals *value) noexcept nogil
cdef int resultant_q(int degree, const bezimp_mpq *p, const bezimp_mpq *q, bezimp_rationals *value) noexcept nogil
cdef int neville_q(int order, const bezimp_mpq *matrix, bezimp_rationals *factors) noexcept nogil
cdef int vandermonde_factors_q(int order, const bezimp_mpq *nodes, bezimp_rationals *factors) noexcept nogil
cdef int solve_q(int order, const bezimp_mpq *factors, int columns, const bezimp_mpq *sides,
                 bezimp_rationals *solutions) noexcept nogil
cdef int interpolate_q(int rows, const bezimp_mpq *x_factors, int columns, const bezimp_mpq *y_factors,
                       const bezimp_mpq *values, bezimp_rationals *coefficients) noexcept nogil
