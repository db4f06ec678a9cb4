"""Covers all parameter pairs within tol with cells, and groups the cells into connected sets."""

from libc.math cimport fabs

from ...curves.control_points cimport bounding_box, default_tol, has_one_signed_weights, largest_coordinate
from ...location.double_double_curve cimport double_double_curve, scale_for
from ...runtime.arena cimport CHECKPOINT_DEGREE, appended, checkpoint, enlarge, fail
from ...runtime.externs cimport TOO_LARGE
from .alignment cimport Alignment, align_with_itself
from .arcs cimport MOST_DEPTH, Arc, Source, end_of_range, halves_of, whole_arc
from .cells cimport ACCEPTED, LINK_REACH, NOT_LITERAL, SPLIT, UNRESOLVED, Verdict, examine, tol_between
from .separation cimport boxes_apart
from .witnesses cimport Projection, project_within


cdef enum:
    NOTHING = -1
    # A job may split so many boxes, and so many more for each crossing that Bézout's theorem allows. A crossing of two
    # turning points takes about 200, and an overlap that no Möbius map describes about 5,000.
    BASE_BUDGET = 1000000
    BUDGET_A_CROSSING = 1000
    LOCAL_ALIGNMENTS_A_DEGREE = 16
    # Splits between two checks for Ctrl-C.
    CHECKPOINT_SPLITS = 256

# Shares of the largest coordinate. The first stands for a tol of 0 here. No square of the second overflows.
cdef double LITERAL_TOL = 2.0 ** -70, GREATEST_TOL = 1e100
# A curve whose speed stays above this share of its size does not turn back, however large tol is.
cdef double SLOW_SHARE = 1e-3
# In tol, for each degree: twice the speed below which `near_stationary_points` looks.
cdef double SLOW_SPEED = 4
# Over the error of a rounded parameter.
cdef double LAST_BITS = 4.5e-16


cdef double turning_tol(const Cover *cover, int side) noexcept nogil:
    """The curve may turn back where moving its control points by this much would stop it. It is not scaled."""
    cdef double box[4]
    bounding_box(cover.pair.sources[side].given, box)
    cdef double slow = SLOW_SHARE * max(box[1] - box[0], box[3] - box[2]), scale = cover.pair.sources[0].curve.scale
    return max(cover.pair.rounding / scale, min(cover.pair.tol / scale, slow))


cdef void open_cover(Arena *arena, Cover *cover, const CurveInput *a, const CurveInput *b, double tol,
                     bint itself) noexcept nogil:
    """For curves that have their doubles."""
    cdef CurvePair *pair = &cover.pair
    cdef double scale = scale_for(max(largest_coordinate(a), largest_coordinate(b)))
    cdef Source *source
    cdef int side
    if tol * scale < LEAST_TOL:
        tol = 0
    pair.arena, pair.literal, pair.itself, pair.alignment_count = arena, tol == 0, itself, itself
    pair.tol = min(max(tol * scale, LITERAL_TOL), GREATEST_TOL)
    pair.rounding = min(tol, default_tol(a) + default_tol(b)) * scale
    pair.local_alignments = LOCAL_ALIGNMENTS_A_DEGREE * (a.degree + b.degree)
    for side in range(2 - itself):
        source = &pair.sources[side]
        source.given = b if side else a
        source.curve = double_double_curve(arena, source.given, scale)
        source.rounding = 0 if has_one_signed_weights(source.given) else pair.rounding
        source.slow_speed = SLOW_SPEED * source.given.degree * turning_tol(cover, side) * scale
        pair.wholes[side] = whole_arc(arena, source)
    if itself:
        pair.sources[1], pair.wholes[1] = pair.sources[0], pair.wholes[0]
        align_with_itself(arena, pair.alignments)


cdef inline int leader_of(Cell *cells, int k) noexcept nogil:
    while cells[k].parent != k:
        cells[k].parent = cells[cells[k].parent].parent
        k = cells[k].parent
    return k


cdef inline void unite(Cell *cells, int i, int j) noexcept nogil:
    i, j = leader_of(cells, i), leader_of(cells, j)
    cells[max(i, j)].parent = min(i, j)


cdef int add_cell(Cover *cover, Cell *cell) noexcept nogil:
    cdef int k = cover.cell_count
    cdef Alignment *aligned = <Alignment *>cell.diagonal
    cover.cells = <Cell *>enlarge(cover.pair.arena, cover.cells, k, sizeof(Cell))
    cell.parent, cell.next = k, NOTHING
    if aligned and aligned.cell == NOTHING:
        aligned.cell = k
    elif aligned:
        cell.parent = aligned.cell
    cover.cells[k] = cell[0]
    cover.cell_count += 1
    return -2 - k


cdef bint share_near_pair(const Cover *cover, const Cell *first, const Cell *second, int side) noexcept nogil:
    """For cells on the two sides of a split, whose other arcs are nested."""
    if first.diagonal and first.diagonal == second.diagonal or first.shape == second.shape == UNRESOLVED:
        return True
    cdef const Cell *proven = second if first.shape == UNRESOLVED else first
    cdef const Arc *shorter = first.arcs[1 - side]
    if second.arcs[1 - side].depth > shorter.depth:
        shorter = second.arcs[1 - side]
    cdef double reach = LINK_REACH * tol_between(&cover.pair, proven.arcs[0], proven.arcs[1])
    cdef Projection foot
    return shorter.bounded and project_within(shorter, proven.arcs[side].ends[<int>(proven == first)], reach, &foot)


cdef void link_across(Cover *cover, int first, int middle, int side, double place) noexcept nogil:
    """Links the cells from `first` up to `middle`, which end at `place`, with the later ones that start there."""
    cdef Cell *cells = cover.cells
    cdef const Arc *one
    cdef const Arc *other
    cdef int last = NOTHING, i, j
    for j in range(middle, cover.cell_count):  # `next` is free until the sets are listed.
        if cells[j].arcs[side].start == place:
            cells[j].next, last = last, j
    for i in range(first, middle):
        j, one = last if end_of_range(cells[i].arcs[side], 1) == place else NOTHING, cells[i].arcs[1 - side]
        while j != NOTHING:
            other = cells[j].arcs[1 - side]
            if (one.start < end_of_range(other, 1) and other.start < end_of_range(one, 1) and
                    share_near_pair(cover, cells + i, cells + j, side)):
                unite(cells, i, j)
                cover.links = <Link *>enlarge(cover.pair.arena, cover.links, cover.link_count, sizeof(Link))
                cover.links[cover.link_count].cells[0], cover.links[cover.link_count].cells[1] = i, j
                cover.link_count += 1
            j = cells[j].next


cdef bint cover_box(Cover *cover, Arc *a, Arc *b, int *part) noexcept nogil:
    """False if only exact arithmetic can tell. The cells of one box are consecutive."""
    cdef Arena *arena = cover.pair.arena
    cdef Cell cell
    part[0] = NOTHING
    if (cover.half and a.start >= end_of_range(b, 1) or
            a.bounded and b.bounded and boxes_apart(a, b, tol_between(&cover.pair, a, b))):
        return True
    cell.arcs[0], cell.arcs[1], cell.diagonal = a, b, NULL
    cdef Verdict verdict = examine(&cover.pair, &cell)
    cdef int side = cell.side, k
    if verdict == SPLIT and cell.arcs[side].depth == MOST_DEPTH:
        cell.shape, verdict = UNRESOLVED, NOT_LITERAL if cover.pair.literal else ACCEPTED
    if verdict == ACCEPTED:
        part[0] = add_cell(cover, &cell)
    if verdict != SPLIT:
        return verdict != NOT_LITERAL
    cover.budget -= 1
    if cover.budget < 0:
        if cover.pair.literal:
            return False
        fail(arena, TOO_LARGE)
    if cover.budget % CHECKPOINT_SPLITS == 0 or a.curve.degree + b.curve.degree > 2 * CHECKPOINT_DEGREE:
        checkpoint(arena)
    cdef Arc *halves = halves_of(arena, cell.arcs[side])
    cdef Split split
    cdef int starts[2]
    for k in range(2):
        starts[k] = cover.cell_count
        if not cover_box(cover, a if side else halves + k, halves + k if side else b, &split.parts[k]):
            return False
    part[0] = split.parts[1] if split.parts[0] == NOTHING else split.parts[0]
    if split.parts[0] != NOTHING and split.parts[1] != NOTHING:
        split.side, split.middle, part[0] = side, halves[1].start, cover.split_count
        link_across(cover, starts[0], starts[1], side, split.middle)
        cover.splits = <Split *>appended(arena, cover.splits, &cover.split_count, &split, sizeof(Split))
    return True


cdef bint find_cells(Cover *cover, bint half) noexcept nogil:
    """False if only exact arithmetic can tell. Otherwise each set's first cell is the parent of all, and lists them."""
    cdef CurvePair *pair = &cover.pair
    cdef int leader, k
    cover.half, cover.cell_count, cover.link_count, cover.split_count = half, 0, 0, 0
    cover.budget = BASE_BUDGET + BUDGET_A_CROSSING * pair.sources[0].curve.degree * pair.sources[1].curve.degree
    for k in range(pair.alignment_count):
        pair.alignments[k].cell = NOTHING
    if not cover_box(cover, pair.wholes[0], pair.wholes[1], &cover.root):
        return False
    for k in range(cover.cell_count):
        cover.cells[k].parent, cover.cells[k].next = leader_of(cover.cells, k), NOTHING
    for k in range(cover.cell_count - 1, -1, -1):
        leader = cover.cells[k].parent
        if leader != k:
            cover.cells[k].next, cover.cells[leader].next = cover.cells[leader].next, k
    return True


cdef int cell_in(const Cover *cover, int part, const double *at) noexcept nogil:
    cdef const Split *split
    cdef const Arc *arc
    cdef int side, found = NOTHING
    if part < NOTHING:
        for side in range(2):
            arc = cover.cells[-2 - part].arcs[side]
            if not arc.start - LAST_BITS <= at[side] <= end_of_range(arc, 1) + LAST_BITS:
                return NOTHING
        return -2 - part
    split = cover.splits + part
    side = at[split.side] > split.middle
    found = cell_in(cover, split.parts[side], at)
    if found == NOTHING and fabs(at[split.side] - split.middle) <= LAST_BITS:
        return cell_in(cover, split.parts[1 - side], at)
    return found


cdef int cell_at(const Cover *cover, const double *at) noexcept nogil:
    """A cell that holds the pair up to the rounding of its parameters, or -1."""
    return NOTHING if cover.root == NOTHING else cell_in(cover, cover.root, at)
