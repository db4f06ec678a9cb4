"""The nearest point of a path, by branch and bound over its tree."""

from libc.math cimport INFINITY, fabs, hypot, isfinite

from ...algebra.double_double cimport DoubleDouble
from ...algebra.plane cimport dot, moved, norm, stretched, taxicab
from ...curves.control_points cimport check_points
from ...curves.curve_input cimport CurveInput, input_of
from ...curves.curve_tree cimport Box
from ...runtime.arena cimport Mark, checkpoint, fail, release
from ...runtime.externs cimport OUT_OF_RANGE, SINGLE_POINT
from ..curve_feet cimport PreparedCurve, nearest_on_curve, prepare_curve
from ..double_double_curve cimport DoubleDoubleCurve, Point, double_double_curve
from ..even_arcs cimport curve_parameter, has_even_weights
from ..polygon cimport Bracket, Jet, Polygon, guarded_step, polygon_jet
from ..projection cimport Foot, nearest_foot
from .packed cimport MEAN_ERROR, NO_CHORD, Chain, Edge, PathPiece, chord_share, form_count, forms_of, polygon_of


cdef enum:
    # At least every other step halves the one before.
    MOST_STEPS = 80

# After a step this short, one more along the tangent is exact to rounding.
cdef double CONVERGED = 1e-9
# Where a piece is slower than this share of its top speed, rounding may hide the slope from Newton's method.
cdef double SLOWEST_SHARE = 1e-6
# For the same reason that method starts no nearer to an end, where the slope may be almost zero.
cdef double START_MARGIN = 1e-3
# 50 roundings for each degree, over those of a form's value.
cdef double FORM_ERROR = 5.6e-15
# From a scaled point farther off, whose square could overflow, all of a bounded path is equally near in doubles.
cdef double FARTHEST_POINT = 1e150
# Below this length a square loses digits to underflow.
cdef double SHORTEST_SQUARED = 1e-150
# This near to the origin, the pieces that matter may be so small that products of their forms underflow.
cdef double SMALLEST_SCALED = 1e-50


cdef struct FootSearch:
    Arena *arena
    const PackedPath *path
    # As it was given, and scaled.
    Vector given, point
    bint with_chords
    # Whether each edge is searched at its own scale. The best distance is then not scaled.
    bint unscaled
    double *scratch
    PathFoot best


cdef inline void offer(FootSearch *search, const Edge *edge, double t, double distance) noexcept nogil:
    """Of equally near points, the first."""
    cdef PathFoot *best = &search.best
    if distance < best.distance or distance == best.distance and (
            edge.segment < best.segment or edge.segment == best.segment and t < best.t):
        best[0] = PathFoot(edge.segment, t, distance)


cdef inline void offer_on(FootSearch *search, const Edge *edge, const PathPiece *piece, double u,
                          double distance) noexcept nogil:
    if distance <= search.best.distance:
        offer(search, edge, curve_parameter(piece.parameters, piece.u0 + u * (piece.u1 - piece.u0)), distance)


cdef inline double length_of(Vector offset) noexcept nogil:
    cdef double length = norm(offset)
    return length if length > SHORTEST_SQUARED else hypot(offset.x, offset.y)


cdef double inner_foot(const Polygon *polygon, Vector target, double u, double *scratch,
                       double *distance) noexcept nogil:
    """For a distance that falls and then rises."""
    cdef Bracket bracket = Bracket(0, 1, INFINITY, INFINITY)
    cdef Jet jet
    cdef Vector offset
    cdef double slope, change, following
    cdef int _
    for _ in range(MOST_STEPS):
        jet = polygon_jet(polygon, u, scratch)
        offset = moved(jet.point, -1, target)
        slope, change = dot(offset, jet.velocity), dot(jet.velocity, jet.velocity) + dot(offset, jet.acceleration)
        following = guarded_step(&bracket, u, slope, change)
        if bracket.last_step < CONVERGED:
            break
        u = following if 0 < following < 1 else (bracket.low + bracket.high) / 2
    following = min(max(bracket.low, u - slope / change), bracket.high) if fabs(slope) < 4 * CONVERGED * change else u
    distance[0] = length_of(moved(offset, following - u, jet.velocity))
    return following


cdef inline Vector piece_end(const PackedPath *path, const Edge *edge, const PathPiece *piece) noexcept nogil:
    """The doubles with which the next piece starts, so that a tie is exact."""
    return edge.end if piece + 1 == path.pieces + edge.first_piece + edge.piece_count else piece[1].origin


cdef bint search_plain(FootSearch *search, const Edge *edge, const PathPiece *piece) noexcept nogil:
    """False unless the signs of the forms show that the distance turns once at most."""
    cdef Polygon polygon = polygon_of(search.path, piece)
    cdef Vector target = moved(search.point, -1, piece.origin)
    cdef const double *form = forms_of(search.path, piece)
    cdef double noise = FORM_ERROR * piece.degree * (taxicab(target) + piece.size)
    cdef double speed = 0, first = 0, last = 0, own_speed, value, u, distance
    cdef int changes = 0, k
    for k in range(form_count(piece)):
        speed = max(speed, fabs(form[3 * k + 1]) + fabs(form[3 * k + 2]))
    for k in range(form_count(piece)):
        value = form[3 * k] - form[3 * k + 1] * target.x - form[3 * k + 2] * target.y
        own_speed = fabs(form[3 * k + 1]) + fabs(form[3 * k + 2])
        if fabs(value) > noise * speed and own_speed > SLOWEST_SHARE * speed:
            changes += last * value < 0
            first, last = first if first else value, value
        elif form[3 * k] or own_speed or 0 < k < form_count(piece) - 1:  # A doubled end point gives one zero.
            return False
    if changes > 1:
        return False
    if first < 0 < last:
        u = min(max(START_MARGIN, first / (first - last)), 1 - START_MARGIN)
        u = inner_foot(&polygon, target, u, search.scratch, &distance)
        offer_on(search, edge, piece, u, distance)
        return True
    offer_on(search, edge, piece, 0, length_of(target))
    offer_on(search, edge, piece, 1, length_of(moved(search.point, -1, piece_end(search.path, edge, piece))))
    return True


cdef void search_curve(FootSearch *search, const Edge *edge, const CurveInput *given) noexcept nogil:
    """By the search for one curve, which copes with cusps, centres of curvature and poles."""
    cdef Mark mark = search.arena.top
    cdef PreparedCurve curve = prepare_curve(search.arena, given)
    cdef Foot foot = nearest_on_curve(search.arena, &curve, search.given)
    offer(search, edge, foot.t, foot.distance * (1 if search.unscaled else search.path.scale))
    release(search.arena, mark)
    checkpoint(search.arena)


cdef inline Vector end_of(const PackedPath *path, const CurveInput *given, int index, Vector scaled) noexcept nogil:
    """From the control point where that is the end, since scaling may have lost its digits."""
    if given.weights and given.weights[index] == 0:
        return Vector(scaled.x / path.scale, scaled.y / path.scale)
    return Vector(given.points[2 * index], given.points[2 * index + 1])


cdef void search_whole(FootSearch *search, const Edge *edge) noexcept nogil:
    cdef const CurveInput *given = search.path.segments + edge.segment
    cdef const CurveInput *after = given if edge.chord_to == NO_CHORD else search.path.segments + edge.chord_to
    if not (given.points and after.points):
        fail(search.arena, OUT_OF_RANGE)
    # A segment that is one point counts as the chord between its ends.
    cdef bint is_point = (edge.piece_count == 1 and not search.path.pieces[edge.first_piece].size and
                          check_points(given) == SINGLE_POINT)
    if edge.chord_to == NO_CHORD and not is_point:
        search_curve(search, edge, given)
        return
    cdef Vector start = end_of(search.path, given, given.degree, edge.start)
    cdef Vector end = end_of(search.path, after, 0, edge.end)
    cdef double ends[4]
    ends[0], ends[1], ends[2], ends[3] = start.x, start.y, end.x, end.y
    cdef CurveInput chord = input_of(1, &ends[0], NULL)
    search_curve(search, edge, &chord)


cdef void search_polygon(FootSearch *search, const Edge *edge, const PathPiece *piece) noexcept nogil:
    """As `search_curve`, for one piece."""
    cdef Mark mark = search.arena.top
    cdef Polygon polygon = polygon_of(search.path, piece)
    cdef CurveInput given = input_of(polygon.degree, <double *>polygon.points, polygon.weights)
    cdef DoubleDoubleCurve curve = double_double_curve(search.arena, &given, 1)
    cdef Vector target = moved(search.point, -1, piece.origin)
    cdef Foot foot = nearest_foot(search.arena, &curve, Point(DoubleDouble(target.x, 0), DoubleDouble(target.y, 0)))
    offer_on(search, edge, piece, foot.t, foot.distance)
    release(search.arena, mark)
    checkpoint(search.arena)


cdef inline double chord_distance(const FootSearch *search, const PathPiece *piece, double *share) noexcept nogil:
    cdef Vector chord = polygon_of(search.path, piece).points[piece.degree]
    cdef Vector target = moved(search.point, -1, piece.origin)
    share[0] = chord_share(chord, target)
    return length_of(moved(target, -share[0], chord))


cdef bint search_piece(FootSearch *search, const Edge *edge, const PathPiece *piece) noexcept nogil:
    cdef double u, distance = chord_distance(search, piece, &u)
    if distance - piece.thickness - piece.error > search.best.distance * (1 + MEAN_ERROR):
        return True
    if piece.size and (piece.degree > 1 or piece.rational):
        if piece.plain and search_plain(search, edge, piece):
            return True
        if has_even_weights(search.path.segments + edge.segment):
            return False
        search_polygon(search, edge, piece)  # Cutting the whole segment again for each point would be slow.
        return True
    if u == 1:
        distance = length_of(moved(search.point, -1, piece_end(search.path, edge, piece)))
    offer_on(search, edge, piece, u, distance)
    return True


cdef void search_edge(FootSearch *search, const Edge *edge) noexcept nogil:
    """The piece with the nearest chord goes first, since it most likely rules the others out."""
    cdef const PathPiece *pieces = search.path.pieces + edge.first_piece
    cdef double least = INFINITY, distance, share
    cdef Py_ssize_t nearest = 0, k
    for k in range(edge.piece_count if edge.piece_count > 1 else 0):
        distance = chord_distance(search, pieces + k, &share)
        if distance < least:
            least, nearest = distance, k
    cdef bint settled = edge.piece_count and search_piece(search, edge, pieces + nearest)
    for k in range(edge.piece_count):
        settled = settled and (k == nearest or search_piece(search, edge, pieces + k))
    if not settled:
        search_whole(search, edge)


cdef inline double squared_gap(const Box *box, Vector point) noexcept nogil:
    cdef double x = max(box.left - point.x, point.x - box.right, 0.0)
    cdef double y = max(box.bottom - point.y, point.y - box.top, 0.0)
    return (x * x + y * y) * (1 - MEAN_ERROR)


cdef inline double squared_reach(const FootSearch *search) noexcept nogil:
    cdef double reach = search.best.distance * (search.path.scale if search.unscaled else 1)
    return reach * reach


cdef void search_chain(FootSearch *search, const Chain *chain) noexcept nogil:
    cdef const Edge *edge
    if chain.second < 0:
        edge = search.path.edges + (-1 - chain.second)
        if search.with_chords or edge.chord_to == NO_CHORD:
            if search.unscaled:
                search_whole(search, edge)
            else:
                search_edge(search, edge)
        return
    cdef const Chain *near = chain + 1
    cdef const Chain *far = search.path.chains + chain.second
    cdef double near_gap = squared_gap(&near.box, search.point), far_gap = squared_gap(&far.box, search.point)
    if far_gap < near_gap:
        near, far, near_gap, far_gap = far, near, far_gap, near_gap
    if near_gap <= squared_reach(search):
        search_chain(search, near)
    if far_gap <= squared_reach(search):
        search_chain(search, far)


cdef PathFoot nearest_on_path(Arena *arena, const PackedPath *path, Vector point, bint with_chords,
                              double *scratch) noexcept nogil:
    """For a path with a segment. Neither the point nor the distance is scaled."""
    cdef Vector place = stretched(point, path.scale)
    if not taxicab(place) < FARTHEST_POINT:
        if not isfinite(path.chains.box.left):
            fail(arena, OUT_OF_RANGE)
        return PathFoot(0, 0, hypot(point.x, point.y))
    cdef FootSearch search = FootSearch(arena, path, point, place, with_chords, False, scratch,
                                        PathFoot(0, 0, INFINITY))
    search_chain(&search, path.chains)
    if taxicab(place) + search.best.distance < SMALLEST_SCALED:
        search.unscaled, search.best = True, PathFoot(0, 0, INFINITY)
        search_chain(&search, path.chains)
    else:
        search.best.distance /= path.scale
    return search.best
