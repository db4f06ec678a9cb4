"""Where in a connected set of cells the curves are closest. This only places the hit of a proven set."""

from libc.math cimport INFINITY

from ...runtime.arena cimport checkpoint
from ..double_doubles.arcs cimport Arc
from ..double_doubles.cells cimport UNRESOLVED, Cell
from ..double_doubles.witnesses cimport witness_at


cdef enum:
    # Each keeps 62% of the range, so these leave 1e-10 of it.
    SECTIONS = 48

cdef double GOLDEN_SECTION = 0.3819660112501051


cdef Witness closest_in_cell(const Arc *a, const Arc *b) noexcept nogil:
    """A golden-section search along a."""
    cdef double near = 0, far = 1, u = GOLDEN_SECTION, probe
    cdef Witness best = witness_at(a, u, b), other
    cdef int _
    for _ in range(SECTIONS):
        probe = u + GOLDEN_SECTION * (far - u)
        other = witness_at(a, probe, b)
        if other.distance < best.distance:
            near, u, best = u, probe, other
        else:
            near, far = probe, near
    return best


cdef Witness closest_approach(const Cover *cover, int leader) noexcept nogil:
    """Its distance is infinite if no cell of the set is resolved."""
    cdef Witness best = cover.cells[leader].witness, inner
    cdef const Cell *cell
    best.distance = INFINITY
    while leader >= 0:
        checkpoint(cover.pair.arena)
        cell, leader = cover.cells + leader, cover.cells[leader].next
        if cell.shape != UNRESOLVED:
            inner = closest_in_cell(cell.arcs[0], cell.arcs[1])
            inner = inner if inner.distance < cell.witness.distance else cell.witness
            best = inner if inner.distance < best.distance else best
    return best
