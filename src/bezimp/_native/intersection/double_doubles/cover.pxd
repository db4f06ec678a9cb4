from ...curves.curve_input cimport CurveInput
from ...runtime.arena cimport Arena
from .cells cimport Cell, CurvePair


cdef extern from *:
    # 2**-64 of the largest coordinate. Double-doubles cannot resolve a smaller tol, which therefore counts as 0.
    const double LEAST_TOL "(1.0 / 18446744073709551616.0)"


# Two cells that share a pair within tol.
cdef struct Link:
    int cells[2]


# A box that was split at `middle` in the parameter `side`. A part is a split, a cell k as -2 - k, or -1 if empty.
cdef struct Split:
    int side
    double middle
    int parts[2]


# Cells that together hold every pair within tol.
cdef struct Cover:
    CurvePair pair
    # For a curve with itself: whether the boxes with s > t are left out.
    bint half
    Cell *cells
    Link *links
    Split *splits
    int cell_count, link_count, split_count, root
    int budget


cdef void open_cover(Arena *arena, Cover *cover, const CurveInput *a, const CurveInput *b, double tol,
                     bint itself) noexcept nogil
cdef bint find_cells(Cover *cover, bint half) noexcept nogil
cdef int cell_at(const Cover *cover, const double *at) noexcept nogil
cdef double turning_tol(const Cover *cover, int side) noexcept nogil
