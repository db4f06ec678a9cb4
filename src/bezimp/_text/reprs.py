"""A curve or a patch as the call that makes it again."""

from typing import Any

from .._native.bindings.conversion import round_all
from .._numbers.unrounded import is_double
from .digits import exact_text


def _literal(value: Any, floats_where_possible: bool) -> str:
    if isinstance(value, list):
        return f"[{', '.join(_literal(item, floats_where_possible) for item in value)}]"
    if isinstance(value, float):
        return repr(value)
    if floats_where_possible and is_double(value):
        return repr(round_all([value]).item())
    return exact_text(value) if value.denominator == 1 else f"'{exact_text(value)}'"


def _has_double(value: Any) -> bool:
    if isinstance(value, list):
        return any(map(_has_double, value))
    return isinstance(value, float) or is_double(value)


def _unit_weights(points: list[Any]) -> Any:
    return list(map(_unit_weights, points)) if isinstance(points[0], list) else 1.0


def constructor_call(constructor: str, lists: dict[str, Any], is_wide: bool) -> str:
    """Wide numbers are written as exact ones beside floats, since one float is what makes a float curve or patch."""
    if is_wide and list(lists) == ["points"] and not _has_double(lists["points"]):
        lists = {**lists, "weights": _unit_weights(lists["points"])}
    arguments = ", ".join(f"{name}={_literal(values, is_wide)}" for name, values in lists.items())
    call = f"{constructor}({arguments.removeprefix('points=')})"
    return f"<float {call}>" if is_wide and not _has_double(list(lists.values())) else call
