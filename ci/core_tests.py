"""Tests an installed wheel with no extras. Where python-flint has no wheel, it runs the tests that need no oracle."""

import sys
from importlib.util import find_spec

import pytest

WITHOUT_ORACLE = [
    "project/test_known_answers.py",
    "project/test_version.py",
    "curve/test_array_types.py",
    "curve/test_curve.py",
    "curve/test_curve_points.py",
    "intersection/test_search.py",
    "io/test_tables.py",
    "io/test_json.py",
]
WITH_ORACLE = [
    "implicit/test_exact.py",
    "linalg/test_linalg.py",
    "implicit/test_doubles.py",
    "implicit/test_batch.py",
    "implicit/test_exact_batch.py",
    "intersection/test_intersect.py",
    "intersection/test_intersect_many.py",
    "intersection/test_tolerance.py",
    "location/test_location.py",
    "location/test_regions.py",
    "approximation/test_approximation.py",
    "moving_lines/test_mu_basis.py",
    "implicit/test_patch_equations.py",
    "implicit/test_surface_equation.py",
]

names = WITHOUT_ORACLE + (WITH_ORACLE if find_spec("flint") else [])
sys.exit(pytest.main([*(f"tests/{name}" for name in names), *sys.argv[1:]]))
