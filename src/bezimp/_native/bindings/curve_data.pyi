from typing import Any

from ..._numbers.hints import Floats, Rational

class CurveData:
    exact: bool
    has_doubles: bool
    power: bool
    points: Any
    weights: Any
    lists: tuple[list[Rational], ...] | None
    fractions: object
    def add_doubles(self, points: Floats | None, weights: Floats | None, literal: bool) -> None: ...
    def add_fractions(self, fractions: object) -> None: ...

def from_points(points: object, weights: object) -> CurveData | None: ...
def from_doubles(points: Floats, weights: Floats | None) -> CurveData: ...
def exact_curves(
    curve_type: type, segments: list[list[Any]], source: dict[str, Any], rationals: dict[Any, Rational]
) -> list[Any]: ...
def from_lists(x: object, x_den: object, y: object, y_den: object, power: bool, exact: bool) -> CurveData | None: ...
