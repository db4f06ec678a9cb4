"""Prints the tables of docs/performance.md. Each comparison first checks that the answers agree."""

import argparse
import os
from importlib import import_module

PARTS = [
    "exact",
    "kernels",
    "doubles",
    "approximations",
    "intersections",
    "drawings",
    "regions",
    "path_crossings",
    "path_formats",
    "methods",
    "patches",
    "formulas",
    "moving_lines",
    "readers",
    "patch_forms",
]

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PARTS)
    parser.add_argument("--plot", metavar="PNG", help="draw time against degree")
    options = parser.parse_args()
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    print("vector path:", import_module("bezimp").vector_path())
    for part in [options.only] if options.only else PARTS:
        import_module(part).main(*([options.plot] if part == "exact" else []))
