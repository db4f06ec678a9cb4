"""Implicit equations: the `Implicit` type in its three forms, and the functions that find them."""

from typing import TYPE_CHECKING

from .._support.exports import on_first_use
from ._implicit import Implicit, PreciseImplicit
from ._implicitize import implicitize

if TYPE_CHECKING:
    from ._batch import ImplicitBatch
    from ._implicitize_many import implicitize_many
else:
    __getattr__, __dir__ = on_first_use(__name__, {"_batch": "ImplicitBatch", "_implicitize_many": "implicitize_many"})

__all__ = ["Implicit", "ImplicitBatch", "PreciseImplicit", "implicitize", "implicitize_many"]
