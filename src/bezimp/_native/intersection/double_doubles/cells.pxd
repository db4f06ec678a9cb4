# A cell is a pair of arcs in which all pairs within tol are proven to be joined, within 2 tol, to one of them.
from ...runtime.arena cimport Arena
from ..doubles.joints cimport Joint
from .alignment cimport Alignment
from .arcs cimport Arc, Source
from .witnesses cimport Witness


cdef extern from *:
    # In units of tol. A witness may be this far apart, so that a distance of exactly tol is decided too.
    const double WITNESS_REACH "1.0001"
    # Narrow arcs whose chords have a larger cosine are graphs over either chord. Those whose cones meet have 0.88.
    const double SIDE_BY_SIDE "0.8"
    # The proofs cover all pairs up to this distance. Cells are linked through such a pair on their common side.
    const double LINK_REACH "1.14"


cdef enum:
    MOST_ALIGNMENTS = 4


# Why the pairs are joined. These are bits, so that a set of cells can list its kinds.
cdef enum Shape:
    # The gap is monotone.
    TRANSVERSAL = 1
    CONVEX = 2
    # The arcs leave a common end in opposite directions.
    END_TO_END = 4
    # The gap is small everywhere, or one arc is.
    FLAT = 8
    # The cell holds a pair of an alignment along which the curves coincide.
    DIAGONAL = 16
    # Nothing is proven: both arcs hold poles, or one cannot be halved again.
    UNRESOLVED = 32


cdef enum Verdict:
    SPLIT
    EMPTY
    ACCEPTED
    # At tol=0, only exact arithmetic can tell.
    NOT_LITERAL


cdef struct Cell:
    Arc *arcs[2]
    # Which of them to halve, if they are no cell.
    int side
    Shape shape
    Witness witness
    # For a transversal cell: the sign of a' x b', a lower bound on its sine, and whether the witness is the crossing.
    # For a convex cell: the sign of the bend, and the gap's height and slope at the witness.
    int sign
    double slope, height
    bint crosses
    const Alignment *diagonal
    # Towards the cell that stands for its connected set, and the next cell of that set or -1.
    int parent, next


cdef struct CurvePair:
    Arena *arena
    Source sources[2]
    Arc *wholes[2]
    # Scaled as the curves are. `rounding` is tol, up to its default.
    double tol, rounding
    # Whether tol was 0, and whether the two curves are one.
    bint literal, itself
    Alignment alignments[MOST_ALIGNMENTS]
    int alignment_count
    # How many more arcs may be aligned one by one at tol=0, before exact arithmetic is the faster way.
    int local_alignments


cdef Verdict examine(CurvePair *pair, Cell *cell) noexcept nogil
cdef int exact_joint(const CurvePair *pair, const Witness *found, Joint *joint) noexcept nogil


cdef inline double tol_between(const CurvePair *pair, const Arc *a, const Arc *b) noexcept nogil:
    return pair.tol + a.widening + b.widening
