from ..arena cimport Arena
from ..parametrization cimport Source
from .meeting cimport Meeting


cdef struct SelfMeeting:
    Meeting meeting
    int cusp_count
    double *cusps


cdef SelfMeeting meet_itself(Arena *arena, const Source *source, double tol) noexcept nogil
