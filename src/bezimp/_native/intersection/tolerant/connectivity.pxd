from .near_pairs cimport NearPair, TolerantProblem


cdef void list_neighbours(TolerantProblem *problem) noexcept nogil
cdef bint connected(TolerantProblem *problem, const NearPair *first, const NearPair *second) noexcept nogil


cdef inline bint is_between(double t, double first, double second) noexcept nogil:
    return first <= t <= second or second <= t <= first
