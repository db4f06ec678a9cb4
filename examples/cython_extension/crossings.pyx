"""Calls bezimp from Cython, without the GIL."""

cimport bezimp.capi as bz


def count_hits(const double[:, :, ::1] curves, const double[:, ::1] probe):
    """How often the curves of an (N, n+1, 2) array meet one more curve."""
    if curves.shape[2] != 2 or probe.shape[1] != 2:
        raise ValueError("control points must have two coordinates")
    cdef bz.bezimp_curve other = bz.bezimp_curve(probe.shape[0] - 1, &probe[0, 0], NULL), curve
    cdef bz.bezimp_intersections found
    cdef size_t total = 0
    cdef int status = bz.BEZIMP_OK
    cdef Py_ssize_t k
    with nogil:
        for k in range(curves.shape[0]):
            curve = bz.bezimp_curve(curves.shape[1] - 1, &curves[k, 0, 0], NULL)
            status = bz.intersect(&curve, &other, bz.BEZIMP_DEFAULT_TOL, &found)
            if status != bz.BEZIMP_OK:
                break
            total += found.hit_count
            bz.free_intersections(&found)
    if status != bz.BEZIMP_OK:
        raise ValueError(bz.status_text(status).decode())
    return total
