"""Curves and patches from files and from other libraries. Their public names are those of the `bezimp` package."""

from ..patch import patches
from ..path import Drawing, segments
from ._json import dumps, load, loads, save
from ._patch_files import read_patches
from ._reading import read

__all__ = ["Drawing", "dumps", "load", "loads", "patches", "read", "read_patches", "save", "segments"]
