from ..double_doubles.cover cimport Cover
from ..results cimport Intersections


cdef Intersections intersect_within(Cover *cover) noexcept nogil
