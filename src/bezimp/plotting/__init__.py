"""Pictures, on matplotlib."""

from ._plot import plot

__all__ = ["plot"]
