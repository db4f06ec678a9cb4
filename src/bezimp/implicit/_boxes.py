"""The box of an equation in two or three variables: a default beyond doubles, and a check of the user's."""

import math
import warnings

import numpy as np
from gmpy2 import mpq

from .._numbers.errors import BezimpWarning
from .._numbers.hints import Box, Floats
from .._numbers.options import ZERO_SETS, sides
from .._polynomials.evaluation import FloatPolynomial
from ._forms import HALF_ULP

# A box is ill suited to a curve or a surface if rounding on it costs half the digits there.
_TOLERABLE_LOSS = 1e-8
# Along each axis in space, where a full grid would cost the sixth power of the degree.
_MOST_SAMPLES = 16


def widened_exactly(box: Box) -> Box:
    """An exact box with each side of length zero made as long as the longest."""
    margin = (max(high - low for low, high in sides(box)) or mpq(1)) / 2
    return tuple(
        end for low, high in sides(box) for end in ((low, high) if low < high else (low - margin, high + margin))
    )


def check_box(coefficients: Floats, box: Box, error: float, rtol: float, own_box: Box) -> None:
    """Warn if coefficients that are accurate on the user's box say little where the curve or the patch is."""
    samples = [2 * count if coefficients.ndim == 2 else min(2 * count, _MOST_SAMPLES) for count in coefficients.shape]
    grid = np.meshgrid(*(np.linspace(*ends, count) for ends, count in zip(sides(own_box), samples)))
    signal = abs(FloatPolynomial(coefficients, box).value(*grid)).max()
    noise = mpq(max(error, 4 * HALF_ULP)) if math.isfinite(error) else mpq(1)
    for (low, high), ends, count in zip(sides(tuple(map(mpq, box))), sides(own_box), coefficients.shape):
        noise *= max((abs(mpq(end) - low) + abs(high - mpq(end))) / (high - low) for end in ends) ** (count - 1)
    if not noise < signal * max(rtol, _TOLERABLE_LOSS, 1e3 * error):
        warnings.warn(
            f"doubles on this box cannot reach rtol={rtol:g} where the {ZERO_SETS[coefficients.ndim]} lies: "
            "rounding the coefficients moves the zero set; use the default box, or exact=True",
            BezimpWarning,
            stacklevel=4 if coefficients.ndim == 2 else 5,  # to the caller of implicitize
        )
