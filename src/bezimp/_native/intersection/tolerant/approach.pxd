from ..double_doubles.cover cimport Cover
from ..double_doubles.witnesses cimport Witness


cdef Witness closest_approach(const Cover *cover, int leader) noexcept nogil
