"""One equation for a curve or for several: fits candidates, and keeps the one with the best proven distance."""

from libc.math cimport INFINITY
from libc.string cimport memcpy

from ..runtime.arena cimport allocate, doubles
from .fit cimport Fits, fit_equations
from .local_equation cimport (
    MOST_COMPOSED_DEGREE, MOST_FIT_DEGREE, LocalEquation, box_frame, framed_span, local_equation, store_terms,
)
from .proof cimport prove_distance
from .spans cimport Span, add_whole_curve, centred_curve, square_around

# Curves within this share of their box from a line count as nearly straight.
cdef double STRAIGHT = 1e-5


cdef Spans framed_spans(Arena *arena, Spans spans, BoxFrame frame) noexcept nogil:
    cdef Spans framed = Spans(<Span *>allocate(arena, spans.count * sizeof(Span)), spans.count)
    cdef Py_ssize_t k
    for k in range(spans.count):
        framed.items[k] = framed_span(arena, spans.items + k, frame)
    return framed


cdef int highest_degree(Spans spans) noexcept nogil:
    cdef int highest = 1
    cdef Py_ssize_t k
    for k in range(spans.count):
        highest = max(highest, spans.items[k].degree)
    return highest


cdef int usable_degree(Spans spans, int degree) noexcept nogil:
    return min(degree, MOST_FIT_DEGREE, MOST_COMPOSED_DEGREE // highest_degree(spans))


cdef void prove_stored(Arena *arena, ProvenEquation *stored, Spans framed, double estimate,
                       SideClaim *claim) noexcept nogil:
    cdef BoxFrame frame = box_frame(stored.box)
    cdef LocalEquation equation = local_equation(arena, stored.coefficients, stored.rows, stored.columns,
                                                 stored.degree, frame, highest_degree(framed))
    stored.distance = prove_distance(arena, &equation, framed, estimate, claim) * frame.unit


cdef ProvenEquation prove_fit(Arena *arena, Fit fit, Spans framed, const double *box, SideClaim *claim) noexcept nogil:
    cdef ProvenEquation stored
    stored.degree, stored.rows, stored.columns = fit.degree, fit.degree + 1, fit.degree + 1
    stored.coefficients = doubles(arena, stored.rows * stored.columns)
    memcpy(stored.box, box, sizeof(stored.box))
    store_terms(arena, fit.degree, fit.terms, box_frame(box), stored.coefficients)
    # The estimate of a fit that swaps sides is only a guess, and would make the proof settle for too much.
    prove_stored(arena, &stored, framed, fit.estimate if fit.one_sided else 0, claim)
    return stored


cdef void choose_fit(Arena *arena, ApproximationJob *job, Spans spans) noexcept nogil:
    cdef double box[4]
    square_around(arena, spans, 0, box)
    cdef BoxFrame frame = box_frame(box)
    cdef Spans framed = framed_spans(arena, spans, frame)
    cdef Fits fits = fit_equations(arena, framed, usable_degree(spans, job.degree), False)
    cdef double best = INFINITY, score
    cdef ProvenEquation trial
    cdef int k
    job.vanishes = fits.vanishes or usable_degree(spans, job.degree) < job.degree
    for k in range(fits.count):
        if fits.items[k].score < best / 2:
            trial = prove_fit(arena, fits.items[k], framed, box, NULL)
            score = trial.distance / frame.unit * fits.items[k].score / fits.items[k].estimate
            if k == 0 or score < best:
                job.result, best = trial, score


cdef void approximate_curves(Arena *arena, void *context) noexcept nogil:
    cdef ApproximationJob *job = <ApproximationJob *>context
    cdef Spans spans = Spans(NULL, 0)
    cdef Py_ssize_t k
    for k in range(job.count):
        add_whole_curve(arena, centred_curve(arena, job.curves + k), &spans)
    if not job.result.coefficients:
        choose_fit(arena, job, spans)
        return
    spans = framed_spans(arena, spans, box_frame(job.result.box))
    job.straight, job.result.distance = fit_equations(arena, spans, 1, False).items[0].estimate < STRAIGHT, INFINITY
    if usable_degree(spans, job.result.degree) == job.result.degree:
        prove_stored(arena, &job.result, spans, 0, NULL)
