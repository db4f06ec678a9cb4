"""Puts the results of two curves' even pieces together, so that a set that crosses a cut is still one result."""

from libc.math cimport INFINITY, fabs, hypot

from ..curves.control_points cimport largest_coordinate
from ..location.double_double_curve cimport DoubleDoubleCurve, Sample, double_double_curve, sample, scale_for
from ..location.restriction cimport stays_near
from ..runtime.arena cimport Mark, checkpoint, enlarge, release
from ..runtime.externs cimport Overlap
from .double_doubles.contacts cimport last_bit_of
from .even_pieces cimport even_pieces, whole_parameter
from .exact.substitution cimport ExactPair, exact_pair, on_other, rounded_intersections
from .results cimport add_hit, add_overlap, keep_apart, with_length

cdef enum:
    # In tol: a hit's set can be 3 tol long, and lies within tol of the other curve.
    REACH = 4


cdef bint open_piecewise(Arena *arena, Piecewise *parts, const CurveInput *a, const CurveInput *b, double tol,
                         bint itself) noexcept nogil:
    """False if the curves are best taken as they are."""
    if not (tol and (a.weights or b.weights)):
        return False
    parts.arena, parts.tol, parts.itself, parts.hit_count, parts.overlap_count = arena, tol, itself, 0, 0
    parts.curves[0], parts.curves[1], parts.hits, parts.overlaps = a, b, NULL, NULL
    parts.pieces[0] = even_pieces(arena, a, tol)
    parts.pieces[1] = parts.pieces[0] if itself else even_pieces(arena, b, tol)
    return parts.pieces[0].changed or parts.pieces[1].changed


cdef inline PiecePair piece_pair(int i, int j, double s, double t) noexcept nogil:
    cdef PiecePair place
    place.piece[0], place.piece[1], place.at[0], place.at[1] = i, j, s, t
    return place


cdef void add_results(Piecewise *parts, int i, int j, Intersections found) noexcept nogil:
    """Those of piece i of the first curve and piece j of the second."""
    cdef Hit hit
    cdef Overlap overlap
    for hit in found.hits[:found.hit_count]:
        parts.hits = <PieceHit *>enlarge(parts.arena, parts.hits, parts.hit_count, sizeof(PieceHit))
        parts.hits[parts.hit_count] = PieceHit(piece_pair(i, j, hit.s, hit.t), hit, parts.hit_count, False)
        parts.hit_count += 1
    for overlap in found.overlaps[:found.overlap_count]:
        parts.overlaps = <PieceOverlap *>enlarge(parts.arena, parts.overlaps, parts.overlap_count, sizeof(PieceOverlap))
        parts.overlaps[parts.overlap_count].ends[0] = piece_pair(i, j, overlap.s0, overlap.t0)
        parts.overlaps[parts.overlap_count].ends[1] = piece_pair(i, j, overlap.s1, overlap.t1)
        parts.overlap_count += 1


cdef bint is_short(const Piecewise *parts, int side, int i, double start, int j, double end) noexcept nogil:
    """Whether the curve stays within reach from a parameter of piece i to one of piece j."""
    if i > j:
        return is_short(parts, side, j, end, i, start)
    if i < j:
        return is_short(parts, side, i, start, i, 1) and is_short(parts, side, i + 1, 0, j, end)
    if start == end:
        return True
    cdef Mark mark = parts.arena.top
    cdef const CurveInput *given = &parts.pieces[side].items[i].curve
    cdef DoubleDoubleCurve curve = double_double_curve(parts.arena, given, scale_for(largest_coordinate(given)))
    cdef Sample at = sample(&curve, start)
    cdef bint short = stays_near(parts.arena, &curve, start, end, at.point,
                                 REACH * parts.tol * curve.scale + last_bit_of(at))
    release(parts.arena, mark)
    return short


cdef bint meet_at_cut(const Piecewise *parts, const PiecePair *first, const PiecePair *second) noexcept nogil:
    cdef int side
    if first.piece[0] == second.piece[0] and first.piece[1] == second.piece[1]:
        return False
    for side in range(2):
        if not is_short(parts, side, first.piece[side], first.at[side], second.piece[side], second.at[side]):
            return False
    return True


cdef bint is_no_hit(const Piecewise *parts, const PiecePair *place) noexcept nogil:
    """Whether it is the end of another pair's overlap, or only the cut where a curve's own pieces meet."""
    cdef int k
    for k in range(2 * parts.overlap_count):
        if meet_at_cut(parts, place, &parts.overlaps[k >> 1].ends[k & 1]):
            return True
    return (parts.itself and place.piece[0] != place.piece[1] and
            is_short(parts, 0, place.piece[0], place.at[0], place.piece[1], place.at[1]))


cdef inline int end_count(const Hit *hit) noexcept nogil:
    return (hit.s == <int>hit.s) + (hit.t == <int>hit.t)


cdef void join_hits(Piecewise *parts) noexcept nogil:
    """Leaves one hit for each set, with the whole curves' parameters."""
    cdef PieceHit *hits = parts.hits
    cdef Hit *hit
    cdef int kept = 0, low, high, i, j, k
    for i in range(parts.hit_count):
        checkpoint(parts.arena)
        hits[i].hit.s = whole_parameter(&parts.pieces[0], hits[i].place.piece[0], hits[i].place.at[0])
        hits[i].hit.t = whole_parameter(&parts.pieces[1], hits[i].place.piece[1], hits[i].place.at[1])
        if is_no_hit(parts, &hits[i].place):
            hits[i].leader = -1
        for j in range(i):
            low, high = min(hits[i].leader, hits[j].leader), max(hits[i].leader, hits[j].leader)
            if low != high and meet_at_cut(parts, &hits[i].place, &hits[j].place):
                for k in range(i + 1):
                    if hits[k].leader == high:
                        hits[k].leader = low
    for i in range(parts.hit_count):
        if 0 <= hits[i].leader < i:
            hit, hits[hits[i].leader].at_cut = &hits[hits[i].leader].hit, True
            hit.multiplicity = hits[i].hit.multiplicity = max(hit.multiplicity, hits[i].hit.multiplicity)
            if end_count(&hits[i].hit) > end_count(hit):
                hit[0] = hits[i].hit
    for i in range(parts.hit_count):
        if hits[i].leader == i:
            hits[kept] = hits[i]
            kept += 1
    parts.hit_count = kept


cdef int owner_of(const Piecewise *parts, Hit literal) noexcept nogil:
    """The hit that is nearest to a literal one, in the plane and then in the parameters. -1 if an overlap may be."""
    cdef double reach = REACH * parts.tol, least = INFINITY, least_apart = INFINITY, distance, apart
    cdef const Hit *hit
    cdef int owner = -1, k
    for k in range(parts.hit_count):
        hit = &parts.hits[k].hit
        distance = max(hypot(hit.x - literal.x, hit.y - literal.y), reach)
        apart = fabs(hit.s - literal.s) + fabs(hit.t - literal.t)
        if distance < least or distance == least and apart < least_apart:
            owner, least, least_apart = k, distance, apart
    return -1 if parts.overlap_count and least > reach else owner


cdef void count_at_cuts(Piecewise *parts) noexcept nogil:
    """Each piece sees only its own side of a cut, so the multiplicity there comes from the whole curves."""
    cdef Intersections literal = Intersections(-1, 0, NULL, NULL)
    cdef ExactPair pair
    cdef Hit *hit
    cdef Hit other
    cdef int total, k
    for k in range(parts.hit_count):
        if not parts.hits[k].at_cut:
            continue
        if literal.hit_count < 0:
            pair = exact_pair(parts.arena, parts.curves[0], parts.curves[1])
            pair.itself = parts.itself
            literal = rounded_intersections(parts.arena, &pair)
        hit, total = &parts.hits[k].hit, 0
        for other in literal.hits[:literal.hit_count]:
            if (other.s < other.t or not parts.itself) and owner_of(parts, other) == k:
                total += <int>other.multiplicity
        if not (total or end_count(hit) or on_other(parts.arena, &pair, 0).degree < 0):
            total = 2  # A closest approach.
        hit.multiplicity = total or hit.multiplicity


cdef inline bint runs_forward(PieceOverlap *overlap) noexcept nogil:
    cdef int steps = overlap.ends[1].piece[1] - overlap.ends[0].piece[1]
    return steps > 0 if steps else overlap.ends[0].at[1] < overlap.ends[1].at[1]


cdef bint join_two_overlaps(Piecewise *parts) noexcept nogil:
    cdef PieceOverlap *overlaps = parts.overlaps
    cdef int i, j
    for i in range(parts.overlap_count):
        checkpoint(parts.arena)
        for j in range(parts.overlap_count):
            if (i != j and runs_forward(overlaps + i) == runs_forward(overlaps + j) and
                    meet_at_cut(parts, &overlaps[i].ends[1], &overlaps[j].ends[0])):
                overlaps[i].ends[1] = overlaps[j].ends[1]
                parts.overlap_count -= 1
                overlaps[j] = overlaps[parts.overlap_count]
                return True
    return False


cdef Intersections joined_results(Piecewise *parts) noexcept nogil:
    cdef Intersections found = Intersections(0, 0, NULL, NULL)
    cdef const PiecePair *end
    cdef double at[4]
    cdef int i, k
    join_hits(parts)
    count_at_cuts(parts)
    for i in range(parts.hit_count):
        if parts.itself:
            keep_apart(&parts.hits[i].hit.s, &parts.hits[i].hit.t)
        add_hit(parts.arena, &found, parts.hits[i].hit)
    while join_two_overlaps(parts):
        pass
    for i in range(parts.overlap_count):
        for k in range(4):
            end = &parts.overlaps[i].ends[k & 1]
            at[k] = whole_parameter(&parts.pieces[k >> 1], end.piece[k >> 1], end.at[k >> 1])
        add_overlap(parts.arena, &found, with_length(Overlap(at[0], at[1], at[2], at[3]),
                                                     runs_forward(parts.overlaps + i)))
    return found
