from ..curves.curve_input cimport CurveInput
from ..runtime.arena cimport Arena


# A part of a curve, with a parameter u in which it moves evenly. The whole curve's odds t / (1 - t) run from 2**start
# to 2**end, and are about 2**middle at u = 1/2.
cdef struct EvenPiece:
    CurveInput curve
    int start, middle, end
    # Whether the whole curve stands still there, within tol.
    bint stops_at_end


cdef struct EvenPieces:
    int count
    EvenPiece *items
    # False if the one piece is the curve as it was given.
    bint changed


cdef EvenPieces even_pieces(Arena *arena, const CurveInput *given, double tol) noexcept nogil
cdef double whole_parameter(const EvenPieces *pieces, int index, double u) noexcept nogil
