from ..._numbers import Array, Rational
from ..._options import Progress

POINT_LIMIT: int

def surface_equation(terms: list[Rational], rows: int, columns: int, workers: int, report: Progress) -> Array: ...
