"""The equation value type."""

from __future__ import annotations

from typing import Any, SupportsIndex

import numpy as np

from .._native.bindings.memory import bit_sizes
from .._numbers.arrays import frozen
from .._numbers.hints import Array, ArrayLike, Box, Expression, Numbers
from .._support.classes import Value, new_object, public
from .._text import notation
from ._forms import DoubleForm, ExactForm, Form
from ._precise_form import PreciseForm

_LONGEST_REPR = 400


@public
class Implicit(Value):
    """The equation F(x, y) = 0 of a curve, or F(x, y, z) = 0 of a surface. Immutable.

    It is written in the tensor-product Bernstein basis on a box. `implicitize` makes these. At a chosen `precision`
    its numbers are mpfr: it keeps the exact equation, so each coefficient and value is rounded only once, to nearest.

    Examples
    --------
    >>> import bezimp
    >>> F = bezimp.implicitize([(0, 0), (1, 2), (2, 0)])
    >>> F.degree, F(1, 1), F(0.0, 0.5) > 0
    ((2, 1), mpq(0,1), True)
    """

    _origin = "an Implicit comes from bezimp.implicitize"
    __slots__ = ("_form",)
    _form: Form

    @property
    def exact(self) -> bool:
        """Whether the coefficients are rationals rather than floats."""
        return self._form.precision is None

    @property
    def precision(self) -> int | None:
        """The number of bits in each coefficient: 53 for doubles, and None if exact."""
        return self._form.precision

    @property
    def dimension(self) -> int:
        """The number of variables: 2 for a curve, and 3 for a surface."""
        return len(self._form.box) // 2

    @property
    def box(self) -> Box:
        """(x0, x1, y0, y1), or (x0, x1, y0, y1, z0, z1) for a surface: where the Bernstein basis lives."""
        return self._form.box

    @property
    def degree(self) -> tuple[int, ...]:
        """The degrees in x and in y, and in z for a surface."""
        return tuple([count - 1 for count in self._form.shape])

    @property
    def total_degree(self) -> int:
        """The degree in all the variables together."""
        return self._form.total_degree()

    @property
    def error(self) -> Any:
        """A proven bound on the error of each coefficient, relative to the largest. 0 if exact.

        At a precision whose error is too small for a float, it is an mpfr.
        """
        return self._form.error

    @property
    def coefficients(self) -> Array:
        """The Bernstein coefficients on `box`, with one more than the degree along each axis. Read-only."""
        return self._form.coefficients()

    def power_coefficients(self) -> Array:
        """A new array whose [i, j] multiplies x**i * y**j, as numpy's polyval2d reads it.

        For a surface, [i, j, k] multiplies x**i * y**j * z**k, as polyval3d reads it.

        In doubles this form loses digits far from the origin, and raises OverflowError where it does not fit.
        """
        return self._form.power_coefficients()

    def _variables(self, x: Any, y: Any, z: Any, needs_z: bool = True) -> tuple[Any, ...]:
        if len(self._form.box) == 4:
            if z is not None:
                raise TypeError("this is the equation F(x, y) = 0 of a plane curve, so it takes no z")
            return x, y
        if z is None and needs_z:
            raise TypeError("this is the equation F(x, y, z) = 0 of a surface, so it needs z as well as x and y")
        return x, y, z

    def __call__(self, x: Numbers, y: Numbers, z: Numbers | None = None) -> Any:
        """F(x, y), or F(x, y, z) for a surface, broadcast as in NumPy. Exact if the equation and the arguments are."""
        polynomial, point = self._form.for_values(*self._variables(x, y, z))
        return polynomial.value(*point)

    def gradient(self, x: Numbers, y: Numbers, z: Numbers | None = None) -> tuple[Any, ...]:
        """(dF/dx, dF/dy), and dF/dz for a surface, as `__call__` gives F."""
        polynomial, point = self._form.for_values(*self._variables(x, y, z))
        return polynomial.gradient(*point)

    def distance(self, x: Numbers, y: Numbers, z: Numbers | None = None) -> Any:
        """|F| / |grad F| in doubles: to first order, the distance to the whole zero set. See also `nearest`."""
        polynomial, point = self._form.for_values(*self._variables(x, y, z))
        return polynomial.distance(*point)

    def on_box(self, box: ArrayLike) -> Implicit:
        """The same equation in the Bernstein basis of another box.

        A float equation is scaled again so that its largest coefficient is 1. Its `error` grows with the change,
        with a warning once past rtol; ``implicitize(curve, box=box)`` does not lose those digits.
        """
        return equation_of(self._form.on_box(box))

    def __str__(self) -> str:
        """In Python's syntax. A float equation is written about a point near its box, to the digits that count."""
        return f"{notation.plain_text(self._form.terms())} = 0"

    def __repr__(self) -> str:
        form = self._form
        accuracy = f"{form.precision} bits" if type(form) is PreciseForm else f"error {form.error:.0e}"
        kind = "exact" if self.exact else accuracy
        # A decimal digit holds fewer than four bits.
        has_long_numbers = type(form) is ExactForm and bit_sizes(form.power.flat)[1] > 8 * _LONGEST_REPR
        if self.total_degree > 6 or has_long_numbers or len(text := str(self)) > _LONGEST_REPR:
            return f"<Implicit of degree {self.degree}, total degree {self.total_degree}, {kind}>"
        return f"<Implicit {text}, {kind}>"

    def to_latex(self) -> str:
        """The equation as `str` gives it, in LaTeX without dollar signs."""
        return f"{notation.latex(self._form.terms())} = 0"

    def _repr_latex_(self) -> str | None:
        return f"${text}$" if self.total_degree <= 12 and len(text := self.to_latex()) < 10_000 else None

    def to_c(self, name: str = "implicit") -> str:
        """The source of ``double name(double x, double y)``, which evaluates F in Bernstein form near the curve.

        For a surface it is ``double name(double x, double y, double z)``.
        """
        from .._text import codegen

        return codegen.function(self._form.in_doubles(), name, codegen.C)

    def to_glsl(self, name: str = "implicit") -> str:
        """The source of ``float name(vec2 p)``: as `to_c`, but a positive multiple of F that suits single precision.

        For a surface it takes a ``vec3``. A large equation is then a constant array, which needs GLSL 1.20 or ES 3.00.
        """
        from .._text import codegen

        return codegen.function(self._form.in_doubles(), name, codegen.GLSL)

    def to_sympy(self, x: Expression | None = None, y: Expression | None = None, z: Expression | None = None) -> Any:
        """F as a SymPy expression, by default in the symbols x and y, and z for a surface."""
        from .._text import symbolic

        return symbolic.expression(self._form.terms(), *self._variables(x, y, z, needs_z=False))

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        if type(self._form) is PreciseForm:  # As earlier releases read it.
            return PreciseImplicit.__new__, (PreciseImplicit,), self.__getstate__()
        return super().__reduce_ex__(protocol)

    def __getstate__(self) -> dict[str, Any]:
        version = 1 if self.dimension == 2 else 2
        return {"version": version, "total_degree": self.total_degree, "box": self.box, **self._form.state()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        total, box = state["total_degree"], tuple(state["box"])
        if "power" in state:
            exact = ExactForm(frozen(np.array(state["power"], dtype=object)), total, box, state["curve_box"])
            self._form = PreciseForm(exact, state["precision"], state["normalized"]) if "precision" in state else exact
        else:
            values = frozen(np.array(state["coefficients"], dtype=float))
            self._form = DoubleForm(values, total, box, state["error"], state["rtol"], state["normalized"])

    def _key(self) -> tuple[Any, ...]:
        return type(self._form), self.precision, self.box, self._form.shape, self._form.key()


def equation_of(form: Form) -> Implicit:
    equation = new_object(Implicit)
    equation._form = form
    return equation


class _HasPrecision(type):
    def __instancecheck__(cls, instance: object) -> bool:
        return isinstance(instance, Implicit) and type(instance._form) is PreciseForm


class PreciseImplicit(metaclass=_HasPrecision):
    """The name that pickles and earlier programs have for an `Implicit` of a chosen precision."""

    def __new__(cls) -> Any:
        return new_object(Implicit)

    __module__ = __new__.__module__ = "bezimp.precise"
