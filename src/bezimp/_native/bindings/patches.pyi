from ..._numbers.hints import Array, Progress, Rational

POINT_LIMIT: int

def surface_equation(terms: list[Rational], rows: int, columns: int, workers: int, report: Progress) -> Array: ...
