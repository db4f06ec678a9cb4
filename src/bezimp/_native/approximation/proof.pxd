from ..runtime.arena cimport Arena
from .local_equation cimport LocalEquation
from .spans cimport Spans


# What is to be proven about the sides of a piece, in a frame's units.
cdef struct SideClaim:
    # The largest distance that will do.
    double distance
    # The radius to try. It is lowered to what is proven, but not under twice that distance.
    double radius
    # An arc no longer than this at either end of the piece need not have a direction.
    double corner


cdef double prove_distance(Arena *arena, const LocalEquation *equation, Spans spans, double estimate,
                           SideClaim *claim) noexcept nogil
