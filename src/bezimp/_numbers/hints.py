"""The names that type annotations use for numbers, arrays and other libraries' objects."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, Protocol, SupportsFloat, TypeAlias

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


class _SupportsArray(Protocol):
    def __array__(self) -> Any: ...


class _Spline(Protocol):  # SciPy
    def derivative(self) -> Any: ...


class _Outline(Protocol):  # matplotlib
    def iter_segments(self) -> Any: ...


class _Segment(Protocol):  # svgpathtools and svgelements
    def point(self, t: Any, /) -> Any: ...


class _Evaluated(Protocol):  # bezier and geomdl
    def evaluate(self, *args: Any, **kwargs: Any) -> Any: ...


class _Symbolic(Protocol):  # SymPy
    def subs(self, *args: Any, **kwargs: Any) -> Any: ...


Number: TypeAlias = SupportsFloat | str
# The items are open, since a type checker sees a list that mixes numbers and strings as a list of objects.
ArrayLike: TypeAlias = Sequence[Any] | _SupportsArray
Numbers: TypeAlias = Number | ArrayLike
Points: TypeAlias = ArrayLike | complex
Expression: TypeAlias = Number | _Symbolic | Iterable[Any]
CurveSource: TypeAlias = Iterable[Any] | _SupportsArray | _Spline | _Outline | _Segment | _Evaluated
SurfaceSource: TypeAlias = Iterable[Any] | _SupportsArray | Callable[..., Any] | _Evaluated

# Overloads need types that are surely one point. An array has __float__ too, so `Number` would not do.
_Coordinate: TypeAlias = float | Fraction | Decimal
OnePoint: TypeAlias = tuple[_Coordinate | str, _Coordinate | str]
PointList: TypeAlias = Sequence[OnePoint | Sequence[_Coordinate]]
