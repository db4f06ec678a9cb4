from ..curves.curve_input cimport CurveInput
from ..runtime.arena cimport Arena
from ..runtime.externs cimport Hit
from .even_pieces cimport EvenPieces
from .results cimport Intersections


# On each of the two curves, a piece and its own parameter.
cdef struct PiecePair:
    int piece[2]
    double at[2]


cdef struct PieceHit:
    PiecePair place
    Hit hit
    # The first of the hits that are one with it, and whether there are any.
    int leader
    bint at_cut


cdef struct PieceOverlap:
    PiecePair ends[2]


# What the pairs of pieces of two curves have in common.
cdef struct Piecewise:
    Arena *arena
    const CurveInput *curves[2]
    EvenPieces pieces[2]
    double tol
    bint itself
    int hit_count, overlap_count
    PieceHit *hits
    PieceOverlap *overlaps


cdef bint open_piecewise(Arena *arena, Piecewise *parts, const CurveInput *a, const CurveInput *b, double tol,
                         bint itself) noexcept nogil
cdef void add_results(Piecewise *parts, int i, int j, Intersections found) noexcept nogil
cdef Intersections joined_results(Piecewise *parts) noexcept nogil
