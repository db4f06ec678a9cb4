"""The `Curve` type: its storage, its methods, and how other objects become curves."""

from ._curve import Curve, CurveLike

__all__ = ["Curve", "CurveLike"]
