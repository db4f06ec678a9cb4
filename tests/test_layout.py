"""The kernels' folders and the Python folders form layers, and each value type keeps its slots to itself."""

import ast
import graphlib
import re

import pytest

from support import ROOT

PACKAGE = ROOT / "src" / "bezimp"
# Lowest first. A module belongs to the longest of these that its name starts with.
KERNEL_LAYERS = [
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
    "_native.intersection.double_doubles",
    "_native.intersection.exact",
    "_native.intersection.tolerant",
    "_native.intersection",
    "_native.intersection.batches",
    "_native.patches",
    "_native.bindings",
    "capi_types",
    "_native.c_api",
    "capi",
]
# Lowest first. A folder imports only from earlier rows, so those in one row do not know each other.
PYTHON_LAYERS = [
    "_native _support _released_modules",
    "_numbers",
    "algebraic",
    "_polynomials",
    "_text",
    "linalg",
    "_adapters",
    "curve patch",
    "_formula",
    "path",
    "_arguments",
    "implicit",
    "moving_lines approximation formulas",
    "results",
    "location",
    "intersection",
    "io",
    "plotting",
    "__init__",
    "cli",
    "__main__",
]
LEVELS = {name: level for level, row in enumerate(PYTHON_LAYERS) for name in row.split()}
# Attributes that only these folders may use.
PRIVATE = {
    "_data": ("curve", "patch"),
    "_source": ("curve", "patch", "path"),
    "_unrounded": ("curve",),
    "_derived": ("curve",),
    "_stored_homogeneous": ("curve",),
    "_bernstein_lists": ("curve",),
}

pytestmark = pytest.mark.skipif(not PACKAGE.exists(), reason="reads the source tree")


def files(*suffixes):
    return [path for path in PACKAGE.rglob("*") if path.suffix in suffixes and path.stem != "__init__"]


def name_of(path):
    return ".".join(path.relative_to(PACKAGE).with_suffix("").parts)


def layer_of(module):
    return KERNEL_LAYERS.index(max((layer for layer in KERNEL_LAYERS if f"{module}.".startswith(f"{layer}.")), key=len))


def cimports(module, text):
    """The package's own modules that a module cimports, however it names them."""
    for dots, target, first in re.findall(r"^from (\.+|bezimp\.?)([\w.]*) cimport \(?\s*([\w*]+)", text, re.M):
        base = module.split(".")[: -len(dots)] if dots.startswith(".") else []
        found = ".".join([*base, target] if target else base)
        yield f"{found}.{first}".lstrip(".") if PACKAGE.joinpath(*found.split(".")).is_dir() else found
    yield from re.findall(r"^cimport bezimp\.([\w.]+)", text, re.M)


def wrong_cimports(module, text):
    return [target for target in cimports(module, text) if layer_of(target) > layer_of(module)]


def test_cimports_point_one_way():
    found = {
        path: wrong_cimports(name_of(path), path.read_text(encoding="utf-8")) for path in files(".pyx", ".pxd", ".pxi")
    }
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
    assert len(wrong_cimports("_native.algebra.poly", line)) == 1


def test_python_imports_only_the_bindings_and_only_those_have_stubs():
    text = "".join(path.read_text(encoding="utf-8") for path in PACKAGE.rglob("*.py"))
    imported = set(re.findall(r"^\s*from \.+(_native[\w.]*) import", text, re.M))
    assert imported == {name_of(path) for path in files(".pyi")}
    assert all(name.startswith("_native.bindings.") for name in imported)


def test_include_is_for_the_vector_kernels_alone():
    assert {path.parent.name for path in files(".pxi")} == {"simd"}


def sources():
    paths = (path for path in PACKAGE.rglob("*.py") if "_native" not in path.parts)
    return {path.relative_to(PACKAGE).with_suffix("").parts: path.read_text(encoding="utf-8") for path in paths}


def imports(module, text):
    """The package's own modules that a module imports: at its top, in a function, or for type checking."""
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            targets = [tuple(alias.name.split(".")) for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            base = ("bezimp", *module[: -node.level]) if node.level else ()
            targets = [(*base, *(node.module or "").split("."), alias.name) for alias in node.names]
        else:
            continue
        for target in (tuple(filter(None, target[1:])) for target in targets if target[0] == "bezimp"):
            while target and target[0] != "_native" and not any(PACKAGE.glob("/".join(target) + ".py")):
                target = (*target, "__init__") if PACKAGE.joinpath(*target).is_dir() else target[:-1]
            yield target or ("__init__",)


def wrong_imports(module, text):
    return [to for to in imports(module, text) if to[0] != module[0] and LEVELS[to[0]] >= LEVELS[module[0]]]


def test_imports_point_down():
    found = {module: wrong_imports(module, text) for module, text in sources().items()}
    assert {module: targets for module, targets in found.items() if targets} == {}


@pytest.mark.parametrize(
    "text",
    [
        "from ..path import Path",
        "from .. import path",
        "from .. import Path",
        "import bezimp.io",
        "from ..patch._input import PatchData",
        "def f():\n    from bezimp.path._path import Path",
        "if TYPE_CHECKING:\n    from ..path import Path",
    ],
)
def test_a_wrong_import_is_seen(text):
    assert len(wrong_imports(("curve", "_edits"), text)) == 1


def test_no_files_import_each_other():
    graph = {module: set(imports(module, text)) for module, text in sources().items()}
    assert set(graphlib.TopologicalSorter(graph).static_order()) >= set(graph)


def test_few_modules_lie_outside_the_folders():
    assert len([*PACKAGE.glob("*.py"), *PACKAGE.glob("*.pyx")]) <= 15


def test_slots_stay_in_their_folder():
    for module, text in sources().items():
        used = {node.attr for node in ast.walk(ast.parse(text)) if isinstance(node, ast.Attribute) and not is_own(node)}
        assert [name for name in used & set(PRIVATE) if module[0] not in PRIVATE[name]] == [], module


def is_own(attribute):
    return isinstance(attribute.value, ast.Name) and attribute.value.id == "self"


def test_the_architecture_page_lists_the_layers_in_order():
    (page,) = ROOT.glob("docs/**/architecture.md")
    table = page.read_text(encoding="utf-8").partition("## The Python layers")[2].partition("\n## ")[0]
    listed = [re.findall(r"`(\w+)(?:/|\.py)`", row) for row in re.findall(r"^\| (`.*?) \|", table, re.M)]
    expected = [row.split() for row in ["_support", *PYTHON_LAYERS[1:]] if not row.startswith("__")]
    assert listed == expected


def test_no_test_imports_from_another():
    texts = {path.name: path.read_text(encoding="utf-8") for path in (ROOT / "tests").rglob("*.py")}
    assert [name for name, text in texts.items() if re.search(r"^ *(from|import) [\w. ]*\btest_", text, re.M)] == []
