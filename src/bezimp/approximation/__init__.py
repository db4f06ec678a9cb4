"""Equations of low degree whose distance from a shape is proven."""

from ._approximate import approximate, approximate_within
from ._approximation import Approximation

__all__ = ["Approximation", "approximate", "approximate_within"]
