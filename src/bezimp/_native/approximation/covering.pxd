from ..runtime.arena cimport Arena
from ..runtime.tables cimport Table
from .spans cimport OffsetCurve

cdef enum:
    # For one curve. More would take gigabytes as Python objects.
    MOST_PIECES = 1000000
    # A piece is its curve's index, its degree, its interval, distance and radius, its box, and then its coefficients.
    PIECE_HEADER = 10


cdef struct CoveringJob:
    const OffsetCurve *curves
    Py_ssize_t count
    int degree
    double distance
    Table pieces
    # If doubles cannot reach the distance, one that they can, or infinity if a curve is too small for its place to
    # have sides. The job then has no pieces.
    double reachable


cdef void cover_curves(Arena *arena, void *context) noexcept nogil
