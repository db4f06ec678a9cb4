from ..runtime.arena cimport Arena
from .curve_input cimport CurveInput
from .curve_set cimport CurveSet
from .fat_arc cimport FatArc
from .frame cimport Frame


cdef struct Box:
    double left, right, bottom, top


# It stands for all points within `margin` of curve number `index`.
cdef struct Leaf:
    Box box
    Py_ssize_t index
    double margin


cdef struct Node:
    Box box
    # The largest index of a curve below, and the place of the node's thin bound, or -1 if it has none.
    Py_ssize_t last_index, thin_bound


# All points within `reach`, in the frame's units, of the ruled strip between two curves of the set.
cdef struct Strip:
    Frame frame
    Py_ssize_t first, last
    double reach


cdef union Shape:
    FatArc arc
    Strip strip


# A thin region around all that is below a node, where the boxes there overlap too much to tell the curves apart.
cdef struct ThinBound:
    bint is_arc
    Shape shape


cdef enum:
    LEAF_SIZE = 8


# A node with more than LEAF_SIZE leaves, at place k, has the children 2k + 1 and 2k + 2. The first child takes half of
# the leaves, rounded down. The three arrays hold no pointers, so a copy of them is a tree for the same curves.
cdef struct CurveTree:
    Py_ssize_t leaf_count, node_count, thin_count
    Leaf *leaves
    Node *nodes
    ThinBound *thin_bounds


cdef Leaf leaf_of(const CurveInput *given, Py_ssize_t index, double margin) noexcept nogil
cdef CurveTree build_tree(Arena *arena, const CurveSet *curves, Leaf *leaves, Py_ssize_t count) noexcept nogil
