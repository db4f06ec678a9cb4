from typing import TypeVar

from ..._numbers.hints import Array, Box, Floats, Progress, Rational
from .curve_data import CurveData

_Implicit = TypeVar("_Implicit")

def short_implicit(
    curve: object, data: CurveData, implicit_type: type[_Implicit], form_type: type, box: Box
) -> _Implicit | None: ...
def copy_objects(array: Array) -> Array: ...
def exact_equation(
    data: CurveData, method: int, normalize: bool, tol: float, workers: int, report: Progress
) -> tuple[Array, Rational | None, int]: ...
def float_equation(
    data: CurveData,
    method: int,
    normalize: bool,
    tol: float | None,
    rtol: float,
    box: Box | None,
    workers: int,
    report: Progress,
) -> tuple[Floats, Box, float, int, Rational | None, Floats | None]: ...
def curve_box(data: CurveData, tol: float | None = ...) -> Box | None: ...
def lowest_terms(data: CurveData) -> tuple[list[Rational], ...]: ...
def fill_batch(
    points: Floats,
    weights: Floats | None,
    tol: float | None,
    rtol: float,
    workers: int,
    coefficients: Array,
    boxes: Array,
    errors: Array,
    degrees: Array,
) -> tuple[int, int]: ...
def evaluate(coefficients: Floats, box: Box, x: Floats, y: Floats) -> Floats: ...
