"""For many points at once: the winding numbers of all cells of a grid that the outline does not touch."""

from libc.math cimport isfinite, sqrt

from ...algebra.plane cimport moved
from ...curves.curve_tree cimport Box
from ...runtime.arena cimport checkpoint, zeroed
from ..polygon cimport Polygon
from .packed cimport box_of, halve_polygon, placed_box, polygon_of
from .winding cimport QueryPoint, winding_at, winding_scratch


cdef enum:
    # A grid pays if there are so many points for each cell, and for each piece of the path.
    POINTS_A_CELL = 2
    POINTS_A_PIECE = 8
    # A larger grid does not stay in the cache.
    LARGEST_SIDE = 512
    SMALLEST_SIDE = 16
    # Enough halvings to bring a piece from the size of the grid to that of a cell, with uneven speed.
    MARKING_LEVELS = 14


cdef void mark_touched(const Raster *raster, const Polygon *polygon, Vector origin, int levels,
                       double *scratch) noexcept nogil:
    cdef Box box = box_of(polygon)
    cdef Polygon halves[2]
    cdef int i
    if levels and min((box.right - box.left) * raster.cells_a_unit.x, (box.top - box.bottom) *
                      raster.cells_a_unit.y) > 1:
        halve_polygon(polygon, halves, scratch)
        for i in range(2):
            mark_touched(raster, halves + i, origin, levels - 1, scratch + 6 * (polygon.degree + 1))
        return
    box = placed_box(box, origin, 2 * polygon.error)
    cdef short *row = raster_cell(raster, Vector(box.left, box.bottom))
    cdef const short *last = raster_cell(raster, Vector(box.left, box.top))
    cdef int width = <int>(raster_cell(raster, Vector(box.right, box.bottom)) - row) + 1
    while row <= last:
        for i in range(width):
            row[i] = TOUCHED
        row += raster.side


cdef void fill_row(Arena *arena, const PackedPath *path, const Raster *raster, int row, double *scratch) noexcept nogil:
    """Untouched neighbours have one winding number."""
    cdef short *cells = raster.windings + row * raster.side
    cdef double point[2]
    cdef QueryPoint centre = QueryPoint(&point[0], NULL, NULL)
    cdef Vector place
    cdef int winding, i
    point[1] = (raster.corner.y + (row + 0.5) / raster.cells_a_unit.y) / path.scale
    for i in range(raster.side):
        if cells[i] == TOUCHED:
            continue
        if i and cells[i - 1] != TOUCHED:
            cells[i] = cells[i - 1]
            continue
        point[0], cells[i] = (raster.corner.x + (i + 0.5) / raster.cells_a_unit.x) / path.scale, TOUCHED
        place = Vector(point[0] * path.scale, point[1] * path.scale)
        if isfinite(place.x + place.y) and raster_cell(raster, place) == cells + i:
            winding = winding_at(arena, path, &centre, place, scratch).crossings
            cells[i] = winding if TOUCHED < winding < -TOUCHED else TOUCHED


cdef Raster raster_for(Arena *arena, const PackedPath *path, Py_ssize_t point_count) noexcept nogil:
    cdef Raster raster = Raster(0, Vector(0, 0), Vector(0, 0), NULL)
    cdef int side = <int>min(sqrt(point_count // POINTS_A_CELL), LARGEST_SIDE), row
    if side < SMALLEST_SIDE or not 0 < POINTS_A_PIECE * path.piece_count < point_count:
        return raster
    cdef Box box = path.chains.box
    # One ring of cells lies outside the box.
    cdef Vector cell = Vector((box.right - box.left) / (side - 3), (box.top - box.bottom) / (side - 3))
    if not isfinite(cell.x + cell.y):
        return raster
    raster = Raster(side, moved(Vector(box.left, box.bottom), -1.5, cell), Vector(1 / cell.x, 1 / cell.y),
                    <short *>zeroed(arena, side * side * sizeof(short)))
    cdef double *scratch = winding_scratch(arena, path)
    cdef Polygon polygon
    cdef Py_ssize_t k
    for k in range(path.piece_count):
        checkpoint(arena)
        polygon = polygon_of(path, path.pieces + k)
        mark_touched(&raster, &polygon, path.pieces[k].origin, MARKING_LEVELS, scratch)
    for row in range(side):
        checkpoint(arena)
        fill_row(arena, path, &raster, row, scratch)
    return raster
