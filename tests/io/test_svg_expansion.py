"""What `use` elements and style rules multiply: loops, limits, and the rules that each element is tested against."""

import random
from xml.etree import ElementTree

import cssselect2
import pytest

from bezimp.curve import _conversion
from bezimp.io._reading import parse
from bezimp.io._svg import rendering
from bezimp.io._svg.rule_index import RuleIndex

LINE = '<line x2="1"/>'
STEPS = "M0 0" + "h1v1" * 500
LONG = f'<path id="g0" d="{STEPS}"/>'
FONT = '<defs><font><font-face/><glyph unicode="a" d="M0 0h5v5z"/></font></defs>'
LOOP = "use that refers to itself"


def drawn(body, **options):
    return parse(f'<svg xmlns="http://www.w3.org/2000/svg">{body}</svg>'.encode(), "test.svg", **options)


def repeated(leaf, levels=4, tag="g", use="", top=""):
    groups = "".join(
        f'<{tag} id="g{k + 1}">' + "".join(f'<use href="#g{k}" {use.format(j + 1)}/>' for j in range(10)) + f"</{tag}>"
        for k in range(levels)
    )
    return f'<defs>{leaf}{groups}</defs><g {top}><use href="#g{levels}"/></g>'


@pytest.mark.parametrize(
    "body",
    [
        repeated(LONG),
        repeated(LONG, tag="symbol", use='width="{0}" font-size="1.0{0}em" transform="rotate({0})"'),
        repeated(f'<polygon id="g0" points="{"0 0 1 1 " * 500}"/>'),
        repeated(f'<path id="g0" d="M0 0{"a1 1 0 1 1 1 0" * 60}"/>'),
        repeated(f'<path id="g0" d="M0 0{"h0" * 1000}"/>'),
        repeated(f'<path id="g0" d="{STEPS}?"/>'),
        repeated('<g id="g0">' + '<rect width="9" height="9" rx="1"/>' * 30 + "</g>", 3) + '<use href="#g3"/>' * 9,
        repeated(f'<g id="g0">{LONG}<use href="#g4"/></g>'),
        repeated(LONG, top='fill="none" style="scale: 2; transform-box: fill-box"'),
        f'<style>path {{d: path("{STEPS}")}}</style>' + repeated('<path id="g0"/>'),
        f'<style>path {{d: path("{STEPS}")}}</style>' + "<path/>" * 2500,
    ],
    ids=range(11),
)
def test_too_many_curves_are_refused_before_any_is_made(body, monkeypatch):
    monkeypatch.setattr(rendering, "placed", None)
    with pytest.raises(ValueError, match="more curves than the limit"):
        drawn(body)


def test_what_is_not_drawn_does_not_count():
    body = repeated(LONG, top='display="none"') + LINE
    assert len(drawn(body)) == 1
    with pytest.raises(ValueError, match="limit"):
        drawn(body, hidden=True)


def copies(groups, number, ancestors=()):
    """The x of each line that a group shows, and None for each `use` of an ancestor."""
    if number in ancestors:
        return [None]
    inner = (x for target in groups[number] for x in copies(groups, target, (*ancestors, number)))
    return [number, *inner]


@pytest.mark.parametrize("seed", range(40))
def test_random_loops_and_their_count(seed, monkeypatch):
    rng = random.Random(seed)
    groups = [rng.choices(range(6), k=rng.randrange(4)) for _ in range(6)]
    uses = ["".join(f'<use href="#g{target}"/>' for target in targets) for targets in groups]
    body = "".join(f'<g id="g{k}"><line x1="{k}" y2="1"/>{uses[k]}</g>' for k in range(6))
    expected = [x for k in range(6) for x in copies(groups, k)]
    places = [x for x in expected if x is not None]
    body += "<!-- path( -->"  # so that the curves are counted first
    monkeypatch.setattr(_conversion, "MOST_CURVES", len(places))
    curves = drawn(body)
    assert [curve.points[0, 0] for curve in curves] == places
    assert curves.skipped[LOOP] == expected.count(None)
    monkeypatch.setattr(_conversion, "MOST_CURVES", len(places) - 1)
    monkeypatch.setattr(rendering, "placed", None)
    with pytest.raises(ValueError, match="limit"):
        drawn(body)


@pytest.mark.parametrize("uses", ['<use id="a" href="#a"/>', '<g id="a"><svg><use href="#a"/></svg></g>'])
def test_a_loop_costs_only_its_use(uses):
    curves = drawn(uses + LINE)
    assert (len(curves), curves.skipped) == (1, {LOOP: 1})


def test_groups_that_all_use_each_other():
    uses = "".join(f'<use href="#g{k}"/>' for k in range(12))
    with pytest.raises(ValueError, match="limit"):
        drawn("".join(f'<g id="g{k}">{uses}</g>' for k in range(12)))


@pytest.mark.parametrize(
    ("group", "shape", "start"),
    [
        ('x="30"', '<rect x="inherit" width="1" height="1"/>', 0),
        ('style="x: 30px"', '<rect x="inherit" width="1" height="1"/>', 30),
        ('cx="30"', '<circle style="cx: inherit" r="1"/>', 1),
        ('rx="30"', '<ellipse rx="inherit" ry="1"/>', 1),
    ],
)
def test_a_group_has_no_geometry_attributes(group, shape, start):
    assert drawn(f"<g {group}>{shape}</g>")[0].points[0, 0] == start


def test_an_svg_font_is_named():
    for options in ({}, {"format": "font"}):
        with pytest.raises(ValueError, match="SVG font"):
            drawn(FONT, **options)
    assert drawn(FONT + LINE).skipped == {"unsupported SVG font": 1}


def candidates(selectors, body):
    index = RuleIndex([parsed for selector in selectors for parsed in cssselect2.parser.parse(selector)])
    return list(index.candidates(ElementTree.fromstring(f'<svg id="top">{body}</svg>')))


@pytest.mark.parametrize(
    "selector",
    ["#g{} path", "#top .c{} > *", "#g{} .shape", "[id=g{}] path", "#g{} + g path", "g:nth-child({}) path", ".all.c{}"],
)
def test_each_element_meets_few_rules(selector):
    body = "".join(f'<g id="g{k}" class="c{k} all"><path class="shape"/></g>' for k in range(100))
    assert max(len(numbers) for _, numbers in candidates(map(selector.format, range(100)), body)) <= 2


@pytest.mark.parametrize("seed", range(10))
def test_the_index_misses_no_match(seed):
    rng = random.Random(seed)
    parts = ["", "", "#a", "#B", ".a", ".B.a", '[k="a B"]', "[k~=B]", "[k='A' i]", '[k=""]', "[k^=a]", ":not(.a)"]
    parts += [":nth-child(2)", ":nth-child(2n)", ":is(#a, .B)"]

    def tree(depth):
        tag, words = rng.choice(["g", "clipPath"]), ["a", "B", "a B", ""]
        attributes = " ".join(f'{name}="{rng.choice(words)}"' for name in ("id", "class", "k"))
        return f"<{tag} {attributes}>{''.join(tree(depth - 1) for _ in range(3 * bool(depth)))}</{tag}>"

    def compound():
        return rng.choice(["*", "g", "clipPath"]) + rng.choice(parts)

    selectors = [
        "".join(compound() + rng.choice(" >+~") for _ in range(rng.randrange(4))) + compound() for _ in range(100)
    ]
    tests = [cssselect2.compile_selector_list(selector)[0].test for selector in selectors]
    matches = [
        number in numbers
        for wrapper, numbers in candidates(selectors, tree(3))
        for number, test in enumerate(tests)
        if test(wrapper)
    ]
    assert matches and all(matches)


def test_a_repeated_rule_keeps_its_last_place():
    assert drawn(f"<style>line {{scale: 2}} line {{scale: 3}} line {{scale: 2}}</style>{LINE}")[0].points[1, 0] == 2
