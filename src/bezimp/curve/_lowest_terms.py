"""A curve's coordinates as fractions without common factors."""

from gmpy2 import mpq

from .._native.bindings.curve_data import from_lists
from .._native.bindings.implicitization import lowest_terms
from .._numbers.hints import Rational, Tolerance
from .._polynomials import bernstein
from ._storage import CurveStorage, Homogeneous


def reduced(top: list[Rational], bottom: list[Rational], power: bool) -> tuple[list[Rational], list[Rational]]:
    """Power coefficients. The kernel refuses a single point, so the fraction goes to it with y = t."""
    data = from_lists(top, bottom, [0, 1], None, power, True)
    if data is None:
        raise ValueError("the curve's numbers are too long to work with exactly")
    top, bottom = ([mpq(value) for value in values] for values in lowest_terms(data)[:2])
    return top or [mpq(0)], bottom


def coordinates(curve: CurveStorage, tol: Tolerance = 0) -> list[tuple[list[Rational], list[Rational]]]:
    """The numerator and denominator of x, and those of y, in the power basis."""
    curve = curve._at_tolerance(tol)
    x, x_den, y, y_den = curve._data.lists or curve._bernstein_lists()
    return [reduced(x, x_den, curve._data.power), reduced(y, y_den, curve._data.power)]


def lowest_homogeneous(curve: CurveStorage, tol: Tolerance) -> Homogeneous:
    """Over the least common denominator, and at the true degree."""
    (x, x_den), (y, y_den) = coordinates(curve, tol)
    y_factor, x_factor = reduced(x_den, y_den, True)
    pairs = (x, x_factor), (y, y_factor), (x_den, x_factor)
    return bernstein.at_one_degree([bernstein.product(*map(bernstein.from_power, pair)) for pair in pairs])
