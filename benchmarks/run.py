"""Prints the tables of docs/performance.md. Each comparison first checks that the answers agree."""

import argparse
import os
from importlib import import_module

PARTS = [
    "exact_equations",
    "linalg",
    "float_equations",
    "approximations",
    "curve_intersections",
    "drawing_intersections",
    "point_location",
    "path_intersections",
    "path_formats",
    "curve_methods",
    "patch_equations",
    "formulas",
    "moving_lines",
    "readers",
    "patch_methods",
]

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PARTS)
    parser.add_argument("--plot", metavar="PNG", help="draw time against degree")
    options = parser.parse_args()
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    print("vector path:", import_module("bezimp").vector_path())
    for part in [options.only] if options.only else PARTS:
        import_module(part).main(*([options.plot] if part == "exact_equations" else []))
