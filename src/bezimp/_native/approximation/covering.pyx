"""Covers curves with few pieces: from each start, nearly the longest piece whose equation can be proven."""

from libc.math cimport INFINITY, pow
from libc.string cimport memcpy

from ..runtime.arena cimport Mark, checkpoint, fail, release
from ..runtime.externs cimport OUT_OF_RANGE, POLE, ROUNDOFF, TOO_LARGE
from ..runtime.parallel cimport for_each
from ..runtime.tables cimport extend_table, joined_tables, with_tables
from .cusps cimport Cusps, find_cusps
from .fit cimport Fits, fit_equations
from .local_equation cimport BoxFrame, box_frame
from .proof cimport SideClaim
from .single cimport ProvenEquation, framed_spans, prove_fit, usable_degree
from .spans cimport CentredCurve, Spans, add_spans, centred_curve, square_around

cdef enum:
    CURVES_A_STEP = 32
    # The pieces so far foretell the total only after this many, since those at a cusp are short.
    PIECES_TO_FORETELL = 500

# As shares of the distance: the most that a fit's estimate may be, which leaves room for the proof; the estimate that
# the search aims at; and the least that ends it.
cdef double MOST_ESTIMATE = 0.96, AIMED_ESTIMATE = 0.92, LEAST_ESTIMATE = 0.87
# The search also ends once it knows the longest piece to this factor.
cdef double LENGTH_RESOLUTION = 1.03
# The arcs that may lack a direction are at most these shares of the distance and of the curve's size.
cdef double CORNER_OF_DISTANCE = 1.0 / 8, CORNER_OF_SIZE = 2.0 ** -16
# Where weights cancel, rounding needs longer ones. Past this share the sides would say too little about the curve.
cdef double LONGEST_CORNER_OF_SIZE = 2.0 ** -10
# A cut at a cusp must be well inside such an arc, and an arc far longer than its rounding to show a direction.
cdef double CUSP_OF_CORNER = 1.0 / 8, CORNER_IN_DRIFTS = 256
# The least distance, in drifts. The rest is for the rounding of the equation and of its frame.
cdef double DISTANCE_IN_DRIFTS = 4
# A box is up to 128 spacings of doubles across however small the curve is, and its frame rounds relative to that.
cdef double FRAME_DRIFT_IN_SPACINGS = 512 * ROUNDOFF


cdef struct Coverer:
    CentredCurve curve
    Py_ssize_t index
    int degree
    double distance, corner
    # The last piece's length in t, which is the guess for the next.
    double length
    Table *table


cdef struct Trial:
    double end
    double box[4]
    Spans framed
    Fits fits
    # The least of the fits' estimates, as a share of the distance.
    double estimate


cdef struct CoveringRun:
    CoveringJob *job
    Table *tables
    Py_ssize_t steps


cdef Trial try_piece(Arena *arena, const Coverer *coverer, double start, double end) noexcept nogil:
    cdef Spans spans = Spans(NULL, 0)
    cdef Trial trial
    cdef int k
    checkpoint(arena)
    add_spans(arena, &coverer.curve, start, end, &spans)
    square_around(arena, spans, 4 * coverer.distance, trial.box)
    cdef BoxFrame frame = box_frame(trial.box)
    trial.end, trial.framed, trial.estimate = end, framed_spans(arena, spans, frame), INFINITY
    trial.fits = fit_equations(arena, trial.framed, usable_degree(spans, coverer.degree), True)
    for k in range(trial.fits.count):
        trial.estimate = min(trial.estimate, trial.fits.items[k].estimate * frame.unit / coverer.distance)
    return trial


cdef Trial longest_piece(Arena *arena, const Coverer *coverer, double start, double limit,
                         double length) noexcept nogil:
    """Steps by the order of convergence from a guess, within the lengths that are known to pass and to fail."""
    cdef double order = (coverer.degree + 1) * (coverer.degree + 2) // 2 - 1, passed = 0, failed = INFINITY, gap
    cdef Trial trial = try_piece(arena, coverer, start, min(start + length, limit))
    cdef Trial best = trial
    while True:
        length = trial.end - start
        if trial.estimate <= MOST_ESTIMATE:
            best, passed = trial, length
            if trial.end == limit or trial.estimate >= LEAST_ESTIMATE:
                return best
        else:
            failed = length
        if failed <= LENGTH_RESOLUTION * passed:
            return best
        length *= max(0.1, min(pow(AIMED_ESTIMATE / trial.estimate, 1 / order), 10)) if trial.fits.count else 0.6
        gap = (failed - passed) if failed < INFINITY else 0
        length = min(max(length, passed + gap / 5, LENGTH_RESOLUTION * passed if not gap else 0),
                     failed - gap / (5 if passed else 50))
        if not start + passed < start + length < start + failed:
            if passed:
                return best
            fail(arena, OUT_OF_RANGE)
        trial = try_piece(arena, coverer, start, min(start + length, limit))


cdef bint add_if_proven(Arena *arena, Coverer *coverer, double start, const Trial *trial) noexcept nogil:
    cdef double unit = box_frame(trial.box).unit, distance = coverer.distance / unit * (1 - 4 * ROUNDOFF)
    cdef ProvenEquation found
    cdef SideClaim claim
    cdef double *row
    cdef int k
    for k in range(trial.fits.count):
        if trial.fits.items[k].estimate > distance:
            continue
        claim = SideClaim(distance, max(1, 2 * distance), coverer.corner / unit)
        found = prove_fit(arena, trial.fits.items[k], trial.framed, trial.box, &claim)
        if found.distance < INFINITY:
            row = extend_table(arena, coverer.table, PIECE_HEADER + found.rows * found.columns)
            row[0], row[1], row[2], row[3] = coverer.index, found.degree, start, trial.end
            row[4], row[5] = found.distance, max(claim.radius * unit, 2 * coverer.distance)
            memcpy(row + 6, found.box, sizeof(found.box))
            memcpy(row + PIECE_HEADER, found.coefficients, found.rows * found.columns * sizeof(double))
            return True
    return False


cdef double add_piece(Arena *arena, Coverer *coverer, double start, double limit) noexcept nogil:
    """Returns where it ends."""
    cdef Mark mark = arena.top
    cdef Trial trial = longest_piece(arena, coverer, start, limit, coverer.length)
    cdef double share = 0.95, shorter
    while not add_if_proven(arena, coverer, start, &trial):
        shorter, share = start + share * (trial.end - start), max(share * share, 0.5)
        if not start < shorter < trial.end:
            fail(arena, OUT_OF_RANGE)
        release(arena, mark)
        trial = longest_piece(arena, coverer, start, shorter, INFINITY)
    release(arena, mark)
    coverer.length = trial.end - start if trial.end < limit else 1
    return trial.end


cdef double survey_curve(Arena *arena, const CentredCurve *curve, double *size, double *spacing) noexcept nogil:
    """About the largest drift of any piece. Also gives the curve's size, and the spacing of doubles around it."""
    cdef Mark mark = arena.top
    cdef Spans spans = Spans(NULL, 0)
    cdef double box[4]
    cdef double drift = 0
    cdef Py_ssize_t k
    add_spans(arena, curve, 0, 1, &spans)
    size[0] = square_around(arena, spans, 0, box)
    # Again with both ends cut, as for a piece in the middle.
    add_spans(arena, curve, ROUNDOFF, 1 - 2 * ROUNDOFF, &spans)
    for k in range(spans.count):
        drift = max(drift, spans.items[k].drift)
    spacing[0] = 2 * ROUNDOFF * max(-box[0], box[1], -box[2], box[3])
    release(arena, mark)
    return drift


cdef void cover_curve(Arena *arena, const CoveringJob *job, Py_ssize_t index, Table *table) noexcept nogil:
    cdef Mark mark = arena.top
    cdef CentredCurve curve = centred_curve(arena, job.curves + index)
    cdef double size, spacing, drift = survey_curve(arena, &curve, &size, &spacing), start = 0, limit
    cdef double distance = min(job.distance, max(size, DISTANCE_IN_DRIFTS * (drift + spacing)))
    cdef double corner = max(min(CORNER_OF_DISTANCE * distance, CORNER_OF_SIZE * size),
                             CORNER_IN_DRIFTS * curve.degree * (drift + FRAME_DRIFT_IN_SPACINGS * spacing))
    if corner > LONGEST_CORNER_OF_SIZE * size:
        fail(arena, POLE)
    cdef Coverer coverer = Coverer(curve, index, min(job.degree, curve.degree), distance, corner, 1, table)
    cdef Cusps cusps = find_cusps(arena, &curve, CUSP_OF_CORNER * corner)
    cdef Py_ssize_t count = 0, k
    for k in range(cusps.count + 1):
        limit = cusps.parameters[k] if k < cusps.count else 1
        while start < limit:
            start, count = add_piece(arena, &coverer, start, limit), count + 1
            if count > MOST_PIECES or (count > PIECES_TO_FORETELL and count > 2 * MOST_PIECES * start and
                                       curve.polynomial):
                fail(arena, TOO_LARGE)
    release(arena, mark)


cdef void covering_step(Arena *arena, void *context, Py_ssize_t step) noexcept nogil:
    cdef CoveringRun *run = <CoveringRun *>context
    cdef Py_ssize_t index
    for index in range(step * CURVES_A_STEP, min(run.job.count, (step + 1) * CURVES_A_STEP)):
        cover_curve(arena, run.job, index, run.tables + step)


cdef void covering_body(Arena *arena, void *context) noexcept nogil:
    cdef CoveringRun *run = <CoveringRun *>context
    for_each(arena, run.steps, covering_step, run, True, 1)
    run.job.pieces = joined_tables(arena, run.tables, run.steps, 1)


cdef void cover_curves(Arena *arena, void *context) noexcept nogil:
    cdef CoveringJob *job = <CoveringJob *>context
    cdef CoveringRun run = CoveringRun(job, NULL, (job.count + CURVES_A_STEP - 1) // CURVES_A_STEP)
    cdef Mark mark = arena.top
    cdef CentredCurve curve
    cdef double least = 0, size, spacing, drift
    cdef Py_ssize_t k
    for k in range(job.count):
        checkpoint(arena)
        curve = centred_curve(arena, job.curves + k)
        drift = survey_curve(arena, &curve, &size, &spacing)
        least = max(least, DISTANCE_IN_DRIFTS * (drift + spacing))
        if CORNER_IN_DRIFTS * curve.degree * FRAME_DRIFT_IN_SPACINGS * spacing > CORNER_OF_SIZE * size / 2:
            least = INFINITY
        release(arena, mark)
    job.reachable, job.pieces = least if job.distance < least else 0, Table(0, 0, NULL)
    if not job.reachable:
        with_tables(arena, &run.tables, run.steps, covering_body, &run)
