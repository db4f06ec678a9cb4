"""Path.to_svg, read back by svgpathtools."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from bezimp import Curve, Path

parse_path = pytest.importorskip("svgpathtools").parse_path
GRID = st.tuples(st.integers(-9, 9), st.integers(-9, 9))
QUARTIC = Curve([(0, 0), (1, 5), (4, -6), (5, 7), (8, 0)])


def letters(data):
    return "".join(letter for letter in data if letter.isupper())


def farthest(points, chain):
    """The largest distance from the points to the polyline."""
    offsets, steps = points[:, None] - chain[:-1], np.diff(chain)
    along = ((offsets * steps.conj()).real / np.maximum(abs(steps) ** 2, 1e-300)).clip(0, 1)
    return abs(offsets - along * steps).min(axis=1).max()


def distance(curve, data):
    """Between the two point sets, both ways. Chords stand for each, which adds about 1e-6 of the size."""
    t = np.linspace(0, 1, 1001)
    written = np.concatenate([segment.point(t) for segment in parse_path(data)])
    given = curve(np.linspace(0, 1, 20_001)) @ [1, 1j]
    return max(farthest(written[:: len(written) // 20], given), farthest(given[::1000], written))


@pytest.mark.parametrize(
    ("curve", "expected"),
    [
        (Curve([("-0.05", "1/3"), (10**25, "1/1024")]), f"M-0.05,0.3333333333333333 L{10**25},0.0009765625"),
        (Curve([(0, 0), ("0.12345678901234567890123", 1)]), "M0,0 L0.12345678901234567890123,1"),
        (Curve([(0.1, 1e-7), (2.0, 1e22)], [1, 5]), "M0.1,1e-07 L2,1e+22"),
        (Curve([(3, 4)]), "M3,4 L3,4 Z"),
        (Curve([(0, 0), (1, 2), (3, 2), (4, 0)], [-3] * 4), "M0,0 C1,2 3,2 4,0"),
        (Curve([(0, 0), (1, 2), (3, 2), (4, 0)], [1, 2, 4, 8]), "M0,0 C1,2 3,2 4,0"),
        (Curve([(0, 0), (3, 6), (6, 8), (9, 6), (12, 0)]), "M0,0 Q6,12 12,0"),
        (Curve([(0, 0), (1, 1), (2, 2), (7, 7), (9, 9)], [1, 5, 1, 2, 1]), "M0,0 L9,9"),
        (Curve.from_power([0, -1, 2], [0, 0, 1], x_den=[-1, 2]), "M0,0 Q0.5,0 1,1"),
        (Curve.from_power([1, 0, -1], [0, 4], [1, 0, 1], [2, 0, 2]), "M1,0 A1,1 0 0,1 0,1"),
        (Curve([(1, 0), (1, 2), (-1, 2), (-1, 0)], [3, 1, 1, 3]), "M1,0 A1,1 0 0,1 0,1 A1,1 0 0,1 -1,0"),
        (Curve([(0.0, 1.0), (2.0, 1.0), (2.0, 0.0)], [2, 1, 1]), "M0,1 A2,1 0 0,0 2,0"),
    ],
)
def test_what_svg_holds_is_written_exactly(curve, expected):
    assert Path(curve).to_svg() == expected


def test_contours():
    data = "M0,0 L2,0 Q3,1 0,0 Z M5,5 L6,6 M6,6 C7,7 8,7 9,5"
    assert Path(data).to_svg() == data
    assert Path([]).to_svg() == ""
    gap = Path([Curve([(0.0, 0.0), (0.3, 1.0)]), Curve([(0.1 + 0.2, 1.0), (1e-17, 0.0)])])
    assert gap.to_svg() == "M0,0 L0.3,1 L0.30000000000000004,1 L1e-17,0 Z"


@given(st.lists(st.complex_numbers(allow_nan=False, allow_infinity=False, max_magnitude=1e300), min_size=2, max_size=4))
def test_doubles_keep_every_bit(points):
    segment = parse_path(Path(Curve([(point.real, point.imag) for point in points])).to_svg())[0]
    assert list(segment.bpoints()) == points


@settings(max_examples=20)
@given(st.lists(GRID, min_size=3, max_size=3), st.integers(-9, 9).filter(bool), st.sampled_from([1, 4, -1]))
def test_elliptical_arcs(points, tenths, scale):
    (ax, ay), (bx, by) = np.diff(points, axis=0)
    assume(ax * by != ay * bx)
    curve = Curve(points, [scale, Fraction(tenths, 10) * scale * abs(scale), scale**3])
    data = Path(curve).to_svg()
    assert set(letters(data)) == {"M", "A"}
    assert distance(curve, data) < 2e-4


def test_arcs_keep_their_digits():
    (arc,) = parse_path(Path("M1 2 A30 7 25 0 1 9 8").to_svg())
    assert (arc.radius, arc.rotation) == pytest.approx((30 + 7j, 25), rel=1e-13)


@settings(max_examples=15)
@given(st.lists(st.tuples(GRID, st.integers(1, 6)), min_size=3, max_size=8), st.sampled_from([1, 0.01, None]))
def test_other_curves_are_within_the_tolerance(rows, tolerance):
    curve = Curve(*zip(*rows))
    size = np.ptp(curve(np.linspace(0, 1, 1001)), axis=0).max()
    assert distance(curve, Path(curve).to_svg(tolerance)) <= (tolerance or 1e-5 * size) + 2e-6 * size + 1e-14


@pytest.mark.parametrize(
    "curve",
    [
        Curve([(0, 0), (1, 2), (3, 2), (4, 0)], [4, -1, 1, 4]),
        Curve([(0, 0), (5, 5), (-5, 5), (2, 1), (0, 0)]),
        Curve([(0.0, 0.0), (1.0, 2.0), (3.0, 1.0)], [1, 1 - 2.0**-50, 1]),
        Curve([(0, 0), (3, 0), (1, 0)], [2, 1, 2]),
    ],
)
def test_awkward_curves_become_cubics(curve):
    data = Path(curve).to_svg(1e-3)
    assert set(letters(data)) <= {"M", "C", "Z"}
    assert distance(curve, data) <= 1e-3


@pytest.mark.parametrize("scale", [2.0**-900, 2.0**900])
def test_the_default_tolerance_follows_the_size(scale):
    assert letters(Path(Curve(QUARTIC.points.astype(float) * scale)).to_svg()) == letters(Path(QUARTIC).to_svg())


@pytest.mark.parametrize("denominator", [[-1, 3], [0, 1], [1, -1], [1, -6, 9], [1, 0, -4, 0, 4]])
def test_a_pole_is_an_error(denominator):
    with pytest.raises(ValueError, match=r"curve 1 .* pole"):
        Path([QUARTIC, Curve.from_power([1], [0, 1], x_den=denominator)]).to_svg()


@pytest.mark.parametrize("tolerance", [0, -1, math.nan, math.inf, 1e-300])
def test_a_bad_tolerance(tolerance):
    with pytest.raises(ValueError, match="tolerance"):
        Path(QUARTIC).to_svg(tolerance)
