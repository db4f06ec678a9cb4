from ...runtime.externs cimport Overlap
from ..results cimport Intersections
from .near_pairs cimport NearPair, TolerantProblem


cdef void add_boundary_pairs(TolerantProblem *problem) noexcept nogil
cdef NearPair end_of(const TolerantProblem *problem, Overlap overlap, bint last) noexcept nogil
cdef bint is_covered(TolerantProblem *problem, const NearPair *start, const NearPair *end) noexcept nogil
cdef void find_overlaps(TolerantProblem *problem, Intersections literal) noexcept nogil
