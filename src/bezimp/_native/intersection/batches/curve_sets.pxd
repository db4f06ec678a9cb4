from ...curves.curve_set cimport CurveSet
from ...runtime.arena cimport Arena
from ...runtime.tables cimport Table


# A row starts with two indices, and goes on as a Hit or an Overlap does.
cdef enum:
    HIT_COLUMNS = 7
    OVERLAP_COLUMNS = 6


# `run_many_pairs` takes a[k] against b[k]. `run_drawings` takes each of a against each of b, or every pair in a if
# there is no b.
cdef struct ManyPairs:
    const CurveSet *a
    const CurveSet *b
    double tol
    bint joints
    # Written by the run: a status for each pair or for each curve of a, and for each curve of a second drawing.
    signed char *statuses
    signed char *other_statuses
    # Results, in the arena.
    Table hits, overlaps


cdef void run_many_pairs(Arena *arena, void *many_pairs) noexcept nogil
cdef void run_drawings(Arena *arena, void *many_pairs) noexcept nogil
