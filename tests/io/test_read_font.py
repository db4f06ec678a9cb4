import pickle
import random
import sys
from fractions import Fraction

import numpy as np
import pytest

from bezimp import Curve, implicitize, intersect, read
from bezimp.cli import main
from bezimp.curve import _conversion
from bezimp.io._font import truetype
from bezimp.io._font.contours import Halves, contour_segments
from bezimp.io._font.outline import DamagedGlyphError
from bezimp.io._reading import parse

fonts = pytest.importorskip("support.cases.fonts")
simple, composite, component = fonts.simple, fonts.composite, fonts.component

TRIANGLE = [(10, 0), (110, 0), (10, 50)]
OFF_CURVE, CUBIC = 0, 0x80
USE_MY_METRICS, SCALED_OFFSET, UNSCALED_OFFSET = 0x200, 0x800, 0x1000
HALF, QUARTER_TURN = [[0.5, 0], [0, 0.5]], [[0, 1], [-1, 0]]
NO_PHANTOM_DELTAS = [(0, 0)] * 4
CFF_TRIANGLE = [10, 0, "rmoveto", 100, 0, -100, 50, "rlineto", "endchar"]
FIRST_SUBROUTINE = -107


@pytest.fixture
def load():
    """Reads a fontTools font or collection."""

    def load(font, glyphs=None, **options):
        return parse(fonts.file_bytes(font), "test", glyphs=glyphs, **options)

    return load


def polygons(*contours):
    return [Curve([p, q]) for corners in contours for p, q in zip(corners, corners[1:] + corners[:1])]


def moved(points, dx, dy=0):
    return [(x + dx, y + dy) for x, y in points]


def with_triangle(shifts=None, deltas=None, **glyphs):
    return fonts.glyf_font({"a": simple(TRIANGLE), **glyphs}, shifts, deltas)


def test_truetype(tmp_path):
    path = fonts.truetype(tmp_path / "test.ttf")
    middle = ("101/2", "201/2")
    arch = [Curve([(0, 0), (0, 101), middle]), Curve([middle, (101, 100), (100, 0)]), Curve([(100, 0), (0, 0)])]
    assert read(path, glyphs="a") == arch
    assert [c.points.tolist() for c in read(path, glyphs=["shifted"])] == [
        (c.points + np.array([0, 7])).tolist() for c in arch
    ]
    assert read(path, glyphs="o")[0] == Curve([(5, 0), (0, 0), (0, 5)])
    assert [curve.source["glyph"] for curve in read(path)] == ["arch"] * 3 + ["ring"] * 4 + ["shifted"] * 3
    with pytest.raises(ValueError, match="no glyph 'z'"):
        read(path, glyphs="z")


def test_opentype(tmp_path):
    assert read(fonts.opentype(tmp_path / "test.otf")) == [
        Curve([(0, 0), (10, 30), (50, 40), (60, 0)]),
        Curve([(60, 0), (0, 0)]),
    ]


def test_curves_are_like_those_of_the_constructor(load):
    (_, curve, _), built = load(with_triangle()), Curve(TRIANGLE[1:])
    assert curve.exact and repr(curve) == repr(built) and hash(curve) == hash(built)
    assert implicitize(curve) == implicitize(built)
    assert intersect(curve, Curve([(60, 0), (60, 50)])).s.tolist() == [0.5]
    copy = pickle.loads(pickle.dumps(curve))
    assert copy == built and copy.source == curve.source == {"file": "test", "glyph": "a", "segment": 1}
    with pytest.raises(TypeError):
        curve.source["glyph"] = "b"


def test_zero_length_segments_keep_their_numbers(load):
    drawing = load(fonts.glyf_font({"a": simple([(0, 0), (0, 0), (5, 5), (0, 0)], [(7, 7)])}))
    assert [curve.source["segment"] for curve in drawing] == [1, 2]
    assert drawing.skipped == {"zero-length segment": 1}


def test_cubic_contours():
    xs, ys, flags = [0, 0, 5, 10, 20], [0, 10, 20, 20, 0], bytes([1, *[CUBIC] * 4])
    assert contour_segments(xs, ys, flags, Halves()) == [[0, 0, 0, 10, 5, 20, 7.5, 20], [7.5, 20, 10, 20, 20, 0, 0, 0]]
    with pytest.raises(DamagedGlyphError):
        contour_segments(xs[:4], ys[:4], flags[:4], Halves())


def test_components_placed_by_points(load):
    font = with_triangle(
        b=composite(component("a", (0, 5)), component("a", points=(1, 2), matrix=HALF)),
        c=composite(component("a", (500, 0)), component("b", matrix=QUARTER_TURN)),
        d=composite(component("b"), component("b", points=(4, 0))),
    )
    first, second = moved(TRIANGLE, 0, 5), [(110, -20), (160, -20), (110, 5)]
    assert load(font, "b") == polygons(first, second)
    # Point numbers count from the start of their own glyph, wherever that is placed.
    assert load(font, "c") == polygons(moved(TRIANGLE, 500), *([(-y, x) for x, y in c] for c in (first, second)))
    assert load(font, "d") == polygons(first, second, moved(first, 150, -25), moved(second, 150, -25))


@pytest.mark.parametrize("points", [(3, 0), (0, 3)])
def test_missing_point_number(load, points):
    drawing = load(with_triangle(b=composite(component("a"), component("a", points=points))), "b")
    assert not drawing and drawing.skipped == {"damaged glyph": 1}


@pytest.mark.parametrize(
    ("matrix", "flags", "offset"),
    [
        (HALF, 0, (101, 40)),
        (HALF, UNSCALED_OFFSET, (101, 40)),
        (HALF, SCALED_OFFSET, (Fraction(101, 2), 20)),
        ([[-0.5, 0], [0, 1.5]], SCALED_OFFSET, (Fraction(101, 2), 60)),
        ([[0.75, 0], [1, 0.5]], SCALED_OFFSET, (Fraction(505, 4), 20)),
    ],
)
def test_scaled_offset(load, matrix, flags, offset):
    font = with_triangle(b=composite(component("a", (101, 40), matrix=matrix, flags=flags)))
    corners = [tuple(map(Fraction, point)) for point in np.array(TRIANGLE) @ matrix]
    assert load(font, "b") == polygons(moved(corners, *offset))


def test_side_bearings(load):
    font = with_triangle(
        {"a": 7, "b": -20, "c": -20, "d": 300},
        b=composite(component("a", (100, 0))),
        c=composite(component("a", (100, 0), flags=USE_MY_METRICS)),
        d=composite(component("c", flags=USE_MY_METRICS)),
    )
    assert load(font) == polygons(*(moved(TRIANGLE, shift) for shift in (7, 80, 107, 107)))


def test_component_loops(load):
    drawing = load(with_triangle(b=composite(component("a"), component("c")), c=composite(component("b"))))
    assert drawing == polygons(TRIANGLE) and drawing.skipped == {"damaged glyph": 2}


def nested(base, copies, levels):
    return fonts.glyf_font(
        {"g0": base} | {f"g{k + 1}": composite(*[component(f"g{k}")] * copies) for k in range(levels)}
    )


def test_component_explosions(load):
    drawing = load(nested(simple(TRIANGLE), 10, 30), ["g1", "g5", "g30"])
    assert len(drawing) == 30 and drawing.skipped == {"damaged glyph": 2}
    drawing = load(nested(simple(), 10, 30))
    assert not drawing and not drawing.skipped


@pytest.mark.parametrize("glyphs", [["g64", "g65"], ["g65", "g64"]])
def test_depth_of_components(load, glyphs):
    drawing = load(nested(simple(TRIANGLE), 1, 65), glyphs)
    assert [curve.source["glyph"] for curve in drawing] == ["g64"] * 3 and drawing.skipped == {"damaged glyph": 1}


@pytest.mark.parametrize(("module", "limit"), [(_conversion, "MOST_CURVES"), (truetype, "MOST_COMPOSITE_POINTS")])
def test_limits_on_a_whole_font(load, monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 100)
    with pytest.raises(ValueError, match="limit of 100"):
        load(nested(simple(TRIANGLE), 10, 2))


def test_accented_character(load):
    font = fonts.cff_font({"A": CFF_TRIANGLE, "B": [5, 70, 65, 65, "endchar"], "C": [0, 0, 65, 67, "endchar"]})
    drawing = load(font, ["B", "C"])
    assert drawing == polygons(TRIANGLE, moved(TRIANGLE, 5, 70)) and drawing.skipped == {"damaged glyph": 1}


def test_subroutine_explosion(load):
    subroutines = [[FIRST_SUBROUTINE + k + 1, "callgsubr"] * 50 + ["return"] for k in range(8)] + [["return"]]
    drawing = load(fonts.cff_font({"a": [FIRST_SUBROUTINE, "callgsubr", *CFF_TRIANGLE]}, subroutines))
    assert not drawing and drawing.skipped == {"damaged glyph": 1}


def slanted_cff():
    return fonts.cff_font({"a": CFF_TRIANGLE}, FontMatrix=[0.001, 0, 0.0002, 0.001, 0.0305, 0])


def test_font_matrix(load):
    assert load(slanted_cff()) == polygons([("81/2", 0), ("281/2", 0), ("101/2", 50)])
    assert load(fonts.cff_font({"a": CFF_TRIANGLE}, FontMatrix=[0.0005, 0, 0, 0.0005, 0, 0])) == polygons(TRIANGLE)


@pytest.mark.parametrize("flavor", ["woff", "woff2"])
def test_web_fonts(load, flavor):
    if flavor == "woff2":
        pytest.importorskip("brotli")
    font = with_triangle({"a": 7})
    font.flavor = flavor
    assert load(font) == polygons(moved(TRIANGLE, 7))


def test_woff2_without_brotli(tmp_path, monkeypatch):
    monkeypatch.setattr("fontTools.ttLib.woff2.haveBrotli", False)
    monkeypatch.setitem(sys.modules, "brotli", None)
    (tmp_path / "test.woff2").write_bytes(b"wOF2" + bytes(44))
    with pytest.raises(ImportError, match=r"pip install brotli.*\[fonts\]"):
        read(tmp_path / "test.woff2")


def test_collection(load):
    both = fonts.collection(with_triangle(), with_triangle({"a": 7}))
    assert load(both) == polygons(TRIANGLE)
    assert load(both, font_number=1) == polygons(moved(TRIANGLE, 7))
    for number, message in [(2, "from 0 to 1"), (-1, "from 0 to 1"), (1.0, "an integer"), (True, "an integer")]:
        with pytest.raises(ValueError, match=message):
            load(both, font_number=number)
    with pytest.raises(ValueError, match="not a collection"):
        load(with_triangle(), font_number=1)


def sliding_triangle():
    """The heaviest weight is 1000 units to the right, the lightest 300 to the left, and the widest 100 higher."""
    moves = [(fonts.HEAVY, (1000, 0)), ({"wght": (-1, -1, 0)}, (-300, 0)), (fonts.WIDE, (0, 100))]
    return with_triangle(deltas={"a": [(region, [move] * 3 + NO_PHANTOM_DELTAS) for region, move in moves]})


@pytest.mark.parametrize(
    ("location", "offset"),
    [
        ({}, (0, 0)),
        ({"wght": 400}, (0, 0)),
        ({"wght": 900}, (1000, 0)),
        ({"wght": 250.0, "wdth": 125}, (-150, 25)),
        ({"wght": 500}, (1000 * Fraction(3277, 2**14), 0)),
    ],
)
def test_location(load, location, offset):
    assert load(sliding_triangle(), location=location) == polygons(moved(TRIANGLE, *offset))


def test_font_options_on_the_command_line(tmp_path, capsys):
    (path := tmp_path / "test.ttc").write_bytes(fonts.file_bytes(fonts.collection(with_triangle(), sliding_triangle())))
    assert main(["implicitize", str(path), "--font-number", "1", "--location", "wght=250,wdth=125"]) == 0
    printed = [line.split("#")[0].strip() for line in capsys.readouterr().out.splitlines()]
    assert printed == [str(implicitize(curve)) for curve in polygons(moved(TRIANGLE, -150, 25))]
    with pytest.raises(ValueError, match="a location can be chosen only in a font"):
        parse(b"0,0\n1,1", "test.csv", location={"wght": 250})


def test_avar(load):
    font = sliding_triangle()
    fonts.add_avar(font, {0.5: 0.25})
    assert load(font, location={"wght": 775}) == polygons(moved(TRIANGLE, 625))
    fonts.add_avar(font, {0.5: 0.25}, width_by_weight=2**14)
    assert load(font, location={"wght": 650}) == polygons(moved(TRIANGLE, 250, 25))


def test_inferred_deltas_are_exact(load):
    deltas = [(0, 0), None, (10, 0), None, *[None] * 3, *NO_PHANTOM_DELTAS]
    glyph = simple([(0, 0), (10, 9), (30, 0), (40, -9)], TRIANGLE)
    font = fonts.glyf_font({"a": glyph}, deltas={"a": [(fonts.HEAVY, deltas)]})
    assert load(font, location={"wght": 900}) == polygons([(0, 0), ("40/3", 9), (40, 0), (50, -9)], TRIANGLE)


def test_varied_offsets_and_origin(load):
    font = with_triangle(
        b=composite(component("a", (100, 0)), component("a", points=(1, 0))),
        deltas={"b": [(fonts.HEAVY, [(0, 40), (77, 77), (6, 0), *NO_PHANTOM_DELTAS[1:]])]},
    )
    assert load(font, "b", location={"wght": 650}) == polygons(moved(TRIANGLE, 97, 20), moved(TRIANGLE, 197, 20))
    fonts.add_hvar(font)
    assert load(font, "b", location={"wght": 650}) == polygons(moved(TRIANGLE, 100, 20), moved(TRIANGLE, 200, 20))


def blended_triangle():
    program = [10, 70, 1, "blend", 0.5, "rmoveto", 100, 0, -100, 50, "rlineto"]
    return fonts.cff2_font({"a": program}, [{"wght": (0, 0.75, 1)}])


def test_cff2(load):
    assert load(blended_triangle()) == polygons(moved(TRIANGLE, 0, Fraction(1, 2)))
    expected = polygons(moved(TRIANGLE, Fraction(140, 3), Fraction(1, 2)))
    assert load(blended_triangle(), location={"wght": 650}) == expected


@pytest.mark.parametrize("value", [99.9, 901, 10**400, np.nan, np.inf, "700", None, True], ids=lambda v: str(v)[:5])
def test_bad_axis_value(load, value):
    with pytest.raises(ValueError, match="'wght' takes a number from 100 to 900"):
        load(sliding_triangle(), location={"wght": value})


def test_bad_location(load):
    with pytest.raises(ValueError, match="no axis 'slnt'; its axes are 'wght', 'wdth'"):
        load(sliding_triangle(), location={"slnt": 0})
    with pytest.raises(ValueError, match="must map axis tags"):
        load(sliding_triangle(), location=700)
    with pytest.raises(ValueError, match="only in a variable font"):
        load(with_triangle(), location={"wght": 400})


def random_font(rng):
    """A variable font that mixes every way to place a component."""

    def pair(size=500):
        return rng.randint(-size, size), rng.randint(-size, size)

    glyphs, point_counts, deltas = {}, {}, {}
    for name in "abc":
        contours = [[(*pair(), rng.choice([OFF_CURVE, 1])) for _ in range(rng.randint(3, 6))] for _ in range(2)]
        glyphs[name], point_counts[name] = simple(*contours), sum(map(len, contours))
    for name in "defgh":
        parts, count = [], 0
        for part in rng.choices(list(glyphs), k=2):
            points = (rng.randrange(count), rng.randrange(point_counts[part])) if count and rng.random() < 0.5 else None
            matrix = rng.choice([None, HALF, [[rng.randint(-9, 9) / 16 for _ in "xy"] for _ in "xy"]])
            flags = rng.choice([0, USE_MY_METRICS]) | rng.choice([0, SCALED_OFFSET, UNSCALED_OFFSET])
            parts.append(component(part, pair(), points=points, matrix=matrix, flags=flags))
            count += point_counts[part]
        glyphs[name], point_counts[name] = composite(*parts), count
    for name, glyph in glyphs.items():
        count = 4 + (len(glyph.components) if glyph.isComposite() else point_counts[name])
        regions = [fonts.HEAVY, fonts.HEAVY | fonts.WIDE, {"wdth": (-1, -0.5, 0)}]
        deltas[name] = [(region, [rng.choice([None, pair(90)]) for _ in range(count)]) for region in regions]
    font = fonts.glyf_font(glyphs, {name: rng.randint(-50, 50) for name in glyphs}, deltas)
    fonts.add_avar(font, {0.25: 0.5}, rng.choice([None, -5000]))
    if rng.random() < 0.5:
        fonts.add_hvar(font)
    return font


def assert_like_freetype(load, font, location):
    oracle = pytest.importorskip("support.oracles.font_oracle")
    drawing = load(font, location=location)
    verdicts = oracle.compare(drawing, fonts.file_bytes(font), location=location)
    assert drawing and "damaged glyph" not in drawing.skipped
    assert {verdict for verdict, _ in verdicts.values()} <= {oracle.IDENTICAL, oracle.ROUNDED}, verdicts


@pytest.mark.parametrize("seed", range(10))
def test_truetype_against_freetype(load, seed):
    rng = random.Random(seed)
    font = random_font(rng)
    assert_like_freetype(load, font, None)
    assert_like_freetype(load, font, {"wght": rng.uniform(400, 900), "wdth": rng.uniform(50, 200)})


def test_cff_against_freetype(load):
    assert_like_freetype(load, slanted_cff(), None)
    assert_like_freetype(load, blended_triangle(), {"wght": 800})
