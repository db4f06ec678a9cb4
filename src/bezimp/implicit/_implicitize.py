"""From one curve or patch to its equation."""

import math
import warnings
from typing import TYPE_CHECKING, Literal

import numpy as np

from .._native.bindings.curve_data import CurveData
from .._native.bindings.implicitization import curve_box, exact_equation, float_equation, short_implicit
from .._numbers.arrays import frozen, rounded_array, to_rationals
from .._numbers.errors import BezimpWarning, shorten
from .._numbers.hints import Array, ArrayLike, Box, Floats, Progress, Tolerance
from .._numbers.options import as_box, distance_tolerance, precision_bits, thread_count, tolerance
from ..curve import Curve, CurveLike
from ..patch import Patch
from ._boxes import check_box, widened_exactly
from ._forms import DIVISOR_GROWTH, HALF_ULP, UNIT_SQUARE, DoubleForm, ExactForm
from ._implicit import Implicit, equation_of
from ._precise_form import PreciseForm

if TYPE_CHECKING:
    from concurrent.futures import Executor

METHODS = {"auto": 0, "bezout": 1, "modular": 2}
DEFAULT_RTOL = 1e-12


def implicitize(
    curve: CurveLike | Patch,
    *,
    exact: bool | None = None,
    precision: int | None = None,
    box: ArrayLike | None = None,
    method: Literal["auto", "bezout", "modular"] = "auto",
    normalize: bool = True,
    tol: float | None = None,
    rtol: float = DEFAULT_RTOL,
    workers: int = 1,
    progress: Progress = None,
    executor: "Executor | None" = None,
) -> Implicit:
    """The irreducible equation F(x, y) = 0 of a curve, or F(x, y, z) = 0 of a patch.

    Parameters
    ----------
    curve : Curve, anything that `Curve` takes, or Patch
        For a path or a list of curves, call `implicitize_many`. A patch's numbers are always taken literally and its
        float coefficients correctly rounded, so it takes no positive `tol`, nor the paper's method or scale.
    exact : bool, optional
        True takes floats at their exact value, and False asks for doubles. By default, as the curve is.
    precision : int, optional
        Asks for mpfr coefficients and values of so many bits, correctly rounded. The box and the scale are as for
        doubles, `tol` is 0 by default, and `rtol` has no effect.
    box : (x0, x1, y0, y1), or (x0, x1, y0, y1, z0, z1) for a patch, optional
        Where the Bernstein basis lives: by default the unit square or cube if exact, else the control points' box.
    method : {"auto", "bezout", "modular"}
        The paper's algorithm, the multi-modular engine, or the fastest. It never changes an exact result.
    normalize : bool
        False gives the paper's scale, which needs a proper parametrization in lowest terms.
    tol : float, optional
        A float curve within this distance of a line or a curve of lower degree gets that one's equation. The
        default is a few ulps of the coordinates, and 0 takes the numbers literally.
    rtol : float
        The error allowed in float coefficients, relative to the largest. 0 asks for correct rounding.
    workers : int
        Threads; -1 is every core. It never changes a result.
    progress : callable, optional
        Called during long work with the fraction done, and with 1.0 at the end. An exception from it stops the job.
    executor : concurrent.futures.Executor, optional
        Runs the work modulo primes, in tasks of `workers` threads each. It never changes a result.

    Raises
    ------
    ValueError
        If the curve is a single point, the patch is a curve or a point or is past the limit, or an argument is bad.
    MemoryError
        At once, if the job would not fit in memory.

    Examples
    --------
    >>> implicitize(Curve([(1, 0), (1, 1), (0, 1)], [1, 1, 2])).power_coefficients().astype(int).tolist()
    [[-1, 0, 1], [0, 0, 0], [1, 0, 0]]
    """
    if not isinstance(curve, Curve) and not isinstance(curve, Patch):
        curve = Curve(curve)
    # For a cubic, the checks below would take as long as the arithmetic.
    if (
        type(curve) is Curve
        and (precision is None and box is None and tol is None and progress is None)
        and method == "auto"
        and normalize is True
        and rtol is DEFAULT_RTOL
        and executor is None
        and workers == 1
        and (data := curve._if_exact(exact)) is not None
        and (found := short_implicit(curve, data, Implicit, ExactForm, UNIT_SQUARE)) is not None
    ):
        return found
    engine = METHODS.get(method)
    if engine is None:
        raise ValueError(f"method must be 'auto', 'bezout' or 'modular', not {shorten(method)}")
    if rtol is not DEFAULT_RTOL:
        rtol = tolerance(rtol, "rtol")
    threads = 1 if workers == 1 else thread_count(workers)
    if executor is not None:
        from ._executor import Distribution

        progress = Distribution(executor, workers, progress, bool(normalize))
    if precision is not None:
        if exact:
            raise ValueError("precision asks for rounded coefficients, so it cannot be used with exact=True")
        precision = precision_bits(precision)
    if not isinstance(curve, Curve):
        if method == "bezout" or not normalize or (tol is not None and tolerance(tol, "tol")):
            raise ValueError("method='bezout', normalize=False and a positive tol are for curves, not for patches")
        from ._surface_equation import patch_equation

        return patch_equation(curve, curve.exact if exact is None else exact, precision, box, rtol, threads, progress)
    is_exact = curve.exact
    if exact is None or precision is not None:
        exact = is_exact or precision is not None  # A chosen precision rounds the exact equation.
    if box is not None:
        box = as_box(box, exact)
    takes_no_tol = exact and is_exact and precision is None
    distance = 0.0 if tol is None and (exact or is_exact) else distance_tolerance(tol, takes_no_tol)
    if distance and not normalize:
        raise ValueError("normalize=False gives the equation of the curve as written, so it takes no tol")
    if exact:
        data = curve._for_kernel(0) if distance else curve._for_exact_kernel()
        power, scale, total = exact_equation(data, engine, normalize, distance or 0.0, threads, progress)
        if box is None:
            box = UNIT_SQUARE if precision is None else _box_at_precision(curve, tol)
        form = ExactForm(power if scale is None else frozen(power * scale), total, box, curve)
        result = equation_of(form if precision is None else PreciseForm(form, precision, bool(normalize)))
    else:
        result = _in_doubles(curve, engine, normalize, distance, rtol, box, threads, progress)
    if progress is not None:
        progress(1.0)
    return result


def _box_at_precision(curve: Curve, tol: float | None) -> Box:
    """The default box of doubles, unless the curve is too large or too small to have one."""
    distance = distance_tolerance(tol, curve.exact and tol is None)
    if (box := curve_box(curve._for_kernel(distance), distance)) is not None:
        return as_box(box, True)
    x, y, weights = curve._homogeneous()
    axes = [[value / weight for value, weight in zip(values, weights) if weight] for values in (x, y)]
    return widened_exactly(tuple(end(values) for values in axes for end in (min, max)))


def _in_doubles(
    curve: Curve,
    engine: int,
    normalize: bool,
    tol: Tolerance,
    rtol: float,
    box: Box | None,
    threads: int,
    progress: Progress,
) -> Implicit:
    data = curve._for_kernel(tol)
    coefficients, used_box, error, total, scale, plain = float_equation(
        data, engine, normalize, tol, rtol, box, threads, progress
    )
    if plain is not None:
        coefficients, error = _measured(plain, coefficients)
        if error > rtol:
            warnings.warn(
                f"method='bezout' in doubles reached an error of {error:.1e}, not rtol={rtol:g}; "
                "method='auto' meets it",
                BezimpWarning,
                stacklevel=3,
            )
    if box is not None and (own_box := curve_box(data)) is not None:
        check_box(coefficients, box, error, rtol, own_box)
    if scale is not None:
        if not 1e-290 < abs(scale) < 1e300:
            raise OverflowError("the paper's scale lies outside the range of doubles; use normalize or exact=True")
        error += 2 * HALF_ULP
        if plain is None and error > rtol:
            # Scaling rounded coefficients rounds them twice, so this starts again from the exact ones.
            scaled, error = _paper_coefficients(data, engine, used_box, threads, progress), 2 * HALF_ULP
        else:
            scaled = to_rationals(coefficients) * scale
        coefficients = frozen(rounded_array(scaled))
    return equation_of(DoubleForm(coefficients, total, used_box, error, rtol, normalize))


def _paper_coefficients(data: CurveData, engine: int, box: Box, threads: int, progress: Progress) -> Array:
    """The exact Bernstein coefficients at the paper's scale."""
    # A plain callback would see the fraction start again, but one that carries an executor never goes back.
    report = progress if hasattr(progress, "find_terms") else None
    power, scale, total = exact_equation(data, engine, False, 0.0, threads, report)
    return ExactForm(power * scale, total, as_box(box, True), None).coefficients()


def _measured(plain: Floats, rounded: Floats) -> tuple[Floats, float]:
    """The plain method's coefficients, scaled, and their error as measured against the correctly rounded ones."""
    pivot = plain.flat[np.argmax(abs(plain))]
    if not pivot or not np.isfinite(plain).all():
        raise ValueError("method='bezout' broke down in doubles; use method='auto'")
    result = plain / pivot + 0.0
    gap = min(abs(result - rounded).max(), abs(result + rounded).max())
    # The reference may be scaled at another of the coefficients.
    return frozen(result), float(DIVISOR_GROWTH * (gap + HALF_ULP) / (1 - gap)) if gap < 0.5 else math.inf
