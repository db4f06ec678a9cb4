import math
from itertools import pairwise

import numpy as np
import pytest

import bezimp
from bezimp import BezimpWarning, read
from bezimp.io._reading import parse

ezdxf = pytest.importorskip("ezdxf")
T = np.linspace(0, 1, 7)
SQUARE = [(0, 0), (6, 0), (6, 6), (0, 6)]


@pytest.fixture
def document():
    document = ezdxf.new()
    document.layers.add("Off").off()
    document.layers.add("Frozen").freeze()
    return document


@pytest.fixture
def space(document):
    return document.modelspace()


@pytest.fixture
def reread(tmp_path):
    def reread(document, hidden=False):
        document.saveas(tmp_path / "test.dxf")
        return parse((tmp_path / "test.dxf").read_bytes(), "test.dxf", hidden=hidden)

    return reread


@pytest.fixture
def oracle():
    pytest.importorskip("scipy")
    pytest.importorskip("PIL")  # for ezdxf's drawing add-on
    from support.oracles import dxf_oracle

    return dxf_oracle


def control(curves):
    return np.array([curve.points for curve in curves])


def is_loop(curves):
    return all((first.points[-1] == second.points[0]).all() for first, second in pairwise([*curves, curves[0]]))


def unit_line_block(document, name="line", **attributes):
    block = document.blocks.new(name)
    block.add_line((0, 0), (1, 0), dxfattribs=attributes)
    return block


def samples(curves):
    return np.concatenate([curve(T) for curve in curves])


@pytest.mark.parametrize("fmt", ["asc", "bin"])
def test_dxf_agrees_with_ezdxf(tmp_path, fmt):
    document = ezdxf.new()
    space, mirrored = document.modelspace(), {"extrusion": (0, 0, -1)}
    document.blocks.new("part").add_circle((1, 0), 1)
    corners = [(0, 0, 0.2), (4, 0, -3), (4, 3, 0), (0, 3, 1)]
    entities = [
        space.add_line((0, 0), (1, 2)),
        space.add_circle((1, 2), 3),
        space.add_arc((1, 2), 3, 300, 100, dxfattribs=mirrored),
        space.add_ellipse((1, 2), (3, 1), 0.4, 5, 2, dxfattribs=mirrored),
        space.add_lwpolyline(corners, format="xyb", close=True, dxfattribs=mirrored),
        space.add_polyline2d(corners, format="xyb"),
        space.add_polyline3d([(0, 0, 1), (1, 1, 1), (2, 0, 1)], close=True),
        space.add_spline([(0, 0), (1, 2), (3, 1), (4, 4)]),
        space.add_rational_spline([(0, 0), (1, 2), (3, 1), (4, 4), (5, 0)], [1, 2, 0.5, 1, 1]),
    ]
    insert = space.add_blockref("part", (5, 5), dxfattribs={"xscale": 2, "rotation": 30})
    space.add_text("label")
    space.add_line((0, 0, 0), (1, 1, 1))
    document.saveas(tmp_path / "test.dxf", fmt=fmt)
    with pytest.warns(BezimpWarning):
        curves = read(tmp_path / "test.dxf")
    assert curves.skipped == {"unsupported TEXT": 1, "LINE not parallel to the xy plane": 1}
    for owner, entity in [*zip(entities, entities), (insert, *insert.virtual_entities())]:
        ours = [curve for curve in curves if curve.source["handle"] == owner.dxf.handle]
        theirs = np.array([v.vec2 for v in ezdxf.path.make_path(entity).flattening(1e-4, segments=40)])
        assert np.min([bezimp.nearest(curve, theirs).distance for curve in ours], axis=0).max() < 3e-3
        assert np.hypot(*(samples(ours)[:, None] - theirs).T).min(axis=0).max() < 2.1
        assert ours[0](0.0) == pytest.approx(theirs[0])
        assert ours[-1](1.0) == pytest.approx(theirs[-1])


def test_dxf_with_padded_lines(tmp_path):
    document = ezdxf.new("R12")
    document.modelspace().add_line((0, 0), (1, 2))
    document.saveas(tmp_path / "line.dxf")
    (tmp_path / "padded.dxf").write_text((tmp_path / "line.dxf").read_text().replace("\n", "  \n"))
    assert read(tmp_path / "padded.dxf") == [bezimp.Curve([(0.0, 0), (1, 2)])]


@pytest.mark.parametrize("seed", range(12))
def test_random_drawings_agree_with_matrix_products(oracle, reread, seed):
    document, facts = oracle.random_drawing(seed, tame=False)
    hidden = seed % 3 == 0
    oracle.check_against_matrices(reread(document, hidden), document, facts, hidden)


@pytest.mark.parametrize("seed", range(6))
def test_random_drawings_agree_with_the_drawing_add_on(oracle, reread, seed):
    document, _ = oracle.random_drawing(seed, tame=True)
    oracle.check_against_add_on(reread(document), document)


@pytest.mark.parametrize(("rotation", "end"), [(45, (2**0.5, 0.5**0.5)), (90, (0, 1))])
def test_a_turned_block_in_a_stretched_one(document, space, reread, rotation, end):
    unit_line_block(document)
    document.blocks.new("outer").add_blockref("line", (0, 0), {"rotation": rotation})
    handle = space.add_blockref("outer", (0, 0), {"xscale": 2, "layer": "A"}).dxf.handle
    (line,) = reread(document)
    assert line.points == pytest.approx(np.array([(0, 0), end]), rel=1e-15, abs=0)
    assert line.source == {
        "file": "test.dxf",
        "handle": handle,
        "block": "line",
        "entity": "LINE",
        "layer": "0",
        "segment": 0,
    }


def test_a_grid_is_scaled_by_outer_inserts_only(document, space, reread):
    unit_line_block(document).base_point = (1, 0)
    document.blocks.new("outer").add_blockref("line", (0, 0), {"xscale": -3}).grid((5, 2), (0, 10))
    space.add_blockref("outer", (0, 1), {"xscale": 2})
    assert control(reread(document)).tolist() == [[[6, 1], [0, 1]], [[26, 1], [20, 1]]]


def test_a_block_can_turn_an_upright_entity_flat(document, space, reread):
    document.blocks.new("upright").add_line((0, 0, 0), (0, 0, 2))
    space.add_blockref("upright", (0, 0), {"extrusion": (1, 0, 0)})
    assert control(reread(document)).tolist() == [[[0, 0], [2, 0]]]


def test_a_spline_is_fitted_before_it_is_stretched(document, space, reread):
    document.blocks.new("spline").add_spline([(0, 0), (1, 2), (3, 1), (4, 4)])
    space.add_blockref("spline", (0, 0))
    space.add_blockref("spline", (0, 0), {"xscale": 4})
    points = control(reread(document))
    assert np.array_equal(points[3:], points[:3] * (4, 1))


@pytest.mark.parametrize("repeats", [[], SQUARE[:1], [SQUARE[-1], (1e-16, 0)]])
def test_a_closed_fit_point_spline(document, space, reread, repeats):
    space.add_spline(SQUARE + repeats).closed = True
    curves = reread(document)
    assert len(curves) == 4
    assert is_loop(curves)
    assert curves[0].points == pytest.approx(np.array([(0, 0), (1.5, -1.5), (4.5, -1.5), (6, 0)]))


def test_a_tangent_holds_on_both_sides_of_the_seam(document, space, reread):
    space.add_spline(SQUARE, dxfattribs={"start_tangent": (5, 0), "flags": 1})
    points = control(reread(document))
    assert points[[0, -1], [1, 2]] == pytest.approx(np.array([(2, 0), (-2, 0)]))


@pytest.mark.parametrize(("wrapped", "knot_count"), [(0, 0), (0, 5), (0, 11), (3, 0), (3, 11)])
def test_periodic_control_point_splines(document, space, reread, wrapped, knot_count):
    spline = space.add_spline(dxfattribs={"flags": 3})
    spline.control_points, spline.knots = SQUARE + SQUARE[:wrapped], np.arange(knot_count) / 10
    curves = reread(document)
    assert (len(curves), curves.skipped) == (4, {})
    assert is_loop(curves)
    assert curves[0].points == pytest.approx(np.array([(5, 1), (6, 2), (6, 4), (5, 5)]))


def test_splines_in_doubt_are_counted(document, space, reread):
    space.add_open_spline(SQUARE).closed = True
    uneven = space.add_spline(dxfattribs={"flags": 3})
    uneven.control_points, uneven.knots = SQUARE, [0, 1, 3, 4, 5]
    space.add_spline(SQUARE, dxfattribs={"flags": 64})
    curves = reread(document)
    assert np.array_equal(control(curves), [SQUARE])
    assert curves.skipped == {"closing span of a SPLINE": 1, "unsupported SPLINE": 2}


@pytest.mark.parametrize(
    ("outer", "inner", "own", "shown"),
    [
        ("0", "0", "OFF", False),
        ("0", "0", "frozen", False),
        ("Off", "0", "0", False),
        ("Off", "0", "A", True),
        ("Off", "A", "0", True),
        ("A", "Off", "0", False),
        ("Frozen", "A", "A", False),
        ("A", "Frozen", "A", False),
    ],
)
def test_layers_in_blocks(document, space, reread, outer, inner, own, shown):
    unit_line_block(document, layer=own)
    document.blocks.new("outer").add_blockref("line", (0, 0), {"layer": inner})
    space.add_blockref("outer", (0, 0), {"layer": outer})
    curves = reread(document)
    assert (len(curves), curves.skipped) == (shown, {})
    assert len(reread(document, hidden=True)) == 1


def test_freezing_layer_0_spares_blocks_on_other_layers(document, space, reread):
    document.layers.get("0").freeze()
    unit_line_block(document)
    space.add_blockref("line", (0, 0))
    space.add_blockref("line", (0, 1), {"layer": "A"})
    assert control(reread(document)).tolist() == [[[0, 1], [1, 1]]]


def test_only_what_is_in_view_is_counted(document, space, reread):
    block = unit_line_block(document, invisible=1)
    block.add_attdef("TEMPLATE")
    block.add_attdef("CONSTANT").is_const = True
    insert = space.add_blockref("line", (0, 0))
    insert.add_attrib("TEMPLATE", "shown")
    insert.add_attrib("TEMPLATE", "secret").is_invisible = True
    space.add_text("label", dxfattribs={"layer": "Off"})
    document.add_xref_def("other.dxf", "other")
    space.add_blockref("other", (0, 0))
    space.add_blockref("other", (0, 0), {"invisible": 1})
    space.add_blockref("absent", (0, 0))
    counts = {"unsupported ATTRIB": 1, "unsupported ATTDEF": 1, "external reference": 1, "INSERT of a missing block": 1}
    curves = reread(document)
    assert (curves, curves.skipped) == ([], counts)
    curves = reread(document, hidden=True)
    assert len(curves) == 1
    assert curves.skipped == {**counts, "unsupported ATTRIB": 2, "external reference": 2, "unsupported TEXT": 1}


def test_an_unknown_entity_obeys_its_layer(document, space, tmp_path):
    for layer in ["Off", "A"]:
        space.add_ray((0, 0), (1, 0), dxfattribs={"layer": layer})
    document.saveas(tmp_path / "test.dxf")
    (tmp_path / "test.dxf").write_text((tmp_path / "test.dxf").read_text().replace("\nRAY\n", "\nWALL\n"))
    with pytest.warns(BezimpWarning):
        assert read(tmp_path / "test.dxf").skipped == {"unsupported WALL": 1}


def test_a_clipped_insert(document, space, reread):
    unit_line_block(document)
    clip = pytest.importorskip("ezdxf.xclip").XClip(space.add_blockref("line", (0, 0)))
    clip.set_block_clipping_path([(-1, -1), (0.5, 1)])
    curves = reread(document)
    assert (curves, curves.skipped) == ([], {"clipped INSERT": 1})
    assert len(reread(document, hidden=True)) == 1
    clip.disable_clipping()
    assert len(reread(document)) == 1


def test_clockwise_edges_store_360_minus_the_angle(tmp_path):
    edges = "72 1 10 0 20 0 11 0 21 1  72 2 10 0 20 0 40 1 50 270 51 360 73 0"
    edges += " 72 3 10 0 20 0 11 1 21 0 40 0.5 50 0 51 45 73 0"
    hatch = f"0 HATCH 100 AcDbEntity 100 AcDbHatch 70 1 91 1 92 1 93 3 {edges} 97 0 75 0"
    (tmp_path / "pie.dxf").write_text("\n".join(f"0 SECTION 2 ENTITIES {hatch} 0 ENDSEC 0 EOF".split()))
    curves = read(tmp_path / "pie.dxf")
    assert is_loop(curves)
    assert curves[1].points == pytest.approx(np.array([(0, 1), (1, 1), (1, 0)]))
    assert curves[2].points[-1] == pytest.approx([0.2**0.5, -(0.2**0.5)])
    assert [curve.degree for curve in curves] == [1, 2, 2, 1]


@pytest.mark.parametrize(
    "edges", ["01 12 23 30", "10 12 32 30", "01 23 30 21", "01 11 12 23 30", "01 12 23", "01 23 30"]
)
def test_edges_are_put_in_order_and_gaps_bridged(document, space, reread, edges):
    path = space.add_hatch().paths.add_edge_path()
    for start, end in edges.split():
        path.add_line(SQUARE[int(start)], SQUARE[int(end)])
    assert np.array_equal(control(reread(document)), list(pairwise(SQUARE + SQUARE[:1])))


def test_an_arc_gives_way_to_stored_ends(document, space, reread):
    path = space.add_hatch().paths.add_edge_path()
    path.add_arc((0, 0), 1.414214, 45, 135)
    path.add_line((-1, 1), (1, 1))
    path.add_ellipse((5, 0), (2, 0), 0.5, 4, 364, ccw=False)
    curves = reread(document)
    assert curves[1].points.tolist() == [[-1, 1], [1, 1]]
    assert len(curves) == 6
    assert is_loop(curves[:2])
    assert is_loop(curves[2:])


def test_pattern_hatches_and_polygons(document, space, reread):
    hatch, polygon = space.add_hatch(dxfattribs={"extrusion": (0, 0, -1)}), space.add_mpolygon()
    hatch.set_pattern_fill("ANSI31")
    polygon.dxf.offset_vector = (1, 2)
    for entity in (hatch, polygon):
        entity.paths.add_polyline_path(SQUARE, is_closed=False)
    curves, sides = reread(document), np.array(list(pairwise(SQUARE + SQUARE[:1])))
    assert np.array_equal(control(curves), [*(sides * (-1, 1)), *np.add(sides, (1, 2))])
    assert curves.skipped == {"pattern lines of a HATCH": 1}


def test_an_entity_is_left_out_whole(document, space, reread):
    space.add_lwpolyline([(0, 0), (1, 0), (math.inf, 1)])
    space.add_hatch().paths.add_edge_path().add_line((0, 0), (math.nan, 1))
    unit_line_block(document)
    space.add_blockref("line", (0, 0), {"rotation": math.inf})
    curves = reread(document)
    assert (curves, curves.skipped) == ([], {"malformed LWPOLYLINE": 1, "malformed HATCH": 1, "malformed LINE": 1})


@pytest.mark.parametrize(
    ("old", "new"),
    [("  0\nEOF\n", ""), ("ENDSEC\n  0\nSECTION\n  2\nOBJECTS", "SECTION\n  2\nOBJECTS"), ("\n1.25\n", "\n1.25e 0\n")],
)
def test_a_damaged_file_is_repaired_with_a_warning(document, space, tmp_path, old, new):
    space.add_line((0, 0), (1.25, 2))
    space.add_line((0, 0), (3, 4), dxfattribs={"layer": "Off"})
    space.add_blockref("absent", (0, 0))
    document.saveas(tmp_path / "test.dxf")
    (tmp_path / "test.dxf").write_text((tmp_path / "test.dxf").read_text().replace(old, new))
    with pytest.warns(BezimpWarning, match="left out"), pytest.warns(BezimpWarning, match="test.dxf: .* repaired"):
        curves = read(tmp_path / "test.dxf")
    assert control(curves).tolist() == [[[0, 0], [1.25, 2]]]
    assert curves.skipped == {"INSERT of a missing block": 1}


@pytest.mark.parametrize(
    ("ending", "cause"), [("1,5 21 2 0 ENDSEC 0 EOF", "'1,5' is not a number"), ("1 21 2", "no complete ENTITIES")]
)
def test_repairs_never_guess_at_a_number(tmp_path, ending, cause):
    (tmp_path / "test.dxf").write_text("\n".join(f"0 SECTION 2 ENTITIES 0 LINE 10 0 20 0 11 {ending}".split()))
    with pytest.raises(ValueError, match=cause):
        read(tmp_path / "test.dxf")


def test_names_in_the_wrong_encoding_stay_distinct(document, space, tmp_path):
    document.layers.add("Ä").off()
    for layer in "ÄÖ":
        space.add_line((0, 0), (1, 2), dxfattribs={"layer": layer})
    document.saveas(tmp_path / "test.dxf", encoding="cp1252")
    assert [curve.source["layer"] for curve in read(tmp_path / "test.dxf")] == ["Ö"]


def test_the_limit_on_nesting(document, space, reread):
    unit_line_block(document, "1")
    for level in range(1, 33):  # Each block is first met at the top, and only later at depth.
        space.add_blockref(str(level), (0, 0))
        document.blocks.new(str(level + 1)).add_blockref(str(level), (0, 0))
    assert len(reread(document)) == 32
    space.add_blockref("33", (0, 0))
    with pytest.raises(ValueError, match="nested too deeply"):
        reread(document)


def test_the_limits_on_loops_and_expansion(document, space, reread, monkeypatch):
    block = document.blocks.new("part")
    block.add_circle((0, 0), 1)
    insert = space.add_blockref("part", (0, 0))
    monkeypatch.setattr("bezimp.curve._conversion.MOST_CURVES", 3)
    with pytest.raises(ValueError, match="more curves than the limit"):
        reread(document)
    insert.grid((2000, 2000), (1, 1))
    with pytest.raises(ValueError, match="expands to more than"):
        reread(document)
    block.add_blockref("part", (0, 0))
    with pytest.raises(ValueError, match="in a loop"):
        reread(document)
