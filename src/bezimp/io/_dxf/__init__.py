"""The model space of a DXF drawing. ezdxf parses the entities, and the geometry is worked out here."""

from .reader import read_dxf

__all__ = ["read_dxf"]
