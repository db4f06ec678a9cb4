# The tree of a curve's halves in double-doubles, with the shape of each in doubles that are relative to its own size.
from ...algebra.double_double cimport DoubleDouble, add, exact_sum
from ...algebra.interval cimport Interval
from ...algebra.plane cimport Vector, perp_dot
from ...curves.curve_input cimport CurveInput
from ...location.double_double_curve cimport DoubleDoubleCurve, Point, cancellation
from ...location.polygon cimport Jet, Polygon, polygon_jet
from ...runtime.arena cimport Arena


cdef extern from "inline.h":
    # 8 and 32 squared roundings: over what a level of de Casteljau's scheme adds at t = 1/2, and at any other t.
    const double HALVING_ERROR "1e-31"
    const double LEVEL_ERROR "4e-31"
    # 16 roundings: over those of a control point, of a unit vector, and of the projection of one on the other.
    const double FRAME_ERROR "1.8e-15"
    # A narrow arc's legs have at most this slope against its chord.
    const double NARROW_SLOPE "0.25"
    # A smaller weight loses digits to underflow.
    const double SMALLEST_WEIGHT "1e-250"
    # The most by which tol is widened where weights cancel.
    const double MOST_MAGNIFICATION "1e8"


cdef enum:
    # After so many halvings the parameter has no bits left.
    MOST_DEPTH = 52


# What all arcs of one curve share.
cdef struct Source:
    const CurveInput *given
    DoubleDoubleCurve curve
    # How many legs of length zero each end has.
    int zero_legs[2]
    # Whether the weights of `curve` differ in sign, and their coefficients' largest size.
    bint mixed
    double largest
    # The rounding that cancelling weights magnify, or 0.
    double rounding
    # A slower arc may hold a turning point.
    double slow_speed
    double *scratch


# Bounds on how another curve lies beside an arc, in the arc's frame.
cdef struct Gap:
    # The other's height above the arc, its slope, and the arc's own slope.
    Interval height, slope
    double own_slope
    # They hold for a tol below this.
    double room


cdef struct Arc:
    const Source *source
    double start, width
    int depth
    DoubleDoubleCurve curve
    Arc *halves
    # The distance from the origin is between these. `polar` arcs have weights near zero throughout.
    double inner_radius, outer_radius
    bint bounded, polar
    # What splitting the arc can gain, and what it adds to tol.
    double thickness, widening
    # The rest is for bounded arcs. `polygon` is relative to the first end, and `error` bounds that of `curve`.
    Point ends[2]
    Polygon polygon
    double error
    Interval x, y
    # The frame of the chord, and the control points' ranges in it.
    Vector direction
    Interval along, across
    # Whether all legs are within 45 degrees of the chord, or within NARROW_SLOPE, apart from the zero legs at an end.
    bint advances, narrow, stops
    # For an arc that advances: its two extreme directions, their slopes, and its least speed along the chord.
    Vector cone[2]
    Interval slopes
    double least_speed
    # Filled when first needed: the second derivative of its graph; and what is known of it under one alignment.
    bint has_bend, has_images, has_gap
    Interval bend
    const void *alignment
    DoubleDouble images[2]
    Gap gap


cdef Arc *whole_arc(Arena *arena, Source *source) noexcept nogil
cdef Arc *halves_of(Arena *arena, Arc *arc) noexcept nogil


cdef inline Jet jet_at(const Arc *arc, double u) noexcept nogil:
    """In doubles, from the arc's first end and in its own parameter."""
    return polygon_jet(&arc.polygon, u, arc.source.scratch)


cdef inline double end_of_range(const Arc *arc, int end) noexcept nogil:
    return arc.start + end * arc.width


cdef inline bint ends_curve(const Arc *arc, int end) noexcept nogil:
    return end_of_range(arc, end) == end


cdef inline DoubleDouble parameter_at(const Arc *arc, double u, double correction) noexcept nogil:
    """The curve's parameter where the arc's own is u + correction."""
    return add(exact_sum(arc.start, arc.width * u), DoubleDouble(arc.width * correction, 0))


cdef inline double curvature_of(Jet jet, double speed) noexcept nogil:
    """A negative speed gives that of the reversed curve."""
    return perp_dot(jet.velocity, jet.acceleration) / (speed * speed * speed)


cdef inline double widening_at(const Source *source, double t) noexcept nogil:
    """How much farther than elsewhere rounding moves a curve whose weights cancel, as near a pole."""
    if not source.rounding:
        return 0
    cdef double factor = cancellation(&source.curve, t)
    return source.rounding * (min(MOST_MAGNIFICATION, factor * factor) - 1)
