from ..._numbers import Box, Floats
from ..._options import Progress
from .curve_data import CurveData

PIECE_LIMIT: int

def fit_curves(curves: list[CurveData], degree: int) -> tuple[Floats, int, Box, float, bool]: ...
def proven_distance(curves: list[CurveData], coefficients: Floats, degree: int, box: Box) -> tuple[float, bool]: ...
def covering_pieces(
    curves: list[CurveData], degree: int, distance: float, workers: int, report: Progress
) -> tuple[list[tuple[int, tuple[float, float], float, float, Floats, int, Box]], float]: ...
