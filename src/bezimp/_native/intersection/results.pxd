# What two curves have in common: exactly, and in doubles.
from libc.math cimport nextafter

from ..algebra.roots cimport Root
from ..location.sorted_lists cimport insert_sorted
from ..runtime.arena cimport Arena, appended
from ..runtime.externs cimport Hit, Overlap


cdef struct Contact:
    Root *s
    Root *t
    int multiplicity


# s0 and s1 point into one sorted list of the events on the way.
cdef struct Span:
    Root *s0
    Root *s1
    Root *t0
    Root *t1


cdef struct ExactIntersections:
    int contact_count, span_count
    Contact *contacts
    Span *spans


cdef struct Intersections:
    int hit_count, overlap_count
    Hit *hits
    Overlap *overlaps


cdef inline void add_contact(Arena *arena, ExactIntersections *found, Root *s, Root *t,
                             int multiplicity) noexcept nogil:
    cdef Contact contact = Contact(s, t, multiplicity)
    found.contacts = <Contact *>appended(arena, found.contacts, &found.contact_count, &contact, sizeof(Contact))


cdef inline void add_hit(Arena *arena, Intersections *found, Hit hit) noexcept nogil:
    found.hits = insert_sorted(arena, found.hits, &found.hit_count, &hit)


cdef inline void add_overlap(Arena *arena, Intersections *found, Overlap overlap) noexcept nogil:
    found.overlaps = insert_sorted(arena, found.overlaps, &found.overlap_count, &overlap)


cdef inline double strictly_inside(double t) noexcept nogil:
    """For a parameter that is no end. Uneven weights can put it within a rounding of one, and its point far away."""
    return nextafter(t, 0.5) if t == 0 or t == 1 else t


cdef inline void keep_apart(double *low, double *high) noexcept nogil:
    """For two parameters that are promised to be in order, however they were rounded. Neither becomes an end."""
    if low[0] < high[0]:
        return
    if high[0] > 0.5:
        low[0] = nextafter(high[0], 0)
    else:
        high[0] = nextafter(low[0], 1)


cdef inline Overlap with_length(Overlap overlap, bint forward) noexcept nogil:
    keep_apart(&overlap.s0, &overlap.s1)
    keep_apart(&overlap.t0 if forward else &overlap.t1, &overlap.t1 if forward else &overlap.t0)
    return overlap
