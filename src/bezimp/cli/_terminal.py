"""What a command writes: its results, and on standard error its messages and the progress bar."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterable
from time import monotonic

from ..io._files import write_atomically

_CLEAR_LINE = "\r\033[K"
_WIDTH = 30


def write_output(parts: Iterable[str], options: argparse.Namespace) -> None:
    if options.output in (None, "-"):
        sys.stdout.writelines(parts)
    else:
        write_atomically(options.output, "".join(parts).encode())


def complain(kind: str, message: object) -> None:
    """Control characters, which may come from a file, never reach the terminal."""
    text = "".join(character if character.isprintable() else " " for character in str(message))
    print(f"{_CLEAR_LINE if sys.stderr.isatty() else ''}bezimp: {kind}: {text}", file=sys.stderr)


class ProgressBar:
    """Appears on a terminal once the work has taken half a second, and leaves no trace."""

    def __init__(self) -> None:
        self._due = monotonic() + 0.5 if sys.stderr.isatty() else float("inf")
        self._shown = False

    def __call__(self, fraction: float) -> None:
        if (now := monotonic()) >= self._due:
            self._due, self._shown = now + 0.1, True
            print(f"\r[{'#' * int(fraction * _WIDTH):<{_WIDTH}}] {fraction:4.0%}", end="", file=sys.stderr, flush=True)

    def __enter__(self) -> ProgressBar:
        return self

    def __exit__(self, *_: object) -> None:
        if self._shown:
            print(_CLEAR_LINE, end="", file=sys.stderr, flush=True)
