from libc.stdint cimport int64_t

from ...capi_types cimport bezimp_curve, bezimp_path

cdef int pack_path(const bezimp_curve *curves, size_t contour_count, const size_t *contour_lengths,
                   bezimp_path **path) noexcept nogil
cdef void free_path(bezimp_path *path) noexcept nogil
cdef int winding(const bezimp_path *path, size_t count, const double *points, int workers,
                 int64_t *windings) noexcept nogil
cdef int contains(const bezimp_path *path, size_t count, const double *points, int fill_rule, int boundary, int workers,
                  unsigned char *inside) noexcept nogil
cdef int nearest(const bezimp_path *path, size_t count, const double *points, int workers, int64_t *segments, double *t,
                 double *distances) noexcept nogil
cdef int signed_distance(const bezimp_path *path, size_t count, const double *points, int fill_rule, int workers,
                         double *distances) noexcept nogil
