"""SVG, through svgelements."""

from __future__ import annotations

import io
import math
import re
from collections.abc import Iterator
from functools import cache
from typing import Any
from xml.etree import ElementTree

import numpy as np

from .._extras import require
from ._drawing import MOST_CURVES, Drawing, Segment, add_segments, arc
from ._files import unicode_encoding

# Relative coordinates add up to the start only roughly; a closing line this short, for the path's size, is rounding.
_CLOSING_NOISE = 1e-13


def _arc_segments(piece: Any) -> Iterator[Segment]:
    ends = tuple(piece.start), tuple(piece.end)
    if not piece.sweep:  # A radius of zero makes a line.
        yield ends, None
        return
    centre, turn = np.array(tuple(piece.center)), float(piece.get_rotation())
    axes = np.array([(math.cos(turn), math.sin(turn)), (-math.sin(turn), math.cos(turn))])
    along, across = axes @ (ends[0] - centre) / (piece.rx, piece.ry)
    yield from arc(centre, piece.rx * axes[0], piece.ry * axes[1], math.atan2(across, along), piece.sweep, ends)


def shape_segments(shape: Any) -> list[Segment]:
    """Transforms are applied to the control points, which is right for arcs under any skew."""
    svg = require("svgelements", "svg")
    segments: list[Segment] = []
    for piece in shape.segments(transformed=False):
        if isinstance(piece, svg.Move):
            continue
        if any(point is None for point in piece):
            raise ValueError("the path data is incomplete, or does not start with M")
        if isinstance(piece, svg.Arc):
            segments.extend(_arc_segments(piece))
            continue
        points = np.array([tuple(point) for point in piece], dtype=float)
        if isinstance(piece, svg.Close) and abs(points[1] - points[0]).max() <= _CLOSING_NOISE * abs(points).max():
            if segments:
                segments[-1] = [*segments[-1][0][:-1], points[1]], segments[-1][1]
        else:
            segments.append((points, None))
    m = shape.transform
    a, b, c, d, e, f = map(float, (m.a, m.b, m.c, m.d, m.e, m.f))
    return [
        ([(a * float(x) + c * float(y) + e, b * float(x) + d * float(y) + f) for x, y in points], weights)
        for points, weights in segments
    ]


def path_segments(text: str) -> list[Segment]:
    """From the `d` attribute of a path. svgelements stops silently at a stray character, so those are refused here."""
    if stray := re.search(r"[^MmZzLlHhVvCcSsQqTtAa0-9eE+\-.,\s]|(?<![0-9.])[eE]", text):
        raise ValueError(f"the path data has an unexpected {stray.group()!r} at position {stray.start()}")
    try:
        return shape_segments(require("svgelements", "svg").Path(text))
    except (ValueError, TypeError, AttributeError, IndexError, ArithmeticError) as error:
        raise ValueError(str(error) or "the path data is malformed") from None


def _local_name(element: ElementTree.Element) -> str:
    return element.tag.rpartition("}")[2]


def _check_references(root: ElementTree.Element) -> None:
    """Refuse `use` elements that loop, or that multiply past the limit, before anything expands them."""
    by_id = {f"#{element.get('id')}": element for element in root.iter() if element.get("id")}

    @cache
    def size(element: ElementTree.Element) -> int:
        target = by_id.get(element.get("href") or element.get("{http://www.w3.org/1999/xlink}href") or "")
        used = size(target) if target is not None and _local_name(element) == "use" else 0
        return 1 + used + sum(map(size, element))

    try:
        if size(root) > MOST_CURVES // 4:
            raise ValueError(f"the drawing expands to more than the limit of {MOST_CURVES // 4:,} elements")
    except RecursionError:
        raise ValueError("its elements are nested too deeply, or use each other in a loop") from None


def _parse(data: bytes) -> tuple[Any, int]:
    """The document, and how many malformed paths were taken out of it."""
    svg = require("svgelements", "svg")
    encoding = unicode_encoding(data)
    try:
        root = ElementTree.fromstring(data.decode(encoding).lstrip() if encoding else data.lstrip())
    except (ElementTree.ParseError, LookupError) as error:
        raise ValueError(f"this is not well-formed SVG ({error})") from None
    if _local_name(root) != "svg":
        raise ValueError("this XML is not SVG")
    _check_references(root)
    malformed = 0
    for element in root.iter():
        if _local_name(element) == "path":
            try:
                path_segments(element.get("d", ""))
            except ValueError:
                malformed += 1
                element.set("d", "")
    try:
        return svg.SVG.parse(io.BytesIO(ElementTree.tostring(root)), reify=False, on_error="raise"), malformed
    except Exception as error:
        raise ValueError(f"svgelements cannot read this SVG ({error!r})") from error


def read_svg(data: bytes, source: dict[str, Any]) -> Drawing:
    svg = require("svgelements", "svg")
    document, malformed = _parse(data)
    drawing = Drawing()
    if malformed:
        drawing.skipped["malformed path"] = malformed
    shapes = 0
    for element in document.elements():
        tag = getattr(element, "values", {}).get("tag")
        if isinstance(element, svg.Shape):
            where = {**source, "element": tag, "index": shapes, "id": element.id}
            shapes += 1
            try:
                add_segments(drawing, shape_segments(element), where)
            except (ValueError, TypeError, ArithmeticError):
                drawing.skipped[f"malformed {tag}"] += 1
        elif tag in ("text", "image", "foreignObject"):
            drawing.skipped[f"unsupported {tag}"] += 1
    return drawing
