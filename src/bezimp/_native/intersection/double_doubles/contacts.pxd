from ...algebra.plane cimport Vector, norm
from ...location.double_double_curve cimport Sample
from ...runtime.externs cimport ULP
from ..results cimport Intersections
from .cells cimport CurvePair
from .cover cimport Cover


cdef extern from *:
    # The most distance allowed for the rounding of a parameter.
    const double MOST_FOR_LAST_BIT "1e-9"


cdef bint same_place(const CurvePair *pair, const double *first, const double *second) noexcept nogil
cdef bint nearly_tangent(const CurvePair *pair, double s, double t, Vector a_velocity, Vector b_velocity) noexcept nogil
cdef bint holds_tangency(const Cover *cover, int leader) noexcept nogil
cdef bint settle_set(const Cover *cover, int leader, Intersections *found) noexcept nogil
cdef bint settle_all(const Cover *cover, Intersections *found) noexcept nogil


cdef inline double last_bit_of(Sample at) noexcept nogil:
    """How far the rounding of its parameter may have moved a point."""
    return min(MOST_FOR_LAST_BIT, ULP * norm(Vector(at.vx, at.vy)))
