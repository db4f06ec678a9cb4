"""The command line's options and help."""

import argparse
import re
from collections.abc import Sequence
from typing import Any

from .. import __version__
from .._numbers.errors import MAX_BITS
from .._numbers.options import precision_bits
from ..implicit._implicitize import METHODS
from ..io._reading import FORMATS
from ..path._path import FILL_RULES

_INPUTS = """An INPUT is any of:
  a file          SVG, TTF, OTF, DXF, a CSV or text table, or bezimp's JSON
  a patch file    .bpt or Newell, for implicitize and plot
  -               standard input (the default when it is not a terminal)
  points          "0,0 1,2 2,0", or with weights "1,0,1 1,1,1 0,1,2"; 0.1 and 1/3 are exact
  SVG path data   "M0 0 C1 2 3 2 4 0"
  a formula       "cos(3t), sin(2t)", "x = t^2, y = t^3" or "r = 1 + cos theta";
                  for implicitize also a surface, "u, v, u^2 - v^2"
"""
_POINTS = """A POINT is x,y, such as 3,1 or -0.5,1/3. With none, and no --points, they are read from standard input.
"""
_EXAMPLES = {
    "implicitize": """  bezimp implicitize "0,0 1,2 2,0"
  bezimp implicitize "1,0 1,1 0,1" --weights 1,1,2 --format latex
  bezimp implicitize "x = a cos^3(t), y = a sin^3(t)"
  bezimp implicitize font.otf --glyphs ag --format glsl -o glyphs.glsl
  bezimp implicitize font.otf --glyphs g --degree 2 --within 0.1
""",
    "intersect": """  bezimp intersect "0,0 1,2 2,0" "0,1 4,1"
  bezimp intersect drawing.svg --no-joints --format json
""",
    "contains": """  bezimp contains "M0 0 H4 V4 Z" 3,1 1,3
  bezimp contains font.otf --glyphs g --points samples.csv --format json
""",
    "plot": """  bezimp plot "0,0 5,3 -2,3 3,0" -o loop.png
  bezimp plot font.otf --glyphs g -o g.svg
""",
}
_NEGATIVE = re.compile(r"-(\.?\d|[(π√\\]|(?:pi|Pi|PI)\b|(?![-ofjh])[^,;]*[,;])")


def _location(text: str) -> dict[str, float]:
    try:
        return {axis.strip(): float(value) for axis, value in (part.split("=") for part in text.split(","))}
    except ValueError:
        raise argparse.ArgumentTypeError(f"write it like wght=700,wdth=80, not {text!r}") from None


def _bits(text: str) -> int:
    try:
        return precision_bits(int(text))
    except ValueError:
        raise argparse.ArgumentTypeError(f"must be a whole number of bits from 2 to {MAX_BITS:,}") from None


def _add_command(commands: Any, name: str, summary: str) -> argparse.ArgumentParser:
    parser: argparse.ArgumentParser = commands.add_parser(
        name,
        help=summary,
        description=f"{summary[0].upper()}{summary[1:]}.",
        epilog=f"{_INPUTS}\nexamples:\n{_EXAMPLES[name]}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("inputs", nargs="*", metavar="INPUT", help="see below")
    parser.add_argument("-o", "--output", metavar="FILE", help="write here, atomically")
    group = parser.add_argument_group("input options")
    group.add_argument("--weights", metavar="W,W,...", help="for the one curve given as points")
    group.add_argument("--glyphs", metavar="TEXT", help="in a font, only these characters")
    group.add_argument("--glyph", metavar="NAME", action="append", help="in a font, this glyph; may be repeated")
    group.add_argument("--font-number", type=int, metavar="N", help="in a collection, this font, counted from 0")
    group.add_argument("--location", type=_location, metavar="AXIS=V,...", help="in a variable font, such as wght=700")
    group.add_argument("--hidden", action="store_true", help="in SVG and DXF, also read what the file hides")
    group.add_argument("--decimal", choices=[".", ","], metavar="MARK", help="a table's decimal mark: . or ,")
    group.add_argument("--input-format", choices=FORMATS, help="by default, told from the suffix or the content")
    group.add_argument("--variable", metavar="NAME", help="a formula's variable, or a surface's two, as in u,v")
    group.add_argument(
        "--range", nargs=2, metavar=("START", "END"), help="of a formula's variable; by default one period"
    )
    parser.add_argument("--h", action="help", help=argparse.SUPPRESS)  # an abbreviation that --hidden would break
    return parser


def _add_numeric_options(parser: argparse.ArgumentParser, formats: list[str]) -> None:
    parser.add_argument("-f", "--format", choices=formats, default="text", help="default: text")
    # Abbreviations that --font-number would break.
    parser.add_argument("--f", "--fo", dest="format", choices=formats, default="text", help=argparse.SUPPRESS)
    parser.add_argument(
        "--tol",
        type=float,
        metavar="DISTANCE",
        help="work in doubles, and count points this close as one; by default a few ulps for float input",
    )
    parser.add_argument("-j", "--workers", type=int, default=1, metavar="N", help="threads; -1 is every core")


def _add_approximation_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("approximate equations")
    group.add_argument("--degree", type=int, metavar="N", help="of at most this total degree, with a proven distance")
    group.add_argument("--within", metavar="DISTANCE", help="in pieces that are this close; of degree 2 by default")
    # Abbreviations that --degree would break.
    parser.add_argument("--d", "--de", dest="decimal", choices=[".", ","], help=argparse.SUPPRESS)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="bezimp",
        description="Implicit equations and intersections of plane rational Bezier curves, and equations of patches.",
        epilog="examples:\n" + "".join(text.splitlines(True)[0] for text in _EXAMPLES.values()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"bezimp {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    implicitize = _add_command(commands, "implicitize", "print the equation of each curve or patch")
    _add_numeric_options(implicitize, ["text", "json", "latex", "c", "glsl"])
    kind = implicitize.add_mutually_exclusive_group()
    kind.add_argument("--exact", action="store_true", default=None, help="take floats at their exact value")
    kind.add_argument("--float", action="store_false", default=None, dest="exact", help="give doubles for exact input")
    kind.add_argument("--precision", type=_bits, metavar="BITS", help="give floats of so many bits, correctly rounded")
    implicitize.add_argument("--method", choices=list(METHODS), default="auto", help="default: auto")
    implicitize.add_argument("--scheduler", metavar="ADDRESS", help="spread each large job over this Dask cluster")
    _add_approximation_options(implicitize)

    intersect = _add_command(commands, "intersect", "print where two inputs meet, or where one meets itself")
    _add_numeric_options(intersect, ["text", "json"])
    intersect.add_argument(
        "--no-joints",
        action="store_false",
        dest="joints",
        help="within one input, leave out where a segment joins the next",
    )

    contains = _add_command(commands, "contains", "print whether each point is inside the input's paths")
    contains.usage = "%(prog)s [options] INPUT [POINT ...]"
    contains.epilog = f"{_POINTS}\n{contains.epilog}"
    contains.add_argument("-f", "--format", choices=["text", "json"], default="text", help="default: text")
    contains.add_argument("--points", metavar="FILE", help="read points from here, one a line; - is standard input")
    contains.add_argument("--fill-rule", choices=FILL_RULES, help="by default, each path's own")
    contains.add_argument(
        "--boundary",
        action=argparse.BooleanOptionalAction,
        default=True,
        help="count a point on an outline as inside, which is the default",
    )
    contains.add_argument("--join", action="store_true", help="take all the curves, in order, as one path")

    plot = _add_command(commands, "plot", "draw curves, zero sets and intersections, to a window or a picture file")
    plot.add_argument("--box", nargs=4, metavar=("X0", "X1", "Y0", "Y1"), help="the window")
    for name, what in (("polygon", "control polygons"), ("zero-set", "whole zero sets"), ("sign", "the sign of F")):
        plot.add_argument(f"--{name}", action=argparse.BooleanOptionalAction, help=f"draw {what}; by default if few")
    _add_approximation_options(plot)
    plot.add_argument("--w", dest="weights", help=argparse.SUPPRESS)  # an abbreviation that --within would break

    summary = "print where a C toolchain finds bezimp"
    config = commands.add_parser("config", help=summary, description=f"P{summary[1:]}.")
    wanted = config.add_mutually_exclusive_group(required=True)
    wanted.add_argument("--cmake-dir", action="store_true", help="the folder of the CMake package, for bezimp_DIR")
    wanted.add_argument("--pkgconfig-dir", action="store_true", help="the folder of bezimp.pc, for PKG_CONFIG_PATH")
    wanted.add_argument("--cflags", action="store_true", help="compiler flags for bezimp's headers and Python's")
    return parser


def parse_arguments(argv: Sequence[str]) -> argparse.Namespace:
    parser = _parser()
    # A leading space keeps argparse from taking a point such as -1,0, or a formula such as -t,t^2, for an option.
    options, extra = parser.parse_known_args([f" {word}" if _NEGATIVE.match(word) else word for word in argv])
    takes_inputs = "inputs" in options
    if unknown := [word for word in extra if not takes_inputs or (word.startswith("-") and word != "-")]:
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    if takes_inputs:
        options.inputs += extra  # inputs that follow an option
    return options
