"""The kernels' folders form layers: each may use only itself and those before it."""

import re
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parent.parent / "src" / "bezimp"
# A module belongs to the longest of these that its name starts with.
LAYERS = [
    "_native.runtime",
    "_native.algebra",
    "_native.curves",
    "_native.simd",
    "_native.multimodular",
    "_core",
    "_native.linalg",
    "_native.equations",
    "_native.approximation",
    "_native.location",
    "_native.location.paths",
    "_native.intersection.results",
    "_native.intersection.doubles",
    "_native.intersection.wide",
    "_native.intersection.exact",
    "_native.intersection.tolerant",
    "_native.intersection",
    "_native.intersection.batches",
    "_native.patches",
    "_native.bindings",
    "capi",
]

pytestmark = pytest.mark.skipif(not PACKAGE.exists(), reason="reads the source tree")


def files(*suffixes):
    return [path for path in PACKAGE.rglob("*") if path.suffix in suffixes and path.stem != "__init__"]


def name_of(path):
    return ".".join(path.relative_to(PACKAGE).with_suffix("").parts)


def layer_of(module):
    return LAYERS.index(max((layer for layer in LAYERS if f"{module}.".startswith(f"{layer}.")), key=len))


def cimports(module, text):
    """The package's own modules that a module cimports, however it names them."""
    for dots, target, first in re.findall(r"^from (\.+|bezimp\.?)([\w.]*) cimport \(?\s*([\w*]+)", text, re.M):
        base = module.split(".")[: -len(dots)] if dots.startswith(".") else []
        found = ".".join([*base, target] if target else base)
        yield f"{found}.{first}".lstrip(".") if PACKAGE.joinpath(*found.split(".")).is_dir() else found
    yield from re.findall(r"^cimport bezimp\.([\w.]+)", text, re.M)


def wrong_way(module, text):
    return [target for target in cimports(module, text) if layer_of(target) > layer_of(module)]


def test_cimports_point_one_way():
    found = {path: wrong_way(name_of(path), path.read_text(encoding="utf-8")) for path in files(".pyx", ".pxd", ".pxi")}
    assert found
    assert {path: targets for path, targets in found.items() if targets} == {}


@pytest.mark.parametrize(
    "line",
    [
        "from ..simd.table cimport Lanes",
        "from ..simd cimport table",
        "from ... cimport _core",
        "from bezimp._native.simd.table cimport (\n    Lanes,\n)",
        "cimport bezimp._native.simd.table",
    ],
)
def test_a_wrong_cimport_is_seen(line):
    assert len(wrong_way("_native.algebra.poly", line)) == 1


def test_python_imports_only_the_bindings_and_only_those_have_stubs():
    text = "".join(path.read_text(encoding="utf-8") for path in PACKAGE.rglob("*.py"))
    imported = set(re.findall(r"^\s*from \.+(_native[\w.]*) import", text, re.M))
    assert imported == {name_of(path) for path in files(".pyi")}
    assert all(name.startswith("_native.bindings.") for name in imported)


def test_include_is_for_the_vector_kernels_alone():
    assert {path.parent.name for path in files(".pxi")} == {"simd"}
