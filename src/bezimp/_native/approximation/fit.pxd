from ..runtime.arena cimport Arena
from .spans cimport Spans


# An equation that was fitted in a frame. Nothing about it is proven.
cdef struct Fit:
    int degree
    # Laid out as those of a LocalEquation.
    double *terms
    # The largest distance at the nodes, to first order; and that times a penalty for ill conditioning.
    double estimate, score
    # Whether it increases to the curve's left at every node.
    bint one_sided


cdef struct Fits:
    # By ascending score.
    Fit *items
    int count
    # Whether some equation of the degree is zero on the curve up to rounding.
    bint vanishes


cdef Fits fit_equations(Arena *arena, Spans spans, int degree, bint one_sided) noexcept nogil
