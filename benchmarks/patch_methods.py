"""Evaluating, reading and splitting patches, beside libraries that do the like."""

from fractions import Fraction

import numpy as np
from geomdl import NURBS, operations
from scipy.interpolate import NdBSpline

import bezimp
from bezimp.io._patch_files import parse_patches
from common import SPEEDUP_HEADER, duration, print_table, race, speedup_row


def clamped_knots(degree, inner=()):
    return np.array([0.0] * (degree + 1) + list(inner) + [1.0] * (degree + 1))


def evaluation(title, degree, count, rational=False):
    """A count of 1 stands for two plain floats."""
    rng = np.random.default_rng(0)
    points, weights = rng.random((degree + 1, degree + 1, 3)), 1 + rng.random((degree + 1, degree + 1, 1))
    patch = bezimp.Patch(points, weights[..., 0] if rational else None)
    control = np.dstack([points * weights, weights]) if rational else points
    spline, pairs = NdBSpline((clamped_knots(degree),) * 2, control, degree), rng.random((count, 2))
    u, v = pairs[0].tolist() if count == 1 else pairs.T.copy()

    def theirs():
        values = spline(pairs)
        return values[:, :3] / values[:, 3:] if rational else values

    assert np.allclose(patch(u, v), theirs())
    return f"`patch(u, v)`, {title}", count, lambda: patch(u, v), "SciPy's NdBSpline", theirs


def reading(title, count, digits):
    points = np.random.default_rng(0).uniform(-3, 3, (count, 16, 3))
    blocks = ("3 3\n" + "".join(" ".join(f"{x:.{digits}f}" for x in point) + "\n" for point in net) for net in points)
    data = f"{count}\n{''.join(blocks)}".encode()

    def theirs():
        values = np.array([Fraction(word) for word in data.decode().split()[1:]])
        return values.reshape(count, -1)[:, 2:].reshape(count, 4, 4, 3)

    assert [patch.points.tolist() for patch in parse_patches(data, "model")] == theirs().tolist()
    return f"`read_patches`, {title}", count, lambda: parse_patches(data, "model"), "split and Fraction", theirs


def splitting(title, degree, spans, uneven=False):
    rng = np.random.default_rng(0)
    surface = NURBS.Surface()
    surface.degree_u = surface.degree_v = degree
    sizes = [count + degree for count in spans]
    surface.set_ctrlpts((1 + rng.random((sizes[0] * sizes[1], 4))).tolist(), *sizes)
    surface.knotvector_u, surface.knotvector_v = (
        clamped_knots(degree, np.sort(rng.random(count - 1)) if uneven else np.arange(1, count) / count).tolist()
        for count in spans
    )

    def theirs():
        return operations.decompose_surface(surface)

    for ours, other in zip(bezimp.patches(surface), theirs(), strict=True):
        assert np.allclose(ours.points.reshape(-1, 3), other.ctrlpts)
    return f"`patches`, {title}", spans[0] * spans[1], lambda: bezimp.patches(surface), "geomdl, in doubles", theirs


def cases():
    yield evaluation("bicubic, one point", 3, 1)
    for count in (10_000, 100_000):
        yield evaluation("bicubic", 3, count)
    yield evaluation("rational of degree (20, 20)", 20, 10_000, rational=True)
    for count in (32, 320):
        yield reading("4 decimals", count, 4)
    yield reading("50 decimals", 32, 50)
    for spans in ((4, 4), (16, 10)):
        yield splitting("bicubic NURBS", 3, spans)
    yield splitting("degree (7, 7), uneven knots", 7, (4, 4), uneven=True)


def row(title, count, ours, peer, theirs):
    best = race({"ours": ours, "theirs": theirs}, budget=0.2)
    times = [duration(best[name] / count) for name in ("ours", "theirs")]
    return title, f"{count:,}", times[0], peer, times[1], f"{best['ours'] / best['theirs']:.2f}"


def manual():
    yield SPEEDUP_HEADER
    for title, count, ours, peer, theirs in (
        evaluation("bicubic", 3, 10_000),
        splitting("bicubic NURBS", 3, (4, 4)),
        splitting("degree (7, 7), uneven knots", 7, (4, 4), uneven=True),
    ):
        yield speedup_row(title, ours, peer, theirs, count)


def main():
    header = ["task", "points or patches", "bezimp, each", "peer", "peer's time", "bezimp / peer"]
    print_table("Evaluating, reading and splitting patches", header, (row(*case) for case in cases()))
