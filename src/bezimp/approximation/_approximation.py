"""The approximation value type."""

from __future__ import annotations

import math
from typing import Any

from .._support.classes import Value, new_object, public
from ..curve import Curve
from ..implicit import Implicit
from ..path import Path

_WHOLE = (0.0, 1.0)


@public
class Approximation(Value):
    """An equation, and a proven bound on how far a curve is from its zero set. Immutable.

    `approximate` and `approximate_within` make these.
    """

    _origin = "an Approximation comes from bezimp.approximate or bezimp.approximate_within"
    __slots__ = ("_distance", "_equation", "_interval", "_radius", "_segment", "_whole")
    _equation: Implicit
    _distance: float
    _interval: tuple[float, float]
    _radius: float
    _segment: int | None
    # The curve that the interval belongs to, or the path that is approximated as a whole.
    _whole: Curve | Path

    @classmethod
    def _of(
        cls,
        equation: Implicit,
        distance: float,
        whole: Curve | Path,
        interval: tuple[float, float] = _WHOLE,
        radius: float = 0.0,
        segment: int | None = None,
    ) -> Approximation:
        self = new_object(cls)
        self._equation, self._distance, self._whole = equation, distance, whole
        self._interval, self._radius, self._segment = interval, radius, segment
        return self

    @property
    def equation(self) -> Implicit:
        return self._equation

    @property
    def distance(self) -> float:
        """No point of the curve, within the interval, is farther than this from the equation's zero set."""
        return self._distance

    @property
    def interval(self) -> tuple[float, float]:
        """The range of t that is approximated."""
        return self._interval

    @property
    def segment(self) -> int | None:
        """For a piece of a path, the index of the segment that `interval` belongs to; otherwise None."""
        return self._segment

    @property
    def radius(self) -> float:
        """Within this distance of the piece the zero set is one smooth arc. It is 0 where that was not proven."""
        return self._radius

    @property
    def curve(self) -> Curve | Path:
        """What is approximated: the piece as a curve of its own, or the whole curve or path."""
        if isinstance(self._whole, Path) or self._interval == _WHOLE:
            return self._whole
        return self._whole.piece(*self._interval)

    def _key(self) -> tuple[Any, ...]:
        return self._equation, self._distance, self._whole, self._interval, self._radius, self._segment

    def __getstate__(self) -> dict[str, Any]:
        return {"version": 1, **{name[1:]: getattr(self, name) for name in self.__slots__}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name in self.__slots__:
            setattr(self, name, state[name[1:]])

    def __repr__(self) -> str:
        segment = "" if self._segment is None else f" of segment {self._segment}"
        return (
            f"<Approximation of degree {self._equation.total_degree} within {bound_text(self._distance)}"
            f" for t in [{self._interval[0]:.6g}, {self._interval[1]:.6g}]{segment}>"
        )


def bound_text(bound: float) -> str:
    """Three digits, rounded up so that it is still a bound."""
    text = f"{bound:.3g}"
    return text if float(text) >= bound else f"{float(text) + 10.0 ** (math.floor(math.log10(bound)) - 2):.3g}"
