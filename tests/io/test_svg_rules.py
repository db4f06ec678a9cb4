"""What a browser draws, and where. ci/svg_check.py compares the same rules with Chromium."""

import math
import random
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bezimp
from bezimp.cli import main
from bezimp.io._reading import parse
from support.cases.svg_documents import random_document

LINE = '<path d="M0 0L10 20"/>'
UNDRAWN = ["defs", "symbol", "marker", "mask", "clipPath", "pattern", "metadata", "unknown"]
SQUARE_BOX = 'viewBox="0 0 10 10"'


def document(body, root='width="200" height="100"'):
    return f'<svg xmlns="http://www.w3.org/2000/svg" {root}>{body}</svg>'


def drawn(*parts, hidden=False):
    return parse(document(*parts).encode(), "test.svg", hidden=hidden)


def box(curves):
    points = np.concatenate([curve.points for curve in curves])
    return [*points.min(axis=0), *points.max(axis=0)]


def path(data):
    return [curve.points.tolist() for curve in drawn(f'<path d="{data}"/>')]


@pytest.mark.parametrize(
    "body",
    [
        *(f"<{name}>{LINE}</{name}>" for name in UNDRAWN),
        f'<x:g xmlns:x="urn:other">{LINE}</x:g>',
        '<path xmlns="urn:other" d="M0 0L1 1"/>',
        f'<g systemLanguage="fr">{LINE}</g>',
        f"<switch><g/>{LINE}</switch>",
        f'<g transform="scale(0)">{LINE}</g>',
        f'<svg width="-5" {SQUARE_BOX}>{LINE}</svg><svg height="0">{LINE}</svg>',
        '<path/><circle/><circle r="-1"/><rect width="5"/><rect width="-5" height="5"/><rect width="auto" height="5"/>',
    ],
)
def test_what_is_never_drawn(body):
    for hidden in (False, True):
        curves = drawn(body, hidden=hidden)
        assert (curves, curves.skipped) == ([], {})


@pytest.mark.parametrize(
    "body",
    [
        *(
            f"<g {attributes}>{LINE}</g>"
            for attributes in ('display="none"', 'visibility="hidden"', 'opacity="0"', 'style="fill: none"')
        ),
        f"<style>g path {{display: none}}</style><g><g>{LINE}</g></g>",
        f'<style>g {{display: none !important}}</style><g style="display: inline">{LINE}</g>',
        f'<g class="a">{LINE}</g><style>@media screen {{.a {{display: none}}}} g {{display: inline}}</style>',
    ],
)
def test_what_is_hidden(body):
    assert drawn(body) == []
    assert box(drawn(body, hidden=True)) == [0, 0, 10, 20]


def test_a_hidden_root_and_the_flag(tmp_path, capsys):
    (tmp_path / "a.svg").write_text(document(LINE, 'style="display:none"'))
    assert bezimp.read(tmp_path / "a.svg") == []
    assert main(["implicitize", str(tmp_path / "a.svg"), "--hidden", "--fo", "json"]) == 0
    assert len(bezimp.loads(capsys.readouterr().out)) == 1


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ('<g visibility="hidden"><path visibility="visible" d="M0 0L10 20"/></g>', [0, 0, 10, 20]),
        (f'<g fill="rgb(12.5,10,3)" transform="scale(2) oops">{LINE}</g>', [0, 0, 10, 20]),
        (f'<switch><circle systemLanguage="fr" r="99"/>{LINE}<circle r="99"/></switch>', [0, 0, 10, 20]),
        ('<rect x="10%" y="10%" width="50%" height="50%"/>', [20, 10, 120, 60]),
        ('<circle r="10%"/>', np.array([-1, -1, 1, 1]) * math.sqrt(250)),
        ('<ellipse ry="3"/>', [-3, -3, 3, 3]),
        ('<rect width="25.4mm" height="2.54cm" x="72pt" y="6pc"/>', [96, 96, 192, 192]),
        ('<g font-size="20"><rect font-size="50%" width="2em" height="1rem"/></g>', [0, 0, 20, 16]),
        ('<style>circle {r: 5px}</style><circle r="1"/>', [-5, -5, 5, 5]),
        (f'<g transform="scale(2)" transform-origin="center">{LINE}</g>', [-100, -50, -80, -10]),
        (f'<g style="scale: 2; transform-box: fill-box; transform-origin: 100% 0">{LINE}</g>', [-10, 0, 10, 40]),
        (f'<g transform="scale(9)" style="transform: rotate(.25turn)">{LINE}</g>', [-20, 0, 0, 10]),
        (f'<svg x="5" y="7"><svg>{LINE}</svg></svg>', [5, 7, 15, 27]),
        (f"<svg {SQUARE_BOX}>{LINE}</svg>", [50, 0, 150, 200]),
        (f'<svg {SQUARE_BOX} preserveAspectRatio="xMinYMax slice">{LINE}</svg>', [0, -100, 200, 300]),
        (f'<symbol id="a" {SQUARE_BOX}>{LINE}</symbol><use href="#a" x="1" width="20" height="40"/>', [1, 10, 21, 50]),
        (f'<symbol id="a" transform="translate(3)">{LINE}</symbol><use href="#a"/>', [3, 0, 13, 20]),
        (f'<defs><g id="a">{LINE}</g><circle id="a" r="99"/></defs><use href="#a"/>', [0, 0, 10, 20]),
        (f'<style>defs path {{scale: 9}} g path {{scale: 2}}</style><defs><g id="a">{LINE}</g></defs>'
         '<use href="#a"/>', [0, 0, 20, 40]),
    ],
)  # fmt: skip
def test_places(body, expected):
    curves = drawn(body)
    assert box(curves) == pytest.approx(expected, rel=4e-16, abs=0)
    assert not curves.skipped


@pytest.mark.parametrize(
    ("root", "scale"), [("", 1), ('width="100%"', 1), ('width="auto" height="30"', 3), ('width="254mm"', 96)]
)
def test_the_size_of_the_root(root, scale):
    assert box(drawn(LINE, f"{root} {SQUARE_BOX}")) == pytest.approx([0, 0, 10 * scale, 20 * scale], rel=4e-16)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ('<use href="other.svg#a"/>', "use of an external file"),
        ('<use href="#a"/>', "use of a missing element"),
        ("<style>@import 'other.css';</style>", "external style sheet"),
        ("<style>@media (min-width: 5px) {path {display: none}}</style>", "unsupported CSS rule"),
        ('<g><animate attributeName="x"/></g>', "unsupported animation"),
        ('<path d="M0 0" marker-end="url(#m)"/>', "unsupported marker"),
        ('<path d="M0 0z"/>', "zero-length segment"),
        ('<path d="M0 0L1e999 1"/>', "malformed path"),
        ('<circle style="r: calc(1px + 2%)"/>', "circle with an unsupported"),
        (f'<svg style="rotate: 5deg; transform-box: fill-box">{LINE}</svg>', "svg with an unsupported transform-box"),
    ],
)
def test_what_cannot_be_read_is_counted(body, cause):
    curves = drawn(body)
    assert curves == []
    assert [(found[: len(cause)], count) for found, count in curves.skipped.items()] == [(cause, 1)]


def test_path_data():
    assert path("M0 0L1 2.L5 5") == [[[0, 0], [1, 2]], [[1, 2], [5, 5]]]
    assert path("M0 0Q1 1 2 0S3 3 4 0")[1] == [[2, 0], [2, 0], [3, 3], [4, 0]]
    assert path("M0 0C0 1 1 1 2 0T4 1")[1] == [[2, 0], [2, 0], [4, 1]]
    assert path("M0 0Q1 1 2 0T4 0t2 0")[1:] == [[[2, 0], [3, -1], [4, 0]], [[4, 0], [5, 1], [6, 0]]]
    assert path("m1 1 .5.5-1e1-1") == [[[1, 1], [1.5, 1.5]], [[1.5, 1.5], [-8.5, 0.5]]]
    assert path("M0 0a1 1 0 012 0") == path("M0 0 A 1,1 0 0,1 2,0")
    assert path("M0 0A0 1 0 0 1 2 0") == [[[0, 0], [2, 0]]]


@given(st.integers(1, 10**5), st.integers(-(10**4), 10**4), st.integers(-(10**4), 10**4))
def test_a_half_circle_is_centred_on_its_chord(radius, x, y):
    curves = drawn(f'<path d="M{x / 100} {y / 100}a{radius / 100} {radius / 100} 0 0 1 {radius / 50} 0"/>')
    expected = np.array([x, y - radius, x + 2 * radius, y]) / 100
    assert box(curves) == pytest.approx(expected, abs=2e-15 * abs(expected).max())


def test_a_nearly_full_arc():
    curves = drawn('<path d="M0 0A1000 1000 0 1 0 1e-9 0"/>')
    points = np.concatenate([curve(np.linspace(0, 1, 5)) for curve in curves])
    assert len(curves) == 4
    assert np.hypot(points[:, 0] - 5e-10, points[:, 1] - 1000) == pytest.approx(np.full(20, 1000), rel=1e-15)


@pytest.mark.parametrize(("encoding", "name"), [("Shift_JIS", "図形"), ("GBK", "图形"), ("CP949", "도형")])
def test_declared_encodings(encoding, name):
    text = f'<?xml version="1.0" encoding="{encoding}"?>' + document(f'<path id="{name}" d="M0 0L1 1"/>')
    assert [curve.source["id"] for curve in parse(text.encode(encoding), "test.svg")] == [name]


def test_entities(tmp_path):
    def with_entities(declarations):
        return parse(f"<!DOCTYPE svg [{declarations}]>{document('&a0;')}".encode(), "test.svg")

    assert len(with_entities(f"<!ENTITY a0 '{LINE}'>")) == 1
    (tmp_path / "other.xml").write_text(LINE)
    with pytest.raises(ValueError, match="entity"):
        with_entities(f'<!ENTITY a0 SYSTEM "{(tmp_path / "other.xml").as_uri()}">')
    with pytest.raises(ValueError, match="amplification"):
        with_entities("".join(f'<!ENTITY a{k} "{f"&a{k + 1};" * 10}">' for k in range(10)) + '<!ENTITY a10 "text">')


def test_deep_nesting():
    assert len(drawn("<g>" * 390 + LINE + "</g>" * 390)) == 1
    with pytest.raises(ValueError, match="nested too deeply"):
        drawn("<g>" * 5000 + LINE + "</g>" * 5000)


@pytest.mark.parametrize("seed", range(30))
def test_hidden_only_adds_curves(seed):
    data = random_document(random.Random(seed)).replace("fill-box", "view-box").encode()
    everything = iter(parse(data, "test.svg", hidden=True))
    assert all(curve in everything for curve in parse(data, "test.svg"))


ODD_VALUES = ["", "1e999", "1e308", "1e-320", "-0", "nan", "inherit", "auto", "(", ";", "1 1", "calc(1px)", "9ex", "²"]


@given(st.integers(0, 10**6))
def test_odd_values_give_finite_curves(seed):
    rng = random.Random(seed)

    def replace(match):
        return rng.choice(ODD_VALUES) if rng.random() < 0.05 else match[0]

    head, body = random_document(rng).split('"urn:other"')
    body = re.sub(r"(?<=[ \":(,])-?[\d.]+", replace, body)
    curves = parse(f'{head}"urn:other"{body}'.encode(), "test.svg", hidden=True)
    assert all(np.isfinite(curve.points).all() for curve in curves)
