from ...location.double_double_curve cimport Point
from ...location.projection cimport Feet
from ...runtime.arena cimport Arena
from ...runtime.externs cimport Hit
from ..double_doubles.cells cimport CurvePair
from ..double_doubles.cover cimport Cover
from ..results cimport Intersections


# Of the near pairs in one set, the one that comes first here stands for it.
cdef enum Kind:
    BOTH_ENDS
    ONE_END
    LITERAL
    TURNING_POINT
    APPROACH


cdef struct NearPair:
    double at[2]
    Kind kind
    # The sum over the literal hits that it stands for, how many those are, and the sums of their parameters.
    int multiplicity, members
    double total[2]
    const Hit *literal
    # A cell that holds it or -1; and the first cell of its connected set, or -1 where nothing is proven.
    int cell, leader


cdef struct NearPairs:
    int count
    NearPair *items


# A point of one curve, and how near the other has to come.
cdef struct Target:
    Point point
    double reach


cdef struct TolerantProblem:
    Arena *arena
    const Cover *cover
    const CurvePair *pair
    # Where each curve may turn back.
    Feet turning_points[2]
    # For the first cell of each set, whether the set has its result.
    char *settled
    NearPairs near_pairs
    # Whether both are pieces of one algebraic curve, where tangency says nothing.
    bint one_curve
    # For each cell: where its neighbours start, and the last search that saw it. Then a queue of cells.
    int *first_neighbour
    int *neighbours
    int *seen
    int *queue
    int searches
    Intersections result


cdef NearPair near_pair_at(const TolerantProblem *problem, double s, double t, Kind kind,
                           int multiplicity) noexcept nogil
cdef void merge(NearPair *representative, const NearPair *near) noexcept nogil
cdef void add_open_pair(TolerantProblem *problem, NearPair near) noexcept nogil
cdef void add_near_pair(Arena *arena, NearPairs *near_pairs, NearPair near) noexcept nogil
cdef Target contact_target(const TolerantProblem *problem, int side, double t) noexcept nogil
cdef Target path_target(const TolerantProblem *problem, int side, double t) noexcept nogil
cdef bint reaches(const TolerantProblem *problem, int side, double t, Target target) noexcept nogil
cdef Feet feet_near(TolerantProblem *problem, int side, Target target) noexcept nogil
cdef void add_near_pairs_from(TolerantProblem *problem, int side, double t, Kind kind) noexcept nogil
