"""Builds a static tree of bounds on curves, split at medians. A node has a box, and if crowded a thin bound too."""

from libc.float cimport DBL_MAX
from libc.math cimport INFINITY, frexp, isfinite, ldexp, sqrt
from libc.string cimport memcpy

from ..runtime.arena cimport checkpoint, doubles, enlarge, zeroed
from .control_points cimport bounding_box, has_one_signed_weights
from .curve_set cimport curve_at
from .fat_arc cimport Levels, fit_arc, levels_along
from .frame cimport FramedCurve
from .ruled_strip cimport align, clears_strip, place_in_strip, squared_distance

cdef enum:
    # A long loop over leaves has a checkpoint at every so many.
    CHECKPOINT_LEAVES = 4096

# The depth of some bounds is how many of them hold an average point of their node. These limits affect only speed.
# Boxes up to this depth give so few pairs that a thin bound would cost more than it saves.
cdef double CROWDED_DEPTH = 4
# A fat arc is cheaper to test than a ruled strip. It is preferred if it is this shallow, or if an average curve takes
# up less than this share of its thickness.
cdef double SHARP_DEPTH = 1, SHARP_SHARE = 0.05
# Any other fat arc is kept if its depth is under this share of the boxes' depth.
cdef double USEFUL_SHARE = 0.25
# A ruled strip is kept if its curves stray from it by less than this share of its width.
cdef double STRAY_SHARE = 0.25


cdef struct Builder:
    Arena *arena
    const CurveSet *curves
    CurveTree tree


# The leaves of one node. Its children get those with the lower keys and those with the higher.
cdef struct Group:
    Py_ssize_t count
    Leaf *leaves
    double *keys


cdef Leaf leaf_of(const CurveInput *given, Py_ssize_t index, double margin) noexcept nogil:
    """The margin must have room for the rounding of the box's sides."""
    if not (given.points and has_one_signed_weights(given)):
        return Leaf(Box(-DBL_MAX, DBL_MAX, -DBL_MAX, DBL_MAX), index, margin)
    cdef double sides[4]
    bounding_box(given, sides)
    return Leaf(Box(max(sides[0] - margin, -DBL_MAX), min(sides[1] + margin, DBL_MAX),
                    max(sides[2] - margin, -DBL_MAX), min(sides[3] + margin, DBL_MAX)), index, margin)


cdef void partition(Group group) noexcept nogil:
    """Hoare's selection of the median key, with pivots from a fixed pseudo-random sequence."""
    cdef Py_ssize_t low = 0, high = group.count - 1, middle = group.count // 2, i, j
    cdef unsigned long long state = group.count
    cdef double pivot
    while low < high:
        state = state * 6364136223846793005ULL + 1442695040888963407ULL
        pivot, i, j = group.keys[low + (state >> 24) % (high - low + 1)], low, high
        while i <= j:
            while group.keys[i] < pivot:
                i += 1
            while group.keys[j] > pivot:
                j -= 1
            if i <= j:
                group.leaves[i], group.leaves[j] = group.leaves[j], group.leaves[i]
                group.keys[i], group.keys[j] = group.keys[j], group.keys[i]
                i, j = i + 1, j - 1
        if middle <= j:
            high = j
        elif middle >= i:
            low = i
        else:
            return


cdef inline double centre(const Box *box, bint vertical) noexcept nogil:
    return box.bottom / 2 + box.top / 2 if vertical else box.left / 2 + box.right / 2


cdef void key_by_centres(Group group) noexcept nogil:
    """Along the axis on which the centres spread more."""
    cdef double x_low = INFINITY, x_high = -INFINITY, y_low = INFINITY, y_high = -INFINITY, x, y
    cdef Py_ssize_t i
    for i in range(group.count):
        x, y = centre(&group.leaves[i].box, False), centre(&group.leaves[i].box, True)
        x_low, x_high, y_low, y_high = min(x_low, x), max(x_high, x), min(y_low, y), max(y_high, y)
    for i in range(group.count):
        group.keys[i] = centre(&group.leaves[i].box, y_high - y_low > x_high - x_low)


cdef Node node_around(Group group) noexcept nogil:
    cdef Box box = group.leaves.box
    cdef Py_ssize_t last_index = 0
    cdef Leaf leaf
    for leaf in group.leaves[:group.count]:
        box = Box(min(box.left, leaf.box.left), max(box.right, leaf.box.right), min(box.bottom, leaf.box.bottom),
                  max(box.top, leaf.box.top))
        last_index = max(last_index, leaf.index)
    return Node(box, last_index, -1)


cdef double box_depth(Group group, const Box *box) noexcept nogil:
    """NaN or infinite if the node's sides are out of range."""
    cdef double per_width = 1 / (box.right - box.left), per_height = 1 / (box.top - box.bottom), depth = 0
    cdef Leaf leaf
    for leaf in group.leaves[:group.count]:
        depth += (leaf.box.right - leaf.box.left) * per_width * ((leaf.box.top - leaf.box.bottom) * per_height)
    return depth


cdef inline CurveInput member(const Builder *builder, Group group, Py_ssize_t i) noexcept nogil:
    if i % CHECKPOINT_LEAVES == CHECKPOINT_LEAVES - 1:
        checkpoint(builder.arena)
    return curve_at(builder.curves, group.leaves[i].index)


cdef inline double extent(const Box *box) noexcept nogil:
    return max(box.right - box.left, box.top - box.bottom)


cdef double wrap_in_arc(const Builder *builder, Group group, const Frame *frame, FatArc *arc) noexcept nogil:
    """Fits a fat arc to the largest curve, and keys the leaves by their levels. Returns its depth, or infinity."""
    cdef Py_ssize_t largest = 0, i
    for i in range(group.count):
        if extent(&group.leaves[i].box) > extent(&group.leaves[largest].box):
            largest = i
    cdef CurveInput given = member(builder, group, largest)
    if not fit_arc(arc, frame, &given):
        return INFINITY
    cdef Levels levels
    cdef double thickness = 0
    arc.levels = Levels(INFINITY, -INFINITY)
    for i in range(group.count):
        given = member(builder, group, i)
        levels = levels_along(arc, &given, group.leaves[i].margin)
        thickness += levels.high - levels.low
        if not isfinite(thickness):
            return INFINITY
        arc.levels = Levels(min(arc.levels.low, levels.low), max(arc.levels.high, levels.high))
        group.keys[i] = levels.low + levels.high
    return thickness / (arc.levels.high - arc.levels.low)


cdef Py_ssize_t farthest_from(const Builder *builder, Group group, const Frame *frame, Py_ssize_t index) noexcept nogil:
    """The index of the group's curve that is least like curve `index`, or -1 if one cannot be aligned with it."""
    cdef CurveInput model = curve_at(builder.curves, index), given
    cdef FramedCurve start, curve
    cdef double largest = 0, distance
    cdef Py_ssize_t i
    if not align(frame, &model, &model, &start):
        return -1
    for i in range(group.count):
        given = member(builder, group, i)
        if not align(frame, &model, &given, &curve):
            return -1
        distance = squared_distance(&start, &curve)
        if distance > largest:
            largest, index = distance, group.leaves[i].index
    return index


cdef bint wrap_in_strip(const Builder *builder, Group group, const Frame *frame, Strip *strip,
                        double *places) noexcept nogil:
    """Whether the strip between the two extreme curves fits the rest. If so, `places` tells where each lies in it."""
    strip.frame, strip.reach, strip.first = frame[0], 0, farthest_from(builder, group, frame, group.leaves.index)
    strip.last = -1 if strip.first < 0 else farthest_from(builder, group, frame, strip.first)
    if strip.last < 0:
        return False
    cdef CurveInput model = curve_at(builder.curves, strip.first), given = curve_at(builder.curves, strip.last)
    cdef FramedCurve first, last, curve
    # farthest_from has seen each of these alignments succeed.
    align(frame, &model, &model, &first)
    align(frame, &model, &given, &last)
    cdef double limit = STRAY_SHARE * sqrt(squared_distance(&first, &last) / first.count), residual
    cdef Py_ssize_t i
    for i in range(group.count):
        given = member(builder, group, i)
        align(frame, &model, &given, &curve)
        places[i] = place_in_strip(&first, &last, &curve, &residual)
        strip.reach = max(strip.reach, residual + group.leaves[i].margin * frame.scale)
        if not strip.reach < limit:
            return False
    # If the sides meet, the curves between them are likely to, and every test of the strip would be wasted.
    return clears_strip(&first, &last, &last, 0)


cdef bint find_thin_bound(const Builder *builder, Group group, const Box *box, double depth, double *spare_keys,
                          ThinBound *thin_bound) noexcept nogil:
    """Whether a thin bound is worth having at this depth of boxes. If so, the keys order the leaves across it."""
    cdef int exponent
    frexp(extent(box), &exponent)
    cdef Frame frame = Frame(centre(box, False), centre(box, True), ldexp(1, -exponent))
    cdef double arc_depth = wrap_in_arc(builder, group, &frame, &thin_bound.shape.arc)
    cdef Strip strip
    cdef bint sharp = arc_depth < max(SHARP_DEPTH, SHARP_SHARE * group.count)
    thin_bound.is_arc = sharp or not wrap_in_strip(builder, group, &frame, &strip, spare_keys)
    if thin_bound.is_arc:
        return arc_depth < max(SHARP_DEPTH, USEFUL_SHARE * depth)
    thin_bound.shape.strip = strip
    memcpy(group.keys, spare_keys, group.count * sizeof(double))
    return True


cdef void build_node(Builder *builder, Py_ssize_t place, Group group, double *spare_keys,
                     bint has_thin_parent) noexcept nogil:
    cdef CurveTree *tree = &builder.tree
    cdef Node *node = tree.nodes + place
    cdef ThinBound thin_bound
    node[0] = node_around(group)
    cdef double depth = box_depth(group, &node.box)
    if (isfinite(depth) and depth > (1 if has_thin_parent else CROWDED_DEPTH) and
            find_thin_bound(builder, group, &node.box, depth, spare_keys, &thin_bound)):
        tree.thin_bounds = <ThinBound *>enlarge(builder.arena, tree.thin_bounds, tree.thin_count, sizeof(ThinBound))
        node.thin_bound, tree.thin_bounds[tree.thin_count] = tree.thin_count, thin_bound
        tree.thin_count += 1
    if group.count <= LEAF_SIZE:
        return
    checkpoint(builder.arena)
    if node.thin_bound < 0:
        key_by_centres(group)
    partition(group)
    cdef Py_ssize_t half = group.count // 2
    build_node(builder, 2 * place + 1, Group(half, group.leaves, group.keys), spare_keys, node.thin_bound >= 0)
    build_node(builder, 2 * place + 2, Group(group.count - half, group.leaves + half, group.keys), spare_keys,
               node.thin_bound >= 0)


cdef CurveTree build_tree(Arena *arena, const CurveSet *curves, Leaf *leaves, Py_ssize_t count) noexcept nogil:
    """Reorders the leaves and keeps them. They must be of valid curves."""
    cdef Py_ssize_t bottom_nodes = 1
    while bottom_nodes * LEAF_SIZE < count:
        bottom_nodes *= 2
    cdef size_t size = (2 * bottom_nodes - 1) * sizeof(Node)
    cdef Node *nodes = <Node *>zeroed(arena, size)
    cdef Builder builder = Builder(arena, curves, CurveTree(count, 2 * bottom_nodes - 1, 0, leaves, nodes, NULL))
    if count:
        build_node(&builder, 0, Group(count, leaves, doubles(arena, count)), doubles(arena, count), False)
    return builder.tree
