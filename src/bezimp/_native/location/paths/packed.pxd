# A path in doubles, scaled by a power of two, with a tree of boxes. Its arrays refer to each other by index.
from ...algebra.de_casteljau cimport halve_points
from ...algebra.plane cimport Vector, dot
from ...curves.curve_input cimport CurveInput
from ...curves.curve_tree cimport Box
from ..even_arcs cimport ParameterMap
from ..polygon cimport Polygon, velocity_degree


# A part of an edge with positive weights. Its numbers start at `values`: the control points from `origin` on, the
# weights if it is rational, and the rows of `distance_forms` if it is plain.
cdef struct PathPiece:
    int degree
    bint rational, plain
    Py_ssize_t values
    # Its range on an arc, and the arc's place on the segment.
    double u0, u1
    ParameterMap parameters
    Vector origin
    # The farthest that a control point is from the origin and from the chord, and how far it may be off.
    double size, thickness, error


# A segment, or the chord from the end of one segment to the start of another, which closes a contour or a gap.
cdef struct Edge:
    Py_ssize_t segment, chord_to
    # The same doubles as in the neighbouring edges.
    Vector start, end
    # With no pieces, only exact arithmetic knows the edge.
    Py_ssize_t first_piece, piece_count


# A run of edges from the height `start` to `end`, or some whole contours, for which those are equal.
cdef struct Chain:
    Box box
    double start, end
    # The children are the next chain and this one. A negative number -1 - k stands for the single edge k.
    Py_ssize_t second


cdef struct PackedPath:
    const CurveInput *segments
    double scale
    int highest_degree
    # Whether a segment has a pole.
    bint has_pole
    Py_ssize_t chain_count, edge_count, piece_count, value_count
    Chain *chains
    Edge *edges
    PathPiece *pieces
    double *values


cdef extern from *:
    # 12 roundings: over what a level of means adds, with weights, and over the error of a change of origin.
    const double MEAN_ERROR "1.4e-15"


cdef enum:
    # The `chord_to` of a segment.
    NO_CHORD = -1


cdef inline Polygon polygon_of(const PackedPath *path, const PathPiece *piece) noexcept nogil:
    cdef double *values = path.values + piece.values
    cdef double *weights = values + 2 * (piece.degree + 1) if piece.rational else NULL
    return Polygon(piece.degree, <Vector *>values, weights, piece.size, piece.error)


cdef inline int form_count(const PathPiece *piece) noexcept nogil:
    return piece.degree + velocity_degree(piece.degree, piece.rational) + 1


cdef inline double *forms_of(const PackedPath *path, const PathPiece *piece) noexcept nogil:
    return path.values + piece.values + (2 + piece.rational) * (piece.degree + 1)


cdef inline double chord_share(Vector chord, Vector point) noexcept nogil:
    """Where on the chord the point's foot is."""
    return min(max(0.0, dot(point, chord) / dot(chord, chord)), 1.0)


cdef inline void halve_polygon(const Polygon *whole, Polygon *halves, double *memory) noexcept nogil:
    """The halves keep the origin. `memory` has room for six doubles for each control point."""
    cdef int n = whole.degree, i
    cdef Vector *right = <Vector *>memory
    cdef Vector *left = right + n + 1
    cdef double *w = memory + 4 * (n + 1)
    for i in range(n + 1):
        right[i] = whole.points[i]
        if whole.weights:
            w[i] = whole.weights[i]
    halve_points(<double *>right, w if whole.weights else NULL, n, <double *>left, w + n + 1)
    cdef double error = whole.error + MEAN_ERROR * n * whole.size
    halves[0], halves[1] = Polygon(n, left, NULL, whole.size, error), Polygon(n, right, NULL, whole.size, error)
    if whole.weights:
        halves[0].weights, halves[1].weights = w + n + 1, w


cdef inline Box box_of(const Polygon *polygon) noexcept nogil:
    cdef Vector point = polygon.points[0]
    cdef Box box = Box(point.x, point.x, point.y, point.y)
    for point in polygon.points[1:polygon.degree + 1]:
        box = Box(min(box.left, point.x), max(box.right, point.x), min(box.bottom, point.y), max(box.top, point.y))
    return box


cdef inline Box placed_box(Box box, Vector origin, double error) noexcept nogil:
    return Box(origin.x + box.left - error, origin.x + box.right + error, origin.y + box.bottom - error,
               origin.y + box.top + error)
