"""From JSON back to what was saved. Every field is checked, since a file may have been edited."""

import json
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ..._native.bindings.patch_points import MAX_PATCH_DEGREE
from ..._numbers.arrays import object_array
from ..._numbers.errors import shorten
from ..._numbers.options import as_box, precision_bits, tolerance
from ...approximation import Approximation
from ...curve import Curve
from ...curve._input import LIST_NAMES
from ...implicit import Implicit
from ...patch import Patch
from ...patch._input import POWER_NAMES, triangle_size
from ...path import Drawing, Path
from ...path._drawing import add_curve
from .._files import PathLike, decode
from .fields import SHAPES_VERSION, VERSIONS, double, exact_number, field, grid, number_list

# The longest list in a patch is the flat one of a triangle.
_MOST_PATCH_POINTS = triangle_size(MAX_PATCH_DEGREE)

NOT_CURVES = "this file holds surface patches, not curves; bezimp.read_patches reads it"


def _source(fields: dict[str, Any]) -> Any:
    return field(fields, "source", dict) if "source" in fields else {}


def _bound(fields: dict[str, Any], name: str) -> float:
    """JSON has no infinity, so null stands for it."""
    return math.inf if fields.get(name, 0) is None else tolerance(double(fields.get(name)), name)


def _definition(fields: dict[str, Any], number: Callable[[Any], Any]) -> dict[str, Any]:
    if "basis" not in fields:
        weights = None if fields.get("weights") is None else number_list(fields, "weights", number)
        return {"points": grid(fields, "points", number, 2).tolist(), "weights": weights}
    if fields["basis"] not in ("power", "bernstein"):
        raise ValueError('"basis" must be "power" or "bernstein"')
    return {"basis": fields["basis"], **{name: number_list(fields, name, number) for name in LIST_NAMES}}


def _curve_state(fields: dict[str, Any], number: Callable[[Any], Any]) -> dict[str, Any]:
    state = {"source": _source(fields)}
    if "unrounded" not in fields:
        return {**state, **_definition(fields, number)}
    if "points" in fields or "basis" in fields:
        raise ValueError('a curve with "unrounded" cannot also have "points" or "basis"')
    state["unrounded"] = _definition(field(fields, "unrounded", dict), exact_number)
    if "rounded" in fields:
        state["rounded"] = _definition(field(fields, "rounded", dict), double)
    return state


def _variable_count(fields: dict[str, Any]) -> int:
    """An equation's box has two numbers for each variable."""
    return 3 if len(field(fields, "box", list)) == 6 else 2


def _box(fields: dict[str, Any], name: str, number: Callable[[Any], Any], exact: bool) -> Any:
    return as_box(number_list(fields, name, number), exact, _variable_count(fields))


def _equation_state(fields: dict[str, Any], number: Callable[[Any], Any]) -> dict[str, Any]:
    exact, total, variables = fields["exact"], field(fields, "total_degree", int), _variable_count(fields)
    values = grid(fields, "power" if exact else "coefficients", number, variables)
    degrees = np.argwhere(values != 0).sum(axis=1).tolist()
    if not degrees or not (total == max(degrees) > 0 if exact else 0 < total <= sum(values.shape) - variables):
        raise ValueError('"total_degree" does not fit the coefficients')
    state = {"version": 2 if variables == 3 else 1, "total_degree": total, "box": _box(fields, "box", number, exact)}
    if exact:
        if all(value.denominator == 1 for value in values.flat):
            values = object_array([value.numerator for value in values.flat], values.shape)
        own_box = None if fields.get("curve_box") is None else _box(fields, "curve_box", double, False)
        return {**state, "power": values.tolist(), "curve_box": own_box}
    accuracy = {"error": _bound(fields, "error"), "rtol": tolerance(double(fields.get("rtol")), "rtol")}
    return {**state, "coefficients": values.tolist(), **accuracy, "normalized": field(fields, "normalized", bool)}


def _precise_state(fields: dict[str, Any]) -> dict[str, Any]:
    return {
        "precision": precision_bits(field(fields, "precision", int)),
        "normalized": field(fields, "normalized", bool),
        **_equation_state({**fields, "exact": True}, exact_number),
    }


def _curve_or_equation(fields: dict[str, Any], version: int) -> Any:
    number = exact_number if field(fields, "exact", bool) else double
    newer_field = "unrounded" if fields["type"] == "curve" else "precision"
    if newer_field in fields and (version < SHAPES_VERSION or fields["exact"]):
        raise ValueError(f'"{newer_field}" needs version 2 and "exact": false')
    if fields["type"] == "equation" and version < SHAPES_VERSION and _variable_count(fields) == 3:
        raise ValueError("an equation in three variables needs version 2")
    item: Curve | Implicit
    if fields["type"] == "curve":
        item, state = Curve.__new__(Curve), _curve_state(fields, number)
    elif "precision" in fields:
        item, state = Implicit.__new__(Implicit), _precise_state(fields)
    else:
        item, state = Implicit.__new__(Implicit), _equation_state(fields, number)
    item.__setstate__(state)
    return item


def _contour(items: Any, index: int, version: int) -> list[Curve]:
    try:
        if type(items) is not list or not items or any(_type_of(fields) != "curve" for fields in items):
            raise ValueError("it must be a list of one or more curves")
        return [_curve_or_equation(fields, version) for fields in items]
    except ValueError as error:
        raise ValueError(f"contour {index}: {error}") from None


def _path(fields: dict[str, Any], version: int) -> Path:
    if version < SHAPES_VERSION:
        raise ValueError(f"a path needs version {SHAPES_VERSION}")
    contours = [_contour(items, index, version) for index, items in enumerate(field(fields, "contours", list))]
    return Path._from_contours(contours, field(fields, "fill_rule", str), _source(fields))


def _patch_lists(fields: dict[str, Any], basis: str, number: Callable[[Any], Any]) -> dict[str, Any]:
    if basis == "power":
        return {name: grid(fields, name, number, 2) for name in POWER_NAMES}
    depth = 1 if basis == "triangle" else 2
    weights = None if fields.get("weights") is None else grid(fields, "weights", number, depth, _MOST_PATCH_POINTS)
    return {"points": grid(fields, "points", number, depth + 1, _MOST_PATCH_POINTS), "weights": weights}


def _patch(fields: dict[str, Any], version: int) -> Patch:
    if version < SHAPES_VERSION:
        raise ValueError(f"a patch needs version {SHAPES_VERSION}")
    exact, basis = field(fields, "exact", bool), field(fields, "basis", str)
    if basis not in ("tensor", "triangle", "power"):
        raise ValueError('"basis" must be "tensor", "triangle" or "power"')
    if "unrounded" not in fields:
        numbers = _patch_lists(fields, basis, exact_number if exact else double)
    elif exact or fields.keys() & {"points", "weights", *POWER_NAMES}:
        raise ValueError('a patch with "unrounded" needs "exact": false, and has no other numbers')
    else:
        numbers = {"unrounded": _patch_lists(field(fields, "unrounded", dict), basis, exact_number)}
    patch = Patch.__new__(Patch)
    patch.__setstate__({"version": 1, "source": _source(fields), "basis": basis, **numbers})
    return patch


def _approximation(fields: dict[str, Any], version: int) -> Approximation:
    equation, whole, segment = fields.get("equation"), fields.get("of"), fields.get("segment")
    if version < SHAPES_VERSION or _type_of(equation) != "equation" or _type_of(whole) not in ("curve", "path"):
        raise ValueError(f'an approximation needs version {SHAPES_VERSION}, "equation" and "of"')
    if _variable_count(fields["equation"]) != 2:
        raise ValueError("the equation of an approximation must have two variables")
    interval = tuple(number_list(fields, "interval", double))
    if len(interval) != 2 or not 0 <= interval[0] < interval[1] <= 1:
        raise ValueError('"interval" must be two ascending numbers from 0 to 1')
    if segment is not None and field(fields, "segment", int) < 0:
        raise ValueError('"segment" must not be negative')
    distance, radius = _bound(fields, "distance"), tolerance(double(fields.get("radius")), "radius")
    equation, whole = (_READERS[part["type"]](part, version) for part in (fields["equation"], fields["of"]))
    return Approximation._of(equation, distance, whole, interval, radius, segment)


_READERS: dict[str, Callable[[dict[str, Any], int], Any]] = {
    "curve": _curve_or_equation,
    "path": _path,
    "patch": _patch,
    "equation": _curve_or_equation,
    "approximation": _approximation,
}


def _type_of(fields: Any) -> Any:
    return fields.get("type") if type(fields) is dict else None


def _item(fields: Any, index: int, version: int) -> Any:
    try:
        if _type_of(fields) not in tuple(_READERS):
            raise ValueError(f'"type" must be one of {", ".join(map(json.dumps, _READERS))}')
        return _READERS[fields["type"]](fields, version)
    except ValueError as error:
        raise ValueError(f"item {index}: {error}") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        raise ValueError("an object has the same key twice")
    return fields


def loads(text: str | bytes) -> Any:
    """What `dumps` was given: one item, or a list of them."""
    try:
        whole = json.loads(
            decode(text, legacy=False) if isinstance(text, bytes) else text.lstrip("\ufeff"),
            object_pairs_hook=_without_repeats,
        )
    except RecursionError:
        raise ValueError("the JSON is nested too deeply") from None
    except json.JSONDecodeError as error:
        raise ValueError(f"line {error.lineno}: this is not valid JSON ({error.msg})") from None
    if type(whole) is not dict or whole.get("format") != "bezimp":
        raise ValueError('this is not bezimp\'s JSON, which starts with {"format": "bezimp"')
    if (version := field(whole, "version", int)) not in VERSIONS:
        raise ValueError(
            f"the format has version {shorten(version)}, but this bezimp reads versions 1 to {VERSIONS[-1]}"
        )
    if "item" in whole:
        return _item(whole["item"], 0, version)
    return [_item(fields, index, version) for index, fields in enumerate(field(whole, "items", list))]


def holds_patch(data: bytes) -> bool:
    """Whether this is bezimp's JSON with a patch among its items. No number is converted to find out."""
    try:
        text = decode(data, legacy=False)
        whole = json.loads(text) if '"patch"' in text else None
    except (ValueError, RecursionError):
        return False
    if type(whole) is not dict or whole.get("format") != "bezimp":
        return False
    items = [whole["item"]] if "item" in whole else whole.get("items")
    return type(items) is list and any(_type_of(fields) == "patch" for fields in items)


def load(path: PathLike) -> Any:
    """`loads` from a file. Unlike `read` it has no size limit, so that whatever was saved opens again."""
    with open(path, "rb") as stream:
        return loads(stream.read())


def load_items(data: bytes) -> list[Any]:
    loaded = loads(data)
    return loaded if isinstance(loaded, list) else [loaded]


def _add_path(drawing: Drawing, path: Path, where: dict[str, Any]) -> None:
    """Each curve's source gains what `Drawing.paths` needs to put the path together again."""
    shared = {"saved_path": {**where, "source": dict(path.source)}, "fill_rule": path.fill_rule}
    numbered = ((contour, curve) for contour, curves in enumerate(path._contour_curves()) for curve in curves)
    for position, (contour, curve) in enumerate(numbered):
        origin = {**(curve.source or where), **shared, "contour": contour, "saved_segment": position}
        add_curve(drawing, curve._with_source(origin))


def read_json(data: bytes, source: dict[str, Any]) -> Drawing:
    """The curves among the items. A curve keeps the source that it was saved with."""
    items, drawing = load_items(data), Drawing()
    if any(isinstance(item, Patch) for item in items) and not any(isinstance(item, Curve | Path) for item in items):
        raise ValueError(NOT_CURVES)
    for index, item in enumerate(items):
        where = {**source, "index": index}
        if isinstance(item, Patch):
            drawing.skipped["patch, which bezimp.read_patches reads"] += 1
        elif isinstance(item, Implicit | Approximation):
            drawing.skipped["equation, which bezimp.load reads"] += 1
        elif isinstance(item, Path):
            _add_path(drawing, item, where)
        else:
            add_curve(drawing, item if item.source else item._with_source(where))
    return drawing
