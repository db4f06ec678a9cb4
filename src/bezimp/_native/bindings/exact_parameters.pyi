from collections.abc import Sequence
from typing import TypeAlias

from ..._numbers.hints import Rational
from .curve_data import CurveData

_Root: TypeAlias = tuple[list[Rational], Rational, int, bool]

def exact_contacts(a: CurveData, b: CurveData) -> list[_Root]: ...
def invert_exactly(curve: CurveData, x: Rational, y: Rational) -> list[_Root]: ...
def refine_root(
    polynomial: Sequence[Rational], low: Rational, bits: int, wanted_bits: int
) -> tuple[Rational, int, bool]: ...
