"""intersect and self_intersections on paths."""

import pickle
import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bezimp import Curve, Path, intersect, self_intersections
from support.cases import grid_paths
from support.cases.grid_paths import angles, paths, polyline, rotated

SQUARE = polyline((0, 0), (2, 0), (2, 2), (0, 2), (0, 0))
LOOP = Curve([(0, 0), (4, 3), (-2, 3), (2, 0)])
any_paths = paths() | paths(3)


def assert_matches(found, expected, error=1e-8):
    hits, overlaps = expected
    rows = np.column_stack([found.i, found.j, found.s, found.t])
    assert rows.tolist() == sorted(rows.tolist())
    assert len(rows) == len(hits)
    for hit in hits:
        assert abs(rows - hit).max(axis=1).min() < error
    assert len(found.overlaps) == len(found.overlap_i) == len(found.overlap_j) == len(overlaps)


@given(any_paths, any_paths)
def test_grid_paths(first, second):
    assert_matches(intersect(first, second), grid_paths.contacts(first, second))


@given(any_paths, any_paths, angles, st.booleans(), st.sampled_from([None, 1e-11]))
def test_rotated_grid_paths(first, second, angle, gaps, tol):
    rng = np.random.default_rng(0) if gaps else None
    found = intersect(rotated(first, angle, rng), rotated(second, angle, rng), tol=tol)
    assert_matches(found, grid_paths.contacts(first, second), 1e-3)


@given(any_paths)
def test_grid_path_with_itself(path):
    assert_matches(self_intersections(path), grid_paths.contacts(path))


@given(any_paths, angles, st.booleans())
def test_rotated_grid_path_with_itself(path, angle, gaps):
    found = self_intersections(rotated(path, angle, np.random.default_rng(0) if gaps else None))
    assert_matches(found, grid_paths.contacts(path), 1e-3)


@pytest.mark.parametrize("tol", [None, 0])
@pytest.mark.parametrize("slope", [1.0, 1e-3, 1e-6])
@pytest.mark.parametrize("gap", [-24, -7, 0, 7, 24])
def test_a_line_swept_over_a_joint_always_crosses_once(gap, slope, tol):
    """The segments differ in their default tol, and the widest gaps leave room to pass between them."""
    ulp = 2.0**-52
    path = Path([Curve([(0.0, 0.0), (1.0, 0.0)]), Curve([(1 + gap * ulp, gap * ulp), (64.0, 0.0)])])
    assert len(path.contours) == 1
    for shift in np.arange(-300, 300, 7) * ulp:
        line = Path(Curve([(0.5, shift - slope / 2), (1.5, shift + slope / 2)]))
        assert len(intersect(path, line, tol=tol)) == len(intersect(line, path, tol=tol)) == 1


def test_a_tangency_swept_over_a_joint_is_not_doubled():
    path = Path([Curve([(0.0, 1.0), (0.5, 0.0), (1.0, 0.0)]), Curve([(1.0, 0.0), (9.0, 0.0), (17.0, 256.0)])])
    for height in np.arange(-100, 100) * 2.0**-49:
        assert intersect(path, [(0.0, height), (2.0, height)]).multiplicity.tolist() == [2]


def test_exact_hits_beside_a_joint_stay_apart():
    near = f"{2 * 10**30 - 1}/{10**30}"
    assert len(intersect(SQUARE, [(near, -1), (near, 3)])) == 2
    assert len(intersect(polyline((-1, -1), (0, 0), (1, -1)), [(-1, "-1e-30"), (1, "-1e-30")])) == 2


def test_multiplicity_at_a_joint_is_the_larger_of_the_two():
    line = [(-1, 0), (5, 0)]
    for data in ("M0,2 Q1,0 2,0 L3,2", "M3,2 L2,0 Q1,0 0,2"):
        found = intersect(data, line)
        assert (found.i.tolist(), found.s.tolist(), found.multiplicity.tolist()) == ([1], [0], [2])


def test_two_passes_through_a_joint_are_two_hits():
    node = Curve([(3, -6), (-1, 10), (-1, -10), (3, 6)])
    crossing = self_intersections(node).points[0]
    corner = polyline((9, 1), crossing, (9, -1))
    found = intersect(corner, node)
    assert (found.i.tolist(), found.s.tolist()) == ([1, 1], [0, 0])


def test_a_segment_below_tol_is_part_of_the_joint():
    path = polyline((0.0, 0.0), (1.0, 0.0), (1.0, 1e-9), (2.0, 0.0))
    assert len(intersect(path, [(1.0, -1.0), (1.0, 1.0)], tol=1e-6)) == 1
    assert not self_intersections(path, tol=1e-6)


def test_segments_of_zero_length_and_empty_paths_are_quiet():
    path = polyline((0, 0), (1, 1), (1, 1), (2, 0))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert intersect(path, [(1, 0), (1, 2)]).i.tolist() == [2]
        assert not self_intersections(path)
        for tol in (None, 0, 0.1):
            assert not intersect(Path([]), SQUARE, tol=tol)
            assert not intersect(SQUARE, Path([]), tol=tol)
            assert not self_intersections(Path([]), tol=tol)


def test_a_circle_of_two_arcs_with_control_points_at_infinity():
    arcs = [Curve.from_bernstein([k, 0, -k], [0, k, 0], [1, 0, 1], [1, 0, 1]) for k in (1.0, -1.0)]
    assert intersect(Path(arcs), [(-2, 0), (2, 0)]).points.tolist() == [[1, 0], [-1, 0]]
    assert not self_intersections(Path(arcs))


def test_tol_0_uses_the_digits_as_given():
    path = Path([Curve([(0.0, 0), (1, 2**60 + 1)]), Curve([(1, 2**60 + 1), (2.0, 0)])])
    line = [(0, 2**60), (2, 2**60)]
    assert (len(intersect(path, line)), len(intersect(path, line, tol=0))) == (1, 2)


def test_loops_and_cusps_have_their_segments():
    path = Path([Curve([(-1, 0), (0, 0)]), LOOP, Curve([(2, 0), (3, 1), (2, 1), (3, 0)])])
    found = self_intersections(path)
    assert (found.i.tolist(), found.j.tolist(), found.s.tolist()) == ([1], [1], self_intersections(LOOP).s.tolist())
    assert (found.cusp_i.tolist(), found.cusps.tolist()) == ([2], [0.5])


def test_results_pickle_and_do_not_depend_on_workers():
    scribble = np.random.default_rng(0).random((901, 2))
    path = Path([Curve(scribble[k : k + 4]) for k in range(0, 900, 3)])
    for run in (lambda n: intersect(path, path[:9], workers=n), lambda n: self_intersections(path, workers=n)):
        found, copy = run(1), pickle.loads(pickle.dumps(run(2)))
        assert type(copy) is type(found)
        np.testing.assert_equal(copy.__getstate__(), found.__getstate__())
        assert not copy.s.flags.writeable


def test_bad_options():
    for a in (SQUARE, LOOP):
        with pytest.raises(ValueError, match="float input only"):
            intersect(a, LOOP, tol=0.1)
        with pytest.raises(ValueError, match="workers"):
            intersect(a, LOOP, workers=0)
        with pytest.raises(ValueError, match="workers"):
            self_intersections(a, workers=0)
        with pytest.raises(ValueError, match="tol"):
            self_intersections(a, tol=-1)


@pytest.mark.parametrize("weights", [None, [1, 2]])
def test_a_path_beyond_the_range_of_doubles_is_refused(weights):
    with pytest.raises(ValueError, match="range of doubles"):
        intersect(SQUARE, Curve([(0, 0), (10**400, 1)], weights))
