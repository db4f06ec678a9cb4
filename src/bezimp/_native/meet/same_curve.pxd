from ..arena cimport Arena
from .algebraic_curve cimport AlgebraicCurve
from .meeting cimport ExactMeeting


cdef ExactMeeting meet_on_one_curve(Arena *arena, AlgebraicCurve *a, AlgebraicCurve *b) noexcept nogil
