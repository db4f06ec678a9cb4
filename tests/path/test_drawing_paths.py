"""Paths from drawings, in JSON and in plots."""

import json
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bezimp
from bezimp import BezimpWarning, Curve, Drawing, Path, dumps, loads
from bezimp.io._reading import parse
from support import DATA

RING = "M0 0 H4 V4 H0 Z M1 1 H3 V3 H1 Z"


def svg(body):
    pytest.importorskip("cssselect2")
    return parse(f'<svg xmlns="http://www.w3.org/2000/svg">{body}</svg>'.encode(), "test.svg")


def lengths(path):
    return [len(contour) for contour in path.contours]


def described(paths):
    return [(path, dict(path.source)) for path in paths]


def test_each_element_and_use_has_its_inherited_fill_rule():
    drawing = svg(
        f"""<style>.odd {{fill-rule: evenodd}} #plain {{fill-rule: nonzero}}</style>
        <defs><path id="ring" d="{RING}"/></defs>
        <use href="#ring"/><use href="#ring" class="odd"/>
        <g fill-rule="evenodd"><circle r="1" fill-rule="bad"/><circle id="plain" r="1" fill-rule="evenodd"/>
        <circle r="1" style="fill-rule: initial"/><circle r="1" style="fill-rule: var(--rule)"/></g>"""
    )
    paths = drawing.paths()
    assert [path.fill_rule == "evenodd" for path in paths] == [False, True, True, False, False, True]
    assert paths[1] == Path(RING, "evenodd")
    assert paths[1].source == {"file": "test.svg", "element": "path", "index": 1, "id": "ring"}
    assert [curve for path in paths for curve in path] == drawing


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ("M0 0 L1 0 M1 0 L1 1 L0 1", [1, 2]),
        ("M0 0 L1 0 m0 0 L1 1 m0 0 A1 1 0 0 0 3 1", [1, 1, 2]),
        ("M0 0 L1 0 M5 5 M1 0 L1 1", [1, 1]),
        ("M0 0 L1 0 M1 0 C2 2 3 0 1.00000000000001 0 Z", [1, 1]),
        ("M0 0 L1 0 L1 1 Z L0 5 M0 5 L3 3", [3, 1, 1]),
    ],
)
def test_every_moveto_starts_a_contour(data, expected):
    assert lengths(Path(data)) == lengths(svg(f'<path d="{data}" transform="rotate(9)"/>').paths()[0]) == expected
    assert lengths(Path(pytest.importorskip("svgelements").Path(data))) == expected


def test_a_moveto_outlasts_a_segment_that_is_left_out():
    with pytest.warns(BezimpWarning, match="zero-length"):
        assert lengths(Path("M0 0 L1 0 M1 0 L1 0 L1 1 L2 2")) == [1, 2]


def test_a_moveto_of_matplotlib():
    path = pytest.importorskip("matplotlib.path").Path([(0, 0), (1, 0), (1, 0), (1, 1), (2, 2)], [1, 2, 1, 2, 2])
    assert lengths(Path(path)) == [1, 2]


def test_a_changed_drawing():
    drawing = svg(f'<path d="{RING}" fill-rule="evenodd"/><rect width="2" height="1"/>')
    ring, rectangle = paths = drawing.paths()
    assert described(pickle.loads(pickle.dumps(drawing)).paths()) == described(paths)
    assert described(parse(dumps(drawing).encode(), "a.json").paths()) == described(paths)
    assert Drawing(drawing[4:10]).paths() == [ring[4:], rectangle[:2]]
    assert Drawing(drawing * 2).paths() == paths * 2
    line = Curve([(0, 0), (1, 1)], source={"file": ["any", "value"]})
    drawing.insert(2, line)
    assert drawing.paths() == [ring, Path(line), rectangle]
    assert Drawing().paths() == []
    with pytest.raises(TypeError, match="only curves"):
        Drawing([ring]).paths()


def test_each_entity_in_each_block(tmp_path):
    document = pytest.importorskip("ezdxf").new()
    block, space = document.blocks.new("pair"), document.modelspace()
    block.add_lwpolyline([(0, 0), (1, 0)])
    block.add_lwpolyline([(1, 0), (1, 0), (1, 1)])  # Its segment numbers go on from those of the first.
    space.add_blockref("pair", (0, 0)).grid(size=(1, 2), spacing=(5, 5))
    hatch = space.add_hatch()
    for size in (1, 2):
        hatch.paths.add_polyline_path([(-size, -size), (size, -size), (0, size)])
    document.saveas(tmp_path / "test.dxf")
    with pytest.warns(BezimpWarning, match="zero-length"):
        paths = bezimp.read(tmp_path / "test.dxf").paths()
    assert [(lengths(path), path.fill_rule) for path in paths] == [([1], "nonzero")] * 4 + [([3, 3], "evenodd")]
    assert [path.source.get("instance") for path in paths] == [None, 1, 2, 3, None]


def test_glyphs_tables_and_splines():
    glyphs = [Curve([(0, k), (1, k)], source={"glyph": name, "segment": k}) for name in "ab" for k in range(2)]
    assert described(Drawing(glyphs).paths()) == [(Path(glyphs[:2]), {"glyph": name}) for name in "ab"]
    (table,) = parse(b"curve,x,y\na,0,0\na,1,2\na,2,0\nb,2,0\nb,0,0\n", "arch.csv").paths()
    assert (lengths(table), table.closed, table.source) == ([2], True, {"file": "arch.csv"})
    spline = bezimp.segments([(0, 0), (2, 2), (4, 0), (6, 2)], knots=[0, 0, 0, 1, 2, 2, 2])
    assert Drawing(spline + spline).paths() == [Path(spline)] * 2


def stored_paths():
    arch = Curve([(0, "1/3"), (1, 2), (2, 0)], [1, "1/2", 1], source={"glyph": "ä", "segment": 0})
    loop = Curve([(0.1, 0.0), (3.0, 3.0), (-3.0, 3.0), (0.1, 0.0)])
    return [
        Path([arch, Curve([(2, 0), (0, "1/3")]), Curve.from_power([0, 1], [1], y_den=[1, 1])], source={"name": "ä"}),
        # Path would cut these contours elsewhere.
        Path._from_contours([[loop, loop], [Curve([(0, 0), (1, 0)])], [Curve([(1, 0), (1, 1)])]], "evenodd", None),
    ]


def test_json_round_trip(tmp_path):
    paths = stored_paths()
    assert described([loads(dumps(path)) for path in paths]) == described(paths)
    assert loads(dumps(Path([]))) == Path([])
    line = Curve([(7, 7), (8, 9)])
    bezimp.save([*paths, line, paths[0]], tmp_path / "a.json")
    assert bezimp.load(tmp_path / "a.json")[0][0].source == paths[0][0].source
    drawing = bezimp.read(tmp_path / "a.json")
    assert drawing == [*paths[0], *paths[1], line, *paths[0]]
    assert drawing.paths() == [*paths, Path(line), paths[0]]
    assert described(drawing.paths()[:2]) == described(paths)
    for again in (drawing, drawing.paths()):
        assert described(parse(dumps(again).encode(), "b.json").paths()) == described(drawing.paths())


def test_stored_paths_open():
    """These files are never regenerated: they stand for what users have stored."""
    for stored in (bezimp.load(DATA / "paths.json"), pickle.loads((DATA / "paths.pickle").read_bytes())):
        assert described(stored) == described(stored_paths())


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"fill_rule": "odd"}, "fill_rule must be"),
        ({"fill_rule": None}, '"fill_rule" is missing'),
        ({"source": []}, '"source"'),
        ({"contours": {}}, '"contours"'),
        ({"contours": [[]]}, "contour 0: it must be a list"),
        ({"contours": [[{"type": "path"}]]}, "contour 0: it must be a list"),
        ({"contours": [[{"type": "curve", "exact": True}]]}, 'contour 0: "points"'),
    ],
)
def test_bad_json(change, message):
    whole = json.loads(dumps(Path(RING)))
    with pytest.raises(ValueError, match="a path needs version 2"):
        loads(json.dumps({**whole, "version": 1}))
    whole["item"].update(change)
    with pytest.raises(ValueError, match=f"item 0: {message}"):
        loads(json.dumps(whole))


def painted(path, points):
    """Whether the rendered fill covers each point."""
    figure = pytest.importorskip("matplotlib.figure").Figure(figsize=(3, 3))
    canvas = pytest.importorskip("matplotlib.backends.backend_agg").FigureCanvasAgg(figure)
    ax = bezimp.plot(path, ax=figure.add_axes((0, 0, 1, 1)), box=(-1, 5, -1, 5), intersections=False)
    ax.collections[0].remove()
    ax.set_axis_off()
    canvas.draw()
    x, y = ax.transData.transform(points).astype(int).T
    return (np.asarray(canvas.buffer_rgba())[::-1][y, x, 0] < 230).tolist()


def test_plot_fills_closed_contours_by_the_rule():
    points = [(0.5, 2), (2, 2), (4.5, 2)]
    assert painted(Path(RING), points) == [True, True, False]
    assert painted(Path(RING, "evenodd"), points) == [True, False, False]
    assert painted(Path("M0 0 H4 V4 H0"), points) == [False] * 3
    assert painted(Path("M0 2 A2 2 0 0 0 4 2 A2 2 0 0 0 0 2 M1 1 H3 V3 H1 Z", "evenodd"), points)[:2] == [True, False]
    assert painted(Path("M0 0 H4 Z M0 90 H4 V99 Z", "evenodd"), points) == [False] * 3


@settings(max_examples=12)
@given(st.lists(st.tuples(st.integers(0, 4), st.integers(0, 4)), min_size=3, max_size=9, unique=True))
def test_even_odd_fill_of_polygons_that_cross_themselves(corners):
    starts = np.array(corners, dtype=float)
    steps = np.roll(starts, -1, axis=0) - starts
    points = np.random.default_rng(0).uniform(0, 4, (200, 2))
    offsets = points[:, None] - starts
    along = ((offsets * steps).sum(axis=2) / (steps**2).sum(axis=1)).clip(0, 1)
    clear = np.linalg.norm(offsets - along[..., None] * steps, axis=2).min(axis=1) > 0.05
    here, onward = offsets @ [1, 1j], (offsets - steps) @ [1, 1j]
    turns = np.rint(np.angle(onward / here).sum(axis=1) / (2 * np.pi))
    path = Path([Curve([start, start + step]) for start, step in zip(starts, steps)], "evenodd")
    assert painted(path, points[clear]) == (turns[clear] % 2 == 1).tolist()


def test_plot_takes_lists_of_paths_and_marks_no_joints():
    figure = pytest.importorskip("matplotlib.figure").Figure()
    ax = bezimp.plot([Path("M0 0 Q1 2 2 0 Z"), Path("M5 0 H6 V1 Z")], ax=figure.subplots())
    assert len({patch.get_facecolor() for patch in ax.patches}) == 2
    assert [len(line.get_xydata()) for line in ax.lines] == [0]
