"""The examples in the README, the manual and the docstrings."""

import ast
import doctest
import importlib
import re
import shlex
from pathlib import Path

import pytest

import bezimp
from bezimp.cli import main

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PACKAGE = Path(bezimp.__file__).parent
EXAMPLE_FILES = [path for path in sorted(PACKAGE.rglob("*.py")) if ">>> " in path.read_text(encoding="utf-8")]


def pages_with(marker):
    pages = [page for page in PAGES if marker in page.read_text(encoding="utf-8")]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    pytest.importorskip("matplotlib").use("agg")
    monkeypatch.chdir(tmp_path)


@pages_with(">>> ")
def test_python_examples(page):
    assert doctest.testfile(str(page), module_relative=False, encoding="utf-8").failed == 0


@pages_with("$ bezimp")
def test_command_examples(page, capsys):
    for command, output in re.findall(r"^\$ bezimp (.*)\n((?:[^$`].*\n)*)", page.read_text(encoding="utf-8"), re.M):
        assert main(shlex.split(command)) == 0
        assert capsys.readouterr().out == output


@pages_with("](")
def test_links(page):
    for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists() or target.startswith("../src/"), target


@pytest.mark.parametrize("path", EXAMPLE_FILES, ids=lambda path: path.relative_to(PACKAGE).as_posix())
def test_docstrings(path):
    """They are found in the text, because doctest passes over a class whose `__module__` is pinned."""
    module = importlib.import_module(".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts))
    nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    runner = doctest.DocTestRunner()
    for node in (node for node in nodes if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef)):
        text = ast.get_docstring(node) or ""
        runner.run(doctest.DocTestParser().get_doctest(text, dict(vars(module)), path.name, str(path), 0))
    assert runner.failures == 0 < runner.tries


def test_every_public_name_is_documented():
    text = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    assert [name for name in [*bezimp.__all__, *bezimp.linalg.__all__] if name not in text] == []
