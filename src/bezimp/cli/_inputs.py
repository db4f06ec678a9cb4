"""From the command line's inputs to curves and patches."""

import argparse
import os
import re
import sys
from typing import Any

from .._adapters.svg.path_data import path_segments
from .._formula.parsing import looks_like_formula
from .._numbers.errors import shorten
from ..curve import Curve
from ..io._files import read_bytes, read_stream
from ..io._patch_files import looks_like_patches, parse_patches
from ..io._reading import parse
from ..patch import Patch
from ..path import Drawing
from ..path._drawing import add_segments, report_skipped, skipped_text
from ._formulas import SymbolicEquation, formula_drawing, whole_shape

_PATCH_COMMANDS = ("implicitize", "plot")
_POINTS = re.compile(r"[\s\[(]*[-+]?(\.?\d|nan|inf).*[,\s]", re.DOTALL | re.IGNORECASE)
_ONE_POINT = re.compile(r"\s*\(?[^\s,;()]+(,[^\s,;()]+){1,2}\)?,?\s*")
_PATH_DATA = re.compile(r"\s*[Mm]\s*[-+]?\.?\d[^_/\\]*[,\s-][^_/\\]*")


def point_rows(text: str) -> list[list[str]]:
    """The numbers of each point in "0,0 1,2", "0 0; 1 2" or "[(0, 0), (1, 2)]"."""
    if ";" in text or re.search(r"[)\]]", text):
        parts = re.split(r"[;()\[\]]", text)
    else:
        parts = re.sub(r"\s*+,\s*+", ",", " ".join(text.split())).split()
    return [row for part in parts if (row := part.replace(",", " ").split())]


def inline_curve(text: str, weights: str | None = None) -> Curve:
    """The curve of points that are typed as text. A third number in each point is its weight."""
    rows = point_rows(text)
    if not rows or {len(row) for row in rows} not in ({2}, {3}):
        raise ValueError(f'cannot read {shorten(text.strip())} as points; write them like "0,0 1,2 2,0"')
    if len(rows[0]) == 3 and weights is not None:
        raise ValueError("the points have weights already, so --weights cannot be used")
    numbers = [row[2] for row in rows] if len(rows[0]) == 3 else weights and weights.replace(",", " ").split()
    return Curve([row[:2] for row in rows], numbers)


def _names_file(word: str) -> bool:
    """A missing file still counts if it has a suffix, so that the error is about the file."""
    return os.path.exists(word) or bool(re.search(r"\.[A-Za-z]{3}", word))


def _is_inline(word: str) -> bool:
    return bool(_POINTS.match(word)) and not _names_file(word) and not _is_formula(word)


def _is_formula(word: str) -> bool:
    is_path_data = _PATH_DATA.fullmatch(word) and not re.search(r"[=^*()]", word)
    return not os.path.exists(word) and not is_path_data and looks_like_formula(word)


def _grouped(words: list[str]) -> list[str]:
    """Points that the shell passed one by one make one curve."""
    groups: list[str] = []
    continues = False
    for word in words:
        single = bool(_ONE_POINT.fullmatch(word)) and _is_inline(word)
        if single and continues:
            groups[-1] += f" {word}"
        else:
            groups.append(word)
        continues = single
    return groups


def _from_path_data(text: str) -> Drawing:
    drawing = Drawing()
    add_segments(drawing, path_segments(text), {})
    return report_skipped(drawing, "path data")


def _from_bytes(data: bytes, name: str, options: argparse.Namespace) -> Drawing | list[Patch]:
    if options.command in _PATCH_COMMANDS and options.input_format in (None, "json") and looks_like_patches(data):
        return parse_patches(data, name)
    glyphs = [*(options.glyphs or "").removeprefix(" "), *(options.glyph or ())] or None
    font = {"glyphs": glyphs, "font_number": options.font_number, "location": options.location}
    drawing = parse(data, name, options.input_format, decimal=options.decimal, hidden=options.hidden, **font)
    return report_skipped(drawing, name)


def _from_stdin(options: argparse.Namespace) -> Drawing | list[Patch]:
    data = read_stream(sys.stdin.buffer)
    text = data[:100_000].decode("latin-1").strip()
    if options.input_format is None and len(data) < 100_000:
        if _PATH_DATA.fullmatch(text):
            return _from_path_data(text)
        if _POINTS.match(text) and len(text.splitlines()) == 1:  # A table of one row would be a point.
            return Drawing([inline_curve(text)])
    return _from_bytes(data, "standard input", options)


def _one_input(word: str, options: argparse.Namespace) -> Drawing | list[Patch]:
    if word == "-":
        return _from_stdin(options)
    if _is_formula(word):
        return formula_drawing(word, options)
    if _is_inline(word):
        return Drawing([inline_curve(word, options.weights)])
    if _PATH_DATA.fullmatch(word) and not _names_file(word):
        return _from_path_data(word)
    return _from_bytes(read_bytes(word), word, options)


def _words(options: argparse.Namespace) -> list[str]:
    words = _grouped(options.inputs)
    if not words and sys.stdin.isatty():
        raise ValueError('no input: give a file, or points such as "0,0 1,2 2,0"; see --help')
    if options.weights is not None and not (len(words) == 1 and _is_inline(words[0])):
        raise ValueError("--weights is for one curve given as points; otherwise write each point as x,y,weight")
    return words or ["-"]


def _contents(word: str, options: argparse.Namespace) -> Drawing | list[Patch]:
    found = _one_input(word, options)
    if not found:
        left_out = skipped_text(found) if isinstance(found, Drawing) else ""
        raise ValueError(f"{word}: there is no curve in it" + (f", only {left_out}" if left_out else ""))
    return found


def read_inputs(options: argparse.Namespace) -> list[Drawing]:
    drawings = []
    for word in _words(options):
        if not isinstance(found := _contents(word, options), Drawing):
            raise ValueError(f"{word}: --degree and --within are for curves, not for patches")
        drawings.append(found)
    return drawings


def read_shapes(options: argparse.Namespace) -> list[Curve] | list[Patch]:
    """All the curves, or all the patches, since one picture cannot show both."""
    inputs: list[Any] = [_contents(word, options) for word in _words(options)]
    if len({isinstance(found, Drawing) for found in inputs}) > 1:
        raise ValueError("patches lie in space, so they cannot share a plot with curves")
    return [shape for found in inputs for shape in found]


def read_whole_shapes(options: argparse.Namespace) -> list[Curve | Patch | SymbolicEquation]:
    """A formula gives one item, since its pieces would all have the same equation."""
    items: list[Curve | Patch | SymbolicEquation] = []
    for word in _words(options):
        items += [whole_shape(word, options)] if _is_formula(word) else _contents(word, options)
    return items
