from ..results cimport Intersections
from ..wide.cover cimport Cover


cdef Intersections intersect_within(Cover *cover) noexcept nogil
