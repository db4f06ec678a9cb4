import numpy as np
import pytest

import bezimp
from bezimp import Curve

Figure = pytest.importorskip("matplotlib.figure").Figure
LOOP = [(0, 0), (5, 3), (-2, 3), (3, 0)]


def zero_set(ax):
    (lines,) = [each for each in ax.collections if each.get_label() == "F = 0"]
    return np.concatenate([np.reshape(lines.get_segments(), (-1, 2)), ax.lines[0].get_xydata()])


def gap(points, others):
    return np.hypot(*(np.asarray(points)[:, None] - others).T).min(axis=0).max()


@pytest.mark.parametrize(
    "points",
    [
        LOOP,
        np.array(LOOP) + 5e6,
        np.random.default_rng(0).integers(0, 9, (13, 2)),
        [(0, 0), (1, 1e-5), (1, -1e-5), (0, 0)],
    ],
)
def test_the_zero_set_covers_the_curve_and_goes_on(points):
    ax = bezimp.plot(points, ax=Figure().subplots())
    pixel = np.ptp(ax.get_xlim()) / 1000
    assert gap(Curve(points)(np.linspace(-0.01, 1.01, 50)), zero_set(ax)) < 2 * pixel


def test_sign_and_isolated_point():
    F = bezimp.implicitize(Curve.from_power([1, 0, 1], [0, 1, 0, 1]))  # y**2 = x**3 - x**2
    ax = bezimp.plot(F, box=(-1, 3, -2.1, 2), ax=Figure().subplots())
    assert gap([(0, 0)], zero_set(ax)) < 0.01
    assert F.distance(*zero_set(ax).T).max() < 0.02
    signs = ax.images[0].get_array()
    assert (signs[512, 0], signs[512, -1]) == (np.sign(F(-1, 0)), np.sign(F(3, 0))) == (-1, 1)


def test_intersections_are_marked():
    ax = bezimp.plot([Curve(LOOP), Curve([(0, 2), (3, 2)])], ax=Figure().subplots())
    (marks,) = [line.get_xydata() for line in ax.lines if line.get_label() == "intersections"]
    assert sorted(marks[:, 1]) == pytest.approx([1.125, 2, 2])


def test_a_pole_breaks_the_line():
    ax = bezimp.plot(Curve([(0, 0), (1, 1), (2, 0)], [1, -2, 1]), ax=Figure().subplots())
    assert np.isnan(ax.collections[-1].get_paths()[0].vertices).any(axis=1).sum() == 2
