"""bezimp's own JSON. Exact numbers are strings such as "-1/3", and doubles are JSON numbers that read back the same."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

from gmpy2 import mpq, mpz

from .._curve_input import LIST_NAMES
from .._numbers import MAX_DEGREE, Rational, shorten
from .._options import as_box, precision_bits, tolerance
from ..approximation import Approximation
from ..curve import Curve
from ..implicit import Implicit
from ..path import Path
from ..precise import PreciseImplicit
from ._drawing import Drawing, add_curve
from ._files import PathLike, decode, write_atomically

Item: TypeAlias = Curve | Path | Implicit | Approximation

VERSIONS = (1, 2)
# The first version with more types than curves and equations.
_PATH_VERSION = 2
_RATIONAL = re.compile(r"(-?[0-9]+)(?:/([0-9]+))?")


def _encoded(value: Any) -> Any:
    if isinstance(value, mpq | mpz):
        return str(value)
    raise TypeError(f"{shorten(value)} cannot be written as JSON")


def _path_fields(path: Path) -> dict[str, Any]:
    contours = [list(map(_nested_fields, curves)) for curves in path._contour_curves()]
    return {
        "type": "path",
        "version": _PATH_VERSION,
        "fill_rule": path.fill_rule,
        "source": path._source,
        "contours": contours,
    }


def _nested_fields(item: Item) -> dict[str, Any]:
    return {name: value for name, value in _fields(item).items() if name != "version"}


def _approximation_fields(item: Approximation) -> dict[str, Any]:
    return {
        "type": "approximation",
        "version": _PATH_VERSION,
        "distance": item.distance if item.distance < math.inf else None,
        "radius": item.radius,
        "segment": item.segment,
        "interval": item.interval,
        "equation": _nested_fields(item.equation),
        "of": _nested_fields(item._whole),
    }


def _fields(item: Item) -> dict[str, Any]:
    if isinstance(item, Path):
        return _path_fields(item)
    if isinstance(item, Approximation):
        return _approximation_fields(item)
    if not isinstance(item, Curve | Implicit):
        raise TypeError(f"only curves, paths, equations and approximations can be saved, not {type(item).__name__}")
    fields = {"type": "curve" if isinstance(item, Curve) else "equation", "exact": item.exact, **item.__getstate__()}
    if fields.get("error") == math.inf:
        fields["error"] = None
    return fields


def dumps(items: Item | Iterable[Item]) -> str:
    """A curve, a path, an equation, an approximation or a list of them as JSON, losing nothing.

    >>> loads(dumps(Curve([(0, "1/3"), (1, 2)])))
    Curve([[0, '1/3'], [1, 2]])
    """
    single = isinstance(items, Item)
    lines, version = [], VERSIONS[0]
    for item in [items] if isinstance(items, Item) else items:
        fields = _fields(item)
        # The lowest version that holds every item, so that older releases read all that they can read whole.
        version = max(version, fields.pop("version"))
        lines.append(json.dumps(fields, default=_encoded, allow_nan=False))
    body = f'"item": {lines[0]}' if single else '"items": [\n' + ",\n".join(lines) + "\n]"
    return f'{{"format": "bezimp", "version": {version}, {body}}}\n'


def _exact(value: Any) -> Rational:
    match = _RATIONAL.fullmatch(value) if isinstance(value, str) else None
    if type(value) is int:
        return mpq(value)
    if not match or not (denominator := mpz(match[2] or "1", 10)):
        raise ValueError(f'{shorten(value)} is not an exact number such as "-1/3"')
    return mpq(mpz(match[1], 10), denominator)


def _double(value: Any) -> float:
    if type(value) not in (int, float) or not abs(value) <= 1.7976931348623157e308:
        raise ValueError(f"{shorten(value)} is not a finite double")
    return float(value)


def _field(fields: dict[str, Any], name: str, kind: type) -> Any:
    if type(fields.get(name)) is not kind:
        raise ValueError(f'"{name}" is missing, or is not a JSON {kind.__name__}')
    return fields[name]


def _list(fields: dict[str, Any], name: str, number: Callable[[Any], Any]) -> list[Any]:
    return [number(value) for value in _field(fields, name, list)]


def _matrix(fields: dict[str, Any], name: str, number: Callable[[Any], Any]) -> list[list[Any]]:
    rows = _field(fields, name, list)
    if not rows or not all(type(row) is list and 0 < len(row) == len(rows[0]) for row in rows):
        raise ValueError(f'"{name}" must be rows of one length')
    if max(len(rows), len(rows[0])) > MAX_DEGREE + 1:
        raise ValueError(f'"{name}" is past the limit of degree {MAX_DEGREE}')
    return [[number(value) for value in row] for row in rows]


def _definition(fields: dict[str, Any], number: Callable[[Any], Any]) -> dict[str, Any]:
    if "basis" not in fields:
        weights = None if fields.get("weights") is None else _list(fields, "weights", number)
        return {"points": _matrix(fields, "points", number), "weights": weights}
    if fields["basis"] not in ("power", "bernstein"):
        raise ValueError('"basis" must be "power" or "bernstein"')
    return {"basis": fields["basis"], **{name: _list(fields, name, number) for name in LIST_NAMES}}


def _curve_state(fields: dict[str, Any], number: Callable[[Any], Any]) -> dict[str, Any]:
    state = {"source": _field(fields, "source", dict) if "source" in fields else {}}
    if "unrounded" not in fields:
        return {**state, **_definition(fields, number)}
    if "points" in fields or "basis" in fields:
        raise ValueError('a curve with "unrounded" cannot also have "points" or "basis"')
    state["unrounded"] = _definition(_field(fields, "unrounded", dict), _exact)
    if "rounded" in fields:
        state["rounded"] = _definition(_field(fields, "rounded", dict), _double)
    return state


def _equation_state(fields: dict[str, Any], number: Callable[[Any], Any]) -> dict[str, Any]:
    exact, total = fields["exact"], _field(fields, "total_degree", int)
    rows = _matrix(fields, "power" if exact else "coefficients", number)
    degrees = [i + j for i, row in enumerate(rows) for j, value in enumerate(row) if value]
    if not degrees or not (total == max(degrees) > 0 if exact else 0 < total <= len(rows) + len(rows[0]) - 2):
        raise ValueError('"total_degree" does not fit the coefficients')
    state = {"total_degree": total, "box": as_box(_list(fields, "box", number), exact)}
    if exact:
        if all(value.denominator == 1 for row in rows for value in row):
            rows = [[value.numerator for value in row] for row in rows]
        own_box = None if fields.get("curve_box") is None else as_box(_list(fields, "curve_box", _double), False)
        return {**state, "power": rows, "curve_box": own_box}
    error = math.inf if fields.get("error", 0) is None else tolerance(_double(fields.get("error")), "error")
    return {
        **state,
        "coefficients": rows,
        "error": error,
        "rtol": tolerance(_double(fields.get("rtol")), "rtol"),
        "normalized": _field(fields, "normalized", bool),
    }


def _precise_state(fields: dict[str, Any]) -> dict[str, Any]:
    return {
        "precision": precision_bits(_field(fields, "precision", int)),
        "normalized": _field(fields, "normalized", bool),
        **_equation_state({**fields, "exact": True}, _exact),
    }


def _curve_or_equation(fields: dict[str, Any], version: int) -> Any:
    number = _exact if _field(fields, "exact", bool) else _double
    wide_field = "unrounded" if fields["type"] == "curve" else "precision"
    if wide_field in fields and (version < 2 or fields["exact"]):
        raise ValueError(f'"{wide_field}" needs version 2 and "exact": false')
    item: Curve | Implicit
    if fields["type"] == "curve":
        item, state = Curve.__new__(Curve), _curve_state(fields, number)
    elif "precision" in fields:
        item, state = PreciseImplicit.__new__(PreciseImplicit), _precise_state(fields)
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
    if version < _PATH_VERSION:
        raise ValueError(f"a path needs version {_PATH_VERSION}")
    contours = [_contour(items, index, version) for index, items in enumerate(_field(fields, "contours", list))]
    source = _field(fields, "source", dict) if "source" in fields else {}
    return Path._from_contours(contours, _field(fields, "fill_rule", str), source)


def _approximation(fields: dict[str, Any], version: int) -> Approximation:
    equation, whole, segment = fields.get("equation"), fields.get("of"), fields.get("segment")
    if version < _PATH_VERSION or _type_of(equation) != "equation" or _type_of(whole) not in ("curve", "path"):
        raise ValueError(f'an approximation needs version {_PATH_VERSION}, "equation" and "of"')
    interval = tuple(_list(fields, "interval", _double))
    if len(interval) != 2 or not 0 <= interval[0] < interval[1] <= 1:
        raise ValueError('"interval" must be two ascending numbers from 0 to 1')
    if segment is not None and _field(fields, "segment", int) < 0:
        raise ValueError('"segment" must not be negative')
    distance = math.inf if fields.get("distance", 0) is None else tolerance(_double(fields.get("distance")), "distance")
    radius = tolerance(_double(fields.get("radius")), "radius")
    equation, whole = (_READERS[part["type"]](part, version) for part in (fields["equation"], fields["of"]))
    return Approximation._of(equation, distance, whole, interval, radius, segment)


_READERS: dict[str, Callable[[dict[str, Any], int], Any]] = {
    "curve": _curve_or_equation,
    "path": _path,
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
    if (version := _field(whole, "version", int)) not in VERSIONS:
        raise ValueError(
            f"the format has version {shorten(version)}, but this bezimp reads versions 1 to {VERSIONS[-1]}"
        )
    if "item" in whole:
        return _item(whole["item"], 0, version)
    return [_item(fields, index, version) for index, fields in enumerate(_field(whole, "items", list))]


def save(items: Item | Iterable[Item], path: PathLike) -> None:
    """`dumps` to a file, written atomically."""
    write_atomically(path, dumps(items).encode())


def load(path: PathLike) -> Any:
    """`loads` from a file. Unlike `read` it has no size limit, so that whatever was saved opens again."""
    with open(path, "rb") as stream:
        return loads(stream.read())


def _add_path(drawing: Drawing, path: Path, where: dict[str, Any]) -> None:
    """Each curve's source gains what `Drawing.paths` needs to put the path together again."""
    shared = {"saved_path": {**where, "source": path._source}, "fill_rule": path.fill_rule}
    numbered = ((contour, curve) for contour, curves in enumerate(path._contour_curves()) for curve in curves)
    for position, (contour, curve) in enumerate(numbered):
        origin = {**(curve._source or where), **shared, "contour": contour, "saved_segment": position}
        add_curve(drawing, curve._copy(curve._twin, origin))


def read_json(data: bytes, source: dict[str, Any]) -> Drawing:
    """A curve keeps the source that it was saved with."""
    loaded, drawing = loads(data), Drawing()
    for index, item in enumerate(loaded if isinstance(loaded, list) else [loaded]):
        if isinstance(item, Implicit | Approximation):
            drawing.skipped["equation, which bezimp.load reads"] += 1
            continue
        where = {**source, "index": index}
        if isinstance(item, Path):
            _add_path(drawing, item, where)
        else:
            add_curve(drawing, item if item.source else item._copy(item._twin, where))
    return drawing
