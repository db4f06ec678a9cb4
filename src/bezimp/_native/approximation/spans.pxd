from ..algebra.plane cimport Vector
from ..curves.curve_input cimport CurveInput
from ..runtime.arena cimport Arena


cdef extern from *:
    # A box is this much wider than its control points.
    const double BOX_MARGIN "1.25"


# The curve `given`, moved by `offset`. An exact curve far from the origin keeps its shape in doubles that way.
cdef struct OffsetCurve:
    CurveInput given
    Vector offset


# A curve in homogeneous coordinates about a point near it, which is the exact sum of `offset` and `origin`.
cdef struct CentredCurve:
    int degree
    bint polynomial
    Vector offset, origin
    # Five rows of degree + 1: w x, w y, w, and |w| (|x| + |y|) and |w|, which bound the rounding of a cut.
    double *rows
    # The longer side of the control points' box, and the part of their rounding to doubles that is due to `origin`.
    double size, input_error


# Part of a curve, with positive weights of about one size. Its points are relative to `offset` plus `origin`.
cdef struct Span:
    int degree
    Vector offset, origin
    Vector *points
    double *weights
    # The true curve and its control points are within this distance.
    double drift


cdef struct Spans:
    Span *items
    Py_ssize_t count


cdef bint needs_offset(const CurveInput *given, Vector *offset) noexcept nogil
cdef CentredCurve centred_curve(Arena *arena, const OffsetCurve *source) noexcept nogil
cdef Span cut_span(Arena *arena, const CentredCurve *curve, double start, double end) noexcept nogil
cdef void add_spans(Arena *arena, const CentredCurve *curve, double start, double end, Spans *spans) noexcept nogil
cdef void add_whole_curve(Arena *arena, CentredCurve curve, Spans *spans) noexcept nogil
cdef double square_around(Arena *arena, Spans spans, double least_side, double *box) noexcept nogil
cdef double polygon_length(const Vector *points, int degree) noexcept nogil
cdef double least_cosine(const Vector *points, int degree, Vector direction, double drift) noexcept nogil
cdef double cosine_to_chord(const Vector *points, int degree, double drift) noexcept nogil
