"""Turns the entities in view into curves, and counts the rest."""

import warnings
from collections import Counter
from typing import Any

import numpy as np

from ..._numbers.errors import BezimpWarning
from ..._numbers.hints import Floats
from ...curve import Curve
from ...path import Drawing
from ...path._drawing import add_curve
from .blocks import BlockReader, Placement, placed_outlines
from .entities import Outline
from .geometry import rounding_error, transformed
from .loading import Entity, load_document

_STEEPEST_TILT = 1e-9
_FLAWS_NAMED = 3


def _is_tilted(points: Floats) -> bool:
    width, height, depth = np.ptp(points, axis=0)
    return bool(depth and depth > _STEEPEST_TILT * max(width, height) + rounding_error(points))


def _add_entity(
    drawing: Drawing, entity: Entity, outline: Outline, placement: Placement, source: dict[str, Any], seen: Counter[Any]
) -> None:
    """`seen` counts the entities so far that have each source, since those in a block share one."""
    points = outline.points if placement.matrix is None else transformed(outline.points, placement.matrix)
    if _is_tilted(points):
        drawing.skipped[f"{entity.kind} not parallel to the xy plane"] += 1
        return
    block = {} if placement.block is None else {"block": placement.block}
    handle = placement.handle or entity.handle
    origin: dict[str, Any] = {"handle": handle, **source, **block, "entity": entity.kind, "layer": entity.layer}
    key = tuple(origin.values())
    if earlier := seen.get(key, 0):
        origin["instance"] = earlier
    seen[key] = earlier + 1
    try:
        curves = [
            Curve(points[rows, :2], weights, source={**origin, "segment": index})
            for index, (rows, weights) in enumerate(outline.segments)
        ]
    except ValueError:
        drawing.skipped[f"malformed {entity.kind}"] += 1
        return
    for curve in curves:
        add_curve(drawing, curve)
    if outline.left_out:
        drawing.skipped[outline.left_out] += 1


def read_dxf(data: bytes, source: dict[str, Any], hidden: bool = False) -> Drawing:
    """With `hidden`, invisible entities, off and frozen layers and the whole of clipped blocks are read too."""
    document, drawing = load_document(data), Drawing()
    seen: Counter[Any] = Counter()
    with np.errstate(all="ignore"):  # Curve refuses what is not finite, and that is counted.
        contents = BlockReader(document, hidden).contents(document.model_space)
        drawing.skipped.update(contents.skipped)
        for entity, outline, placement in placed_outlines(contents, Placement()):
            _add_entity(drawing, entity, outline, placement, source, seen)
    if flaws := document.flaws:
        named = "; ".join(flaws[:_FLAWS_NAMED]) + ("; and more" if flaws[_FLAWS_NAMED:] else "")
        warnings.warn(
            f"{source.get('file', 'DXF')}: the file is damaged ({named}) and was repaired, so parts may be missing",
            BezimpWarning,
            stacklevel=4,
        )
    return drawing
