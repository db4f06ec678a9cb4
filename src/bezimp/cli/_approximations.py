"""The options --degree and --within."""

import argparse

from ..approximation import Approximation, approximate, approximate_within
from ..approximation._approximation import bound_text
from ..curve import Curve
from ._terminal import ProgressBar

# Conics are what shaders and machine controllers take.
_DEFAULT_DEGREE = 2


def wants_approximations(options: argparse.Namespace) -> bool:
    return options.degree is not None or options.within is not None


def approximations(curves: list[Curve], options: argparse.Namespace, workers: int) -> list[tuple[int, Approximation]]:
    """The approximations that the options ask for, each with the index of its curve."""
    degree = _DEFAULT_DEGREE if options.degree is None else options.degree
    with ProgressBar() as bar:
        if options.within is not None:
            pieces = approximate_within(curves, degree, options.within, workers=workers, progress=bar)
            return [(piece.segment or 0, piece) for piece in pieces]
        found = []
        for index, curve in enumerate(curves):
            bar(index / len(curves))
            found.append((index, approximate(curve, degree)))
        return found


def summary(approximation: Approximation, index: int) -> str:
    start, end = approximation.interval
    text = f"curve={index} t0={start!r} t1={end!r} distance={bound_text(approximation.distance)}"
    return f"{text} radius={approximation.radius!r}" if approximation.radius else text
