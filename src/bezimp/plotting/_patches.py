"""Pictures of patches, on matplotlib's 3-D axes."""

import math
from typing import Any

import numpy as np

from .._numbers.arrays import as_array, to_floats
from .._numbers.hints import Array, Floats
from .._support.extras import require
from ..patch import Patch

# matplotlib sorts and draws each face in turn, so all the patches share a budget of grid cells.
_TOTAL_CELLS = 8000
_FEWEST_STEPS, _MOST_STEPS = 4, 40
_MARGIN = 0.05
# A patch with a pole is shown this far beyond its control points, as a share of their extent.
_POLE_MARGIN = 0.5
_LIGHT = np.array([-1, -2, 3]) / math.sqrt(14)
_AMBIENT_LIGHT = 0.4


def _grid_triangles(steps: int, triangular: bool) -> Array:
    """The corners of the triangles that cut up the domain, as whole steps in u and v, with shape (count, 3, 2)."""
    cells = np.indices((steps, steps)).reshape(2, -1).T[:, None]
    corners = np.concatenate([cells + np.array(half) for half in ([(0, 0), (1, 0), (0, 1)], [(1, 1), (0, 1), (1, 0)])])
    return corners[corners.sum(axis=2).max(axis=1) <= steps] if triangular else corners


def _faces(patch: Patch, steps: int) -> tuple[Floats, bool]:
    """The triangles that do not reach across a zero of the denominator, and whether it changes sign."""
    u, v = (_grid_triangles(steps, patch.triangular) / steps).transpose(2, 0, 1)
    faces, weights = patch(u, v), patch.weights
    keep, has_pole = np.isfinite(faces).all(axis=(1, 2)), bool(np.isinf(faces).any())
    if (weights < 0).any():
        scaled = np.stack([to_floats(weights / abs(weights).max())] * 3, axis=-1)
        signs = np.sign((Patch.triangle if patch.triangular else Patch)(scaled)(u, v)[..., 0])
        keep &= (signs == signs[:, :1]).all(axis=1)
        has_pole |= bool(signs.min() < 0 < signs.max())
    return faces[keep], has_pole


def _control_net(patch: Patch) -> Floats:
    """The grid of control points, with NaN for those that have no weight."""
    net = patch._homogeneous().transpose(1, 2, 0)
    has_weight = net[..., 3] != 0
    points = np.full((*has_weight.shape, 3), np.nan)
    points[has_weight] = to_floats(net[has_weight][:, :3] / net[has_weight][:, 3:])
    return points


def _draw_net(ax: Any, patch: Patch) -> None:
    net = _control_net(patch)
    lines = [*net, *net.swapaxes(0, 1)]
    if patch.triangular:
        lines += [net[::-1].diagonal(-k).T for k in range(len(net))]
    gap = np.full((1, 3), np.nan)
    points = np.concatenate([part for line in lines for part in (line, gap)])
    ax.plot(*points.T, "s:", color="0.2", linewidth=0.8, markersize=3, zorder=3, label="control net")


def _shaded(faces: Floats, color: str) -> Floats:
    """Both sides are lit alike, since neighbouring patches need not agree on which is the outside."""
    edges = faces[:, 1:] - faces[:, :1]
    edges /= np.maximum(abs(edges).max(axis=(1, 2), keepdims=True), np.finfo(float).tiny)
    normals = np.cross(edges[:, 0], edges[:, 1])
    lit = abs(normals @ _LIGHT) / np.maximum(np.linalg.norm(normals, axis=1), np.finfo(float).tiny)
    rgb = require("matplotlib.colors", "plot").to_rgb(color)
    return np.outer(np.minimum(_AMBIENT_LIGHT + (1 - _AMBIENT_LIGHT) * lit, 1), rgb)


def padded(points: Floats, margin: float) -> Floats:
    """The low and high corners of a box round the points."""
    low, high = np.nanmin(points, axis=0), np.nanmax(points, axis=0)
    pad = margin * (high - low).max() or 1
    return np.array([low - pad, high + pad])


def _given_window(box: Any) -> Floats:
    ends = to_floats(as_array(box, "box"), "box")
    if ends.shape != (6,) or not (ends[::2] < ends[1::2]).all():
        raise ValueError("for patches, box must be (x0, x1, y0, y1, z0, z1) with x0 < x1, y0 < y1 and z0 < z1")
    return ends.reshape(3, 2).T


def plot_patches(patches: list[Patch], ax: Any, box: Any, nets: bool) -> Any:
    if ax is not None and getattr(ax, "name", None) != "3d":
        raise ValueError('patches need 3-D axes, such as those of figure.add_subplot(projection="3d")')
    steps = min(max(math.isqrt(_TOTAL_CELLS // len(patches)), _FEWEST_STEPS), _MOST_STEPS)
    meshes, extents = [], []
    for patch in patches:
        faces, has_pole = _faces(patch, steps)
        meshes.append(faces)
        if has_pole or nets:
            control_points = _control_net(patch).reshape(-1, 3)
            extents.append(padded(control_points, _POLE_MARGIN) if has_pole else control_points)
        if not has_pole:
            extents.append(faces.reshape(-1, 3))
    low, high = padded(np.concatenate(extents), _MARGIN) if box is None else _given_window(box)
    # 3-D axes do not clip what they draw.
    meshes = [faces[((low <= faces) & (faces <= high)).all(axis=(1, 2))] for faces in meshes]
    colors = np.concatenate([_shaded(faces, f"C{k % 10}") for k, faces in enumerate(meshes)])
    if ax is None:
        ax = require("matplotlib.pyplot", "plot").figure().add_subplot(projection="3d", computed_zorder=False)
    if len(colors):
        # In one collection, the faces of different patches hide each other correctly.
        polygons = require("mpl_toolkits.mplot3d.art3d", "plot").Poly3DCollection
        ax.add_collection3d(
            polygons(np.concatenate(meshes), facecolors=colors, edgecolors=colors, linewidths=0.3, label="patch")
        )
    for patch in patches if nets else []:
        _draw_net(ax, patch)
    xlim, ylim, zlim = zip(low, high)
    ax.set(xlim=xlim, ylim=ylim, zlim=zlim, xlabel="x", ylabel="y", zlabel="z")
    ax.set_box_aspect((high - low) / (high - low).max())
    return ax
