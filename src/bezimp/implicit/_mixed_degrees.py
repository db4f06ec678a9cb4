"""Raises equations of different degrees to one shape."""

from math import comb

import numpy as np

from .._numbers.hints import Floats
from ._forms import HALF_ULP, rescaled_error


def _elevation_matrix(old: int, new: int) -> Floats:
    """Between Bernstein coefficients of these degrees. Each entry is correctly rounded, and each row sums to 1."""
    return np.array(
        [
            [comb(old, j) * comb(new - old, i - j) / comb(new, i) if j <= i else 0.0 for j in range(old + 1)]
            for i in range(new + 1)
        ]
    )


def raised(coefficients: Floats, errors: Floats, side: int) -> tuple[Floats, Floats]:
    """Equations whose largest coefficient is 1, at the shape (side, side) and that scale, with their error bounds."""
    count, rows, columns = coefficients.shape
    if rows == columns == side:
        return coefficients, errors
    new = _elevation_matrix(rows - 1, side - 1) @ coefficients @ _elevation_matrix(columns - 1, side - 1).T
    flat = new.reshape(count, -1)
    pivots = flat[np.arange(count), abs(flat).argmax(axis=1)]
    # Averages do not magnify the old errors. Each product rounds once a term and once for its matrix, and two more
    # roundings cover the terms of second order.
    rounding = (rows + columns + 4) * 2 * HALF_ULP
    with np.errstate(divide="ignore", invalid="ignore"):
        return new / pivots[:, None, None] + 0.0, rescaled_error((errors + rounding) / abs(pivots))
