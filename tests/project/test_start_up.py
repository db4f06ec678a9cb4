"""Subjects load on first use, and every name is still there for Python and for type checkers."""

import ast
from pathlib import Path

import pytest

import bezimp
from support.processes import python

LOADED = "import sys; print(*(name.split('.')[1] for name in sys.modules if name.startswith('bezimp.')))"
SUBJECTS = {"approximation", "formulas", "intersection", "io", "location", "moving_lines", "path", "plotting"}


@pytest.mark.parametrize(
    "points", ["[(0, 0), (1, 2), (3, 2), (5, 1)]", "[(0.0, 0.0), (1.0, 2.0), (3.0, 2.5), (5.0, 1.0)]"]
)
def test_one_equation_loads_no_other_subject(points):
    code = f"import sys, bezimp; print(bezimp.implicitize({points})); del sys.modules['bezimp.io._drawing']; {LOADED}"
    loaded = set(python("-c", code).splitlines()[-1].split())
    assert "implicit" in loaded and not loaded & SUBJECTS


def test_type_checkers_see_what_python_loads():
    tree = ast.parse(Path(bezimp.__file__).read_text(encoding="utf-8"))
    declared = {alias.name for node in ast.walk(tree) if isinstance(node, ast.ImportFrom) for alias in node.names}
    declared |= {node.name for node in tree.body if isinstance(node, ast.FunctionDef)}
    assert set(bezimp.__all__) <= declared & set(dir(bezimp))
    assert all(getattr(bezimp, name).__name__.endswith(name) for name in bezimp.__all__)


def test_any_name_may_be_the_first():
    """Each is taken by its own thread, so the imports race."""
    code = """import bezimp, threading
found = []
names = [*bezimp.__all__, "curve", "io", "results"]
threads = [threading.Thread(target=lambda name=name: found.append(getattr(bezimp, name))) for name in names]
[thread.start() for thread in threads], [thread.join() for thread in threads]
print(len(found) == len(names))"""
    assert python("-c", code) == "True\n"


def test_an_unknown_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="no attribute 'implicitise'"):
        _ = bezimp.implicitise
