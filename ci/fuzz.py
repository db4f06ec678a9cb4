"""Fuzzes one of bezimp's own parsers with atheris. Anything but a result or a ValueError is a fault.

Usage: python ci/fuzz.py {numbers,tables,json,svg,path_data,formula,patches} [libFuzzer options]
For example, -max_total_time=60 stops it after a minute.
"""

import contextlib
import random
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))

import atheris
import gmpy2  # noqa: F401  (loaded first, so that it and numpy are not instrumented)
import numpy  # noqa: F401

from support import DATA
from support.cases.classical import CURVES
from support.cases.svg_documents import path_data as random_path_data
from support.cases.svg_documents import random_document

with atheris.instrument_imports(include=["bezimp"]):
    import bezimp
    from bezimp._adapters.svg.path_data import path_segments
    from bezimp._formula.names import SURFACE_VARIABLES
    from bezimp._formula.parsing import parse_part, split_formula
    from bezimp._numbers.scalars import parse_number
    from bezimp.cli._inputs import inline_curve
    from bezimp.io._patch_files import looks_like_patches, parse_patches
    from bezimp.io._svg import read_svg
    from bezimp.io._table import read_table


def numbers(data):
    text = data.decode(errors="replace")
    with contextlib.suppress(ValueError):
        inline_curve(text)
    try:
        value = parse_number(text)
    except ValueError:
        return
    if max(value.numerator.bit_length(), value.denominator.bit_length()) < 2000 and value:
        top, _, bottom = text.replace("−", "-").partition("/")
        assert value == Fraction(top.strip()) / Fraction(bottom.strip() or 1)


def read_and_store(reader, data):
    try:
        curves = reader(data, {})
    except ValueError:
        return
    assert bezimp.loads(bezimp.dumps(curves)) == curves


def tables(data):
    read_and_store(read_table, data)


def json(data):
    try:
        items = bezimp.loads(data)
    except ValueError:
        return
    assert bezimp.loads(bezimp.dumps(items)) == items
    for item in items if isinstance(items, list) else [items]:
        repr(item)


def svg(data):
    read_and_store(read_svg, data)


def path_data(data):
    with contextlib.suppress(ValueError):
        path_segments(data.decode(errors="replace"))


def formula(data):
    with contextlib.suppress(ValueError):
        parts = split_formula(data.decode(errors="replace"))
        for part in parts.values():
            parse_part(part, SURFACE_VARIABLES if "z" in parts else ())


def patches(data):
    claimed = looks_like_patches(data)
    try:
        found = parse_patches(data, "fuzz")
    except ValueError:
        return
    assert claimed
    assert bezimp.loads(bezimp.dumps(found)) == found


def seeds(name):
    if name == "patches":
        stored = [
            bezimp.Patch([[(0, 0.5, 1), ("1/3", 0, 0)]], [[1, 2]]),
            bezimp.Patch.triangle([(0, 0, 1), (0, 1, 0), (1, 0, 0)]),
            bezimp.Patch.from_power([[0], [1.5]], [[0, 1]], [[1]], [[1, 2]]),
        ]
        newell = "1\n" + ",".join("1212" * 4) + "\n2\n0,0,0.1\n1,-2e3,0\n"
        return ["2\n0 1\n0 0 0\n1 2.5 -1\n0 0\n1 2 3 # a point\n", newell, *map(bezimp.dumps, stored)]
    if name == "formula":
        return [", ".join(parts[:2]) if parts[2:] else f"r = {parts[0]}" for parts in CURVES.values()]
    if name in ("svg", "path_data"):
        generate = random_document if name == "svg" else random_path_data
        return sorted((generate(random.Random(seed)) for seed in range(400)), key=len)[:100]
    if name == "json":
        stored = sorted(DATA.glob("version*.json"))
        return [bezimp.dumps(item) for path in stored for item in bezimp.load(path)]
    if name == "tables":
        return ["x,y,w\n0,0,1\n1/3,2.5,2\n", "Title\ncurve;Y (mm);x\na;1.200,5;0\na;1e3;2", '# x y\n"0,5" 1\n2 3\n']
    return ["-1.5e-3/7", "0,0 1,2,3", "[(0, 0), (1, 2)]"]


TARGETS = {target.__name__: target for target in (numbers, tables, json, svg, path_data, formula, patches)}

if __name__ == "__main__":
    name = sys.argv.pop(1)
    with tempfile.TemporaryDirectory() as corpus:
        for k, seed in enumerate(seeds(name)):
            Path(corpus, str(k)).write_text(seed)
        atheris.Setup([*sys.argv, "-timeout=10", corpus], TARGETS[name])
        atheris.Fuzz()
