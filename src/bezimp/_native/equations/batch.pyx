"""Float equations of many curves: each tier certifies what it can and hands the rest on, down to the exact engine."""

from libc.math cimport NAN
from libc.stdint cimport int16_t

from ..algebra.basis cimport Grid
from ..curves.control_points cimport check_points, control_box, default_tol
from ..curves.curve_input cimport CurveInput, input_of
from ..curves.parametrization cimport Parametrization
from ..runtime.arena cimport Mark, allocate, checkpoint, release
from ..runtime.externs cimport METHOD_AUTO, OK, is_unset
from ..runtime.parallel cimport for_each
from ..simd.dispatch cimport active_lanes
from ..simd.table cimport DOUBLE_DOUBLE_MAX_DEGREE, EXPANSION_MAX_DEGREE, Lanes
from .degree_reduction cimport reduce_degree
from .equation cimport equation_of, round_on_box, total_degree
from .unit_square cimport round_on_unit_square, to_unit_square

cdef enum:
    # Rows in one step of the parallel loop: enough to fill the lanes of the second tier.
    FILTERED_STEP = 2048
    # The same where every row starts in the second tier, and takes microseconds.
    DOUBLE_DOUBLE_STEP = 128
    # Steps between two summings of their tallies, so that memory does not grow with the batch.
    STEPS_A_ROUND = 4096
    # Up to this degree the closed forms apply, which need the one denominator that a change of scale would split.
    CLOSED_FORM_DEGREE = 3


cdef struct Run:
    const Batch *batch
    Py_ssize_t start, end, step
    Escalations *tallies


cdef int filter_rows(Arena *arena, const Batch *batch, Py_ssize_t *rows, int count, Escalations *tally) noexcept nogil:
    cdef const Lanes *lanes = active_lanes()
    cdef int n = batch.degree
    cdef bint usable = batch.rtol > 0 and 1 <= n <= DOUBLE_DOUBLE_MAX_DEGREE
    if usable and 2 <= n <= 3 and batch.weights:
        count = lanes.rational_tier(arena, batch, rows, count)
    if usable and n <= 3:
        count = lanes.polynomial_tier(arena, batch, rows, count)
    tally.beyond_doubles = count
    if usable and n >= 2 and count:
        count = (lanes.expansion_tier if n <= EXPANSION_MAX_DEGREE else lanes.interpolation_tier)(
            arena, batch, rows, count)
    tally.exact = count
    return count


cdef void mark_bad(const Batch *batch, Py_ssize_t row, int status) noexcept nogil:
    cdef int size = batch.rows * batch.columns, i
    for i in range(size):
        batch.coefficients[row * size + i] = NAN
    for i in range(4):
        batch.boxes[4 * row + i] = NAN
    batch.errors[row] = NAN
    batch.degrees[3 * row], batch.degrees[3 * row + 1], batch.degrees[3 * row + 2] = <int16_t>status, 0, -1


cdef void exact_row(Arena *arena, const Batch *batch, Py_ssize_t row) noexcept nogil:
    cdef Py_ssize_t size = batch.degree + 1
    cdef CurveInput given = input_of(batch.degree, batch.points + 2 * size * row, batch.weights + size * row if
                                     batch.weights else NULL)
    cdef double tol = default_tol(&given) if is_unset(batch.tol) else batch.tol
    cdef double *box = batch.boxes + 4 * row
    cdef int status = check_points(&given)
    if status == OK:
        status = control_box(&given, tol, box)
    if status != OK:
        mark_bad(batch, row, status)
        return
    cdef Parametrization curve = reduce_degree(arena, &given, tol)
    cdef double *coefficients = batch.coefficients + row * batch.rows * batch.columns
    cdef Grid power
    if batch.degree <= CLOSED_FORM_DEGREE:
        power = equation_of(arena, curve, METHOD_AUTO)
        batch.errors[row] = round_on_box(arena, power, box, batch.rows, batch.columns, coefficients)
    else:
        power = equation_of(arena, to_unit_square(arena, curve, box), METHOD_AUTO)
        batch.errors[row] = round_on_unit_square(arena, power, batch.rows, batch.columns, coefficients)
    batch.degrees[3 * row], batch.degrees[3 * row + 1] = <int16_t>(power.rows - 1), <int16_t>(power.columns - 1)
    batch.degrees[3 * row + 2] = <int16_t>total_degree(power)


cdef void run_step(Arena *arena, void *context, Py_ssize_t index) noexcept nogil:
    cdef const Run *run = <Run *>context
    cdef Py_ssize_t first = run.start + index * run.step
    cdef int count = <int>min(run.step, run.end - first), i
    cdef Py_ssize_t *rows = <Py_ssize_t *>allocate(arena, count * sizeof(Py_ssize_t))
    for i in range(count):
        rows[i] = first + i
    count = filter_rows(arena, run.batch, rows, count, run.tallies + index)
    cdef Mark mark = arena.top
    for i in range(count):
        checkpoint(arena)
        exact_row(arena, run.batch, rows[i])
        release(arena, mark)


cdef inline int rows_a_step(int degree) noexcept nogil:
    return FILTERED_STEP if degree <= 3 else DOUBLE_DOUBLE_STEP if degree <= DOUBLE_DOUBLE_MAX_DEGREE else 1


cdef void implicitize_batch(Arena *arena, void *batch_run) noexcept nogil:
    cdef const Batch *batch = &(<BatchRun *>batch_run).batch
    cdef Py_ssize_t count = (<BatchRun *>batch_run).count
    cdef Py_ssize_t step = rows_a_step(batch.degree)
    cdef Py_ssize_t most = min(STEPS_A_ROUND, count // step + 1), steps, i
    cdef Run run = Run(batch, 0, count, step, <Escalations *>allocate(arena, most * sizeof(Escalations)))
    cdef Escalations total = Escalations(0, 0)
    while run.start < count:
        steps = min(most, (count - run.start + step - 1) // step)
        for_each(arena, steps, run_step, &run, True, 0)
        for i in range(steps):
            total.beyond_doubles += run.tallies[i].beyond_doubles
            total.exact += run.tallies[i].exact
        run.start += steps * step
    (<BatchRun *>batch_run).escalations = total


cdef bint filter_one(Arena *arena, Batch *batch) noexcept nogil:
    """One curve without the exact engine. On success the batch has the shape of the lowest degrees."""
    cdef Py_ssize_t row = 0
    cdef Escalations tally
    if filter_rows(arena, batch, &row, 1, &tally):
        return False
    if batch.degrees[0] == batch.degree and batch.degrees[1] == batch.degree:
        return True
    batch.rows, batch.columns = batch.degrees[0] + 1, batch.degrees[1] + 1
    return not active_lanes().polynomial_tier(arena, batch, &row, 1)
