# What two curves have in common: exactly, and in doubles.
from ..arena cimport Arena, enlarge
from ..externs cimport Hit, Overlap
from .roots cimport Root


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


ctypedef fused Listed:
    Hit
    Overlap


cdef inline bint comes_before(const Listed *first, const Listed *second) noexcept nogil:
    if Listed is Hit:
        return first.s < second.s or (first.s == second.s and first.t < second.t)
    else:
        return first.s0 < second.s0 or (first.s0 == second.s0 and first.t0 < second.t0)


cdef inline Listed *insert_sorted(Arena *arena, Listed *items, int *count, const Listed *item) noexcept nogil:
    cdef int k = count[0]
    items = <Listed *>enlarge(arena, items, k, sizeof(Listed))
    count[0] += 1
    while k and comes_before(item, items + k - 1):
        items[k] = items[k - 1]
        k -= 1
    items[k] = item[0]
    return items


cdef inline void add_hit(Arena *arena, Meeting *meeting, Hit hit) noexcept nogil:
    meeting.hits = insert_sorted(arena, meeting.hits, &meeting.hit_count, &hit)


cdef inline void add_overlap(Arena *arena, Meeting *meeting, Overlap overlap) noexcept nogil:
    meeting.overlaps = insert_sorted(arena, meeting.overlaps, &meeting.overlap_count, &overlap)
