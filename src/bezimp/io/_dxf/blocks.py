"""Expands INSERTs by composing matrices. A nested INSERT can shear its block, which no single INSERT can express."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ..._numbers.hints import Floats
from ...curve._conversion import MOST_CURVES, check_curve_count
from .entities import Outline, outline_of
from .fields import DamagedNumberError, parsed_entity
from .geometry import ocs_matrix
from .loading import DEFAULT_LAYER, Document, Entity
from .visibility import Visibility, effective_layer

_DEEPEST_BLOCK = 32
_QUARTER_TURNS = {0: (1, 0), 90: (0, 1), 180: (-1, 0), 270: (0, -1)}
_CONSTANT_ATTRIBUTE = 2
_EXTERNAL_BLOCK = 4 | 8  # attached or overlaid


class Placement(NamedTuple):
    """Where a copy of a block is drawn. The defaults stand for the model space."""

    matrix: Floats | None = None
    handle: str | None = None
    """That of the outermost INSERT."""
    block: str | None = None


@dataclass
class Contents:
    """What is in view in the model space or in one copy of a block. It is known before any copy is made."""

    parts: list[tuple[Entity, Outline | _Copies]] = field(default_factory=list)
    curve_count: int = 0
    skipped: Counter[str] = field(default_factory=Counter)
    levels: int = 0
    """How deep the blocks within it are nested."""


class _Copies(NamedTuple):
    insert: Any
    base_point: Any
    contents: Contents


def _grid(insert: Any) -> tuple[int, int]:
    """The rows and columns of a MINSERT. Copies that coincide count once."""
    dxf = insert.dxf
    return max(1, dxf.row_count) if dxf.row_spacing else 1, max(1, dxf.column_count) if dxf.column_spacing else 1


class BlockReader:
    """Finds what is in view. It goes through each block once for each layer that it is inserted on."""

    def __init__(self, document: Document, hidden: bool) -> None:
        self._blocks = document.blocks
        self._visibility = Visibility(document, show_all=hidden)
        self._known: dict[tuple[str, str], tuple[Any, Contents]] = {}

    def contents(self, entities: list[Entity], insert_layer: str = DEFAULT_LAYER, depth: int = 0) -> Contents:
        """The defaults stand for the model space. Raises ValueError if the drawing is past the limits."""
        found = Contents()
        for entity in entities if depth <= _DEEPEST_BLOCK else ():
            layer = effective_layer(entity, insert_layer)
            is_template = entity.kind == "ATTDEF" and depth and not entity.record.get(70, 0) & _CONSTANT_ATTRIBUTE
            if is_template or self._visibility.hides(entity, layer):
                continue
            if entity.kind == "INSERT":
                cause = self._add_insert(found, entity, layer, depth)
            else:
                outline = outline_of(entity)
                cause = None if outline.segments else outline.left_out
                if outline.segments:
                    found.parts.append((entity, outline))
                    found.curve_count += len(outline.segments)
            if cause:
                found.skipped[cause] += 1
            if not depth:  # A block that is clipped may be of any size.
                check_curve_count(found.curve_count)
        if depth + found.levels > _DEEPEST_BLOCK:
            raise ValueError("its blocks are nested too deeply, or insert each other in a loop")
        return found

    def _add_insert(self, found: Contents, entity: Entity, layer: str, depth: int) -> str | None:
        """Adds an INSERT's copies to what is found. Returns the cause if the block is left out."""
        name = entity.record.get(2, "")
        block, key = self._blocks.get(name.lower()) if name else None, (name.lower(), layer)
        try:
            insert = parsed_entity("INSERT", entity.record.tags)
            if block and key not in self._known:
                base_point = parsed_entity("BLOCK", block.record.tags).dxf.base_point
        except DamagedNumberError:
            raise
        except ValueError:
            return "malformed INSERT"
        copies = math.prod(_grid(insert))
        if entity.followers:
            _add_counts(found.skipped, self.contents(entity.followers, layer, depth).skipped, copies)
        if block is None:
            return "INSERT of a missing block"
        if block.record.get(70, 0) & _EXTERNAL_BLOCK:
            return "external reference"
        if not (insert.dxf.xscale and insert.dxf.yscale and any(insert.dxf.extrusion)):
            return "malformed INSERT"
        if key not in self._known:
            self._known[key] = base_point, self.contents(block.entities, layer, depth + 1)
        base_point, inner = self._known[key]
        found.levels = max(found.levels, 1 + inner.levels)
        if self._visibility.clips(entity) and (inner.parts or inner.skipped):
            return "clipped INSERT"
        if not depth and copies * inner.curve_count > MOST_CURVES:
            raise ValueError(
                f"an INSERT of the block {name!r} expands to more than the limit of {MOST_CURVES:,} curves"
            )
        _add_counts(found.skipped, inner.skipped, copies)
        if inner.parts:
            found.parts.append((entity, _Copies(insert, base_point, inner)))
            found.curve_count += copies * inner.curve_count
        return None if block.entities else "INSERT of an empty block"


def _add_counts(total: Counter[str], counts: Counter[str], copies: int) -> None:
    for cause, count in counts.items():
        total[cause] += copies * count


def _copy_matrices(insert: Any, base_point: Any) -> Iterator[Floats]:
    """A MINSERT's grid turns with the block, but is not scaled."""
    dxf, rotation, scaling = insert.dxf, np.eye(4), np.eye(4)
    angle = math.radians(dxf.rotation % 360)
    cos, sin = _QUARTER_TURNS.get(dxf.rotation % 360) or (math.cos(angle), math.sin(angle))
    rotation[:2, :2] = [[cos, -sin], [sin, cos]]
    frame = ocs_matrix(insert, tuple(dxf.get("insert", (0, 0, 0)))) @ rotation
    scales = np.array([dxf.xscale, dxf.yscale, dxf.zscale], dtype=float)
    scaling[:3, :3] = np.diag(scales)
    for row, column in product(*map(range, _grid(insert))):
        scaling[:3, 3] = (column * dxf.column_spacing, row * dxf.row_spacing, 0) - scales * tuple(base_point)
        yield frame @ scaling


def placed_outlines(contents: Contents, outer: Placement) -> Iterator[tuple[Entity, Outline, Placement]]:
    for entity, part in contents.parts:
        if isinstance(part, Outline):
            yield entity, part, outer
            continue
        handle, name = outer.handle or entity.handle, entity.record.get(2)
        for matrix in _copy_matrices(part.insert, part.base_point):
            composed = matrix if outer.matrix is None else outer.matrix @ matrix
            yield from placed_outlines(part.contents, Placement(composed, handle, name))
