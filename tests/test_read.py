import gzip
import sys
import warnings
from pathlib import Path

import numpy as np
import pytest

import bezimp
from bezimp import BezimpWarning, Curve, read
from processes import python

ezdxf = pytest.importorskip("ezdxf")
fonts = pytest.importorskip("fonts")
ICONS = sorted(Path("/usr/share/icons/Adwaita").rglob("*.svg"))
T = np.linspace(0, 1, 7)


def svg(tmp_path, body):
    path = tmp_path / "drawing.svg"
    path.write_text(f'<svg xmlns="http://www.w3.org/2000/svg">{body}</svg>', encoding="utf-8")
    return path


def samples(curves):
    return np.concatenate([curve(T) for curve in curves])


def test_svg_paths_and_transforms(tmp_path):
    curves = read(
        svg(tmp_path, '<g transform="translate(10 0)"><path id="p" d="M0 0 l1 1 Q2 2 3 0 C4 1 5 1 6 0z"/></g>')
    )
    assert [curve.points.tolist() for curve in curves] == [
        [[10, 0], [11, 1]],
        [[11, 1], [12, 2], [13, 0]],
        [[13, 0], [14, 1], [15, 1], [16, 0]],
        [[16, 0], [10, 0]],
    ]
    assert [(curve.source["id"], curve.source["segment"]) for curve in curves] == [("p", k) for k in range(4)]


@pytest.mark.parametrize(
    "shape",
    [
        '<ellipse cx="1" cy="2" rx="3" ry="5" {}/>',
        '<path d="M4 2 A3 5 0 1 0 1 7" {}/>',
        '<path d="M4 2 A5 3 90 1 1 1 -3" {}/>',
    ],
)
@pytest.mark.parametrize("matrix", [(1, 0, 0, 1, 0, 0), (1, 0.3, 0.9, -2, 5, 6)])
def test_svg_arcs_under_any_transform(tmp_path, shape, matrix):
    curves = read(svg(tmp_path, shape.format(f'transform="matrix{matrix}"')))
    x, y = ((samples(curves) - matrix[4:]) @ np.linalg.inv(np.reshape(matrix[:4], (2, 2)))).T
    assert ((x - 1) / 3) ** 2 + ((y - 2) / 5) ** 2 == pytest.approx(np.ones(len(x)), abs=1e-13)
    assert len(curves) == (4 if "ellipse" in shape else 3)
    assert not bezimp.intersect_all(curves, joints=False)


def test_svg_shapes(tmp_path):
    body = """<rect width="4" height="2"/><rect x="9" width="4" height="4" rx="1"/><circle r="2"/><line x2="3"/>
        <polyline points="0,0 1,1 2,0"/><polygon points="0,0 1,1 2,0"/><defs><line id="l" y2="1"/></defs>
        <use href="#l" x="5"/>"""
    curves = read(svg(tmp_path, body))
    assert np.bincount([curve.source["index"] for curve in curves]).tolist() == [4, 8, 4, 1, 2, 3, 1]
    assert curves[-1].points.tolist() == [[5, 0], [5, 1]]


def test_svg_reports_what_it_leaves_out(tmp_path):
    body = '<text>a</text><path d="M0 0 L0 0 L1 1"/><path d="M0 0 L1 1 ? L2 2"/><path d="M0 0 C1 1"/>'
    with pytest.warns(BezimpWarning, match="zero-length"):
        curves = read(svg(tmp_path, body))
    assert len(curves) == 1
    assert curves.skipped == {"unsupported text": 1, "zero-length segment": 1, "malformed path": 2}


def test_svg_without_a_suffix_compressed_or_in_utf16(tmp_path):
    path = svg(tmp_path, '<line x2="3"/>')
    for data in (path.read_bytes(), gzip.compress(path.read_bytes()), path.read_text().encode("utf-16")):
        (tmp_path / "plain").write_bytes(data)
        assert read(tmp_path / "plain") == read(path)


def test_svg_references_cannot_run_away(tmp_path):
    with pytest.raises(ValueError, match="loop"):
        read(svg(tmp_path, '<g id="a"><use href="#a"/></g>'))
    with pytest.raises(ValueError, match="limit"):
        read(
            svg(
                tmp_path, "".join(f'<g id="g{k}"><use href="#g{k + 1}"/><use href="#g{k + 1}"/></g>' for k in range(40))
            )
        )


@pytest.mark.skipif(not ICONS, reason="needs Debian's adwaita-icon-theme")
def test_real_icons():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", BezimpWarning)
        for icon in ICONS[::12]:
            curves = read(icon)
            assert not any("malformed" in cause for cause in curves.skipped)
            assert max(bezimp.implicitize(curve).error for curve in curves) <= 1e-12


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


@pytest.mark.parametrize("suffix", ["svg", "ttf", "dxf", "json", "csv"])
@pytest.mark.parametrize("data", [b"", b"\0\1\0\0\xff" * 9, b"words", b"\x1f\x8b cut short"])
def test_damaged_files_are_named(tmp_path, suffix, data):
    (tmp_path / f"bad.{suffix}").write_bytes(data)
    with pytest.raises(ValueError, match=f"bad.{suffix}: "):
        read(tmp_path / f"bad.{suffix}")


def test_extras_load_lazily(tmp_path, monkeypatch):
    code = "import sys, numpy, gmpy2; old = set(sys.modules); import bezimp; print(*set(sys.modules) - old)"
    loaded = {name.partition(".")[0] for name in python("-c", code).split()} - sys.stdlib_module_names
    assert {name for name in loaded if "cython" not in name} <= {"bezimp", "numpy"}
    monkeypatch.setitem(sys.modules, "svgelements", None)
    with pytest.raises(ImportError, match=r"pip install .*\[svg\]"):
        read(svg(tmp_path, ""))
