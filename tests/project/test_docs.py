"""The README, the changelog, the manual and the docstrings: examples run, references hold, and nothing is left out."""

import argparse
import ast
import doctest
import importlib
import re
import shlex
from pathlib import Path
from urllib.parse import unquote

import pytest

import bezimp
from bezimp.cli import main
from bezimp.cli._arguments import _parser
from support import ROOT

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").rglob("*.md"))]
PACKAGE = Path(bezimp.__file__).parent
EXAMPLE_FILES = [path for path in sorted(PACKAGE.rglob("*.py")) if ">>> " in path.read_text(encoding="utf-8")]
FOLDERS = ("src", "tests", "ci", "benchmarks", "docs", "examples", ".ci", ".github")
# A wheel is tested beside an unpacked sdist that lacks these.
ABSENT = [ROOT / name for name in ("src", ".ci", ".github") if (ROOT / "PKG-INFO").exists()]
FENCED = re.compile(r"^ *(`{3,}|~{3,}).*\n((?s:.*?))^ *\1 *$", re.M)
CODE_SPAN = re.compile(r"(?<!`)(`+)(?!`)((?s:.+?))(?<!`)\1(?!`)")


def pages_with(marker):
    pages = [page for page in PAGES if marker in page.read_text(encoding="utf-8")]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.relative_to(ROOT).as_posix())


def headings(text):
    return re.findall(r"^#{1,6} +(.*?)(?: +#+)? *$", FENCED.sub("", text), re.M)


def code_spans(text):
    return [span.strip() for _, span in CODE_SPAN.findall(FENCED.sub("", text))]


def anchors(text):
    """By GitHub's rule: lower case, no punctuation but - and _, a hyphen for each space, and a number on repeats."""
    found = set()
    for heading in headings(text):
        shown = re.sub(r"\[([^]]*)\]\([^)]*\)", r"\1", heading).lower()
        kept = "".join(each for each in shown if each.isalpha() or each.isdecimal() or each in " -_")
        slug = anchor = kept.replace(" ", "-")
        repeats = 0
        while anchor in found:
            repeats += 1
            anchor = f"{slug}-{repeats}"
        found.add(anchor)
    return found | set(re.findall(r'<a (?:id|name)="([^"]+)"', text))


def is_absent(path):
    return any(path.resolve().is_relative_to(folder) for folder in ABSENT)


def broken_links(page):
    text = CODE_SPAN.sub("code", FENCED.sub("", page.read_text(encoding="utf-8")))
    for link in re.findall(r'(?:\]\(|^\[[^]^]+\]: +|\b(?:src|href)=")([^\s)"]+)', text, re.M):
        name, _, anchor = unquote(link).partition("#")
        target = page.parent / name if name else page
        if re.match(r"https?:|mailto:", link) or is_absent(target):
            continue
        if not target.exists() or (anchor and not has_anchor(target, anchor)):
            yield link


def has_anchor(path, anchor):
    text = path.read_text(encoding="utf-8") if path.is_file() else ""
    if path.suffix == ".md":
        return anchor in anchors(text)
    lines = re.fullmatch(r"(?:L\d+-)?L(\d+)", anchor)
    return bool(lines) and int(lines[1]) <= len(text.splitlines())


def missing_paths(text):
    """Paths from the repository's root, in code spans and shell blocks. They may hold wildcards."""
    shell = [block[2] for block in FENCED.finditer(text) if re.match(r"\W+(sh|bash|console)\n", block[0])]
    pattern = rf"(?<![\w./-])(?:\./)?((?:{'|'.join(map(re.escape, FOLDERS))})/[\w./*-]*)"
    paths = re.findall(pattern, "\n".join(code_spans(text) + shell))
    return [path for path in paths if not any(ROOT.glob(path.rstrip("/."))) and not is_absent(ROOT / path)]


def undocumented_names(names, text):
    """A name counts at the start of a code span, which may be in a heading, or of a signature in a code block."""
    signatures = [block for _, block in FENCED.findall(text) if re.match(r"\w+\(", block)]
    starts = (re.match(r"(?:bezimp\.)?(?:linalg\.)?(\w+)", code) for code in code_spans(text) + signatures)
    return sorted(set(names) - {start[1] for start in starts if start})


def undocumented_members(cls, text):
    """A member counts as `.name` or `owner.name`, and a named tuple's field also in `Class(field, field)`."""
    members = {name for base in cls.__mro__ if base.__module__.startswith("bezimp") for name in vars(base)}
    spans = code_spans(text)
    found = {match[1] for span in spans if (match := re.match(r"(?:str\()?\w*\.(\w+)", span))}
    for span in spans:
        if span.startswith(f"{cls.__name__}("):
            found |= set(re.findall(r"\w+", span)) & set(getattr(cls, "_fields", ()))
    return sorted(name for name in members - found if not name.startswith("_"))


def undocumented_options(parser, text):
    """A command needs a heading. An option counts under any of its spellings, as a whole word in a code span."""
    words = set(re.findall(r"[\w-]+", " ".join(code_spans(text))))
    titled = {name for heading in headings(text) for name in re.findall(r"`(?:bezimp )?([\w-]+)`", heading)}
    missing = set()
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            missing |= set(action.choices) - titled
            for command in action.choices.values():
                missing.update(undocumented_options(command, text))
        elif action.option_strings and action.help != argparse.SUPPRESS and words.isdisjoint(action.option_strings):
            missing.add(action.option_strings[-1])
    return sorted(missing)


@pytest.fixture
def scratch_folder(tmp_path, monkeypatch):
    pytest.importorskip("matplotlib").use("agg")
    monkeypatch.chdir(tmp_path)


@pages_with(">>> ")
def test_python_examples(page, scratch_folder):
    assert doctest.testfile(str(page), module_relative=False, encoding="utf-8").failed == 0


@pages_with("$ bezimp")
def test_command_examples(page, capsys, scratch_folder):
    for command, output in re.findall(r"^\$ bezimp (.*)\n((?:[^$`].*\n)*)", page.read_text(encoding="utf-8"), re.M):
        assert main(shlex.split(command)) == 0
        assert capsys.readouterr().out == output


@pytest.mark.parametrize("path", EXAMPLE_FILES, ids=lambda path: path.relative_to(PACKAGE).as_posix())
def test_docstrings(path, scratch_folder):
    """They are found in the text, because doctest passes over a class whose `__module__` is pinned."""
    module = importlib.import_module(".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts))
    nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    runner = doctest.DocTestRunner()
    for node in (node for node in nodes if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef)):
        text = ast.get_docstring(node) or ""
        runner.run(doctest.DocTestParser().get_doctest(text, dict(vars(module)), path.name, str(path), 0))
    assert runner.failures == 0 < runner.tries


@pages_with("")
def test_links(page):
    assert list(broken_links(page)) == []


@pages_with("`")
def test_repository_paths(page):
    assert missing_paths(page.read_text(encoding="utf-8")) == []


def test_every_public_name_is_documented():
    text = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    assert undocumented_names([*bezimp.__all__, *bezimp.linalg.__all__], text) == []


def test_every_public_member_is_documented():
    text = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    values = [getattr(module, name) for module in (bezimp, bezimp.linalg) for name in module.__all__]
    missing = {cls.__name__: undocumented_members(cls, text) for cls in values if isinstance(cls, type)}
    assert missing
    assert {name: members for name, members in missing.items() if members} == {}


def test_every_command_and_option_is_documented():
    assert undocumented_options(_parser(), (ROOT / "docs" / "command-line.md").read_text(encoding="utf-8")) == []


def test_anchors_follow_githubs_rule():
    text = "# The `bezimp.linalg` module\n## μ-bases & [O(n²)](a.md)\n## A_b\n## A_b\n```\n# comment\n```\n"
    assert anchors(text) == {"the-bezimplinalg-module", "μ-bases--on", "a_b", "a_b-1"}


@pytest.mark.parametrize("link", ["b.md", "a.md#other", "#other", "#Title", "../src/gone.py", "../src/a.py#L2"])
@pytest.mark.parametrize("form", ["[`text`]({})", "![text]({})", "[text]: {}", '<img src="{}">'])
def test_a_broken_link_is_seen(link, form, tmp_path):
    page, source = tmp_path / "docs" / "a.md", tmp_path / "src" / "a.py"
    sound = "# Title\n[a](#title) [a](a.md#title) [a](../src/a.py#L1) [a](https://example.org) `f[0](x)`\n"
    for path, text in [(page, sound + form.format(link)), (source, "pass\n")]:
        path.parent.mkdir()
        path.write_text(text, encoding="utf-8")
    assert list(broken_links(page)) == [link]


def test_a_missing_path_is_seen():
    text = "`tests/data/`, `ci/*.py`, `python ci/gone.py 5`, `tests/*.gone`\n```sh\nbenchmarks/gone.py\n```\n"
    assert missing_paths(text) == ["ci/gone.py", "tests/*.gone", "benchmarks/gone.py"]


def test_a_missing_name_is_seen():
    text = "# How to plot\nIt can read `loads(text)`, `f(patches)`, `.split(t)` and `bezimp.save`.\n## `dumps`\n"
    absent = ["load", "patches", "plot", "read", "split"]
    assert undocumented_names([*absent, "loads", "save", "dumps"], text) == absent


def test_a_missing_member_is_seen():
    assert undocumented_members(bezimp.Nearest, "`Nearest(t)` has a distance.") == ["distance"]
    missing = undocumented_members(bezimp.Intersections, "`.s`, `hits.t`, `.exact_s`, `points`, `.overlaps_of`")
    assert missing == ["exact_t", "multiplicity", "overlaps", "points"]


def test_a_missing_command_or_option_is_seen():
    missing = set(undocumented_options(_parser(), "## `plot`\n`contains` takes `--glyphs TEXT`, `-o` and --join."))
    assert missing >= {"contains", "--glyph", "--join", "--version"}
    assert missing.isdisjoint({"plot", "--glyphs", "--output", "--fo"})
