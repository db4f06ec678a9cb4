from ..._numbers import Box, Floats
from ..._options import Progress
from .curve_data import CurveData

_OffsetCurve = tuple[CurveData, tuple[float, float]]

PIECE_LIMIT: int

def offset_for(data: CurveData) -> tuple[float, float] | None: ...
def fit_curves(curves: list[_OffsetCurve], degree: int) -> tuple[Floats, int, Box, float, bool]: ...
def proven_distance(curves: list[_OffsetCurve], coefficients: Floats, degree: int, box: Box) -> tuple[float, bool]: ...
def covering_pieces(
    curves: list[_OffsetCurve], degree: int, distance: float, workers: int, report: Progress
) -> tuple[list[tuple[int, tuple[float, float], float, float, Floats, int, Box]], float]: ...
