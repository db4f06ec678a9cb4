from ..runtime.arena cimport Arena
from .fit cimport Fit
from .local_equation cimport BoxFrame
from .proof cimport SideClaim
from .spans cimport OffsetCurve, Spans


# A float equation as it is stored, and its proven distance from a curve.
cdef struct ProvenEquation:
    int degree, rows, columns
    double *coefficients
    double box[4]
    double distance


# One equation for some curves. If the result has coefficients already, only its distance is found.
cdef struct ApproximationJob:
    const OffsetCurve *curves
    Py_ssize_t count
    int degree
    ProvenEquation result
    # After a fit, whether an equation of the degree may be zero on the curves.
    bint vanishes
    # Otherwise, whether they are so nearly straight that many equations fit them.
    bint straight


cdef Spans framed_spans(Arena *arena, Spans spans, BoxFrame frame) noexcept nogil
cdef int usable_degree(Spans spans, int degree) noexcept nogil
cdef ProvenEquation prove_fit(Arena *arena, Fit fit, Spans framed, const double *box, SideClaim *claim) noexcept nogil
cdef void approximate_curves(Arena *arena, void *context) noexcept nogil
