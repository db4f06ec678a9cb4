"""Packs a path: closes its contours, and builds the tree of their chains."""

from libc.math cimport INFINITY
from libc.stdlib cimport qsort
from libc.string cimport memset

from ...curves.control_points cimport largest_coordinate
from ...curves.curve_tree cimport Box
from ...runtime.arena cimport allocate, checkpoint
from ..double_double_curve cimport scale_for
from ..polygon cimport Polygon
from .edges cimport chord_edge, lies_in_hull, segment_edge
from .packed cimport Chain, Edge, PathPiece, box_of, placed_box, polygon_of


# The edges of one contour, and a key to sort by.
cdef struct Contour:
    double key
    Box box
    Py_ssize_t first, count


cdef inline Box joined_box(Box a, Box b) noexcept nogil:
    return Box(min(a.left, b.left), max(a.right, b.right), min(a.bottom, b.bottom), max(a.top, b.top))


cdef Box edge_box(const PackedPath *path, const Edge *edge) noexcept nogil:
    cdef double far = INFINITY if edge.piece_count else -INFINITY
    cdef Box box = Box(far, -far, far, -far)
    cdef Polygon polygon
    cdef Py_ssize_t k
    for k in range(edge.first_piece, edge.first_piece + edge.piece_count):
        polygon = polygon_of(path, path.pieces + k)
        box = joined_box(box, placed_box(box_of(&polygon), path.pieces[k].origin, 2 * polygon.error))
    return box


cdef inline bint share_end(const PackedPath *path, const Edge *before, const Edge *after) noexcept nogil:
    """Only doubles that are the curves exactly can show that. Any other joint gets a chord, perhaps of no length."""
    cdef const CurveInput *first = path.segments + before.segment
    cdef const CurveInput *second = path.segments + after.segment
    return (first.lossless and second.lossless and lies_in_hull(first) and lies_in_hull(second) and
            first.points[2 * first.degree] == second.points[0] and
            first.points[2 * first.degree + 1] == second.points[1])


cdef inline void add_edge(PackedPath *path, Contour *contour, Edge edge) noexcept nogil:
    path.edges[path.edge_count] = edge
    contour.box = joined_box(contour.box, edge_box(path, &edge))
    path.edge_count += 1
    contour.count += 1


cdef Contour add_contour(Arena *arena, PackedPath *path, Py_ssize_t start, Py_ssize_t end) noexcept nogil:
    cdef Contour contour = Contour(0, Box(INFINITY, -INFINITY, INFINITY, -INFINITY), path.edge_count, 0)
    cdef Edge first = segment_edge(arena, path, start), edge = first, following
    cdef Py_ssize_t k
    for k in range(start + 1, end + 1):
        checkpoint(arena)
        following = segment_edge(arena, path, k) if k < end else first
        add_edge(path, &contour, edge)
        if not share_end(path, &edge, &following):
            add_edge(path, &contour, chord_edge(arena, path, &edge, &following))
        edge = following
    return contour


cdef Box add_chain(PackedPath *path, Py_ssize_t first, Py_ssize_t count) noexcept nogil:
    cdef Chain *chain = path.chains + path.chain_count
    path.chain_count += 1
    chain.start, chain.end = path.edges[first].start.y, path.edges[first + count - 1].end.y
    if count == 1:
        chain.second, chain.box = -1 - first, edge_box(path, path.edges + first)
        return chain.box
    chain.box = add_chain(path, first, count // 2)
    chain.second = path.chain_count
    chain.box = joined_box(chain.box, add_chain(path, first + count // 2, count - count // 2))
    return chain.box


cdef int by_key(const void *first, const void *second) noexcept nogil:
    """A total order, so that every C library sorts alike."""
    cdef const Contour *a = <const Contour *>first
    cdef const Contour *b = <const Contour *>second
    return (a.key > b.key) - (a.key < b.key) or (a.first > b.first) - (a.first < b.first)


cdef void add_contours(Arena *arena, PackedPath *path, Contour *contours, Py_ssize_t count) noexcept nogil:
    """Splits them at the median along the longer side of their box."""
    if count == 1:
        add_chain(path, contours.first, contours.count)
        return
    checkpoint(arena)
    cdef Chain *chain = path.chains + path.chain_count
    cdef Box box = contours.box
    cdef Py_ssize_t k
    path.chain_count += 1
    for k in range(count):
        box = joined_box(box, contours[k].box)
    chain.box, chain.start, chain.end = box, 0, 0
    for k in range(count):
        box = contours[k].box
        contours[k].key = (0 if box.left == -INFINITY else box.left + box.right if chain.box.right - chain.box.left >
                           chain.box.top - chain.box.bottom else box.bottom + box.top)
    qsort(contours, count, sizeof(Contour), by_key)
    add_contours(arena, path, contours, count // 2)
    chain.second = path.chain_count
    add_contours(arena, path, contours + count // 2, count - count // 2)


cdef void pack_contours(Arena *arena, void *packing) noexcept nogil:
    cdef Packing *job = <Packing *>packing
    cdef PackedPath *path = <PackedPath *>memset(&job.path, 0, sizeof(PackedPath))
    cdef Py_ssize_t count = job.starts[job.contour_count], k
    cdef double largest = 0
    for k in range(count):
        if job.segments[k].points:
            largest = max(largest, largest_coordinate(job.segments + k))
    path.segments, path.scale = job.segments, scale_for(largest)
    path.edges = <Edge *>allocate(arena, 2 * count * sizeof(Edge))
    cdef Contour *contours = <Contour *>allocate(arena, job.contour_count * sizeof(Contour))
    for k in range(job.contour_count):
        contours[k] = add_contour(arena, path, job.starts[k], job.starts[k + 1])
    path.chains = <Chain *>allocate(arena, 2 * path.edge_count * sizeof(Chain))
    if count:
        add_contours(arena, path, contours, job.contour_count)


cdef size_t packed_size(const PackedPath *path) noexcept nogil:
    return (path.chain_count * sizeof(Chain) + path.edge_count * sizeof(Edge) + path.piece_count * sizeof(PathPiece) +
            path.value_count * sizeof(double))


cdef void move_packed(PackedPath *path, char *memory) noexcept nogil:
    """Out of the arena, into `packed_size` bytes. The segments stay where they are."""
    path.chains = <Chain *>move_array(&memory, path.chains, path.chain_count * sizeof(Chain))
    path.edges = <Edge *>move_array(&memory, path.edges, path.edge_count * sizeof(Edge))
    path.pieces = <PathPiece *>move_array(&memory, path.pieces, path.piece_count * sizeof(PathPiece))
    path.values = <double *>move_array(&memory, path.values, path.value_count * sizeof(double))
