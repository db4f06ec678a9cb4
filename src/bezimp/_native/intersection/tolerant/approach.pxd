from ..wide.cover cimport Cover
from ..wide.witnesses cimport Witness


cdef Witness closest_approach(const Cover *cover, int leader) noexcept nogil
