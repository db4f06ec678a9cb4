"""Drawings whose curves run side by side without meeting, as (points, weights). The benchmarks use them too."""

import numpy as np

S_CURVE = np.array([(0, 0), (0.5, 0.9), (0.8, -0.4), (1.5, 0.4)])


def turned(points, degrees):
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    return points @ np.array([[cos, sin], [-sin, cos]])


def hatching(count, degrees=45, rng=None):
    """Parallel lines across a unit square. With `rng`, each has its own ends."""
    x = np.tile([0.0, 1], (count, 1)) if rng is None else rng.random((count, 2))
    y = np.tile(np.linspace(0, 1, count)[:, None], 2)
    return turned(np.stack([x, y], axis=-1), degrees), None


def arcs(count, degree, rng=None):
    """Concentric quarter circles, exact at degree 2 and approximate at 3. With `rng`, each is a random part of one."""
    start, end = np.tile([[0], [np.pi / 2]], count) if rng is None else np.sort(rng.random((2, count)), 0) * np.pi / 2
    first, last, half = np.exp(1j * start), np.exp(1j * end), (end - start) / 2
    if degree == 2:
        points = [first, first * (1 + 1j * np.tan(half)), last]
        weights = np.column_stack([np.ones(count), np.cos(half), np.ones(count)])
    else:
        handle = 4j / 3 * np.tan(half / 2)
        points, weights = [first, first * (1 + handle), last * (1 - handle), last], None
    points = np.column_stack(points) * np.linspace(1, 2, count)[:, None]
    return np.stack([points.real, points.imag], axis=-1), weights


def circles(count):
    """Concentric circles of four cubics each, which meet at their joints."""
    quarters = arcs(count // 4, 3)[0]
    points = np.stack([turned(quarters, 20 + 90 * k) for k in range(4)], axis=1)
    points[:, :, -1] = np.roll(points[:, :, 0], -1, axis=1)
    return points.reshape(-1, 4, 2), None


def offsets(count, points=S_CURVE, reach=0.1):
    """Cubics with the end points and end velocities of the true offsets of a cubic, up to `reach` on each side."""
    distance = np.linspace(-reach, reach, count)[:, None]
    halves = []
    for side, (p, q, r) in ((1, points[:3]), (-1, points[:0:-1])):
        (x, y), (u, v), length = q - p, r - q, np.hypot(*(q - p))
        start = p + side * distance * np.array([-y, x]) / length
        curvature = 2 / 3 * (x * v - y * u) / length**3
        halves.append([start, start + (q - p) * (1 - side * distance * curvature)])
    return np.stack(halves[0] + halves[1][::-1], axis=1), None


def shuffled(drawing, rng):
    """In a random order, and each curve in a random direction."""
    count, length = drawing[0].shape[:2]
    rows = rng.permutation(count)[:, None]
    columns = np.where(rng.random((count, 1)) < 0.5, np.arange(length), np.arange(length)[::-1])
    return tuple(None if array is None else array[rows, columns] for array in drawing)
