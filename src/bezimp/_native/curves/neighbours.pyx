"""Finds the curves of a tree that may come near another curve."""

from libc.stdlib cimport qsort

from ..runtime.arena cimport checkpoint, enlarge
from .curve_set cimport curve_at
from .curve_tree cimport LEAF_SIZE, Box, Leaf, Node, Strip, ThinBound, leaf_of
from .fat_arc cimport Levels, levels_along, levels_meet
from .frame cimport FramedCurve
from .ruled_strip cimport align, clears_strip

cdef enum:
    # The search has a checkpoint at each thin_bound around more leaves than this.
    CHECKPOINT_LEAVES = 1024


cdef struct Search:
    Arena *arena
    const CurveTree *tree
    const CurveSet *curves
    const CurveInput *given
    # Its index is the least that is wanted.
    Leaf own
    Indices found


cdef inline bint is_wanted(const Leaf *own, const Box *box, Py_ssize_t index) noexcept nogil:
    return (index >= own.index and box.left <= own.box.right and own.box.left <= box.right and
            box.bottom <= own.box.top and own.box.bottom <= box.top)


cdef bint misses_strip(const Search *search, const Strip *strip) noexcept nogil:
    cdef CurveInput model = curve_at(search.curves, strip.first), other = curve_at(search.curves, strip.last)
    cdef FramedCurve curve, first, last
    return (align(&strip.frame, &model, search.given, &curve) and align(&strip.frame, &model, &model, &first) and
            align(&strip.frame, &model, &other, &last) and
            clears_strip(&curve, &first, &last, strip.reach + search.own.margin * strip.frame.scale))


cdef bint misses_leaf(const Search *search, const ThinBound *thin_bound, Levels levels,
                      const Leaf *leaf) noexcept nogil:
    """Narrows the thin_bound to one curve. In a fat arc, `levels` are those of the curve that is searched for."""
    cdef CurveInput given
    if thin_bound.is_arc:
        given = curve_at(search.curves, leaf.index)
        return not levels_meet(levels, levels_along(&thin_bound.shape.arc, &given, leaf.margin))
    cdef Strip strip = thin_bound.shape.strip
    strip.first, strip.last, strip.reach = leaf.index, leaf.index, leaf.margin * strip.frame.scale
    return misses_strip(search, &strip)


cdef void collect(Search *search, Py_ssize_t place, const Leaf *leaves, Py_ssize_t count) noexcept nogil:
    cdef const Node *node = search.tree.nodes + place
    if not is_wanted(&search.own, &node.box, node.last_index):
        return
    cdef const ThinBound *thin_bound = NULL
    cdef Levels levels = Levels(0, 0)
    if node.thin_bound >= 0:
        if count > CHECKPOINT_LEAVES:
            checkpoint(search.arena)
        thin_bound = search.tree.thin_bounds + node.thin_bound
        if thin_bound.is_arc:
            levels = levels_along(&thin_bound.shape.arc, search.given, search.own.margin)
            if not levels_meet(levels, thin_bound.shape.arc.levels):
                return
        elif misses_strip(search, &thin_bound.shape.strip):
            return
    if count > LEAF_SIZE:
        collect(search, 2 * place + 1, leaves, count // 2)
        collect(search, 2 * place + 2, leaves + count // 2, count - count // 2)
        return
    cdef Indices *found = &search.found
    cdef const Leaf *leaf
    cdef Py_ssize_t i
    for i in range(count):
        leaf = leaves + i
        if (is_wanted(&search.own, &leaf.box, leaf.index) and
                not (thin_bound and misses_leaf(search, thin_bound, levels, leaf))):
            found.items = <Py_ssize_t *>enlarge(search.arena, found.items, found.count, sizeof(Py_ssize_t))
            found.items[found.count] = leaf.index
            found.count += 1


cdef int compare_indices(const void *first, const void *second) noexcept nogil:
    return 1 if (<const Py_ssize_t *>first)[0] > (<const Py_ssize_t *>second)[0] else -(first != second)


cdef Indices find_neighbours(Arena *arena, const CurveTree *tree, const CurveSet *curves, const CurveInput *given,
                             double margin, Py_ssize_t least_index) noexcept nogil:
    """In order, the indices from `least_index` up of the leaves that are not proven to be over `margin` away."""
    cdef Search search = Search(arena, tree, curves, given, leaf_of(given, least_index, margin), Indices(0, NULL))
    if tree.leaf_count:
        collect(&search, 0, tree.leaves, tree.leaf_count)
    if search.found.count > 1:
        qsort(search.found.items, search.found.count, sizeof(Py_ssize_t), compare_indices)
    return search.found
