# A change of parameter under which b nearly follows a. As u runs from 0 to 1, s runs evenly from s[0] up to s[1], and t
# from t[0] to t[1] in proportion to ratio * u / (1 - u + ratio * u).
from ...algebra.double_double cimport DoubleDouble
from ...algebra.plane cimport Vector
from ...location.polygon cimport Polygon
from ...runtime.arena cimport Arena
from .arcs cimport Arc
from .witnesses cimport Witness


cdef struct Alignment:
    DoubleDouble s[2]
    DoubleDouble t[2]
    double ratio
    int orientation
    # Whether this is a curve with itself, at s = t.
    bint identity
    # b(t) - a(s), as a curve in u, and a bound on its length.
    Polygon difference
    double distance
    # Whether the curves stay together all the way, and then the pairs at both ends and one cell on the way.
    bint coincides
    Witness ends[2]
    int cell


# The pair (s, t), and the first two derivatives of t for which b keeps up with a there: speed and 2 * speed * drift.
cdef struct Pace:
    DoubleDouble s, t
    double speed, drift


cdef bint find_pace(Arena *arena, Arc *a, Arc *b, Vector shift, Pace *pace) noexcept nogil
cdef bint align_locally(Arena *arena, const Arc *a, const Arc *b, const Pace *pace, Alignment *aligned) noexcept nogil
cdef bint align_whole(Arena *arena, const Arc *a, const Arc *b, Pace pace, double tol,
                      Alignment *aligned) noexcept nogil
cdef void align_with_itself(Arena *arena, Alignment *aligned) noexcept nogil
cdef DoubleDouble image_of(const Alignment *aligned, DoubleDouble s) noexcept nogil


cdef inline double margin_of(const Arc *arc) noexcept nogil:
    """The share of its width by which an arc is extended. Rounding grows by under e**2 on the way."""
    cdef double margin = 1.0 / 16
    while margin * arc.polygon.degree > 1:
        margin /= 2
    return margin
