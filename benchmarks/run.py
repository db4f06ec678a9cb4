"""Prints the benchmarks' tables, or with --manual measures the rows of docs/performance.md and writes them there.

Each part is a module. Its main() prints all its tables, and its manual() yields the header and then the rows of the one
that the page holds between <!-- PART --> and <!-- end -->. BEZIMP_BENCH_BUDGET=0.1 makes a quick trial.
"""

import argparse
import os
import platform
import re
import shutil
import subprocess
import sys
import warnings
from importlib import import_module, metadata
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # NumPy reads it when it is imported.

import bezimp
from common import BUDGET, ROOT, table_lines

PAGE = ROOT / "docs" / "performance.md"
PARTS = [
    "exact_equations",
    "exact_batches",
    "float_equations",
    "approximations",
    "patch_equations",
    "formulas",
    "moving_lines",
    "linalg",
    "curve_intersections",
    "drawing_intersections",
    "path_intersections",
    "point_location",
    "curve_methods",
    "patch_methods",
    "path_formats",
    "readers",
    "threads",
    "executors",
    "start_up",
]
# The distributions whose versions the page names.
PEERS = [
    "numpy",
    "gmpy2",
    "python-flint",
    "cypari",
    "sympy",
    "scipy",
    "bezier",
    "cadquery-ocp-novtk",
    "shapely",
    "matplotlib",
    "svgpathtools",
    "svgelements",
    "fonttools",
    "ezdxf",
    "geomdl",
]


def processor():
    info = Path("/proc/cpuinfo")
    found = re.search(r"^model name\s*: (.*)", info.read_text(), re.M) if info.exists() else None
    return found[1] if found else platform.processor() or platform.machine()


def machine():
    versions = [f"{name} {metadata.version(name)}" for name in PEERS]
    if shutil.which("Singular"):
        version = subprocess.check_output(["Singular", "--dump-versiontuple"], stdin=subprocess.DEVNULL, text=True)
        versions.append(f"Singular {version.strip()}")
    trial = f" They come from a trial with {BUDGET:g} of the time budget, and are rough." if BUDGET < 1 else ""
    return (
        f"The figures are for {processor()} with the `{bezimp.vector_path()}` vector path.{trial}\n"
        f"The versions are Python {platform.python_version()}, {', '.join(versions)}."
    )


def split_page(name):
    """The page's text before the named block, in it and after it."""
    found = re.fullmatch(rf"(.*<!-- {name} -->)(.*?)(<!-- end -->.*)", PAGE.read_text(encoding="utf-8"), re.S)
    if not found:
        raise SystemExit(f"{PAGE} has no block from <!-- {name} --> to <!-- end -->")
    return found.groups()


def write_block(name, text):
    before, _, after = split_page(name)
    PAGE.write_text(f"{before}\n\n{text}\n\n{after}", encoding="utf-8")


def write_manual(parts):
    """The page changes only once every table is measured, so that a failure leaves no mixture of two runs."""
    blocks = {"machine": machine()}
    if parts != PARTS and split_page("machine")[1].strip() != blocks["machine"]:
        print("The other tables were measured with another machine, version or budget.", file=sys.stderr)
    for part in parts:
        split_page(part)
    for part in parts:
        header, *rows = import_module(part).manual()
        blocks[part] = "\n".join(table_lines(header, rows))
        print(f"\n{part}\n\n{blocks[part]}", flush=True)
    for name, text in blocks.items():
        write_block(name, text)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PARTS, metavar="PART", help=f"one of {', '.join(PARTS)}")
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--manual", action="store_true", help="rewrite the tables of docs/performance.md")
    output.add_argument("--plot", metavar="PNG", help="draw time against degree for exact equations")
    options = parser.parse_args()
    parts = [options.only] if options.only else PARTS
    warnings.simplefilter("ignore", bezimp.BezimpWarning)
    print("vector path:", bezimp.vector_path())
    if not shutil.which("Singular"):
        print("Singular is not on the PATH, so it is left out.", file=sys.stderr)
    if options.manual:
        write_manual(parts)
        return
    for part in parts:
        import_module(part).main(*([options.plot] if part == "exact_equations" else []))


if __name__ == "__main__":
    main()
