"""From a patch, or the exact power coefficients of a surface, to the `Implicit` that the user asked for."""

from typing import Any

from gmpy2 import mpq

from .._native.bindings.conversion import round_all
from .._native.bindings.patches import surface_equation
from .._native.bindings.trivariate import widened_box
from .._numbers.hints import Array, Box, Progress
from .._numbers.options import as_box
from .._polynomials.trivariate_rounding import in_doubles
from ..patch import Patch
from ._boxes import check_box, widened_exactly
from ._forms import HALF_ULP, DoubleForm, ExactForm, total_degree_of
from ._implicit import Implicit, equation_of
from ._precise_form import PreciseForm

_UNIT_CUBE: Box = (mpq(0), mpq(1)) * 3
_BEYOND_DOUBLES = "the patch lies outside the range of doubles, or is too small for them; use exact=True"


def patch_equation(
    patch: Patch, exact: bool, bits: int | None, box: Any, rtol: float, workers: int, progress: Progress
) -> Implicit:
    control_box = patch._control_box()
    # Bad boxes are refused before the long work.
    if box is not None:
        box = as_box(box, exact or bits is not None, 3)
    elif not exact and bits is None and _box_in_doubles(control_box) is None and control_box[::2] != control_box[1::2]:
        raise ValueError(_BEYOND_DOUBLES)
    terms = patch._monomial_terms()
    power = surface_equation(terms.ravel().tolist(), terms.shape[1], terms.shape[2], workers, progress)
    equation = equation_from_power(power, control_box, exact=exact, bits=bits, box=box, rtol=rtol)
    if progress is not None:
        progress(1.0)
    return equation


def equation_from_power(
    power: Array, control_box: Box, *, exact: bool, bits: int | None, box: Any, rtol: float
) -> Implicit:
    """The equation whose [i, j, k] in `power`, a read-only array of mpz, multiplies x**i * y**j * z**k.

    `control_box` holds the patch and is exact, and `box` is the user's argument or None. With `bits` the result has
    that precision, whatever `exact` is.
    """
    if box is not None:
        box = as_box(box, exact or bits is not None, 3)
    own_box = _box_in_doubles(control_box)
    if bits is not None:
        if box is None:
            box = widened_exactly(control_box) if own_box is None else tuple(map(mpq, own_box))
        return equation_of(PreciseForm(ExactForm(power, None, box, own_box), bits, True))
    if exact:
        return equation_of(ExactForm(power, None, box or _UNIT_CUBE, own_box))
    used_box = box or own_box
    if used_box is None:
        raise ValueError(_BEYOND_DOUBLES)
    coefficients, _ = in_doubles(power, used_box)
    if box is not None and own_box is not None:
        check_box(coefficients, box, HALF_ULP, rtol, own_box)
    return equation_of(DoubleForm(coefficients, total_degree_of(power), used_box, HALF_ULP, rtol))


def _box_in_doubles(control_box: Box) -> Box | None:
    """None if doubles cannot hold the box, or see it as a point."""
    ends = round_all(list(control_box)).tolist()
    return None if ends[::2] == ends[1::2] else widened_box(ends)
