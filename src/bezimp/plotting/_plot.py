"""Pictures of curves, paths and equations."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from .._adapters.surfaces import is_surface
from .._arguments.shapes import as_curve_or_path
from .._numbers.arrays import to_floats
from .._numbers.errors import check_nesting
from .._numbers.hints import Array, ArrayLike, Box, Floats, SurfaceSource
from .._numbers.options import as_box
from .._polynomials.subdivision import de_casteljau
from .._support.extras import require
from ..approximation import Approximation
from ..approximation._approximation import bound_text
from ..curve import Curve, CurveLike
from ..curve._joints import joins
from ..implicit import Implicit, implicitize
from ..intersection import intersect_all, self_intersections
from ..patch import Patch, patches
from ..path import Path
from ._filling import nonzero_rings
from ._patches import padded, plot_patches
from ._tracing import trace

# Past this many curves, whole zero sets and control polygons hide the drawing.
_FEW = 4
_MARGIN = 0.3
_FILL_OPACITY = 0.25
# The zero set of one piece among several is traced on a grid of 2 to this power cells a side.
_PIECE_DEPTH = 7

_Plane = Curve | Path | Implicit | Approximation


def _polygon(curve: Curve) -> Floats:
    """The control points that are not at infinity."""
    x, y, weights = curve._homogeneous()
    return to_floats(np.array([(a / w, b / w) for a, b, w in zip(x, y, weights) if w], dtype=object))


def _polyline(curve: Curve, count: int) -> Floats:
    """So many points along the curve, with NaN after each pole."""
    t = np.linspace(0, 1, count)
    points = curve(t)
    if (curve.weights <= 0).any():
        denominator = de_casteljau(to_floats(curve.weights / abs(curve.weights).max()), t)
        points[1:][denominator[1:] * denominator[:-1] <= 0] = np.nan
    return points


def _window(curves: list[Curve], equations: list[Implicit], margin: float) -> Box:
    corners = [_polygon(curve) for curve in curves]
    for equation in equations:
        form = equation._form.in_doubles()
        corners.append(to_floats(np.array(equation.box if form is None else form.box)).reshape(2, 2).T)
    return tuple(padded(np.concatenate(corners), margin).T.ravel())


def _exact_power(curve: Curve) -> Array:
    """The power coefficients at the default tol, as in the float equation, but with no rounding of their own."""
    tol = None if curve.exact else 2.0**-50 * float(abs(_polygon(curve)).max())
    return implicitize(curve, exact=True, tol=tol).power_coefficients()


def _add_lines(ax: Any, lines: Any, **style: Any) -> None:
    ax.add_collection(require("matplotlib.collections", "plot").LineCollection(lines, **style))


def _draw_equation(ax: Any, power: Array, window: Box, color: str, zero_set: bool, sign: bool) -> None:
    found = trace(power, window)
    if sign:
        ax.imshow(found.signs, extent=window, origin="lower", cmap="RdBu_r", vmin=-8, vmax=8, zorder=0)
    if zero_set:
        pale = 0.45 + 0.55 * np.array(require("matplotlib.colors", "plot").to_rgb(color))
        _add_lines(ax, found.segments, colors=[pale], linewidths=1.2, capstyle="round", label="F = 0")
        ax.plot(*found.dots.T, ".", color=pale, markersize=2.4, markeredgewidth=0, zorder=1.5)


def _draw_approximation(ax: Any, approximation: Approximation, window: Box | None, color: str) -> None:
    """Without a window, the zero set is drawn on the equation's own box."""
    equation = approximation.equation
    power = equation._form.power_about(0, 0)
    found = trace(power, window) if window else trace(power, _window([], [equation], 0), _PIECE_DEPTH)
    label = f"degree {equation.total_degree}, within {bound_text(approximation.distance)}"
    _add_lines(ax, found.segments, colors=[color], linewidths=1.2, capstyle="round", zorder=3.5, label=label)
    if not window and isinstance(approximation._whole, Curve):
        ax.plot(*approximation._whole(np.array(approximation.interval)).T, ".", color="black", zorder=4)


def _draw_contacts(ax: Any, curves: list[Curve], joints: bool) -> None:
    found = intersect_all(curves, joints=joints)
    points = np.concatenate([found.points, *(self_intersections(curve).points for curve in curves)])
    for index, (start, end, _, _) in zip(found.overlap_i, found.overlaps):
        ax.plot(*curves[index](np.linspace(start, end, 200)).T, color="black", linewidth=5, alpha=0.35, zorder=2.5)
    ax.plot(*points.T, "o", color="black", markerfacecolor="white", markersize=6, zorder=4, label="intersections")


def _fill(ax: Any, path: Path, window: Box, samples: int, color: str) -> None:
    """Contours that are open or have a pole enclose nothing."""
    outlines = (
        np.concatenate([_polyline(curve, 2 if _is_line(curve) else samples) for curve in curves])
        for curves in path._contour_curves()
        if joins(curves[-1], curves[0])
    )
    rings = [ring for ring in outlines if np.isfinite(ring).all()]
    if rings and path.fill_rule == "evenodd":
        rings = nonzero_rings(rings, window[2], window[3])
    if rings:
        outline = require("matplotlib.path", "plot").Path
        region = outline.make_compound_path(*(outline(np.vstack([ring, ring[0]]), closed=True) for ring in rings))
        patch = require("matplotlib.patches", "plot").PathPatch
        # add_patch would walk the outline in Python, for limits that `plot` sets anyway.
        ax.add_artist(patch(region, facecolor=color, alpha=_FILL_OPACITY, linewidth=0, snap=False, label="inside"))


def _is_line(curve: Curve) -> bool:
    net = curve._control_net(None)
    return net is not None and len(net[0]) == 2 and net[1] is None


def _flattened(items: Any, depth: int = 0) -> Iterator[Curve | Path | Patch | Implicit | Approximation]:
    check_nesting(depth)
    for item in items:
        if isinstance(item, Implicit | Approximation):
            yield item
        elif is_surface(item):
            yield from patches(item)
        elif isinstance(item, list | tuple) and item and (isinstance(item[0], _Plane) or is_surface(item[0])):
            yield from _flattened(item, depth + 1)
        else:
            yield as_curve_or_path(item)


def plot(
    *items: CurveLike | SurfaceSource | Implicit | Approximation,
    ax: Any = None,
    box: ArrayLike | None = None,
    polygon: bool | None = None,
    zero_set: bool | None = None,
    sign: bool | None = None,
    intersections: bool = True,
) -> Any:
    """Draw curves, paths and equations, or else patches, and return the matplotlib Axes.

    The closed contours of a path are filled by its fill rule. Patches are drawn on 3-D axes: `box` then has six
    numbers, and `polygon` shows their control nets.

    Parameters
    ----------
    *items : Curve, control points, Path, Patch, Implicit, Approximation, or lists of them
        An approximation's zero set is drawn over its curve; that of a piece only on the piece's box.
    ax : matplotlib Axes, optional
        By default, a new pyplot figure.
    box : (x0, x1, y0, y1), optional
        The window.
    polygon, zero_set : bool, optional
        Each curve's control polygon, and the whole zero set of its equation. By default, for up to four curves and
        no path or approximation.
    sign : bool, optional
        Shade where the first equation is positive (red) and negative (blue). By default, if there is just one.
    intersections : bool
        Mark hits and overlaps. In a path, or a drawing of over two curves, joints are not marked.
    """
    require("matplotlib.collections", "plot")  # Its absence is reported before any work is done.
    given = list(_flattened(items))
    if surfaces := [item for item in given if isinstance(item, Patch)]:
        if len(surfaces) < len(given):
            raise TypeError("patches lie in space, so they cannot share a plot with curves, paths or equations")
        if zero_set or sign:
            raise ValueError("zero_set and sign are for plane curves, not for patches")
        return plot_patches(surfaces, ax, box, len(surfaces) <= _FEW if polygon is None else polygon)
    shapes = [item for item in given if isinstance(item, Curve | Path)]
    equations = [item for item in given if isinstance(item, Implicit)]
    if any(equation.dimension == 3 for equation in equations):
        raise TypeError("the equation of a surface cannot be plotted; plot its patch")
    approximations = [item for item in given if isinstance(item, Approximation)]
    shapes = list(dict.fromkeys([*shapes, *(item._whole for item in approximations)])) if approximations else shapes
    curves = [curve for shape in shapes for curve in (shape if isinstance(shape, Path) else [shape])]
    has_path = any(isinstance(shape, Path) for shape in shapes)
    if not curves and not equations:
        raise ValueError("there is nothing to plot")
    few = len(curves) <= _FEW
    plain = not has_path and not approximations
    polygon, zero_set = (few and plain if choice is None else choice for choice in (polygon, zero_set))
    if sign is None:
        sign = len(equations) == 1 if equations or not plain else len(curves) == 1
    window = as_box(
        _window(curves, equations, _MARGIN if zero_set or approximations else 0.05) if box is None else box, False
    )
    powers = [equation._form.power_about(0, 0) for equation in equations]
    if not equations:
        powers = [_exact_power(curve) for curve in (curves if zero_set else curves[:sign])]
    if ax is None:
        ax = require("matplotlib.pyplot", "plot").subplots()[1]
    for k, power in enumerate(powers):
        _draw_equation(ax, power, window, f"C{k % 10}", zero_set or bool(equations), sign and k == 0)
    for k, approximation in enumerate(approximations):
        _draw_approximation(ax, approximation, None if approximation.radius else window, f"C{1 + k % 9}")
    samples = 600 if few else 40
    colors: list[str] = []
    for k, shape in enumerate(shapes):
        if isinstance(shape, Path):
            _fill(ax, shape, window, samples, f"C{k % 10}")
            colors += [f"C{k % 10}"] * len(shape)
        else:
            colors.append(f"C{k if few else 0}")
    polylines = [_polyline(curve, samples) for curve in curves]
    _add_lines(ax, polylines, colors=colors, linewidths=2.5 if few else 1.2, zorder=3, label="curve")
    for curve, color in zip(curves if polygon else [], colors):
        ax.plot(*_polygon(curve).T, "s:", color=color, linewidth=0.8, markersize=3.5, zorder=2)
    if intersections and curves:
        _draw_contacts(ax, curves, joints=len(shapes) == len(curves) == 2)
    ax.set(xlim=window[:2], ylim=window[2:], aspect="equal")
    return ax
