"""The winding number of one point: a filter in doubles, and exact arithmetic for the edges that pass very near.

A part of the outline that keeps away from the point crosses its ray as the part's chord does. docs/internals/bounds.md
has more.
"""

from ...algebra.interval cimport Interval, clearance, including
from ...algebra.plane cimport moved, perp_dot, taxicab
from ...algebra.rounding cimport round_rational
from ...curves.curve_tree cimport Box
from ...runtime.arena cimport Mark, checkpoint, rationals, release
from ...runtime.externs cimport UNDERFLOW
from ...runtime.gmp cimport mpq_mul, mpq_set_d, negate, set_fraction, set_word
from ..polygon cimport Polygon
from .exact_crossings cimport count_exactly
from .packed cimport MEAN_ERROR, Chain, Edge, PathPiece, box_of, halve_polygon, polygon_of


cdef enum:
    UNDECIDED = 1 << 30
    # A balanced tree over the contours, and one over the edges of each, are no deeper than this together.
    STACK_DEPTH = 128

# In errors: a piece this small cannot be told from the point.
cdef double SMALLEST_PIECE = 8


cdef int piece_crossings(Polygon *polygon, bint starts_above, bint ends_above, int levels,
                         double *scratch) noexcept nogil:
    """The polygon is measured from the point."""
    cdef Box box = box_of(polygon)
    cdef double error = polygon.error
    if box.bottom > error or box.top < -error or box.right < -error:
        return 0
    if box.left > error:
        return ends_above - starts_above
    polygon.size = max(-box.left, box.right) + max(-box.bottom, box.top)
    cdef int n = polygon.degree, i, total = 0
    cdef Vector chord = moved(polygon.points[n], -1, polygon.points[0])
    cdef Interval strip = Interval(perp_dot(polygon.points[0], chord), perp_dot(polygon.points[0], chord))
    for i in range(1, n + 1):
        strip = including(strip, perp_dot(polygon.points[i], chord))
    if clearance(strip) > (error + MEAN_ERROR * polygon.size) * taxicab(chord) + UNDERFLOW:
        return ends_above - starts_above if (strip.low > 0) == (chord.y > 0) else 0
    if n == 1 or not levels or polygon.size < SMALLEST_PIECE * error:
        return UNDECIDED
    cdef Polygon halves[2]
    halve_polygon(polygon, halves, scratch)
    cdef bint above = halves[1].points[0].y > 0
    for i in range(2):
        n = piece_crossings(halves + i, above if i else starts_above, ends_above if i else above, levels - 1,
                            scratch + 6 * (polygon.degree + 1))
        if n == UNDECIDED:
            return n
        total += n
    return total


cdef int edge_crossings(const PackedPath *path, const Edge *edge, Vector point, double *scratch) noexcept nogil:
    cdef const PathPiece *piece
    cdef Polygon polygon
    cdef Vector shift
    cdef Vector *points = <Vector *>scratch
    cdef bint starts_above = edge.start.y > point.y, ends_above
    cdef int total = 0, crossings, i
    cdef Py_ssize_t k
    for k in range(edge.piece_count):
        piece = path.pieces + edge.first_piece + k
        ends_above = (piece[1].origin.y if k + 1 < edge.piece_count else edge.end.y) > point.y
        polygon, shift = polygon_of(path, piece), moved(piece.origin, -1, point)
        for i in range(polygon.degree + 1):
            points[i] = moved(shift, 1, polygon.points[i])
        # One error is the piece's own, and one that of its ends, which come from its neighbours.
        polygon.points, polygon.error = points, 2 * piece.error + MEAN_ERROR * taxicab(shift)
        crossings = piece_crossings(&polygon, starts_above, ends_above, WINDING_LEVELS,
                                    scratch + 2 * (polygon.degree + 1))
        if crossings == UNDECIDED:
            return UNDECIDED
        total, starts_above = total + crossings, ends_above
    return total if edge.piece_count else UNDECIDED


cdef RayCount count_from_point(Arena *arena, const PackedPath *path, const Edge *edge, const QueryPoint *point,
                               Vector place) noexcept nogil:
    if point.exact:
        return count_exactly(arena, path, edge, point.exact, place)
    cdef Mark mark = arena.top
    cdef Q *exact = rationals(arena, 2)
    cdef int axis
    for axis in range(2):
        if not point.words:
            mpq_set_d(exact + axis, point.rounded[axis])
            continue
        set_fraction(exact + axis, 0, 1)
        set_word(&exact[axis].num, -point.words[axis] if point.rounded[axis] < 0 else point.words[axis])
        if point.rounded[axis] < 0:
            negate(&exact[axis].num)
    cdef RayCount count = count_exactly(arena, path, edge, exact, place)
    release(arena, mark)
    return count


cdef Vector scaled_exactly(Arena *arena, const Q *point, double scale) noexcept nogil:
    """Scaled before it is rounded: a curve with a negative weight can reach beyond the largest double."""
    cdef Mark mark = arena.top
    cdef Q *scaled = rationals(arena, 2)
    cdef int axis
    for axis in range(2):
        mpq_set_d(scaled + axis, scale)
        mpq_mul(scaled + axis, scaled + axis, point + axis)
    cdef Vector place = Vector(round_rational(arena, scaled), round_rational(arena, scaled + 1))
    release(arena, mark)
    return place


cdef RayCount winding_at(Arena *arena, const PackedPath *path, const QueryPoint *point, Vector place,
                         double *scratch) noexcept nogil:
    """`place` is the point, scaled as the path is and rounded."""
    cdef RayCount total = RayCount(0, False), count
    cdef Py_ssize_t stack[STACK_DEPTH]
    cdef int depth = path.chain_count > 0
    cdef const Chain *chain
    cdef const Edge *edge
    stack[0] = 0
    while depth:
        depth -= 1
        chain = path.chains + stack[depth]
        if ((place.x < chain.box.left) | (place.x > chain.box.right) |
                (place.y < chain.box.bottom) | (place.y > chain.box.top)):
            total.crossings += (place.x < chain.box.left) * ((chain.end > place.y) - (chain.start > place.y))
        elif chain.second >= 0:
            stack[depth], stack[depth + 1] = chain.second, stack[depth] + 1
            depth += 2
        else:
            edge = path.edges + (-1 - chain.second)
            count = RayCount(edge_crossings(path, edge, place, scratch), False)
            if count.crossings == UNDECIDED:
                checkpoint(arena)
                count = count_from_point(arena, path, edge, point, place)
            total = RayCount(total.crossings + count.crossings, total.on_outline or count.on_outline)
    return total
