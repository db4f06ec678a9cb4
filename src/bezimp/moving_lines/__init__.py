"""The μ-basis of a curve, and the matrices and inversion formulas that come from it."""

from ._equation_matrix import EquationMatrix
from ._inversion import Inversion
from ._mu_basis import MuBasis, mu_basis

__all__ = ["EquationMatrix", "Inversion", "MuBasis", "mu_basis"]
