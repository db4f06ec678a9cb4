"""The Python folders form layers, and each value type keeps its slots to itself."""

import ast
import graphlib
import re
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parent.parent / "src" / "bezimp"
# Lowest first. A folder imports only from earlier rows, so those in one row do not know each other.
LAYERS = [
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
LEVELS = {name: level for level, row in enumerate(LAYERS) for name in row.split()}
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


def wrong_way(module, text):
    return [to for to in imports(module, text) if to[0] != module[0] and LEVELS[to[0]] >= LEVELS[module[0]]]


def test_imports_point_down():
    found = {module: wrong_way(module, text) for module, text in sources().items()}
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
    assert len(wrong_way(("curve", "_edits"), text)) == 1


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
    (page,) = PACKAGE.parent.parent.glob("docs/**/architecture.md")
    table = page.read_text(encoding="utf-8").partition("## The Python layers")[2].partition("\n## ")[0]
    listed = [re.findall(r"`(\w+)(?:/|\.py)`", row) for row in re.findall(r"^\| (`.*?) \|", table, re.M)]
    expected = [row.split() for row in ["_support", *LAYERS[1:]] if not row.startswith("__")]
    assert listed == expected
