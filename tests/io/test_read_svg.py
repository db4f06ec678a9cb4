import gzip
import warnings
from pathlib import Path

import numpy as np
import pytest

import bezimp
from bezimp import BezimpWarning, read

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
    assert len(curves) == 2  # A browser draws a path up to its first error.
    assert curves.skipped == {"unsupported text": 1, "zero-length segment": 1, "malformed path": 2}


def test_svg_without_a_suffix_compressed_or_in_utf16(tmp_path):
    path = svg(tmp_path, '<line x2="3"/>')
    for data in (path.read_bytes(), gzip.compress(path.read_bytes()), path.read_text().encode("utf-16")):
        (tmp_path / "plain").write_bytes(data)
        assert read(tmp_path / "plain") == read(path)


def test_svg_references_cannot_run_away(tmp_path):
    with pytest.warns(BezimpWarning, match="use that refers to itself"):
        assert len(read(svg(tmp_path, '<g id="a"><line x2="1"/><use href="#a"/></g>'))) == 1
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
