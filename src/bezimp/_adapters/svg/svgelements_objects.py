"""The shapes of the svgelements library."""

import math
from importlib import import_module
from typing import Any

import numpy as np

from ..arcs import arc
from ..segments import Segment
from .geometry import Affine, Piece, placed
from .path_data import Pen


def _arc_pieces(piece: Any, ends: list[complex]) -> list[Piece]:
    if not piece.sweep:  # A radius of zero makes a line.
        return [(ends, None)]
    centre, turn = np.array(tuple(piece.center)), float(piece.get_rotation())
    axes = np.array([(math.cos(turn), math.sin(turn)), (-math.sin(turn), math.cos(turn))])
    known = tuple(piece.start), tuple(piece.end)
    along, across = axes @ (known[0] - centre) / (piece.rx, piece.ry)
    parts = arc(centre, piece.rx * axes[0], piece.ry * axes[1], math.atan2(across, along), piece.sweep, known)
    return [([complex(*point) for point in points], weights) for points, weights in parts]


def shape_segments(shape: Any) -> list[Segment]:
    svg, pen = import_module("svgelements"), Pen()
    for piece in shape.segments(transformed=False):
        given = [piece.end] if isinstance(piece, svg.Move) else list(piece)
        if any(point is None for point in given):
            raise ValueError("the path data is incomplete, or does not start with M")
        points = [complex(float(point.x), float(point.y)) for point in given]
        if isinstance(piece, svg.Move) or not pen.pieces:
            pen.move(points[0])
        if isinstance(piece, svg.Close):
            pen.close()
        elif not isinstance(piece, svg.Move):
            pen.extend(
                _arc_pieces(piece, [complex(*piece.start), complex(*piece.end)])
                if isinstance(piece, svg.Arc)
                else [(points, None)]
            )
    m = shape.transform
    return placed(pen.pieces, Affine(*(complex(float(x), float(y)) for x, y in ((m.a, m.b), (m.c, m.d), (m.e, m.f)))))
