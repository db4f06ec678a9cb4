"""Finds where a curve stops or turns back, since no piece with a left and a right can pass there."""

from libc.math cimport INFINITY

from ..runtime.arena cimport CHECKPOINT_DEGREE, Mark, checkpoint, enlarge, release
from .spans cimport Span, cosine_to_chord, cut_span, polygon_length

cdef enum:
    # Each step halves the range, and a stationary point of the lowest order is then placed to rounding.
    NARROWING_STEPS = 24


cdef struct CuspSearch:
    const CentredCurve *curve
    double length
    # The latest run of short arcs that have no direction. It is empty if start > end.
    double start, end
    Cusps found


cdef double length_between(Arena *arena, const CentredCurve *curve, double start, double end,
                           bint *has_direction) noexcept nogil:
    cdef Mark mark = arena.top
    cdef Span span = cut_span(arena, curve, start, end)
    cdef double length = INFINITY
    has_direction[0] = False
    if span.drift < INFINITY:
        length = polygon_length(span.points, span.degree)
        has_direction[0] = cosine_to_chord(span.points, span.degree, span.drift) > 0
    release(arena, mark)
    return length


cdef double slowest_parameter(Arena *arena, const CentredCurve *curve, double start, double end) noexcept nogil:
    """Keeps the shortest of three overlapping halves, again and again."""
    cdef double quarter, shortest, length, first, best
    cdef bint has_direction
    cdef int _, k
    for _ in range(NARROWING_STEPS):
        quarter, shortest, best = (end - start) / 4, INFINITY, start
        for k in range(3):
            first = start + k * quarter
            length = length_between(arena, curve, first, first + 2 * quarter, &has_direction)
            if length < shortest:
                shortest, best = length, first
        start, end = best, best + 2 * quarter
    return (start + end) / 2


cdef void close_run(Arena *arena, CuspSearch *search) noexcept nogil:
    cdef Cusps *found = &search.found
    if 0 < search.start < search.end < 1:
        found.parameters = <double *>enlarge(arena, found.parameters, found.count, sizeof(double))
        found.parameters[found.count] = slowest_parameter(arena, search.curve, search.start, search.end)
        found.count += 1


cdef void search_range(Arena *arena, CuspSearch *search, double start, double end) noexcept nogil:
    cdef bint has_direction
    cdef double length = length_between(arena, search.curve, start, end, &has_direction), middle = (start + end) / 2
    if has_direction:
        return
    if length > search.length and start < middle < end:
        if search.curve.degree > CHECKPOINT_DEGREE:
            checkpoint(arena)
        search_range(arena, search, start, middle)
        search_range(arena, search, middle, end)
        return
    if start != search.end:
        close_run(arena, search)
        search.start = start
    search.end = end


cdef Cusps find_cusps(Arena *arena, const CentredCurve *curve, double length) noexcept nogil:
    """One parameter, in order, for each inner stretch where arcs of this length have no direction."""
    cdef CuspSearch search = CuspSearch(curve, length, 1, -1, Cusps(NULL, 0))
    search_range(arena, &search, 0, 1)
    close_run(arena, &search)
    return search.found
