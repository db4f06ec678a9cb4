"""The `Path` and `Drawing` types: contours, the packed forms that kernels read, and SVG path data out."""

from ._drawing import Drawing, segments
from ._path import Path

__all__ = ["Drawing", "Path", "segments"]
