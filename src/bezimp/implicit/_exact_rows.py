"""What an exact batch holds, and how its rows become equations."""

from __future__ import annotations

from typing import Any

from .._native.bindings.call import status_text
from .._native.bindings.control_boxes import exact_box, stack_box
from .._native.bindings.exact_batches import PackedEquations, unpacked
from .._numbers.arrays import contiguous_doubles, frozen
from .._numbers.hints import Floats
from ..curve import Curve
from ..patch import Patch
from ._forms import UNIT_SQUARE, ExactForm
from ._implicit import Implicit
from ._surface_equation import equation_from_power


class ExactRows:
    """The packed equations, and their origins, near which they are evaluated at floats.

    The origins are a stack of control points, or a list that has each row's patch, curve or curve's box.
    """

    def __init__(self, packed: PackedEquations, origins: Floats | list[Any]) -> None:
        self.packed, self._origins = packed, origins
        heads = frozen(packed.heads)
        self.statuses, self.total_degrees, self.shapes = heads[:, 0], heads[:, 1], heads[:, 2:]

    def equation(self, k: int) -> Implicit:
        """For 0 <= k < N."""
        origins = self._origins
        origin: Any = origins[k] if isinstance(origins, list) else stack_box(origins, k)
        if (found := self.packed.implicit(k, origin, Implicit, ExactForm, UNIT_SQUARE)) is not None:
            return found
        if self.total_degrees[k] < 0:
            raise ValueError(f"row {k} has no equation: {status_text(self.statuses[k])}")
        power = self.packed.power(k)
        return equation_from_power(power, origin._control_box(), exact=True, bits=None, box=None, rtol=0.0)

    def patch_count(self) -> int:
        return sum(isinstance(item, Patch) for item in self._origins) if isinstance(self._origins, list) else 0

    def state(self) -> dict[str, Any]:
        """An equation needs only its curve's box, which is far quicker to store than the curve."""
        origins: Any = {"points": self._origins}
        if isinstance(self._origins, list):
            origins = [exact_box(item) if isinstance(item, Curve) else item for item in self._origins]
        return {"heads": self.packed.heads, "words": self.packed.words(), "origins": origins}

    @classmethod
    def from_state(cls, state: dict[str, Any]) -> ExactRows:
        origins = state["origins"]
        if isinstance(origins, dict):
            origins = contiguous_doubles(origins["points"])
        if len(origins) != len(state["heads"]):
            raise ValueError("the stored batch is damaged")
        return cls(unpacked(state["heads"], state["words"]), origins)
