"""Where in a connected set of cells the curves are closest. This only places the hit of a proven set."""

from libc.math cimport INFINITY

from ...runtime.arena cimport checkpoint
from ..double_doubles.cells cimport UNRESOLVED, Cell
from ..double_doubles.witnesses cimport least_witness


cdef double distance_of(Witness at) noexcept nogil:
    return at.distance


cdef Witness closest_approach(const Cover *cover, int leader) noexcept nogil:
    """Its distance is infinite if no cell of the set is resolved."""
    cdef Witness best = cover.cells[leader].witness, inner
    cdef const Cell *cell
    best.distance = INFINITY
    while leader >= 0:
        checkpoint(cover.pair.arena)
        cell, leader = cover.cells + leader, cover.cells[leader].next
        if cell.shape != UNRESOLVED:
            inner = least_witness(cell.arcs[0], cell.arcs[1], distance_of)
            inner = inner if inner.distance < cell.witness.distance else cell.witness
            best = inner if inner.distance < best.distance else best
    return best
