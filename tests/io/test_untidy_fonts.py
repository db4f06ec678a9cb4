"""Fonts with rare features, with flaws, or that expand too far."""

import io
import random
import struct

import pytest

from bezimp import BezimpWarning, Curve
from bezimp.io._font import reader
from bezimp.io._font.contours import Halves, contour_segments, segment_count
from bezimp.io._reading import parse

fonts = pytest.importorskip("support.cases.fonts")

from fontTools.colorLib.builder import buildCOLR  # noqa: E402
from fontTools.ttLib import TTFont, newTable  # noqa: E402
from fontTools.ttLib.sfnt import SFNTWriter  # noqa: E402
from fontTools.ttLib.tables._c_m_a_p import CmapSubtable  # noqa: E402

TRIANGLE = [(10, 0), (110, 0), (10, 50)]
FIRST_SUBROUTINE = -107
DAMAGED = {"damaged glyph": 1}


def load(font, glyphs=None):
    return parse(font if isinstance(font, bytes) else fonts.file_bytes(font), "test.ttf", glyphs=glyphs)


def triangles(*maps):
    """Glyphs "one" and "two". Each map is a platform, an encoding, and glyphs by code."""
    font = fonts.glyf_font({"one": fonts.simple(TRIANGLE), "two": fonts.simple(TRIANGLE[::-1])})
    font["cmap"].tables = [CmapSubtable.newSubtable(4) for _ in maps]
    for table, (platform, encoding, names) in zip(font["cmap"].tables, maps):
        table.platformID, table.platEncID, table.language, table.cmap = platform, encoding, 0, names
    return font


def edited(font, tag, edit):
    """The file, with one table's bytes changed, or dropped if `edit` gives None."""
    reader = TTFont(io.BytesIO(fonts.file_bytes(font))).reader
    tables = {name: edit(reader[name]) if name == tag else reader[name] for name in reader.tables}
    tables = {name: data for name, data in tables.items() if data is not None}
    writer = SFNTWriter(file := io.BytesIO(), len(tables), reader.sfntVersion)
    for name, data in tables.items():
        writer[name] = data
    writer.close()
    return file.getvalue()


def assert_like_freetype(data, index, curves, tolerance=0):
    oracle = pytest.importorskip("support.oracles.font_oracle")
    theirs = oracle.freetype_segments(oracle.open_face(data), index)
    assert oracle.deviation([tuple(map(float, curve.points.flat)) for curve in curves], theirs) <= tolerance


def calculated(text):
    """A triangle that starts at the x and y which `text` leaves on the stack."""
    program = [word if word.isalpha() else float(word) if "." in word else int(word) for word in text.split()]
    return fonts.file_bytes(fonts.cff_font({"a": [*program, "rmoveto", 100, 0, -100, 50, "rlineto", "endchar"]}))


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("60 40 add 60 40 sub", (100, 20)),
        ("100 3 div 0.5 add 1.5 -7 mul", ("203/6", "-21/2")),
        ("-5 abs 6 neg", (5, -6)),
        ("2.25 sqrt 2 sqrt", ("3/2", "92682/65536")),
        ("3 0 and 3 0 or", (0, 1)),
        ("0 not 4 5 eq", (1, 0)),
        ("7 8 2 2 ifelse 7 8 3 2 ifelse", (7, 8)),
        ("7 8 drop dup", (7, 7)),
        ("7 8 exch", (8, 7)),
        ("7 8 1 index add", (7, 15)),
        ("7 -3 index", (7, 7)),
        ("7 8 9 3 1 roll drop", (9, 7)),
        ("7 8 9 3 -1 roll drop", (8, 9)),
        ("7 31 put 5 31 get", (5, 7)),
        ("500 6 7 8", (7, 8)),
    ],
)
def test_cff_operators(text, start):
    curves = load(data := calculated(text))
    assert len(curves) == 3 and curves[2] == Curve([curves[2].points[0], start])
    assert_like_freetype(data, 1, curves, tolerance=int(isinstance(start[0], str)))  # It truncates fractions.


@pytest.mark.parametrize(
    "text",
    ["1 0 div", "random", "-1 sqrt", "add", "1 32 put", "9" + " dup mul" * 40, "1 3 div" + " dup mul" * 40, "1 " * 600],
    ids=range(8),
)
def test_cff_without_a_defined_result(text):
    assert load(calculated(f"{text} 0")).skipped == DAMAGED


def test_endchar_and_return_stop_a_charstring():
    stray = [300, 300, "rlineto"]
    calls = [FIRST_SUBROUTINE, "callgsubr", FIRST_SUBROUTINE + 1, "callgsubr"]
    subroutines = [[100, 0, "rlineto", "return", *stray], [-100, 50, "rlineto", "endchar", *stray]]
    data = fonts.file_bytes(fonts.cff_font({"a": [10, 0, "rmoveto", *calls, *stray, "endchar"]}, subroutines))
    assert load(data) == load(triangles(), ["one"])
    assert_like_freetype(data, 1, load(data))


def test_subroutines_that_expand_too_far():
    lines = [*[1, 2, -1, -2] * 12, "rlineto"] * 10
    subroutines = [[*lines, "return"], *([FIRST_SUBROUTINE + k, "callgsubr"] * 17 + ["return"] for k in range(4))]

    def font(level, count):
        program = [0, 0, "rmoveto", FIRST_SUBROUTINE + level, "callgsubr", "endchar"]
        return fonts.cff_font({f"g{k}": program for k in range(count)}, subroutines)

    assert load(font(4, 1)).skipped == DAMAGED
    with pytest.raises(ValueError, match="limit"):
        load(font(2, 100))


def test_components_are_counted_before_they_are_made(monkeypatch):
    glyphs = {"a": fonts.simple([(k, k % 2) for k in range(1000)])}
    glyphs |= {f"g{k}": fonts.composite(*[fonts.component("a")] * 60) for k in range(40)}
    monkeypatch.setattr(reader, "add_exact_segments", None)
    with pytest.raises(ValueError, match="more curves than the limit"):
        load(fonts.glyf_font(glyphs))


@pytest.mark.parametrize("is_cff", [False, True])
def test_variable_composites(is_cff):
    tables = pytest.importorskip("fontTools.ttLib.tables.otTables")
    if not hasattr(tables, "VARC"):
        pytest.skip("needs a fontTools that reads VARC")
    names = [f"g{k}" for k in range(10)]
    program = [10, 0, "rmoveto", 100, 0, -100, 50, "rlineto", "endchar"]
    if is_cff:
        font = fonts.cff_font(dict.fromkeys(names, program))
    else:
        font = fonts.glyf_font({name: fonts.simple(TRIANGLE) for name in names})
    font["VARC"] = newTable("VARC")
    table = font["VARC"].table = tables.VARC()
    table.Version, table.Coverage, table.VarCompositeGlyphs = 0x10000, tables.Coverage(), tables.VarCompositeGlyphs()
    table.MultiVarStore = table.ConditionList = table.AxisIndicesList = None
    table.Coverage.glyphs, table.VarCompositeGlyphs.VarCompositeGlyph = names[1:], []
    for name in names[:-1]:
        (part := tables.VarComponent()).glyphName = name
        table.VarCompositeGlyphs.VarCompositeGlyph.append(tables.VarCompositeGlyph([part] * 10))
    font["fvar"] = fonts.glyf_font({}, deltas={})["fvar"]
    curves = load(font, ["g1", "g0", "g9"])
    assert curves == load(triangles(), ["one"]) * 11 and curves.skipped == DAMAGED


def test_the_count_of_a_contour():
    rng = random.Random(0)
    for _ in range(200):
        flags = b"".join(rng.choices([b"\1", b"\0", b"\1\x80\x80\1"], k=rng.randint(1, 6)))
        xs = list(range(len(flags)))
        assert len(flags) == 1 or segment_count(flags) == len(contour_segments(xs, xs, flags, Halves()))


@pytest.mark.parametrize("glyph_format", [0, 1])
def test_cubic_flags_in_glyf(glyph_format):
    font = fonts.glyf_font({"a": fonts.simple([(0, 0), (0, 400, 0), (400, 400, 0), (400, 0)])})
    font["head"].glyphDataFormat = glyph_format
    flags = slice(15, 17)  # of the two control points
    data = edited(
        font, "glyf", lambda old: old[: flags.start] + bytes(f | 0x80 for f in old[flags]) + old[flags.stop :]
    )
    cubic = [Curve([(0, 0), (0, 400), (400, 400), (400, 0)]), Curve([(400, 0), (0, 0)])]
    assert load(data) == (cubic if glyph_format else load(font))


@pytest.mark.parametrize(
    ("maps", "character"),
    [
        ([(3, 0, {0xF041: "two"})], "\uf041"),
        ([(3, 0, {0xF041: "two"})], "A"),
        ([(3, 0, {0x41: "two"})], "A"),
        ([(1, 0, {0x80: "two", 0xC4: "one"})], "Ä"),
        ([(1, 0, {0x41: "one"}), (3, 1, {0x41: "two"})], "A"),
        ([(3, 0, {0xF041: "two"}), (3, 1, {0x41: "one"})], "\uf041"),
    ],
)
def test_character_maps(maps, character):
    assert {curve.source["glyph"] for curve in load(triangles(*maps), character)} == {"two"}


def test_a_damaged_character_map():
    font = triangles((0, 3, {0x41: "two"}), (3, 1, {0x41: "two"}))
    one_lost = edited(font, "cmap", lambda old: old[:16] + struct.pack(">L", 9999) + old[20:])
    assert load(one_lost, "A") == load(font, ["two"])
    with pytest.raises(ValueError, match="character map is damaged"):
        load(edited(font, "cmap", lambda old: old[:22]), "A")


@pytest.mark.parametrize("tag", ["post", "cmap", "name", "maxp", "head", "hhea", "hmtx", "loca"])
def test_a_flaw_outside_the_geometry(tag):
    edits = [lambda old: old + b"\1\2\3"]
    if tag in ("post", "cmap", "name"):
        edits += [lambda old: None, lambda old: old[:-2], lambda old: old[:5], lambda old: b"\xff" * len(old)]
    for has_names in (True, False):
        font = triangles((3, 1, {0x41: "two"}))
        font["post"].formatType = 2.0 if has_names else 3.0
        for edit in edits:
            curves = load(edited(font, tag, edit))
            assert curves == load(font) and not curves.skipped


def test_missing_side_bearings():
    data = edited(triangles(), "hmtx", lambda old: old[:-2])
    with pytest.warns(BezimpWarning, match="side bearings"):
        assert_like_freetype(data, 2, load(data, ["two"]))
    assert load(data, ["one"]) == load(triangles(), ["one"])


def test_a_short_glyf_table_costs_only_its_last_glyph():
    curves = load(edited(triangles(), "glyf", lambda old: old[:-6]))
    assert curves == load(triangles(), ["one"]) and curves.skipped == DAMAGED


@pytest.mark.parametrize("kind", ["COLR 0", "COLR 1", "SVG"])
def test_colour_glyphs_are_counted(kind):
    font = fonts.glyf_font({"A": fonts.simple(), "space": fonts.simple(), "layer": fonts.simple(TRIANGLE)})
    if kind == "SVG":
        font["SVG "] = newTable("SVG ")
        font["SVG "].docList = [("<svg/>", 1, 1)]
    else:
        paint = {"Format": 10, "Glyph": "layer", "Paint": {"Format": 2, "PaletteIndex": 0, "Alpha": 1}}
        font["COLR"] = buildCOLR({"A": [("layer", 0)] if kind == "COLR 0" else paint})
    assert load(font).skipped == {"colour glyph without an outline": 1}
    assert not load(font, ["space", "layer"]).skipped
