"""The `Patch` type: its storage, its methods, and how other objects become patches."""

from ._patch import Patch, patches

__all__ = ["Patch", "patches"]
