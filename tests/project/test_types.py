"""A user's script passes strict mypy, apart from the lines that are marked with the error they must give."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import bezimp

pytest.importorskip("mypy")
pytest.importorskip("matplotlib", "3.8", "older ones have no type hints")

SCRIPT = """
from decimal import Decimal
from fractions import Fraction
from typing import Any, assert_type

import matplotlib.path
import numpy as np
from numpy.typing import NDArray

import bezimp
from bezimp import Curve, Patch, Path

points = [(0, 0), (1, 2), (2, 0)]
mixed = [(0, "1/3"), (Fraction(1, 2), Decimal(2)), (2.0, 0)]
array = np.array(points, dtype=float)
curve, path = Curve(points, np.ones(3)), Path("M0,0 H2 V2 Z", fill_rule="evenodd")
patch = Patch([[(0, 0, 0), (0, 1, 0)], [(1, 0, 0), (1, 1, "1/2")]])

Curve(mixed), Curve(array), Curve([0, 1 + 2j]), Curve("M0,0 L1,1"), Curve(curve)
Path(matplotlib.path.Path(array)), Path(c for c in path), Path(path, path.fill_rule)
bezimp.segments({"points": points, "knots": [0, 0, 0, 1, 1, 1]})
curve("1/2"), curve(np.float32(0.5)), curve([0, Fraction(1, 3)]), curve.piece(0, "1/2"), patch(array, 0.5)
bezimp.implicitize(mixed, box=(0, 1, 0, "1/2"), method="bezout")(array, Fraction(1, 2))
bezimp.implicitize(patch), bezimp.implicitize_many(path), bezimp.intersect_all([curve, points], path)
bezimp.approximate_within(points, 2, "1e-3"), bezimp.linalg.determinant([[1, 2], [3, "1/2"]])
bezimp.plot(path, points, patch, *bezimp.read("a.svg", format="svg")), bezimp.implicitize_formula("t", 2)

assert_type(bezimp.nearest(path, (1, 3)), bezimp.PathNearest).segment
assert_type(bezimp.nearest("M0,0 H4", 1 + 2j), bezimp.PathNearest)
assert_type(bezimp.nearest([curve, curve], array), bezimp.PathNearest)
assert_type(bezimp.nearest(curve, array), bezimp.Nearest)
assert_type(bezimp.nearest(points, points), bezimp.Nearest)
bezimp.nearest(array, array).distance, bezimp.nearest(mixed, array).t
assert_type(bezimp.intersect(path, path), bezimp.PathIntersections).i
assert_type(bezimp.intersect(array, path), bezimp.PathIntersections)
assert_type(bezimp.intersect("M0,0 H4", curve), bezimp.PathIntersections)
assert_type(bezimp.intersect(curve, points), bezimp.Intersections).exact_s
assert_type(bezimp.self_intersections(path), bezimp.PathSelfIntersections).cusp_i
assert_type(bezimp.self_intersections([[0, 0], [1, 1]]), bezimp.SelfIntersections)
# Only their values tell whether these are one curve or several.
bezimp.intersect(array, array).exact_s, bezimp.intersect([points, points], curve).i
assert_type(bezimp.contains(path, (1, "1/2")), bool)
assert_type(bezimp.contains(path, points), NDArray[np.bool_])
assert_type(bezimp.contains(path, array), Any)
assert_type(bezimp.winding(path, (1, 1)), int)
assert_type(bezimp.signed_distance(path, (1.0, 1.0)), float)

Path(path, fill_rule="even-odd")  # arg-type
Path.from_formula("cos t", "sin t", fill_rule="even-odd")  # arg-type
bezimp.implicitize(curve, method="sylvester")  # arg-type
bezimp.nearest(curve, (1, 3)).segment  # attr-defined
bezimp.intersect(curve, curve).i  # attr-defined
bezimp.intersect(path, path).exact_s  # attr-defined
bezimp.contains(path, (1, 1)).all()  # attr-defined
bezimp.intersect(patch, curve)  # call-overload
bezimp.contains(path, None)  # call-overload
bezimp.mu_basis(patch)  # arg-type
Curve(3)  # arg-type
bezimp.read("a.ttf", format="ttf")  # arg-type
bezimp.plot(3)  # arg-type
Curve(points, 2.0)  # arg-type
curve.piece([0], 1)  # arg-type
"""


def test_a_users_script_gives_just_the_marked_errors(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT, encoding="utf-8")
    # From there mypy reads the package as an installed one, and reports only on the script.
    environment = {**os.environ, "PYTHONPATH": str(Path(bezimp.__file__).parent.parent)}
    command = [sys.executable, "-m", "mypy", "--strict", "--config-file=", "script.py"]
    run = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=600)
    found = re.findall(r"^script\.py:(\d+): error: .*\[([\w-]+)\]$", run.stdout, re.M)
    marks = (re.search(r"  # ([\w-]+)$", line) for line in SCRIPT.splitlines())
    assert found == [(str(number), mark[1]) for number, mark in enumerate(marks, 1) if mark], run.stdout + run.stderr
