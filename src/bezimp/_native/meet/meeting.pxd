# What two curves have in common: exactly, and in doubles.
from ..arena cimport Arena, enlarge
from ..externs cimport Hit, Overlap
from .roots cimport Root


cdef struct Contact:
    Root *s
    Root *t
    int multiplicity


cdef struct Span:
    Root *s0
    Root *s1
    Root *t0
    Root *t1


cdef struct ExactMeeting:
    int contact_count, span_count
    Contact *contacts
    Span *spans


cdef struct Meeting:
    int hit_count, overlap_count
    Hit *hits
    Overlap *overlaps


cdef inline void add_contact(Arena *arena, ExactMeeting *meeting, Root *s, Root *t, int multiplicity) noexcept nogil:
    meeting.contacts = <Contact *>enlarge(arena, meeting.contacts, meeting.contact_count, sizeof(Contact))
    meeting.contacts[meeting.contact_count] = Contact(s, t, multiplicity)
    meeting.contact_count += 1


cdef inline void add_hit(Arena *arena, Meeting *meeting, Hit hit) noexcept nogil:
    """Keeps the hits sorted by s, then t."""
    cdef int k = meeting.hit_count
    cdef Hit *hits = <Hit *>enlarge(arena, meeting.hits, k, sizeof(Hit))
    meeting.hits, meeting.hit_count = hits, k + 1
    while k and (hits[k - 1].s > hit.s or (hits[k - 1].s == hit.s and hits[k - 1].t > hit.t)):
        hits[k] = hits[k - 1]
        k -= 1
    hits[k] = hit


cdef inline void add_overlap(Arena *arena, Meeting *meeting, Overlap overlap) noexcept nogil:
    """Keeps the overlaps sorted by s0, then t0."""
    cdef int k = meeting.overlap_count
    cdef Overlap *items = <Overlap *>enlarge(arena, meeting.overlaps, k, sizeof(Overlap))
    meeting.overlaps, meeting.overlap_count = items, k + 1
    while k and (items[k - 1].s0 > overlap.s0 or (items[k - 1].s0 == overlap.s0 and items[k - 1].t0 > overlap.t0)):
        items[k] = items[k - 1]
        k -= 1
    items[k] = overlap
