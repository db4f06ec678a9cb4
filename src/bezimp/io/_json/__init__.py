"""bezimp's own JSON. Exact numbers are strings such as "-1/3", and doubles are JSON numbers that read back the same."""

from .reader import load, loads
from .writer import dumps, save

__all__ = ["dumps", "load", "loads", "save"]
