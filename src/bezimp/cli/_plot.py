"""`bezimp plot`: a picture, in a window or a file."""

import argparse
import io
import os
import sys
from typing import Any

from .._support.extras import require
from ..io._files import write_atomically
from ..patch import Patch
from ..plotting import plot
from ._approximations import approximations, wants_approximations
from ._inputs import read_shapes


def run_plot(options: argparse.Namespace) -> None:
    shapes: list[Any] = read_shapes(options)
    in_space = isinstance(shapes[0], Patch)
    if in_space and wants_approximations(options):
        raise ValueError("--degree and --within are for curves, not for patches")
    if options.output is None:
        pyplot = require("matplotlib.pyplot", "plot")
        figure = pyplot.figure(layout="constrained")
        if not figure.canvas.required_interactive_framework:
            raise ValueError("there is no display for a window; write a picture with -o FILE")
    else:
        figure = require("matplotlib.figure", "plot").Figure(layout="constrained")
    ax = plot(
        shapes,
        *(item for _, item in (approximations(shapes, options, 1) if wants_approximations(options) else ())),
        ax=figure.add_subplot(projection="3d", computed_zorder=False) if in_space else figure.subplots(),
        box=options.box,
        polygon=options.polygon,
        zero_set=options.zero_set,
        sign=options.sign,
    )
    if all("element" in shape.source for shape in shapes):
        ax.invert_yaxis()  # In SVG, y runs down.
    if options.output is None:
        pyplot.show()
        return
    picture = io.BytesIO()
    figure.savefig(picture, format=os.path.splitext(options.output)[1][1:] or "png", dpi=150, bbox_inches="tight")
    if options.output == "-":
        sys.stdout.buffer.write(picture.getvalue())
    else:
        write_atomically(options.output, picture.getvalue())
