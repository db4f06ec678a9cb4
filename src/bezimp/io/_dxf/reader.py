"""Turns the entities in view into curves, and counts the rest."""

from __future__ import annotations

import warnings
from collections import Counter
from functools import cache
from typing import Any

import numpy as np

from ..._options import BezimpWarning
from ...curve import Curve
from .._drawing import Drawing, add_curve, check_curve_count
from .blocks import Placement, check_expansion, drawn_entities
from .entities import Outline, outline_of
from .geometry import transformed
from .loading import load_model_space
from .visibility import Visibility

_STEEPEST_TILT = 1e-9


def _add_entity(
    drawing: Drawing, entity: Any, outline: Outline, placement: Placement, source: dict[str, Any], seen: Counter[Any]
) -> None:
    """`seen` counts the entities so far that have each source, since those in a block share one."""
    kind = entity.dxftype()
    if outline.segments:
        points = outline.points if placement.matrix is None else transformed(outline.points, placement.matrix)
        if any(np.ptp(points[rows, 2]) > _STEEPEST_TILT * np.ptp(points[rows]) for rows, _ in outline.segments):
            drawing.skipped[f"{kind} not parallel to the xy plane"] += 1
            return
        block = {} if placement.block is None else {"block": placement.block}
        handle = placement.handle or entity.dxf.handle
        origin = {"handle": handle, **source, **block, "entity": kind, "layer": entity.dxf.layer}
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
            drawing.skipped[f"malformed {kind}"] += 1
            return
        for curve in curves:
            add_curve(drawing, curve)
    if outline.left_out:
        drawing.skipped[outline.left_out] += 1


def read_dxf(data: bytes, source: dict[str, Any], hidden: bool = False) -> Drawing:
    """With `hidden`, invisible entities, off and frozen layers and the whole of clipped blocks are read too."""
    model_space, fault = load_model_space(data)
    check_expansion(model_space)
    drawing, outline_in_block, segment_count = Drawing(), cache(outline_of), 0
    seen: Counter[Any] = Counter()
    with np.errstate(all="ignore"):  # Curve refuses what is not finite, and that is counted.
        for item in drawn_entities(model_space, Placement(), Visibility(model_space.doc, show_all=hidden)):
            if isinstance(item, str):
                drawing.skipped[item] += 1
                continue
            entity, placement = item
            outline = outline_of(entity) if placement.block is None else outline_in_block(entity)
            segment_count += len(outline.segments)  # Segments that are left out take time too.
            check_curve_count(segment_count)
            _add_entity(drawing, entity, outline, placement, source, seen)
    if fault:
        warnings.warn(
            f"{source.get('file', 'DXF')}: the file is damaged ({fault}) and was repaired, so parts may be missing",
            BezimpWarning,
            stacklevel=4,
        )
    return drawing
