"""Implicit equations: the `Implicit` type in its three forms, and the functions that find them."""

from ._batch import ImplicitBatch, implicitize_many
from ._implicit import Implicit, PreciseImplicit
from ._implicitize import implicitize

__all__ = ["Implicit", "ImplicitBatch", "PreciseImplicit", "implicitize", "implicitize_many"]
