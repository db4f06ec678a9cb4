"""From curves, paths, patches and equations to JSON."""

import json
import math
from collections.abc import Iterable
from typing import Any, TypeAlias

from gmpy2 import mpq, mpz

from ..._numbers.errors import shorten
from ..._text.digits import exact_text
from ...approximation import Approximation
from ...curve import Curve
from ...implicit import Implicit
from ...patch import Patch
from ...path import Path
from .._files import PathLike, write_atomically
from .fields import SHAPES_VERSION, VERSIONS

Item: TypeAlias = Curve | Path | Patch | Implicit | Approximation


def _encoded(value: Any) -> Any:
    if isinstance(value, mpq | mpz):
        return exact_text(value)
    raise TypeError(f"{shorten(value)} cannot be written as JSON")


def _path_fields(path: Path) -> dict[str, Any]:
    contours = [list(map(_nested_fields, curves)) for curves in path._contour_curves()]
    return {
        "type": "path",
        "version": SHAPES_VERSION,
        "fill_rule": path.fill_rule,
        "source": dict(path.source),
        "contours": contours,
    }


def _nested_fields(item: Item) -> dict[str, Any]:
    return {name: value for name, value in _fields(item).items() if name != "version"}


def _approximation_fields(item: Approximation) -> dict[str, Any]:
    return {
        "type": "approximation",
        "version": SHAPES_VERSION,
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
    if isinstance(item, Patch):
        return {"type": "patch", "exact": item.exact, **item.__getstate__(), "version": SHAPES_VERSION}
    if not isinstance(item, Curve | Implicit):
        raise TypeError(
            f"only curves, paths, patches, equations and approximations can be saved, not {type(item).__name__}"
        )
    fields = {"type": "curve" if isinstance(item, Curve) else "equation", "exact": item.exact, **item.__getstate__()}
    if fields.get("error") == math.inf:
        fields["error"] = None
    return fields


def dumps(items: Item | Iterable[Item]) -> str:
    """A curve, a path, a patch, an equation, an approximation or a list of them as JSON, losing nothing.

    >>> from bezimp import loads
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


def save(items: Item | Iterable[Item], path: PathLike) -> None:
    """`dumps` to a file, written atomically."""
    write_atomically(path, dumps(items).encode())
