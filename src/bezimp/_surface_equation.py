"""From the exact power coefficients of a surface to the `Implicit` that the user asked for."""

from __future__ import annotations

from typing import Any

from gmpy2 import mpq

from ._boxes import check_box, widened_exactly
from ._native.bindings.conversion import round_all
from ._native.bindings.trivariate import widened_box
from ._numbers import Array, Box
from ._options import as_box
from ._trivariate_rounding import in_doubles
from .implicit import HALF_ULP, Implicit, total_degree_of
from .precise import PreciseImplicit

_UNIT_CUBE: Box = (mpq(0), mpq(1)) * 3


def equation_from_power(
    power: Array, control_box: Box, *, exact: bool, bits: int | None, box: Any, rtol: float
) -> Implicit:
    """The equation whose [i, j, k] in `power`, a read-only array of mpz, multiplies x**i * y**j * z**k.

    `control_box` holds the patch and is exact, and `box` is the user's argument or None. With `bits` the result has
    that precision, whatever `exact` is. A warning is attributed to the caller of this function's caller.
    """
    if box is not None:
        box = as_box(box, exact or bits is not None, 3)
    own_box = _box_in_doubles(control_box)
    if bits is not None:
        if box is None:
            box = widened_exactly(control_box) if own_box is None else tuple(map(mpq, own_box))
        return PreciseImplicit._rounding(Implicit._exact(power, None, box, own_box), bits, True)
    if exact:
        return Implicit._exact(power, None, box or _UNIT_CUBE, own_box)
    used_box = box or own_box
    if used_box is None:
        raise ValueError("the patch lies outside the range of doubles, or is too small for them; use exact=True")
    coefficients, _ = in_doubles(power, used_box)
    if box is not None and own_box is not None:
        check_box(coefficients, box, HALF_ULP, rtol, own_box)
    return Implicit._float(coefficients, total_degree_of(power), used_box, HALF_ULP, rtol)


def _box_in_doubles(control_box: Box) -> Box | None:
    """None if doubles cannot hold the box, or see it as a point."""
    ends = round_all(list(control_box)).tolist()
    return None if ends[::2] == ends[1::2] else widened_box(ends)
