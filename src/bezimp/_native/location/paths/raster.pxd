from ...algebra.plane cimport Vector
from ...runtime.arena cimport Arena
from .packed cimport PackedPath


cdef enum:
    # In place of a winding number: the outline may pass through this cell.
    TOUCHED = -32768


# Winding numbers on a grid over a path's box. With side 0 there is none.
cdef struct Raster:
    int side
    Vector corner, cells_a_unit
    short *windings


cdef Raster raster_for(Arena *arena, const PackedPath *path, Py_ssize_t point_count) noexcept nogil


cdef inline int raster_index(double offset, double cells_a_unit, int side) noexcept nogil:
    """It never falls as the offset rises, whatever the rounding, so that each cell is a rectangle."""
    return <int>min(max(0.0, offset * cells_a_unit), side - 1.0)


cdef inline short *raster_cell(const Raster *raster, Vector point) noexcept nogil:
    """The outermost cells reach to infinity."""
    return (raster.windings + raster_index(point.y - raster.corner.y, raster.cells_a_unit.y, raster.side) *
            raster.side + raster_index(point.x - raster.corner.x, raster.cells_a_unit.x, raster.side))
