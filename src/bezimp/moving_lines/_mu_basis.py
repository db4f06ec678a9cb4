"""The μ-basis of a curve: two lines that move with t and cross at the curve's point."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np
from gmpy2 import mpq, mpz

from .._arguments.shapes import as_curve
from .._native.bindings.implicitization import curve_box
from .._native.bindings.moving_lines import moving_lines, reduced_form
from .._numbers.arrays import frozen
from .._numbers.errors import BezimpWarning
from .._numbers.hints import Array, Numbers
from .._support.classes import Value, new_object, public
from ..curve import Curve, CurveLike
from ._equation_matrix import EquationMatrix, hybrid_bezout_matrix, sylvester_matrix
from ._inversion import Inversion, inversion_formula
from ._proper_parameter import canonical_parameter

_SAME_PARAMETER = frozen(np.array([[mpz(0), mpz(1)], [mpz(1), mpz(0)]], dtype=object))


@public
class MuBasis(Value):
    """Two moving lines p and q that generate all those that follow a curve, in a canonical form. Immutable.

    `mu_basis` makes these. Two are equal if their lines are, however their curves were written.
    """

    _origin = "a MuBasis comes from bezimp.mu_basis"
    __slots__ = ("_cancelled", "_curve", "_form", "_given", "_inversion", "_matrices", "_p", "_parameter", "_q")
    _p: Array
    _q: Array
    _given: Curve
    # The proper curve's x w, y w and w, and the new parameter's numerator and denominator: a row for each power.
    _form: Array
    _parameter: Array
    _cancelled: bool
    # These are made on demand.
    _curve: Curve | None
    _matrices: dict[str, EquationMatrix]
    _inversion: Inversion | None

    def _set(self, p: Array, q: Array, form: Array, parameter: Array, given: Curve, cancelled: bool) -> MuBasis:
        self._p, self._q, self._form, self._parameter = p, q, form, parameter
        self._given, self._cancelled = given, cancelled
        self._curve, self._matrices, self._inversion = None, {}, None
        return self

    @property
    def p(self) -> Array:
        """The line of degree mu. Row k holds the coefficients of t**k in a, b and c of a x + b y + c. Read-only."""
        return self._p

    @property
    def q(self) -> Array:
        """The line of degree ``degree - mu``, laid out as `p`."""
        return self._q

    @property
    def mu(self) -> int:
        """The lowest degree of a line that follows the curve: 0 for a straight one, and at most half of `degree`."""
        return len(self._p) - 1

    @property
    def degree(self) -> int:
        """The true degree of the curve, which is the total degree of its equation."""
        return len(self._form) - 1

    @property
    def cancelled(self) -> bool:
        """Whether a factor was cancelled that both numerators shared with their least common denominator."""
        return self._cancelled

    @property
    def tracing_index(self) -> int:
        """How many complex parameters of the input give each point. If more than 1, the parameter was replaced."""
        return len(self._parameter) - 1

    @property
    def reparametrized(self) -> bool:
        """Whether t is a new parameter rather than the input's own."""
        return self.tracing_index > 1

    @property
    def curve(self) -> Curve:
        """The exact curve that t belongs to: the input in lowest terms, and traced once."""
        if self._curve is None:
            scale = mpq(next(weight for weight in self._form[:, 2] if weight))
            x, y, weights = (self._form.T / scale).tolist()
            self._curve = Curve.from_power(x, y, weights, weights)
        return self._curve

    @property
    def parameter_coefficients(self) -> tuple[Array, Array]:
        """The numerator and the denominator of `parameter`, as mpz in ascending powers. Read-only."""
        return self._parameter[:, 0], self._parameter[:, 1]

    def parameter(self, t: Numbers) -> Any:
        """The parameter of `curve` at which it passes the input's point for t. Exact if t is.

        This is t itself unless `reparametrized`. A pole behaves as one of a `Curve` does.
        """
        top, bottom = self._parameter.T.tolist()
        values = Curve.from_power(top, [0], bottom)(t)[..., 0]
        return values if values.ndim else values.item()

    @property
    def bezout_matrix(self) -> EquationMatrix:
        """The hybrid Bézout matrix of p and q, of order ``degree - mu``. Its last mu rows are quadratic in x and y."""
        if "bezout" not in self._matrices:
            self._matrices["bezout"] = hybrid_bezout_matrix(self._p, self._q)
        return self._matrices["bezout"]

    @property
    def matrix(self) -> EquationMatrix:
        """The Sylvester matrix of p and q, of order `degree`: the least at which all entries are linear in x and y."""
        if "sylvester" not in self._matrices:
            self._matrices["sylvester"] = sylvester_matrix(self._p, self._q)
        return self._matrices["sylvester"]

    @property
    def inversion(self) -> Inversion:
        """The formula t = N(x, y) / D(x, y) for the parameter of a point of `curve`."""
        if self._inversion is None:
            box = curve_box(self._given._for_kernel(None))
            self._inversion = inversion_formula(self._form, self._p, self._q, box)
        return self._inversion

    def __repr__(self) -> str:
        notes = [f"MuBasis of degree {self.degree}", f"mu = {self.mu}"]
        if self._cancelled:
            notes.append("common factor cancelled")
        if self.reparametrized:
            notes.append(f"parameter replaced (tracing index {self.tracing_index})")
        if not self._cancelled and not self.reparametrized and self._given.degree > self.degree:
            notes.append(f"written at degree {self._given.degree}")
        return f"<{', '.join(notes)}>"

    def __getstate__(self) -> dict[str, Any]:
        arrays = {"p": self._p, "q": self._q, "form": self._form, "parameter": self._parameter}
        lists = {name: array.tolist() for name, array in arrays.items()}
        return {"version": 1, **lists, "given": self._given, "cancelled": self._cancelled}

    def __setstate__(self, state: dict[str, Any]) -> None:
        p, q, form, parameter = (
            frozen(np.array(state[name], dtype=object)) for name in ("p", "q", "form", "parameter")
        )
        self._set(p, q, form, parameter, state["given"], state["cancelled"])

    def _key(self) -> tuple[Any, ...]:
        return tuple(self._p.flat), tuple(self._q.flat)


def mu_basis(curve: CurveLike) -> MuBasis:
    """The μ-basis of a curve, exactly: two lines a(t) x + b(t) y + c(t) = 0 that cross at the curve's point for t.

    The basis is that of the curve in lowest terms and traced once, in Popov form with coprime integers. The result
    also has matrices whose determinant is the equation, and the formula for t at a point.

    Parameters
    ----------
    curve : Curve, or anything that `Curve` takes
        Floats count at their exact value, with every digit of wide input.

    Raises
    ------
    ValueError
        If the curve is a single point.

    Warns
    -----
    BezimpWarning
        If the curve is traced more than once, so that its parameter is replaced. See `MuBasis.parameter`.

    Examples
    --------
    >>> M = mu_basis(Curve([(1, 0), (1, 1), (0, 1)], [1, 1, 2]))
    >>> M.p.astype(int).tolist(), M.q.astype(int).tolist()
    ([[0, -1, 0], [1, 0, 1]], [[1, 0, -1], [0, 1, 0]])
    >>> M.inversion
    <Inversion t = y / (x + 1)>
    """
    given = as_curve(curve)
    form, cancelled, inner = reduced_form(given._for_exact_kernel())
    parameter = _SAME_PARAMETER
    if inner is not None:
        form, parameter = canonical_parameter(form, *inner)
        warnings.warn(
            f"the parametrization is improper (tracing index {len(parameter) - 1}), so the basis is in a new "
            "parameter; the result's .parameter(t) gives it for the input's t, and .curve is the curve that it traces",
            BezimpWarning,
            stacklevel=2,
        )
    return new_object(MuBasis)._set(*moving_lines(form), form, frozen(parameter), given, cancelled)
