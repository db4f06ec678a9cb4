"""The segments that matplotlib draws for a Path."""

from collections.abc import Iterator
from typing import Any

from .segments import ContourStart, Segment


def _check_codes(path: Any) -> None:
    """matplotlib would make up a last curve's missing vertices as (0, 0)."""
    codes = [] if path.codes is None else path.codes.tolist()
    position = 0
    while position < len(codes) and codes[position] != path.STOP:
        if codes[position] not in path.NUM_VERTICES_FOR_CODE:
            raise ValueError(f"the Path has the unknown code {codes[position]}")
        position += path.NUM_VERTICES_FOR_CODE[codes[position]]
    if position > len(codes):
        raise ValueError("the Path ends in the middle of a curve: CURVE3 needs two vertices, and CURVE4 three")


def matplotlib_segments(path: Any) -> Iterator[Segment]:
    """matplotlib itself decides what a NaN or an infinity leaves out, and where a broken outline closes."""
    _check_codes(path)
    following = path.vertices[1:]
    repeated = set(map(tuple, following[(following == path.vertices[:-1]).all(axis=1)].tolist()))
    start = here = None
    left_open = False
    for coordinates, code in path.iter_segments(remove_nans=True, snap=False, simplify=False, curves=True):
        onward = coordinates.reshape(-1, 2).tolist()
        if code == path.CLOSEPOLY:
            if here != start:
                yield [here, start], None
            here = start
        elif code == path.MOVETO or here is None:
            left_open |= here != start
            start = here = onward[-1]
        elif onward != [here] or tuple(here) in repeated:  # Around a gap, matplotlib adds zero-length lines of its own.
            yield (ContourStart if left_open else list)([here, *onward]), None
            here, left_open = onward[-1], False
