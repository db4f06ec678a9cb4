"""Point inversion in doubles: one parameter for each arc within tol of a point, or of zero velocity."""

from ..algebra.double_double cimport DoubleDouble
from ..curves.control_points cimport has_one_signed_weights, largest_coordinate
from ..equations.algebraic_curve cimport algebraic_curve, velocity
from ..runtime.externs cimport DEFAULT_TOL
from .double_double_curve cimport curve_from_form, scale_for
from .projection cimport find_feet
from .restriction cimport stays_near

# How much weights of both signs may magnify the rounding of the velocity.
cdef double CANCELLATION_ALLOWANCE = 1e6


cdef Feet merged_feet(Arena *arena, const DoubleDoubleCurve *curve, Point point, double tol,
                      double end_bonus) noexcept nogil:
    cdef Feet feet = find_feet(arena, curve, point, tol, False)
    cdef Foot foot
    cdef double previous = 0
    cdef int kept = 0, i
    for i in range(feet.count):
        foot = feet.items[i]
        if kept and stays_near(arena, curve, previous, foot.t, point, 2 * tol):
            if preference(foot, end_bonus) < preference(feet.items[kept - 1], end_bonus):
                feet.items[kept - 1] = foot
        elif not kept or not are_one_parameter(previous, foot.t):
            feet.items[kept] = foot
            kept += 1
        previous = foot.t
    return Feet(kept, feet.items)


cdef Feet feet_within(Arena *arena, const DoubleDoubleCurve *curve, Point point, double tol) noexcept nogil:
    """One parameter for each arc within tol, in order. An end wins over a foot that is nearer only by rounding."""
    return merged_feet(arena, curve, point, tol, DEFAULT_TOL)


cdef Feet near_stationary_points(Arena *arena, const CurveInput *given, double tol) noexcept nogil:
    """Where, strictly between the ends, moving the control points by tol could bring the velocity to zero."""
    cdef double scale = scale_for(largest_coordinate(given))
    cdef DoubleDoubleCurve speed = curve_from_form(arena, velocity(arena, algebraic_curve(arena, given).form), scale)
    cdef double slowest = 2 * given.degree * tol * scale
    if not has_one_signed_weights(given):  # Weights that cancel magnify rounding.
        slowest += CANCELLATION_ALLOWANCE * min(slowest, 2 * given.degree * DEFAULT_TOL)
    # A stationary point that cannot be told from an end belongs to the end.
    cdef Feet feet = merged_feet(arena, &speed, Point(DoubleDouble(0, 0), DoubleDouble(0, 0)), slowest, 2 * slowest)
    if feet.count and feet.items[feet.count - 1].t == 1:
        feet.count -= 1
    if feet.count and feet.items[0].t == 0:
        feet.count -= 1
        feet.items += 1
    return feet
