from collections.abc import Sequence

from ..._numbers.hints import Floats
from .curve_data import CurveData

class Fractions:
    def __init__(self, arrays: Sequence[Floats], ends: Sequence[float]) -> None: ...

def regular_points(data: CurveData, t: object) -> Floats | None: ...
def raw_points(data: CurveData, t: Floats) -> tuple[Floats, bool]: ...
