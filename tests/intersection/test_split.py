"""split: a path cut where another meets it."""

from itertools import pairwise

import numpy as np
import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from bezimp import Curve, Path, split
from support.cases import grid_paths
from support.cases.grid_paths import angles, has_length, paths, rotated

SQUARE = Path("M0,0 H3 V3 H0 Z", "evenodd", source={"name": "square"})
any_paths = paths() | paths(3)


def ends(piece):
    return [tuple(piece[0](0)), tuple(piece[-1](1))]


def expected_ends(contour, cutter):
    hits, overlaps = grid_paths.contacts(contour, cutter)
    starts, stops = ({overlap[k] for overlap in overlaps} for k in (0, 1))
    cuts = sorted({(i, s) for i, _, s, _ in {*hits, *(starts ^ stops)}})
    corners = [contour[i](float(s)) for i, s in cuts]
    members = [k for k, curve in enumerate(contour) if has_length(curve)]
    if not cuts:
        return [ends(contour)]
    if contour.closed:
        return list(pairwise(corners + corners[:1] if cuts[0] == (members[0], 0) else corners[-1:] + corners))
    inner = [corner for cut, corner in zip(cuts, corners) if cut not in ((members[0], 0), (members[-1], 1))]
    return list(pairwise([contour[0](0), *inner, contour[-1](1)]))


def assert_chained(pieces, closed):
    if len(pieces) > 1:
        assert all(any(map(has_length, piece)) for piece in pieces)
        for piece, following in pairwise(pieces + pieces[:closed]):
            assert ends(piece)[1] == ends(following)[0]


@given(any_paths, any_paths)
def test_grid_paths(path, cutter):
    by_contour = [split(contour, cutter) for contour in path.contours]
    assert split(path, cutter) == [piece for pieces in by_contour for piece in pieces]
    for contour, pieces in zip(path.contours, by_contour):
        found, expected = (np.array(rows, float) for rows in ([*map(ends, pieces)], expected_ends(contour, cutter)))
        np.testing.assert_allclose(found, expected, atol=1e-7)
        assert all(piece.exact for piece in pieces)
        assert_chained(pieces, contour.closed)


@given(any_paths, any_paths, angles, st.booleans())
def test_rotated_grid_paths(path, cutter, angle, gaps):
    contour, rng = path.contours[0], np.random.default_rng(0) if gaps else None
    pieces = split(rotated(contour, angle, rng), rotated(cutter, angle, rng))
    assert list(map(len, pieces)) == list(map(len, split(contour, cutter)))
    assert_chained(pieces, contour.closed)


def test_the_piece_through_the_start_is_one_path_and_comes_first():
    pieces = split(SQUARE, [(1, -1), (1, 4)])
    assert pieces == [Path("M1,3 H0 V0 H1", "evenodd"), Path("M1,0 H3 V3 H1", "evenodd")]
    assert all(piece.source == SQUARE.source for piece in pieces)


def test_a_stretch_over_joints_is_cut_only_at_its_ends():
    assert list(map(ends, split(SQUARE, "M1,0 H2 H3 V1"))) == [[(3, 1), (1, 0)], [(1, 0), (3, 1)]]
    assert split(SQUARE, SQUARE) == [SQUARE]
    assert split(Path([]), SQUARE) == []


def test_rational_cuts_are_exact():
    line = [(0, 0), (7, 0)]
    assert ends(split(line, [("1/3", -1), ("1/3", 1)])[0])[1] == (mpq(1, 3), 0)
    # The cutter turns back at t = 2/3, and so does the curve that is cut.
    turning = [(0, 0), (2, 0), (1, 0)]
    assert [ends(piece)[1][0] for piece in split(line, turning)] == [1, mpq(4, 3), 7]
    arch = Curve([(0, 0), (1, 2), (3, 0)])
    assert [piece[0] for piece in split(arch, arch.piece("1/3", "5/7"))][1] == arch.piece("1/3", "5/7")


@pytest.mark.parametrize("height", ["1/2", 0.5])
def test_other_cuts_of_an_exact_curve_are_at_a_nearby_rational(height):
    first, second = split([(0, 0), ("1/2", 0), (1, 1)], [(0, height), (1, height)])
    assert first.exact
    assert second.exact
    assert float(ends(first)[1][0]) == pytest.approx(0.5**0.5, abs=1e-12)


def test_tol_moves_a_cut_to_a_joint():
    line = [(2.0, 1e-9 - 1), (4.0, 1e-9 + 1)]
    assert list(map(len, split(SQUARE, line))) == [4, 2]
    assert list(map(len, split(SQUARE, line, tol=1e-6))) == [4]


def test_a_gap_is_closed_on_an_arc_with_a_control_point_at_infinity():
    upper, lower = (Curve.from_bernstein([k, 0, -k], [0, k, 0], [1, 0, 1], [1, 0, 1]) for k in (1.0, -1 - 2.0**-52))
    pieces = split(Path([upper, lower]), [(-2, 0), (2, 0)])
    assert list(map(len, pieces)) == [1, 1]
    assert ends(pieces[0]) == ends(pieces[1])[::-1]
