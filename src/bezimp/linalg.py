"""The kernels of Marco and Martínez's method, on float64 and on exact rationals.

Exact input (see `bezimp.Curve`) gives object arrays of mpq. Any float makes the work, and the result, float64.
"""

from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from gmpy2 import mpq

from ._native.bindings.linalg import apply, plain_list, try_exact
from ._native.bindings.memory import require_numbers
from ._numbers.arrays import as_array, contiguous_doubles, frozen, object_array, same_kind, to_floats, to_rationals
from ._numbers.hints import Array, ArrayLike
from ._numbers.memory import mean_bits
from ._polynomials import bernstein
from ._polynomials.subdivision import de_casteljau

__all__ = [
    "BidiagonalFactors",
    "bernstein_bezout",
    "bernstein_vandermonde",
    "bernstein_vandermonde_factors",
    "determinant",
    "interpolate",
    "neville",
    "resultant",
    "solve",
]


@dataclass(frozen=True, eq=False)
class BidiagonalFactors:
    """A^-1 = G_1 ... G_{n-1} D^-1 F_{n-1} ... F_1, from complete Neville elimination.

    `packed` has the multipliers below its diagonal, the pivots on it, and the transpose's multipliers above it.
    """

    packed: Array
    # Set on the factors of an exact Bernstein-Vandermonde matrix, whose nodes give a faster way to solve.
    _nodes: ClassVar[tuple[Any, ...] | None] = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "packed", frozen(_square(self.packed, "packed").copy()))

    def __reduce__(self) -> tuple[Any, ...]:
        return BidiagonalFactors, (self.packed,)

    @property
    def pivots(self) -> Array:
        """The diagonal of D."""
        return self.packed.diagonal()

    @property
    def lower(self) -> list[Array]:
        """F_1, ..., F_{n-1} as dense matrices."""
        return _eliminators(self.packed)

    @property
    def upper(self) -> list[Array]:
        """G_1, ..., G_{n-1} as dense matrices."""
        return [matrix.T for matrix in _eliminators(self.packed.T)]


def _identity(order: int, like: Array) -> Array:
    return bernstein.identity(order) if like.dtype == object else np.eye(order)


def _eliminators(packed: Array) -> list[Array]:
    matrices = []
    require_numbers(packed.size / 2, mean_bits(packed) if packed.dtype == object else 0)
    for column in range(len(packed) - 1):
        rows = np.arange(column + 1, len(packed))
        matrices.append(_identity(len(packed), packed))
        matrices[-1][rows, rows - 1] = -packed[rows, column]
    return matrices


def _array(values: Any, name: str) -> Array:
    """`as_array`, without its loop in Python for plain exact numbers."""
    plain = plain_list(values)
    if plain is None:
        return as_array(values, name)
    return object_array(plain, values.shape if isinstance(values, np.ndarray) else (len(plain),))


def _square(matrix: Any, name: str) -> Array:
    array = _array(matrix, name)
    if array.ndim != 2 or array.shape[0] != array.shape[1]:
        raise ValueError(f"{name} must be square, but its shape is {array.shape}")
    return array


def _vector(values: Any, name: str) -> Array:
    array = _array(values, name)
    if array.ndim != 1 or not len(array):
        raise ValueError(f"{name} must be a list of numbers, but its shape is {array.shape}")
    return array


def _apply(kernel: str, rows: int, columns: int, *arrays: Array) -> Array:
    if all(array.dtype == object for array in arrays):
        return apply(kernel, rows, columns, *[array.ravel().tolist() for array in arrays])
    return apply(kernel, rows, columns, *map(contiguous_doubles, arrays))


def _elevated(values: Array, degree: int) -> Array:
    if len(values) == degree + 1:
        return values
    exact = np.array(bernstein.elevated(to_rationals(values).tolist(), degree), dtype=object)
    return exact if values.dtype == object else to_floats(exact)


def bernstein_bezout(p: ArrayLike, q: ArrayLike) -> Array:
    """The n x n Bernstein-Bézout matrix of two polynomials, from their Bernstein coefficients.

    The shorter list is raised to the degree n of the longer.

    >>> bernstein_bezout([1.0, 0.0, 2.0], [0.0, 1.0, 1.0]).tolist()
    [[-2.0, -1.0], [-1.0, 4.0]]
    """
    p, q = _vector(p, "p"), _vector(q, "q")
    n = max(len(p), len(q)) - 1
    return _apply("bezout_matrix", n, n, _elevated(p, n), _elevated(q, n)).reshape(n, n)


def determinant(matrix: ArrayLike) -> Any:
    """For doubles, by Gaussian elimination with partial pivoting. For rationals, fraction-free or modulo primes.

    >>> determinant([[1, 2], [3, "1/2"]])
    mpq(-11,2)
    """
    if (result := try_exact("determinant", matrix)) is not None:
        return result
    matrix = _square(matrix, "matrix")
    return _apply("determinant", len(matrix), len(matrix), matrix).item()


def resultant(p: ArrayLike, q: ArrayLike) -> Any:
    """Sylvester's resultant of two polynomials, from their Bernstein coefficients and at the degrees as written.

    >>> resultant([-1, 0], [-3, -2])  # t - 1 and t - 3
    mpq(-2,1)
    """
    if (result := try_exact("resultant", p, q)) is not None:
        return result
    p, q = same_kind(_vector(p, "p"), _vector(q, "q"))
    m, n = len(p) - 1, len(q) - 1
    if m < n:
        return (-1) ** (m * n) * resultant(q, p)
    if m == n:
        return _apply("resultant", m, m, p, q).item()
    lead = apply("resultant", m, 1, to_rationals(p).tolist(), [mpq(1)] * 2)  # against the constant 1
    if not lead.any():
        raise ValueError("the longer polynomial has a lower degree than written; give it at its true degree")
    if p.dtype == object:
        return _apply("resultant", m, n, p, q).item()
    # Raising q's degree multiplies the resultant by a power of p's leading coefficient.
    return float(mpq(_apply("resultant", m, m, p, _elevated(q, m)).item()) / lead[0] ** (m - n))


def neville(matrix: ArrayLike) -> BidiagonalFactors:
    """The bidiagonal factors of the inverse of a strictly totally positive matrix, in O(n**3).

    Raises ValueError for any other matrix. On a rounded matrix this loses relative accuracy; for a
    Bernstein-Vandermonde matrix `bernstein_vandermonde_factors` does not.

    >>> neville([[1.0, 1.0], [1.0, 3.0]]).pivots.tolist()
    [1.0, 2.0]
    """
    matrix = _square(matrix, "matrix")
    return BidiagonalFactors(_apply("neville", len(matrix), len(matrix), matrix).reshape(matrix.shape))


def bernstein_vandermonde(nodes: ArrayLike) -> Array:
    """The square matrix whose [i, j] is the j-th Bernstein polynomial at nodes[i]."""
    nodes = _vector(nodes, "nodes")
    matrix: Array = de_casteljau(_identity(len(nodes), nodes), nodes[:, None])
    return matrix


def bernstein_vandermonde_factors(nodes: ArrayLike) -> BidiagonalFactors:
    """``neville(bernstein_vandermonde(nodes))`` in O(n**2), and in doubles to high relative accuracy."""
    nodes = _vector(nodes, "nodes")
    if not (nodes[0] > 0 and nodes[-1] < 1 and (np.diff(nodes) > 0).all()):
        raise ValueError("the nodes must increase strictly inside (0, 1), or the matrix is not totally positive")
    order = len(nodes)
    factors = BidiagonalFactors(_apply("vandermonde_factors", order, order, nodes).reshape(order, order))
    if nodes.dtype == object:
        object.__setattr__(factors, "_nodes", tuple(nodes))
    return factors


def solve(factors: BidiagonalFactors, b: ArrayLike) -> Array:
    """The solution of A z = b, in O(n**2) for each column of b.

    >>> solve(neville([[1.0, 1.0], [1.0, 3.0]]), [2.0, 4.0]).tolist()
    [1.0, 1.0]
    """
    if not isinstance(factors, BidiagonalFactors):
        raise TypeError("factors must come from neville or bernstein_vandermonde_factors")
    result: Array | None = (
        try_exact("solve_at_nodes", factors._nodes, b) if factors._nodes else try_exact("solve", factors.packed, b)
    )
    if result is not None:
        return result
    b = _array(b, "b")
    order = len(factors.packed)
    if b.ndim not in (1, 2) or len(b) != order:
        raise ValueError(f"b must have shape ({order},) or ({order}, k), not {b.shape}")
    return _apply("solve", order, b.shape[1] if b.ndim == 2 else 1, factors.packed, b).reshape(b.shape)


def interpolate(x_nodes: ArrayLike, y_nodes: ArrayLike, values: ArrayLike) -> Array:
    """The tensor-product Bernstein coefficients, on the unit square, that take values[i, j] at each pair of nodes.

    The Kronecker matrix is never formed.

    >>> interpolate([0.25, 0.75], [0.5], [[1.0], [3.0]]).round(12).tolist()
    [[0.0], [4.0]]
    """
    result: Array | None = try_exact("interpolate_at_nodes", x_nodes, y_nodes, values)
    if result is not None:
        return result
    in_x, in_y = bernstein_vandermonde_factors(x_nodes).packed, bernstein_vandermonde_factors(y_nodes).packed
    values = _array(values, "values")
    if values.shape != (len(in_x), len(in_y)):
        raise ValueError(f"values must have shape {(len(in_x), len(in_y))}, not {values.shape}")
    return _apply("interpolate", len(in_x), len(in_y), in_x, in_y, values).reshape(values.shape)
