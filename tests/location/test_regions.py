"""Winding numbers, containment and distances of whole paths."""

import pickle
import random
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from gmpy2 import context, mpfr
from hypothesis import given, settings
from hypothesis import strategies as st

from bezimp import Curve, Path, contains, nearest, signed_distance, winding
from support.oracles import winding_oracle

randoms = st.integers(0, 2**32).map(random.Random)
SQUARE = "M0,0 H2 V2 H0 Z"
WEIGHTS = {2: [[1, 3], [-2, -1]], 3: [[1, 2, 1], [2, -1, 2], [1, 0, 1]], 4: [[1, 3, 2, 1], [3, -1, 1, 2], [1, 0, 0, 2]]}


def grid_contours(rng, unit):
    """On a 4 x 4 grid, so that every query on it is level with something. Some contours are open."""
    contours = []
    for _ in range(rng.randint(1, 3)):
        start = here = (rng.randrange(4), rng.randrange(4))
        contour = []
        for k in range(count := rng.randint(1, 4)):
            points = [here, *((rng.randrange(4), rng.randrange(4)) for _ in range(rng.randint(1, 3)))]
            points[-1] = here = start if k == count - 1 and rng.random() < 0.7 else points[-1]
            weights = (
                rng.choice(WEIGHTS[len(points)])
                if rng.random() < 0.25 and len(set(points[:: len(points) - 1])) > 1
                else None
            )
            contour.append(([(x * unit, y * unit) for x, y in points], weights))
        contours.append(contour)
    return contours


def path_of(contours, rule="nonzero"):
    """Each contour has its own source, which keeps it apart from the next."""
    return Path([Curve(*each, source={"contour": k}) for k, contour in enumerate(contours) for each in contour], rule)


def check(contours, points):
    expected = [winding_oracle.winding(contours, point) for point in points]
    on_outline = [winding_oracle.on_outline(contours, point) for point in points]
    assert winding(path_of(contours), points).tolist() == expected
    for rule, boundary in product(["nonzero", "evenodd"], [True, False]):
        inside = [boundary if on else bool(w % 2 if rule == "evenodd" else w) for w, on in zip(expected, on_outline)]
        assert contains(path_of(contours, rule), points, boundary=boundary).tolist() == inside


@pytest.mark.parametrize(
    "unit",
    [
        1,
        1.0,
        0.1,
        Fraction(1, 3),
        2.0**-1060,
        pytest.param(Fraction(1, 3 * 2**1072), id="minute"),
        2.0**1020,
        pytest.param(10**400, id="vast"),
    ],
)
@settings(max_examples=12)
@given(rng=randoms)
def test_grid_paths_agree_with_flint(unit, rng):
    contours = grid_contours(rng, unit)
    half = unit / 2 if isinstance(unit, float) else Fraction(unit) / 2
    points = [(half * rng.randint(-1, 7), half * rng.randint(-1, 7)) for _ in range(12)]
    if unit in (1, 0.1, Fraction(1, 3)):
        check(contours, points)
        return
    # Only the scale differs from a case that the oracle's step is small enough for.
    plain = [
        [([(Fraction(x) / Fraction(unit), Fraction(y) / Fraction(unit)) for x, y in p], w) for p, w in c]
        for c in contours
    ]
    expected = [winding_oracle.winding(plain, [Fraction(value) / Fraction(unit) for value in p]) for p in points]
    assert winding(path_of(contours), points).tolist() == expected


@pytest.mark.parametrize("unit", [0.1, Fraction(1, 3)])
@settings(max_examples=15)
@given(rng=randoms)
def test_points_an_ulp_from_the_outline(unit, rng):
    contours = grid_contours(rng, unit)
    on_curves = [curve(t) for curve in rng.choices(path_of(contours), k=2) for t in (0.0, 0.5, rng.random())]
    points = [np.nextafter(p, p + np.array(rng.choices([-1, 0, 1], k=2))).tolist() for p in on_curves * 2]
    # The oracle's step must not be larger than the distance of a subnormal from zero.
    check(contours, [[value if abs(value) > 1e-30 else 0.0 for value in point] for point in points])


@settings(max_examples=25)
@given(rng=randoms, unit=st.sampled_from([1.0, 0.1, Fraction(1, 3)]))
def test_many_points_get_what_single_points_get(rng, unit):
    path = path_of(grid_contours(rng, unit))
    generator = np.random.default_rng(rng.getrandbits(32))
    points = float(unit) * np.r_[generator.uniform(-1, 4, (6000, 2)), generator.integers(-1, 25, (200, 2)) / 8]
    expected = np.concatenate([winding(path, part) for part in np.split(points, 62)])
    assert (winding(path, points, workers=2) == expected).all()


def test_wide_and_exact_points_keep_their_digits():
    hair = Fraction(1, 10**50)
    assert contains(SQUARE, [(2 + hair, 1), (2 - hair, 1), (2, 1), (10**500, 1)], False).tolist() == [0, 1, 0, 0]
    with context(precision=200):
        assert not contains(SQUARE, (2 + mpfr(2) ** -100, 1.0))
        assert contains(Path([[(0.0, 0), (2 + mpfr(2) ** -100, 1), (0, 2)]]), (1, 1), boundary=False)


def test_tiles_never_both_claim_a_point():
    seam = [(1, 0), (3, 1), (-1, 2), (1, 3)]
    left = Path([seam, [(1, 3), (-2, 3)], [(-2, 3), (-2, 0)]])
    right = Path([[(4, 0), (4, 3)], [(4, 3), (1, 3)], seam[::-1]])
    points = Curve(seam)([Fraction(k, 16) for k in range(16)])
    assert (winding(left, points) + winding(right, points)).tolist() == [1] * 16


def test_reported_points():
    crescent = (
        "M200,410 C139.12278747558594,410 90,360.8772277832031 90,300 C90,239.12278747558594 139.12278747558594,190 "
        "200,190 C150.19137573242188,210 110,250.19137573242188 110,300 C110,349.8086242675781 150.19137573242188,390 "
        "200,390 Z"
    )
    assert contains(crescent, [(100, 299.9), (100, 300), (100, 300.1)]).all()
    frame = "M-180,-90 V90 H180 V-90 M0,-34 L0.2,89 H-78 V-34"
    assert contains(frame, [(x, 0) for x in range(-250, 251, 100)]).tolist() == [0, 1, 0, 1, 1, 0]


def test_a_gap_of_one_rounding_does_not_open_a_contour():
    sides = [[(0.0, 0), (0.3, 0)], [(0.1 + 0.2, 0), (0.3, 1)], [(0.3, 1), (0, 1)]]
    assert contains(sides, (0.1, 0.2)) is True


@settings(max_examples=60)
@given(rng=randoms, unit=st.sampled_from([1.0, 0.1, Fraction(1, 3), 1e-200, 1e200]))
def test_nearest_is_the_least_over_the_segments(rng, unit):
    path = Path([curve for curve in path_of(grid_contours(rng, unit)) if not curve._is_point()] or SQUARE)
    generator = np.random.default_rng(rng.getrandbits(32))
    points = float(unit) * np.r_[generator.uniform(-2, 5, (40, 2)), generator.integers(0, 7, (40, 2)) / 2]
    points = np.r_[points, *(curve(np.r_[generator.random(3), 1e-7, 1 - 1e-7]) for curve in path)]
    found, size = nearest(path, points, workers=2), abs(points).max()
    assert found.distance == pytest.approx(np.min([nearest(c, points).distance for c in path], 0), abs=1e-14 * size)
    feet = np.array([path[k](t) for k, t in zip(found.segment, found.t)])
    assert np.hypot(*(feet - points).T) == pytest.approx(found.distance, abs=1e-13 * size)


def test_nearest_on_a_circle_is_radial():
    circle, points = Path("M1,0 A1,1 0 0 1 -1,0 A1,1 0 0 1 1,0"), np.random.default_rng(0).normal(size=(3000, 2))
    points[0] = 0
    assert signed_distance(circle, points) == pytest.approx(np.hypot(*points.T) - 1, abs=2e-15)


def test_a_tie_at_a_joint_goes_to_the_first_segment():
    assert nearest("M0,0 Q1,0 1,1 Q2,0 3,0", (1, 2)) == (0, 1, 1)


def test_the_chord_counts_for_the_signed_distance_alone():
    assert nearest("M0,0 V4 H4 V0", (2, 1)).distance == 2
    assert signed_distance("M0,0 V4 H4 V0", [(2, 1), (2, -1), (2, 0)]).tolist() == [-1, 1, 0]
    hair = Fraction(1, 10**30)
    assert np.sign(signed_distance(SQUARE, [(2 - hair, 1), (2 + hair, 1)])).tolist() == [-1, 1]


def test_shapes_and_complex_points():
    assert winding(SQUARE, np.ones((3, 4, 2))).shape == (3, 4)
    assert winding(SQUARE, np.empty((0, 2))).shape == (0,)
    assert contains(SQUARE, [1 + 1j, 3 + 1j]).tolist() == [True, False]
    assert type(winding(SQUARE, (1, 1))) is int
    assert not contains(Path([]), (0, 0))
    found = nearest(pickle.loads(pickle.dumps(Path(SQUARE))), 3 + 1j)
    assert pickle.loads(pickle.dumps(found)) == (1, 0.5, 1)


def test_bad_input():
    hyperbola = Path([Curve([(0, 0), (1, 1), (2, 0)], [1, -2, 1])])
    for function in (winding, contains, signed_distance):
        with pytest.raises(ValueError, match="pole"):
            function(hyperbola, (9, 9))
    assert nearest(hyperbola, (0, 0)) == (0, 0, 0)
    for function in (winding, contains, signed_distance, nearest):
        with pytest.raises(ValueError, match="NaN"):
            function(SQUARE, [(0, np.nan)])
        with pytest.raises(ValueError, match="shape"):
            function(SQUARE, [1, 2, 3])
    with pytest.raises(ValueError, match="empty"):
        nearest(Path([]), (0, 0))
    with pytest.raises(TypeError, match="boundary"):
        contains(SQUARE, (0, 0), boundary="no")
