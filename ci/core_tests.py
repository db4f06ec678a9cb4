"""Tests an installed wheel with no extras. Where python-flint has no wheel, it runs the tests that need no oracle."""

import sys
from importlib.util import find_spec

import pytest

WITHOUT_ORACLE = ["curve", "curve_points", "search", "tables", "json"]
WITH_ORACLE = ["exact", "linalg", "doubles", "batch", "intersect", "intersect_many", "tolerance", "location", "regions"]
WITH_ORACLE += ["approximation", "mu_basis", "patch_equations", "surface_equation"]

names = WITHOUT_ORACLE + (WITH_ORACLE if find_spec("flint") else [])
sys.exit(pytest.main([*(f"tests/test_{name}.py" for name in names), *sys.argv[1:]]))
