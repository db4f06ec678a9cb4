"""The outlines of the basic shapes and of paths, in their own coordinates."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import pairwise
from xml.etree.ElementTree import Element

from ..._adapters.svg.arcs import QUARTER_WEIGHTS
from ..._adapters.svg.geometry import Piece
from ..._adapters.svg.path_data import PathDataError, path_pieces
from .style import Style
from .style_sheets import Declaration
from .values import Metrics, length, number_list, refuse_computed

_CSS_PATH = re.compile(r"path\(\s*([\"'])(.*)\1\s*\)", re.DOTALL)


def size(style: Style, name: str, whole: float, metrics: Metrics) -> float | None:
    """A width, a height or a radius, or None for `auto`. A negative size is ignored."""

    def parse(declaration: Declaration) -> float | None:
        if declaration.text.strip().lower() == "auto":
            return None
        needs_unit = name in ("width", "height") and not declaration.is_attribute
        if (value := length(declaration.text, whole, metrics, needs_unit)) < 0:
            raise ValueError(declaration.text)
        return value

    return style.value(name, parse, None)


def position(style: Style, names: tuple[str, str], metrics: Metrics, css: bool = True) -> complex:
    x = style.value(names[0], lambda declaration: length(declaration.text, metrics.width, metrics), 0.0, css=css)
    y = style.value(names[1], lambda declaration: length(declaration.text, metrics.height, metrics), 0.0, css=css)
    return complex(x, y)


def _radii(style: Style, metrics: Metrics) -> tuple[float, float]:
    rx, ry = size(style, "rx", metrics.width, metrics), size(style, "ry", metrics.height, metrics)
    return (ry if rx is None else rx) or 0.0, (rx if ry is None else ry) or 0.0


def _ellipse_pieces(centre: complex, rx: float, ry: float) -> list[Piece]:
    spokes = [rx, 1j * ry, -rx, -1j * ry, rx] if rx and ry else []
    return [((centre + a, centre + (a + b), centre + b), QUARTER_WEIGHTS) for a, b in pairwise(spokes)]


def _circle(element: Element, style: Style, metrics: Metrics) -> list[Piece]:
    radius = size(style, "r", metrics.diagonal, metrics) or 0.0
    return _ellipse_pieces(position(style, ("cx", "cy"), metrics), radius, radius)


def _ellipse(element: Element, style: Style, metrics: Metrics) -> list[Piece]:
    return _ellipse_pieces(position(style, ("cx", "cy"), metrics), *_radii(style, metrics))


def _inset(low: float, extent: float, radius: float) -> tuple[float, float]:
    """Where the straight part of a side starts and ends: one point if the corners meet."""
    return (low + radius, low + extent - radius) if 2 * radius < extent else (low + extent / 2,) * 2


def _rect(element: Element, style: Style, metrics: Metrics) -> list[Piece]:
    width, height = size(style, "width", metrics.width, metrics), size(style, "height", metrics.height, metrics)
    if not (width and height):
        return []
    corner, (rx, ry) = position(style, ("x", "y"), metrics), _radii(style, metrics)
    left, top = corner.real, corner.imag
    right, bottom = left + width, top + height
    corners = [complex(right, top), complex(right, bottom), complex(left, bottom), corner]
    if not (rx and ry):
        return [(ends, None) for ends in pairwise([corner, *corners])]
    (x0, x1), (y0, y1) = _inset(left, width, rx), _inset(top, height, ry)
    starts = [complex(x0, top), complex(right, y0), complex(x1, bottom), complex(left, y1), complex(x0, top)]
    ends = [complex(x1, top), complex(right, y1), complex(x0, bottom), complex(left, y0)]
    pieces: list[Piece] = []
    for k in range(4):
        if starts[k] != ends[k]:
            pieces.append(((starts[k], ends[k]), None))
        pieces.append(((ends[k], corners[k], starts[k + 1]), QUARTER_WEIGHTS))
    return pieces


def _line(element: Element, style: Style, metrics: Metrics) -> list[Piece]:
    own = Style([Declaration(name, text, is_attribute=True) for name, text in element.items()], None)
    return [((position(own, ("x1", "y1"), metrics), position(own, ("x2", "y2"), metrics)), None)]


def _chain(element: Element, closed: bool) -> list[Piece]:
    numbers, is_whole = number_list(element.get("points", ""))
    points = list(map(complex, numbers[::2], numbers[1::2]))
    if closed and points and points[0] != points[-1]:
        points.append(points[0])
    pieces: list[Piece] = [(ends, None) for ends in pairwise(points)]
    if not is_whole or len(numbers) % 2:
        raise PathDataError("the points are malformed", pieces)
    return pieces


def _path_text(declaration: Declaration) -> str:
    if declaration.text.strip().lower() == "none":
        return ""
    if declaration.is_attribute:
        return declaration.text
    refuse_computed(declaration.text)
    if not (match := _CSS_PATH.fullmatch(declaration.text)):
        raise ValueError(declaration.text)
    path_pieces(match[2])  # In CSS, an error voids the whole declaration.
    return match[2]


SHAPES: dict[str, Callable[[Element, Style, Metrics], list[Piece]]] = {
    "path": lambda element, style, metrics: path_pieces(style.value("d", _path_text, "")),
    "rect": _rect,
    "circle": _circle,
    "ellipse": _ellipse,
    "line": _line,
    "polyline": lambda element, style, metrics: _chain(element, closed=False),
    "polygon": lambda element, style, metrics: _chain(element, closed=True),
}
