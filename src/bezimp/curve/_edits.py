"""New curves from old: in doubles where that is accurate, and otherwise exactly, with one rounding at the end."""

from collections.abc import Sequence
from typing import Any, Generic

import numpy as np
from gmpy2 import mpq

from .._native.bindings.call import POLE_TEXT, PoleError
from .._native.bindings.curve_data import CurveData, from_points
from .._native.bindings.curve_edits import float_elevated, float_piece, float_transformed
from .._native.bindings.memory import require_numbers
from .._numbers.arrays import as_array, object_array, raw_array, to_floats
from .._numbers.errors import MAX_BITS, MAX_DEGREE, too_large
from .._numbers.hints import Array, Rational
from .._numbers.memory import combination_bits, number_bits
from .._numbers.options import as_count
from .._numbers.scalars import binary_parts
from .._numbers.unrounded import is_double, is_wide, unrounded_array
from .._polynomials import bernstein
from .._polynomials.subdivision import between, halves
from ..algebraic import nearest_double
from ._input import data_from_lists, data_from_points
from ._lowest_terms import lowest_homogeneous
from ._storage import AnyCurve, Homogeneous

# Weights beyond this or its inverse are scaled before rounding, to keep them well inside the range of doubles.
_LARGEST_WEIGHT = mpq(2) ** 500
_MATRIX_SHAPES = ((2, 2), (2, 3), (3, 3))


class _Numbers(Generic[AnyCurve]):
    """The arguments of an edit, and the kind of curve that they give."""

    def __init__(self, curve: AnyCurve, given: Any, name: str) -> None:
        self.curve: AnyCurve = curve
        self.array = as_array(given, name)
        is_float = self.array.dtype != object
        self.exact = curve.exact and not is_float
        # Wide input, in the curve or in the arguments, gives a result that also has every digit.
        self.keeps_digits = curve._unrounded is not None or (is_float and _has_wide_float(given, name))
        self._given, self._name = given, name

    def rationals(self) -> Array:
        return unrounded_array(self._given, self._name)

    def homogeneous(self) -> Homogeneous:
        """Common factors go before any rounding, which would turn their zeros into poles."""
        rows = self.curve._homogeneous()
        if self.exact or min(rows[2]) > 0 or max(rows[2]) < 0:
            return rows
        lowest = lowest_homogeneous(self.curve, 0)
        if _true_degree(lowest[2]) == _true_degree(rows[2]):
            return rows
        return bernstein.at_one_degree(lowest, len(rows[2]) - 1)

    def homogeneous_for_cut(self, *parameters: Rational) -> Homogeneous:
        """As `homogeneous`, once it is clear that the pieces at these parameters can be made."""
        rows = self.homogeneous()
        degree, own_bits = len(rows[2]) - 1, max(map(combination_bits, rows))
        # The value at p/q has the true degree times as many digits, less those that the coefficients can cancel. A
        # coordinate and a weight share them.
        excess = max(max(t.numerator.bit_length(), t.denominator.bit_length()) for t in parameters) - 2 * own_bits
        is_kept = self.exact or self.keeps_digits
        if is_kept and degree * excess > 2 * MAX_BITS and max(map(_true_degree, rows)) * excess > 2 * MAX_BITS:
            raise too_large("a number of the result")
        require_numbers(8 * (degree + 1), own_bits + degree * number_bits(*parameters))
        return rows

    def curve_from(self, rows: Homogeneous) -> AnyCurve:
        if not any(rows[2]):
            raise ValueError("every point of the result would lie at infinity")
        if self.exact:
            return self.curve._derived(_exact_data(rows))
        rounded = self.curve._derived(_rounded_data(rows))
        if self.keeps_digits and rounded._homogeneous() != rows:
            rounded._unrounded = self.curve._derived(_exact_data(rows))
        return rounded


def _has_wide_float(given: Any, name: str) -> bool:
    """Unlike `is_wide`, this lets a fraction beside a float be rounded."""
    array = raw_array(given, name)
    if array.dtype != object:
        return array.itemsize > 8 and is_wide(array, name)
    return any(binary_parts(item) and is_wide(item, name) for item in array.flat)


def regular_form(curve: AnyCurve) -> AnyCurve:
    """The same curve without common factors, and with no control point at infinity. May raise at a pole."""
    curve = curve._at_tolerance(0)
    weights = curve._data.weights
    if curve._data.points is not None and (weights is None or min(weights) > 0):
        return curve
    rows = curve._homogeneous()
    if min(rows[2]) > 0 or max(rows[2]) < 0:
        return curve
    rows = _with_finite_points(lowest_homogeneous(curve, 0))
    if not all(rows[2]):
        raise PoleError(POLE_TEXT)
    return curve._derived(_exact_data(rows))


def _with_finite_points(rows: Homogeneous) -> Homogeneous:
    """A higher degree brings control points back from infinity, unless they are at the ends."""
    for _ in range(min(len(rows[2]), MAX_DEGREE + 1 - len(rows[2]))):
        if not all(rows[2]):
            rows = [bernstein.elevated(values, len(values)) for values in rows]
    return rows


def _true_degree(values: list[Rational]) -> int:
    power = bernstein.to_power(object_array(values), mpq(0), mpq(1))
    return max(k for k, value in enumerate(power) if value or not k)


def _control_points(rows: Homogeneous) -> tuple[Array, Array | None]:
    x, y, weights = rows
    points = object_array([value / w for a, b, w in zip(x, y, weights) for value in (a, b)], (len(x), 2))
    return points, None if set(weights) == {1} else object_array(weights, (len(x),))


def _exact_data(rows: Homogeneous) -> CurveData:
    x, y, weights = rows
    if not all(weights):
        return data_from_lists((x, weights, y, weights), False)
    points, weights_or_none = _control_points(rows)
    net = points.tolist(), None if weights_or_none is None else weights
    return from_points(*net) or data_from_points(*net)


def _rounded_data(rows: Homogeneous) -> CurveData:
    """The end points are correctly rounded, unless one of them is a pole."""
    sizes = [abs(weight) for weight in rows[2] if weight]
    if not 1 / _LARGEST_WEIGHT < min(sizes) <= max(sizes) < _LARGEST_WEIGHT:
        rows = [[value / max(sizes) for value in values] for values in rows]
    if not all(rows[2]) and rows[2][0] and rows[2][-1] and not _ends_survive_rounding(rows):
        rows = _with_finite_points(rows)  # Only control points hold the ends as they are.
    if not all(rows[2]):
        x, y, weights = (to_floats(object_array(values), "the result") for values in rows)
        return data_from_lists((x, weights, y, weights), False)
    points, weights_or_none = _control_points(rows)
    net = to_floats(points, "the result"), None if weights_or_none is None else to_floats(weights_or_none)
    if net[1] is not None and not net[1].all():
        raise ValueError("the result: the ratio of two weights lies outside the range of doubles")
    return from_points(*net) or data_from_points(*net)


def _ends_survive_rounding(rows: Homogeneous) -> bool:
    return all(is_double(rows[2][k]) for k in (0, -1)) and all(
        rows[2][k] == 1 or is_double(values[k]) for values in rows[:2] for k in (0, -1)
    )


def _parameters(curve: AnyCurve, name: str, *given: Any) -> _Numbers[AnyCurve]:
    numbers = _Numbers(curve, given, name)
    if numbers.array.ndim != 1:
        raise ValueError(f"{name}: expected a single number, not an array")
    # A curve of doubles rounds its parameters, as curve(t) does, so that all its pieces are cut in the same way.
    numbers.keeps_digits &= not curve._is_float_net()
    return numbers


def _rounded_parameters(curve: AnyCurve, name: str, *given: Any) -> Sequence[float]:
    if isinstance(given[0], (float, int)) and isinstance(given[-1], (float, int)):
        return given
    return list(map(nearest_double, _parameters(curve, name, *given).array.tolist()))


def piece(curve: AnyCurve, t0: Any, t1: Any) -> AnyCurve:
    name = "t0 and t1"
    if curve._is_float_net() and (data := float_piece(curve._data, *_rounded_parameters(curve, name, t0, t1))):
        return curve._derived(data)
    numbers = _parameters(curve, name, t0, t1)
    t0, t1 = numbers.rationals()
    return numbers.curve_from([between(values, t0, t1) for values in numbers.homogeneous_for_cut(t0, t1)])


def split(curve: AnyCurve, t: Any) -> tuple[AnyCurve, AnyCurve]:
    is_float_net = curve._is_float_net()
    if is_float_net and type(t) is float:
        left, right = float_piece(curve._data, 0.0, t), float_piece(curve._data, t, 1.0)
        if left and right:
            return curve._derived(left), curve._derived(right)
    numbers = _parameters(curve, "t", t)
    (exact,) = numbers.rationals()
    if not 0 <= exact <= 1:
        raise ValueError("t must lie between 0 and 1; piece(t0, t1) goes beyond the ends")
    if is_float_net and type(t) is not float:
        return split(curve, nearest_double(exact))
    first, second = zip(*(halves(values, exact) for values in numbers.homogeneous_for_cut(exact)))
    return numbers.curve_from(list(first)), numbers.curve_from(list(second))


def reverse(curve: AnyCurve) -> AnyCurve:
    data = curve._data
    if data.points is None:
        lists = [values[::-1] for values in curve._bernstein_lists()]
        if not curve.exact and not all(is_double(value) for values in lists for value in values):
            return piece(curve, 1, 0)
        typed = tuple(curve._typed(values) for values in lists)
        result = curve._derived(data_from_lists(typed, False))
    else:
        points = curve.points[::-1].tolist() if data.exact else data.points[::-1]
        weights = None if data.weights is None else data.weights[::-1]
        result = curve._derived(from_points(points, weights) or data_from_points(points, weights))
    if curve._unrounded is not None:
        result._unrounded = reverse(curve._unrounded)
    return result


def elevated(curve: AnyCurve, times: Any) -> AnyCurve:
    times = as_count(times, "times", MAX_DEGREE)
    if not times:
        return curve
    if (degree := curve.degree + times) > MAX_DEGREE:
        raise ValueError(f"the result would have degree {degree:,}, but the limit is {MAX_DEGREE}")
    if curve._is_float_net() and (data := float_elevated(curve._data, times)):
        return curve._derived(data)
    numbers = _Numbers(curve, times, "times")
    return numbers.curve_from([bernstein.elevated(values, degree) for values in numbers.homogeneous()])


def _three_by_three(matrix: Array) -> list[list[Any]]:
    if matrix.shape not in _MATRIX_SHAPES:
        raise ValueError(f"matrix must have shape (2, 2), (2, 3) or (3, 3), not {matrix.shape}")
    rows: list[list[Any]] = matrix.tolist() if matrix.shape[1] == 3 else [[*row, 0] for row in matrix.tolist()]
    return rows if len(rows) == 3 else [*rows, [0, 0, 1]]


def transformed(curve: AnyCurve, matrix: Any) -> AnyCurve:
    is_float_net = curve._is_float_net()
    is_doubles = is_float_net and type(matrix) is np.ndarray and matrix.dtype.type is np.float64
    numbers = None if is_doubles else _Numbers(curve, matrix, "matrix")
    if numbers is None or (is_float_net and not numbers.keeps_digits):
        rows = _three_by_three(matrix if numbers is None else to_floats(numbers.array, "matrix"))
        if data := float_transformed(curve._data, rows):
            return curve._derived(data)
    numbers = numbers or _Numbers(curve, matrix, "matrix")
    rows = _three_by_three(numbers.rationals())
    columns = list(zip(*numbers.homogeneous()))
    require_numbers(6 * len(columns), max(map(combination_bits, columns)) + max(map(combination_bits, rows)))
    return numbers.curve_from([[a * x + b * y + c * w for x, y, w in columns] for a, b, c in rows])
