"""Point location at extreme weights and scales, and with integer points."""

import random
from fractions import Fraction

import numpy as np
import pytest

from bezimp import Curve, Path, contains, invert, nearest, signed_distance, winding
from support.oracles import nearest_oracle, winding_oracle

ARCH = [(0.0, 0), (1, 1), (2, 0)]
SQUARE = "M0,0 H2 V2 H0 Z"


def random_curve(rng, signs=(1,)):
    degree, span = rng.randint(1, 5), rng.choice([1, 3, 8, 17, 40, 300])
    points = [(rng.uniform(-1, 1), rng.uniform(-1, 1)) for _ in range(degree + 1)]
    return points, [rng.choice(signs) * 10 ** rng.choice([0, rng.uniform(-span, span)]) for _ in points]


def queries(rng, points):
    """Scattered ones, and some on the lines between control points, which such curves follow closely."""
    share, (first, second) = rng.random(), np.array(rng.sample(points, 2))
    return [(rng.uniform(-2, 2), rng.uniform(-2, 2)), tuple(first + share * (second - first)), rng.choice(points)]


def check_distances(seed, signs):
    rng = random.Random(seed)
    points, weights = random_curve(rng, signs)
    places = queries(rng, points)
    expected = [nearest_oracle.distance(points, weights, place) for place in places]
    exact = Curve([tuple(map(Fraction, point)) for point in points], [Fraction(weight) / 3 for weight in weights])
    for curve in (Curve(points, weights), Curve(points[::-1], weights[::-1]), exact):
        for target in (curve, Path([curve])):
            assert nearest(target, places).distance == pytest.approx(expected, rel=0, abs=1e-14)


@pytest.mark.parametrize("signs", [(1,), (1, 1, -1)])
@pytest.mark.parametrize("seed", range(25))
def test_distances_agree_with_flint(seed, signs):
    check_distances(seed, signs)


@pytest.mark.parametrize("weight", [1e15, 1e16, 1e100, 1e308, 10**400, 10**30000], ids=range(6))
def test_a_heavy_middle_weight(weight):
    curve = Curve(ARCH if isinstance(weight, float) else [(0, 0), (1, 1), (2, 0)], [1, weight, 1])
    places = [(1.6, 0.6), (0.4, 0.6), (1, 2)]
    for target in (curve, Path([curve])):
        found = nearest(target, places)
        assert found.distance == pytest.approx([0.02**0.5, 0.02**0.5, 1], abs=2e-15)
        assert found.t[:2] == pytest.approx([1, 0.5 / weight if weight <= 1e308 else 0], rel=1e-14, abs=1e-320)
    assert signed_distance(curve, [(1.6, 0.6), (1.4, 0.4)]) == pytest.approx([0.02**0.5, -(0.02**0.5)], abs=2e-15)
    if weight > 1e15:
        assert invert(curve, (1.5, 0.5)) == pytest.approx([1], abs=2e-16)
        assert len(invert(curve, (1.0, 1.0))) == 1
    assert len(invert(curve, (1.5, 0.4))) == 0


@pytest.mark.parametrize("degree", [3, 12, 40])
@pytest.mark.parametrize("step", [-25, -3, 3, 25])
def test_weights_in_geometric_progression_keep_the_shape(degree, step):
    rng = np.random.default_rng(degree)
    points, places = rng.uniform(-1, 1, (degree + 1, 2)), rng.uniform(-1, 1, (20, 2))
    plain, curve = Curve(points), Curve(points, 2.0 ** (step * np.arange(degree + 1)))
    expected = nearest(plain, places)
    odds = expected.t * 2.0**-step
    for target in (curve, Path([curve])):
        found = nearest(target, places)
        assert found.distance == pytest.approx(expected.distance, abs=1e-14)
        assert found.t == pytest.approx(odds / (1 - expected.t + odds), rel=1e-9, abs=0)
    assert signed_distance(curve, places) == pytest.approx(signed_distance(plain, places), abs=1e-14)


@pytest.mark.parametrize("far", [1e3, 1e10, 1e20, 1e100])
def test_far_along_an_asymptote(far):
    points, weights = [(0, 0), (1, 1), (2, 0)], [1, -2, 1]
    for place in [(far, far), (far, -far / 3), (0.0, far)]:
        expected = nearest_oracle.distance(points, weights, place)
        for target in (Curve(points, weights), Path([Curve(points, weights)])):
            assert nearest(target, place).distance == pytest.approx(expected, abs=1e-14 * far)


@pytest.mark.parametrize("far", [1e5, 1e20, 1e40, 1e300])
def test_a_far_control_point_of_tiny_weight(far):
    curve = Curve([(1, 0), (0, far), (-1, 0)], [1, 1 / far, 1])
    places = [(0.3, 0.4), (3, 4), (0.6, 0.8)]
    expected = [nearest_oracle.distance(curve.points.tolist(), curve.weights.tolist(), place) for place in places]
    for target in (curve, Path([curve])):
        assert nearest(target, places).distance == pytest.approx(expected, abs=1e-14)
    assert signed_distance(curve, places[:2]) == pytest.approx([-0.4, expected[1]], abs=1e-14)


@pytest.mark.parametrize("degree", [2, 3, 7, 12, 16])
@pytest.mark.parametrize("weight", [1, 50, 1e-30])
def test_a_straight_segment_that_stops_at_an_end(degree, weight):
    places = np.random.default_rng(0).uniform(-1, 1, (200, 2))
    expected = nearest([(-0.7, 0.2), (0.9, -0.3)], places).distance
    for count in {1, degree // 2, degree}:
        curve = Curve([(-0.7, 0.2)] * count + [(0.9, -0.3)] * (degree + 1 - count), [1] + [weight] * (degree - 1) + [1])
        for target in (curve, Path([curve])):
            assert nearest(target, places).distance == pytest.approx(expected, abs=1e-14)


@pytest.mark.parametrize("seed", range(60))
def test_a_path_and_a_reversed_curve_agree_with_the_curve(seed):
    rng = np.random.default_rng(seed)
    count, span = rng.integers(8, 20), rng.choice([5, 15, 40])
    points, weights = (
        rng.uniform(-1, 1, (count, 2)),
        10 ** (rng.uniform(-span, span, count) * rng.integers(0, 2, count)),
    )
    curve, places = Curve(points, weights), rng.uniform(-1.5, 1.5, (100, 2))
    for other in (Path([curve]), Curve(points[::-1], weights[::-1])):
        assert nearest(other, places).distance == pytest.approx(nearest(curve, places).distance, abs=1e-13)


def check_windings(seed):
    rng = random.Random(seed)
    points, weights = random_curve(rng)
    places = queries(rng, points)[:2]
    expected = [winding_oracle.winding([[(points, weights)]], place) for place in places]
    assert winding(Curve(points, weights), places).tolist() == expected


@pytest.mark.parametrize("seed", range(12))
def test_windings_agree_with_flint(seed):
    check_windings(seed)


@pytest.mark.parametrize("exponent", [-400, -323, -308, 0, 307, 308, 309, 400])
@pytest.mark.parametrize("nines", [1, 20, 120, 400])
def test_a_curve_that_reaches_far_beyond_its_control_points(exponent, nines):
    size, height = Fraction(10) ** exponent, 10**nines - 1
    curve = Curve([(-size, 0), (0, -size), (size, 0)], [1, Fraction(1, 10**nines) - 1, 1])
    places = [(0, k * size) for k in (2, height - 1, height, height + 1, -1)]
    assert winding(curve, places).tolist() == [-1, -1, 0, 0, 0]
    assert contains(curve, places).tolist() == [True, True, True, False, False]


def test_many_exact_points_beyond_the_largest_double():
    size = 10**308
    curve = Curve([(-size, 0), (0, -size), (size, 0)], [1, "-0.9", 1])
    assert winding(curve, [(0, 2 * size), (0, 10 * size)] * 500).tolist() == [-1, 0] * 500
    assert winding(curve, [(0.5, 2 * size), (0.5, 10 * size)]).tolist() == [-1, 0]
    with pytest.raises(ValueError, match="range of doubles"):
        signed_distance(curve, (0, 2 * size))


def check_scales(seed):
    rng = random.Random(seed)
    corners = np.array([(rng.randint(-15, 15), rng.randint(-15, 15)) for _ in range(6)], dtype=float)
    weights = rng.choice([None, [1, 2, 3, 1], [2, -0.5, 1, 2], [1, 1e30, 1e-9, 1], [1, 0, 0, 1]])
    places = np.array([(rng.randint(-15, 15), rng.randint(-15, 15)) for _ in range(10)] + [(0, 0)], dtype=float)

    def answers(unit):
        path = Path([Curve(corners[:4] * unit, weights), Curve(corners[3:] * unit)])
        at = places * unit
        return winding(path, at), [signed_distance(path, at), nearest(path, at).distance, nearest(path[0], at).distance]

    windings, distances = answers(1)
    for unit in (2.0**1020, 2.0**600, 2.0**-600, 2.0**-1022, 2.0**-1074):
        found = answers(unit)
        assert found[0].tolist() == windings.tolist()
        with np.errstate(over="ignore"):
            assert np.allclose(found[1], np.array(distances) * unit, rtol=0, atol=1e-13 * unit + 5e-324)


@pytest.mark.parametrize("seed", range(15))
def test_a_power_of_two_scales_the_answers(seed):
    check_scales(seed)


def test_distances_at_the_ends_of_the_range_of_doubles():
    assert signed_distance(Curve([(1e308, 0), (1e308, 1e308)]), (9e307, 9e307)) == pytest.approx(1e307, rel=1e-14)
    assert nearest([(0, 0), (1e-308, 0)], (3e300, 4e300)).distance == pytest.approx(5e300)
    assert signed_distance([(0, 0), (1e308, 0)], (5e307, 1e100)) == pytest.approx(1e100)


@pytest.mark.parametrize(("small", "large"), [(1.0, 1e200), (1e-300, 1e308), (1e-100, 1.0)])
def test_a_small_contour_beside_a_vast_one(small, large):
    arch, places = np.array([(0, 0), (1, 2), (2, 0)]), np.array([(1, 0.25), (1, 3), (-3, -4)])
    path = Path([Curve(arch * small), Curve((arch + 2) / 4 * large, [1, 1e20, 1])])
    assert signed_distance(path, places * small) / small == pytest.approx([-0.25, 2, 5])
    assert nearest(path, places[1] * small) == pytest.approx((0, 0.5, 2 * small), rel=1e-14, abs=0)


@pytest.mark.parametrize("dtype", ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", ">i8", ">u4", object])
def test_integer_points_get_what_floats_get(dtype):
    places = np.random.default_rng(0).integers(0, 4, (2, 30, 40)).astype(dtype).T
    for query in (winding, contains, signed_distance, nearest):
        expected = query(SQUARE, places.astype(float))
        for given in (places, places.tolist(), [[tuple(place) for place in row] for row in places]):
            assert np.array_equal(query(SQUARE, given), expected)


@pytest.mark.parametrize("edge", [2**53 + 1, -(2**53) - 1, 2**63 - 2, -(2**63) + 1, 2**64 - 2, 2**70 + 1])
def test_integer_points_stay_exact_beyond_doubles(edge):
    path = Path([[(edge, -9), (edge, 9)], [(edge, 9), (edge - 2**40, 0)]])
    places = [(edge + step, 0) for step in (-1, 0, 1)] * 300
    array = np.array(places, dtype="i8" if edge < 2**63 else "u8" if edge < 2**64 else object)
    swapped = array if array.dtype == object else array.astype(array.dtype.newbyteorder())
    for given in (places, array, swapped, np.asfortranarray(array), list(array), [(x, 0.0) for x, _ in places]):
        assert np.sign(signed_distance(path, given)).tolist() == [-1, 0, 1] * 300
        assert winding(path, given).tolist() == [1, 0, 0] * 300
