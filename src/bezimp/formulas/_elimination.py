"""The irreducible equation of a rational formula: by bezimp's engines where the constants only scale and shift the
coordinates, and otherwise by python-flint's resultants or by interpolation."""

from typing import Any

from .._formula.fractions import Quotient, coefficients_in_parameters, over_common_denominator
from .._formula.rationalizing import RationalFormula
from ..curve import Curve
from ..implicit import implicitize
from ._field_factor import factor_in_field
from ._interpolation import Interpolation
from ._iterated_resultants import by_iterated_resultants, iterated_multiple
from ._radicals import RadicalElimination
from ._resultants import base_of_power, curve_resultant
from ._scaling import with_constants, without_constants
from ._surface_engine import surface_table

# Below the first estimate, planning an interpolation would cost more than it could save. The second is the limit.
_QUICK_SECONDS, _MOST_SECONDS = 0.2, 60


def plain_curve(x: Quotient, y: Quotient) -> Curve:
    """The curve whose coordinates are these fractions in the parameter alone."""
    top_x, bottom_x, top_y, bottom_y = (next(iter(coefficients_in_parameters(p, 1).values()), [0]) for p in (*x, *y))
    return Curve.from_power(top_x, top_y, bottom_x, bottom_y)


def _by_engine(fractions: list[Quotient]) -> Any:
    """The table of coefficients, for fractions in the parameters alone."""
    if len(fractions) == 2:
        return implicitize(plain_curve(*fractions)).power_coefficients()
    return surface_table(over_common_denominator(fractions))


def _surface_with_constants(formula: RationalFormula) -> Any:
    """Resultants suit sparse formulas with many constants, and interpolation suits dense ones with few."""
    if found := by_iterated_resultants(formula, _QUICK_SECONDS):
        return found
    plan = Interpolation(formula, _MOST_SECONDS)
    if found := by_iterated_resultants(formula, min(plan.seconds, _MOST_SECONDS)) or plan.equation():
        return found
    raise ValueError(
        "this surface would take too long to eliminate with its constants; give some of them rational values"
    )


def _by_engine_with_scales(formula: RationalFormula) -> Any:
    """The equation, or None if a constant does more than scale and shift."""
    if not formula.has_constants:
        return with_constants(_by_engine(formula.fractions), [Quotient(each, each**0) for each in formula.coordinates])
    if plain := without_constants(formula):
        return with_constants(_by_engine([each.fraction for each in plain]), [each.value for each in plain])
    return None


def _multiple_of_equation(formula: RationalFormula) -> Any:
    """A constant times a power of the equation. The number field's generator counts as one more constant."""
    conditions, dimension = formula.conditions, formula.dimension
    if fixed := [condition for condition in conditions if not any(condition.degrees()[:dimension])]:
        return fixed[0]
    if dimension == 1:
        # The resultant of two fractions in lowest terms has no other factor.
        return _by_engine_with_scales(formula) or curve_resultant(*conditions)
    try:
        found = _by_engine_with_scales(formula)
    except ValueError:
        # A surface past the engine's limits may still be sparse enough for resultants.
        if not (found := by_iterated_resultants(formula, _MOST_SECONDS)):
            raise
    return found or _surface_with_constants(formula)


def _by_resultants(conditions: list[Any]) -> Any:
    """A multiple of the equation, from irreducible conditions of any degree in their coordinates."""
    dimension = len(conditions) - 1
    if fixed := [condition for condition in conditions if not any(condition.degrees()[:dimension])]:
        return fixed[0]
    if dimension == 1:
        return curve_resultant(conditions[0], conditions[1], has_roots=True)
    if found := iterated_multiple(conditions, _MOST_SECONDS):
        return found
    raise ValueError("this surface would take too long to eliminate with its roots")


def eliminate(formula: RationalFormula) -> Any:
    if formula.roots:
        return RadicalElimination(formula, _by_resultants).equation()
    multiple = _multiple_of_equation(formula)
    if not formula.field:
        return base_of_power(multiple, len(formula.coordinates)) if formula.has_constants else multiple
    if formula.dimension == 1:
        return formula.field.base_of_power(multiple)
    # A factor in the constants alone could be zero in the field.
    return factor_in_field(base_of_power(multiple, len(formula.coordinates)), formula, formula.field)
