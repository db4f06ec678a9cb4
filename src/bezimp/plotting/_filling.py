"""The even-odd region of polygons, as other polygons that matplotlib's nonzero rule fills alike.

Horizontal scanlines cut the edges. Along each, the region runs from the first crossing to the second, from the third to
the fourth, and so on. Joining those spans from line to line gives strips that do not overlap.
"""

from itertools import pairwise

import numpy as np

from .._numbers.hints import Array, Floats

# Edges that cross between two scanlines are drawn as if they only came close, so the lines are finer than pixels.
_SCANLINES = 2048
# Past this, scanlines are dropped: the picture could not show the detail, and Agg would refuse the path.
_MOST_CROSSINGS = 1_000_000


def _scanlines(heights: Floats, bottom: float, top: float) -> Floats:
    """Evenly spaced ones and, unless there are too many, one at each vertex and one just under it."""
    bottom, top = max(bottom, heights.min()), min(top, heights.max())
    corners = np.unique(heights[(bottom <= heights) & (heights <= top)])
    if len(corners) > _SCANLINES:
        corners = corners[:0]
    return np.unique(np.r_[np.linspace(bottom, top, _SCANLINES), corners, np.nextafter(corners, -np.inf)])


def _crossings(low: Floats, high: Floats, levels: Floats) -> tuple[Array, Floats]:
    """The scanline and the x of each crossing, sorted. An edge holds its lower end only, so each line has pairs."""
    first = np.searchsorted(levels, low[:, 1])
    counts = np.searchsorted(levels, high[:, 1]) - first
    edge = np.repeat(np.arange(len(low)), counts)
    line = np.arange(len(edge)) + (first + counts - np.cumsum(counts))[edge]
    step = (high - low)[edge]
    x = low[edge, 0] + (levels[line] - low[edge, 1]) / step[:, 1] * step[:, 0]
    order = np.lexsort((x, line))
    return line[order], x[order]


def nonzero_rings(rings: list[Floats], bottom: float, top: float) -> list[Floats]:
    """Each ring is the (n, 2) vertices of a polygon. Only the part between `bottom` and `top` is kept."""
    starts, ends = np.concatenate(rings), np.concatenate([np.roll(ring, -1, axis=0) for ring in rings])
    rises = (starts[:, 1] < ends[:, 1])[:, None]
    low, high = np.where(rises, starts, ends), np.where(rises, ends, starts)
    levels = _scanlines(starts[:, 1], bottom, top)
    total = (np.searchsorted(levels, high[:, 1]) - np.searchsorted(levels, low[:, 1])).sum()
    levels = levels[:: 1 + total // _MOST_CROSSINGS]
    line, x = _crossings(low, high, levels)
    offsets = np.searchsorted(line, np.arange(len(levels) + 1))
    counts = np.diff(offsets)
    strips = []
    for start, end in pairwise([0, *(np.flatnonzero(np.diff(counts)) + 1), len(levels)]):
        sides = x[offsets[start] : offsets[end]].reshape(end - start, counts[start])
        # The last spans reach up to the next scanline, so that no gap shows.
        sides, y = np.vstack([sides, sides[-1]]), np.r_[levels[start:end], levels[min(end, len(levels) - 1)]]
        for left, right in zip(sides.T[::2], sides.T[1::2]):
            strips.append(np.column_stack([np.r_[right, left[::-1]], np.r_[y, y[::-1]]]))
    return strips
