"""Approximate equations, as Python calls them. A curve is a CurveData that has its doubles, and an offset."""

from ..algebra.plane cimport Vector
from ..approximation.covering cimport MOST_PIECES, PIECE_HEADER, CoveringJob, cover_curves
from ..approximation.single cimport ApproximationJob, ProvenEquation, approximate_curves
from ..approximation.spans cimport OffsetCurve, needs_offset
from ..curves.curve_input cimport CurveInput
from .arrays cimport copy_doubles, doubles_in, frozen
from .call cimport Call, new_call
from .curve_data cimport CurveData, kernel_input

PIECE_LIMIT = MOST_PIECES


cdef const OffsetCurve *inputs_of(Call call, list curves) except NULL:
    memory = bytearray((len(curves) + 1) * sizeof(OffsetCurve))
    cdef CurveData data
    cdef Py_ssize_t k
    for k, (data, (x, y)) in enumerate(curves):
        (<OffsetCurve *><char *>memory)[k] = OffsetCurve(kernel_input(data), Vector(x, y))
    call.held = [call.held, memory]
    return <OffsetCurve *><char *>memory


def offset_for(CurveData data not None):
    """A point to subtract from an exact curve that is too far from the origin to be rounded as it is; or None."""
    cdef Vector offset
    cdef CurveInput given = kernel_input(data)
    return (offset.x, offset.y) if needs_offset(&given, &offset) else None


def fit_curves(list curves, int degree):
    """Coefficients, total degree, box, distance, and whether an equation of the degree may vanish on the curves."""
    cdef Call call = new_call()
    cdef ApproximationJob job
    job.curves, job.count, job.degree, job.result.coefficients = inputs_of(call, curves), len(curves), degree, NULL
    call.run(approximate_curves, &job)
    cdef ProvenEquation found = job.result
    return (frozen(copy_doubles(found.coefficients, found.rows, found.columns)), found.degree,
            (found.box[0], found.box[1], found.box[2], found.box[3]), found.distance, job.vanishes)


def proven_distance(list curves, coefficients, int degree, box):
    """To the zero set of a float equation, or infinity; and whether the curves are nearly straight."""
    cdef Call call = new_call()
    cdef ApproximationJob job
    job.curves, job.count = inputs_of(call, curves), len(curves)
    job.result.coefficients = <double *>doubles_in(coefficients)
    job.result.degree, job.result.box = degree, box
    job.result.rows, job.result.columns = coefficients.shape
    call.run(approximate_curves, &job)
    return job.result.distance, job.straight


def covering_pieces(list curves, int degree, double distance, int workers, report):
    """The pieces, and 0; or none, and the least distance that doubles can reach, which may be infinite.

    A piece is its curve's index, interval, distance and radius, and its equation's coefficients, degree and box.
    """
    cdef Call call = new_call(workers, report)
    cdef CoveringJob job
    job.curves, job.count, job.degree, job.distance = inputs_of(call, curves), len(curves), degree, distance
    call.run(cover_curves, &job)
    cdef Py_ssize_t place = 0
    cdef const double *row
    cdef int side
    pieces = []
    while place < job.pieces.length:
        row = job.pieces.values + place
        side = <int>row[1] + 1
        pieces.append((<Py_ssize_t>row[0], (row[2], row[3]), row[4], row[5],
                       frozen(copy_doubles(row + PIECE_HEADER, side, side)), side - 1,
                       (row[6], row[7], row[8], row[9])))
        place += PIECE_HEADER + side * side
    return pieces, job.reachable
