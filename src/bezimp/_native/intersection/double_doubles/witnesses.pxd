# A pair of parameters at which the distance between the curves has been evaluated.
from ...algebra.plane cimport Vector
from ...location.double_double_curve cimport Point, Sample
from .arcs cimport Arc


cdef struct Witness:
    double at[2]
    double distance
    # The first curve's point, and both velocities.
    Vector point
    Vector velocities[2]


# The place u + correction on an arc, and the way to it from a point.
cdef struct Projection:
    double u, correction, distance
    Vector offset, velocity


ctypedef double (*Measure)(Witness) noexcept nogil


cdef double estimate_foot(const Arc *arc, Vector target, double u, double *distance) noexcept nogil
cdef Projection projection_from(const Arc *arc, Point point, double u) noexcept nogil
cdef bint project_within(const Arc *arc, Point point, double reach, Projection *foot) noexcept nogil
cdef bint end_witness(const Arc *a, const Arc *b, int side, int end, double reach, Witness *found) noexcept nogil
cdef bint edge_witness(const Arc *a, const Arc *b, double reach, Witness *found) noexcept nogil
cdef Witness corner_witness(const Arc *a, const Arc *b, int a_end, int b_end) noexcept nogil
cdef Witness witness_from(const Arc *a, double u, Sample at, const Arc *b, const Projection *foot) noexcept nogil
cdef Witness witness_at(const Arc *a, double u, const Arc *b) noexcept nogil
cdef Witness least_witness(const Arc *a, const Arc *b, Measure measure) noexcept nogil
