"""DXF files with the flaws that exporters leave. Each is written as its tags, and the answer follows from those."""

import io
import math
import random
import warnings

import numpy as np
import pytest

from bezimp import BezimpWarning
from bezimp.io._reading import parse

ezdxf = pytest.importorskip("ezdxf")
LINE = "0 LINE 10 0 20 0 11 1 21 1"
CORNERS = [(0, 0), (4, 0), (4, 3)]
TRIANGLE = [[[0, 0], [4, 0]], [[4, 0], [4, 3]], [[4, 3], [0, 0]]]
VERTICES = " ".join(f"0 VERTEX 10 {x} 20 {y}" for x, y in CORNERS)
PLACES = " ".join(f"10 {x} 20 {y}" for x, y in CORNERS)


def section(name, tags):
    return f"0 SECTION 2 {name} {tags} 0 ENDSEC "


def drawing(entities, before="", after=""):
    return parse("\n".join(f"{before} {section('ENTITIES', entities)} {after} 0 EOF".split()).encode(), "test.dxf")


def block(name, tags):
    return f"0 BLOCK 2 {name} 10 0 20 0 {tags} 0 ENDBLK "


def array(name, side):
    return f"0 INSERT 2 {name} 10 0 20 0 70 {side} 71 {side} 44 3 45 3 "


def hatch(*edges):
    return f"0 HATCH 100 AcDbEntity 100 AcDbHatch 70 1 91 1 92 1 93 {len(edges)} {' '.join(edges)} 97 0 75 0"


def control(curves):
    return [curve.points.tolist() for curve in curves]


def is_whole(curves):
    return [curve.degree for curve in curves] == [2] * 4 and (curves[0].points[0] == curves[-1].points[-1]).all()


def ellipse(start, end):
    return drawing(f"0 ELLIPSE 10 0 20 0 11 10 21 0 40 0.5 41 {start} 42 {end}")


@pytest.mark.parametrize("places", range(3, 16))
def test_a_rounded_turn_of_an_ellipse_is_whole(places):
    rng = random.Random(places)
    for start in [0, -math.pi, math.pi / 2, *(rng.uniform(-7, 7) for _ in range(10))]:
        for rounded in (round, math.floor, math.ceil):
            ends = (rounded(angle * 10**places) / 10**places for angle in (start, start + math.tau))
            assert is_whole(ellipse(*ends)), (start, rounded)


@pytest.mark.parametrize(
    ("start", "end"), [(0, 360.00001), (0, 359.99999), (0, 360.0008), (-1e-5, 360), (90, 450.00001), (0, 720.00001)]
)
@pytest.mark.parametrize(
    "entity",
    [
        "0 ARC 10 0 20 0 40 5 {}",
        *(hatch(f"{edge} {{}} 73 {ccw}") for edge in ("72 2 10 0 20 0 40 5", "72 3 11 5 21 0 40 .5") for ccw in (0, 1)),
    ],
)
def test_a_rounded_turn_in_degrees_is_whole(entity, start, end):
    assert is_whole(drawing(entity.format(f"50 {start} 51 {end}")))


@pytest.mark.parametrize(("start", "end"), [(0, 359.999), (0, 361), (359.99999, 0), (0, 0.00001), (350, 370)])
def test_short_arcs_and_narrow_gaps_stay(start, end):
    curves = drawing(f"0 ARC 10 0 20 0 40 1 50 {start} 51 {end}")
    assert len(curves) == math.ceil((end - start) % 360 / 90)
    assert complex(*curves[-1].points[-1]) == pytest.approx(np.exp(1j * math.radians(end)), abs=1e-12)


@pytest.mark.parametrize("end", [6.2, 6.28, math.tau - 1e-4, 6.4, 7])
def test_an_ellipse_keeps_other_ends(end):
    assert ellipse(0, end)[-1].points[-1] == pytest.approx([10 * math.cos(end), 5 * math.sin(end)], abs=1e-12)


@pytest.mark.parametrize(("x", "y", "z"), [(0, 0, 0), (5e5, 5e6, 0), (0, 0, 5e6), (-5e6, 5e6, 100)])
def test_tilt_does_not_depend_on_the_place(x, y, z):
    line = f"0 LINE 10 {x} 20 {y} 30 {z} 11 {x + 0.004} 21 {y} 31 "
    curves = drawing(f"{line} {z + 0.004} {line} {np.nextafter(z, math.inf)}")
    assert (len(curves), curves.skipped) == (1, {"LINE not parallel to the xy plane": 1})


def test_sections_of_one_name_are_joined():
    before = section("BLOCKS", block("A", LINE)) + section("BLOCKS", block("B", LINE)) + section("ENTITIES", LINE)
    assert len(drawing("0 INSERT 2 A 0 INSERT 2 b", before)) == 3


@pytest.mark.parametrize("header", ["", section("HEADER", "9 $ACADVER 1 AC1015")])
@pytest.mark.parametrize(
    "tags",
    [
        f"100 AcDbEntity 70 1 100 AcDbPolyline 90 3 {PLACES}",
        f"100 AcDbEntity 100 AcDbPolyline 90 3 70 1 {PLACES}",
        f"100 AcDbPolyline {PLACES} 70 1",
        f"70 1 {PLACES}",
        f"102 {{APP 70 0 10 9 102 }} 70 1 {PLACES}",
    ],
)
def test_subclass_markers_do_not_matter(header, tags):
    assert control(drawing(f"0 LWPOLYLINE {tags}", header)) == TRIANGLE


@pytest.mark.parametrize(
    "entity",
    [
        "LINE 10 1, 20 2, 30 3, 11 4, 21 5, 31 3",
        "CIRCLE 10 1, 20 2, 30 3, 40 5",
        "ARC 10 1, 20 2, 40 5, 50 10, 51 80, 210 0, 220 0, 230 -1",
        "ELLIPSE 10 1, 20 2, 11 3, 21 4, 40 0.5, 41 1, 42 2",
    ],
)
def test_the_order_of_tags_does_not_matter(entity):
    kind, rest = entity.split(" ", 1)
    tags, rng = rest.split(","), random.Random(0)
    expected = drawing(f"0 {kind} {' '.join(tags)}")
    assert expected
    for _ in range(20):
        rng.shuffle(tags)
        assert drawing(f"0 {kind} {' '.join(tags)}") == expected


def test_a_normal_given_by_z_alone():
    assert drawing("0 CIRCLE 10 1 40 5 20 2 230 -1")[0].points[0].tolist() == [-6, 2]


@pytest.mark.parametrize(
    ("entity", "cause"),
    [
        ("0 CIRCLE 10 1 40 5", "malformed CIRCLE"),
        ("0 CIRCLE 10 1 20 2", "malformed CIRCLE"),
        ("0 CIRCLE 10 1 20 2 40 5 40 6", "malformed CIRCLE"),
        ("0 LWPOLYLINE 10 0 20 0 10 4 10 4 20 3", "malformed LWPOLYLINE"),
        (f"0 POLYLINE {VERTICES} 0 VERTEX 10 1 0 SEQEND", "malformed POLYLINE"),
        ("0 HATCH 70 1", "malformed HATCH"),
        ("0 INSERT 2 A 10 1", "malformed INSERT"),
        ("0 INSERT 2 A", "INSERT of an empty block"),
        ("0 LWPOLYLINE 10 0 20 0", "empty LWPOLYLINE"),
        ("0 POLYLINE 0 SEQEND", "empty POLYLINE"),
        ("0 HATCH 70 1 91 0 75 0", "empty HATCH"),
        (hatch("72 2 10 0 20 0 40 5 50 0 51 0 73 1"), "zero-length segment"),
    ],
)
def test_what_gives_no_curves_is_counted(entity, cause):
    curves = drawing(f"{entity} {LINE}", section("BLOCKS", block("A", "")))
    assert (control(curves), curves.skipped) == ([[[0, 0], [1, 1]]], {cause: 1})


@pytest.mark.parametrize(
    ("before", "entity", "flaw"),
    [
        (section("HEADER", "9 $EXTMIN 10 -1.#IND 20 1.#INF 30 0"), "", "-1.#IND"),
        (section("HEADER", "9 $EXTMIN 10 20 0 30 0"), "", "out of place"),
        (section("TABLES", "0 TABLE 2 VPORT 0 VPORT 40 1,5"), "", "1,5"),
        (section("BLOCKS", block("unused", "0 CIRCLE 10 0 20 0 40 ?")), "", "not a number"),
        (section("BLOCKS", "0 BLOCK 2 A"), "", "ENDBLK"),
        (section("HEADER", "0 ENDSEC"), "", "ENDSEC"),
        ("", "0 MTEXT 1 two lines 40 1", "lines"),
        ("", "0 TEXT 10 1.#QNAN 20 0", "QNAN"),
        ("", "0 INSERT 2 A 66 1 0 ATTRIB 1 text", "SEQEND"),
    ],
)
def test_a_flaw_outside_the_geometry_is_only_named(before, entity, flaw):
    with pytest.warns(BezimpWarning, match=flaw):
        assert control(drawing(f"{entity} {LINE}", before)) == [[[0, 0], [1, 1]]]


def test_flaws_in_an_entity_that_leave_its_shape():
    with pytest.warns(BezimpWarning, match="BYLAYER.*SEQEND"):
        assert control(drawing(f"0 POLYLINE 62 BYLAYER 70 1 {VERTICES} {LINE}")) == [*TRIANGLE, [[0, 0], [1, 1]]]


def test_a_lost_line_in_the_geometry_is_refused():
    with pytest.raises(ValueError, match="in a LINE, so a line is missing"):
        drawing(f"0 LINE 10 20 0 11 1 21 1 {LINE}")


def test_no_line_of_the_other_sections_is_needed():
    document = ezdxf.new()
    document.modelspace().add_line((0, 0), (1, 1))
    document.write(stream := io.StringIO())
    lines, rng = stream.getvalue().splitlines(), random.Random(0)
    others = [*range(lines.index("BLOCKS") - 4), *range(lines.index("OBJECTS"), len(lines))]
    for k in rng.sample(others, 40):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", BezimpWarning)
            data = "\n".join(lines[:k] + rng.choice([[], ["?"], [lines[k]] * 2]) + lines[k + 1 :]).encode()
            assert control(parse(data, "test.dxf")) == [[[0, 0], [1, 1]]], k


def test_paper_space_is_told_by_owner_or_flag():
    tables = section("TABLES", "0 BLOCK_RECORD 5 A 2 *Model_Space 0 BLOCK_RECORD 5 B 2 *Paper_Space")
    curves = drawing(f"{LINE} 330 A 67 1 5 1 {LINE} 330 B {LINE} 67 1 {LINE}", tables)
    assert [curve.source["handle"] for curve in curves] == ["1", "2"]


@pytest.mark.parametrize("entities", [array("A", 900), array("B", 30), array("A", 500) * 3])
def test_curves_are_counted_before_any_is_made(entities, monkeypatch):
    monkeypatch.setattr("bezimp.io._dxf.reader.Curve", None)
    with pytest.raises(ValueError, match="limit of 2,000,000"):
        drawing(entities, section("BLOCKS", block("A", "0 CIRCLE 10 0 20 0 40 1") + block("B", array("A", 30))))


def test_copies_without_curves_are_not_made():
    curves = drawing(array("A", 30_000) + LINE, section("BLOCKS", block("A", f"0 TEXT {LINE} 60 1")))
    assert (len(curves), curves.skipped) == (1, {"unsupported TEXT": 900_000_000})
