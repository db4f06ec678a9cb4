from ...capi_types cimport bezimp_curve, bezimp_intersections, bezimp_self_intersections

cdef int intersect(const bezimp_curve *a, const bezimp_curve *b, double tol,
                   bezimp_intersections *result) noexcept nogil
cdef int intersect_many(size_t count, const bezimp_curve *first_a, const bezimp_curve *first_b, double tol, int workers,
                        signed char *statuses, bezimp_intersections *result) noexcept nogil
cdef void free_intersections(bezimp_intersections *result) noexcept nogil
cdef int self_intersect(const bezimp_curve *curve, double tol, bezimp_self_intersections *result) noexcept nogil
cdef void free_self_intersections(bezimp_self_intersections *result) noexcept nogil
