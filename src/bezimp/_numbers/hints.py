"""The names that type annotations use for numbers and arrays."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Floats: TypeAlias = NDArray[np.float64]
Rational: TypeAlias = Any  # gmpy2 has no type information
Box: TypeAlias = tuple[Any, ...]  # (x0, x1, y0, y1), and then z0 and z1 in space

Integer: TypeAlias = Any  # gmpy2 has no type information
BigFloat: TypeAlias = Any

Progress: TypeAlias = Callable[[float], object] | None

Tolerance: TypeAlias = float | None
"""A checked `tol`: a distance, of which 0 takes the numbers literally; or None for a few ulps of the coordinates."""
