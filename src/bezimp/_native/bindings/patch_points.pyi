from ..._numbers.hints import Floats

MAX_PATCH_DEGREE: int

class FloatPatch:
    def __init__(
        self, coefficients: Floats, corners: Floats | None, power: bool, triangular: bool, rational: bool
    ) -> None: ...
    def point(self, u: object, v: object) -> Floats | None: ...
    def points(self, u: Floats, v: Floats) -> tuple[Floats, bool]: ...
