"""Approximate equations, against distances to the stored equations in exact and high-precision arithmetic."""

import json
import math
import pickle
import warnings
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bezimp
from bezimp import Curve, Path, approximate, approximate_within
from bezimp.cli import main
from support.cases.approximation_cases import false_distances, false_sides, has_zero_within, strained_curve
from support.oracles.distance_oracle import StoredEquation, double, point_at, rational, true_distance

SMOOTH = Curve([(0, 0), (1, 2.0), (2, 2.5), (3.5, 2.8), (5, 2), (6, 0.3), (7, -1), (7.4, -2.5)])
ARCH = Curve([(0.0, 0), (1, 2), (3, 2), (5, 0)])
CUSP = Curve([(0.0, 0), (3, 2), (0, 2), (3, 0)])
LOOP = Curve([(0.0, 0), (5, 3), (-2, 3), (3, 0)])
POLE = Curve([(0.0, 0), (1, 2), (3, 2), (5, 0)], [1, -4, 1, 1])
AWKWARD = {
    "inflection": Curve([(0.0, 0), (1, 1), (2, -1), (3, 0)]),
    "cusp": CUSP,
    "near cusp": Curve([(0.0, 0), (3, 2), (1e-4, 2), (3, 0)]),
    "loop": LOOP,
    "closed": Curve([(0.0, 0), (3, 2), (-3, 2), (0, 0)]),
    "doubled ends": Curve([(0.0, 0), (0, 0), (2, 3), (4, 1), (4, 1)]),
    "retraced line": Curve([(0.0, 0), (6, 3), (-2, -1), (2, 1)]),
    "there and back": Curve([(0.0, 0), (2, 2), (0, 0)]),
    "uneven weights": Curve(ARCH.points, [1, 1e6, 1e-3, 1]),
    "negative weight": Curve(ARCH.points, [1, -0.2, 1, 1]),
    "point at infinity": Curve.from_bernstein([1, 0, 1, -1], [0, 1, 1, 0], [1, 0, 1, 1], [1, 0, 1, 1]),
    "nearly so": Curve([(1.0, 0), (0, 1e17), (1, 1), (-1, 0)], [1, 1e-17, 1, 1]),
    "common factor": Curve.from_power([0, -1, 3], [0, 0, 0, -1, 3], [-1, 3], [-1, 3]),
    "far away": Curve(ARCH.points + 1e9),
    "thirds far away": Curve([(10**6 + Fraction(k, 3), Fraction(k**3, 7)) for k in range(4)]),
}
SEEDS = st.integers(0, 2**32)


def random_curve(seed):
    rng = np.random.default_rng(seed)
    count = rng.integers(3, 8)
    return Curve(rng.random((count, 2)), np.exp(rng.normal(size=count)) if rng.random() < 0.5 else None)


def assert_bound_holds(approximation, curve, samples=15):
    found = true_distance(approximation, curve, samples)
    if found > approximation.distance:  # Near a singular point the nearest zero is not along the gradient.
        found = true_distance(approximation, curve, samples, directions=60)
    assert found <= approximation.distance < math.inf


def assert_sides_hold(piece, curve, corner):
    """On each normal there is one zero within the radius, and the equation is positive to the left of it.

    That is not promised within `corner` of an end.
    """
    equation = StoredEquation(piece.equation)
    for t in np.linspace(*piece.interval, 5)[1:-1]:
        point, ahead = point_at(curve, t), point_at(curve, Fraction(t) + Fraction(1, 10**60))
        if any(math.dist(map(double, point), curve(end)) < corner for end in piece.interval):
            continue
        dx, dy = (double((b - a) * 10**60) for a, b in zip(point, ahead))
        angle = math.atan2(dx, -dy)
        (zero,) = (s for s in equation.zeros_along(point, angle) if abs(s) <= piece.radius)
        assert abs(zero) <= piece.distance
        normal = equation.along(point, (math.cos(angle), math.sin(angle)))
        assert normal(rational(piece.radius)) > 0 > normal(-rational(piece.radius))


def assert_covers(pieces, curve, degree, distance):
    assert (pieces[0].interval[0], pieces[-1].interval[1]) == (0, 1)
    assert all(a.interval[0] < a.interval[1] == b.interval[0] for a, b in pairwise(pieces))
    for piece in pieces:
        assert piece.equation.total_degree <= degree
        assert piece.distance <= distance <= piece.radius / 2
    for piece in pieces[:: 1 + len(pieces) // 6]:
        assert_bound_holds(piece, curve, 7)
        assert_sides_hold(piece, curve, distance / 8)


@settings(max_examples=25)
@given(SEEDS, st.integers(1, 4))
def test_the_bound_holds_on_random_curves(seed, degree):
    curve = random_curve(seed)
    found = approximate(curve, degree)
    assert found.equation.total_degree <= degree
    assert_bound_holds(found, curve)


@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.parametrize("degree", [1, 2, 3])
def test_the_bound_holds_on_awkward_curves(name, degree):
    assert_bound_holds(approximate(AWKWARD[name], degree), AWKWARD[name])


@pytest.mark.parametrize(("curve", "t"), [(CUSP, 0.5), (LOOP, 0.5 - 0.5 * math.sqrt(0.5))])
def test_the_bound_holds_at_a_singular_point_of_a_rounded_equation(curve, t):
    curve = curve.transformed([[0.6, -0.8, 0.1], [0.8, 0.6, 0.3]])
    found = approximate(curve, 3)
    assert StoredEquation(found.equation).distance(point_at(curve, t), 90) <= found.distance < 1e-3


def test_the_bound_holds_at_a_node_in_the_middle_of_the_box():
    curve = Curve([(-0.66, -2.13), (1.1, 2.13), (-1.1, 2.13), (0.66, -2.13)])
    found = approximate(curve, 3)
    assert 2.66e-8 < found.distance < 1e-7
    assert not false_distances(found, curve, [0.5 - math.sqrt(1 / 12), 0.5 + math.sqrt(1 / 12)])


@pytest.mark.parametrize("seed", range(30, 50))
def test_the_bound_holds_at_singular_points_with_extreme_weights_and_scales(seed):
    curve, _, parameters = strained_curve(seed)
    found = approximate(curve, 2 if curve.exact else 3)
    assert found.distance == 0 or not false_distances(found, curve, parameters)


@pytest.mark.parametrize("weights", [[1, 1e20, 1e20, 1], [1e90, 1e60, 1e30, 1]])
def test_uneven_weights_are_no_pole(weights):
    curve = Curve(ARCH.points, weights)
    near_ends = [t for k in range(14, 34) for t in (Fraction(1, 10**k), 1 - Fraction(1, 10**k))]
    assert not false_distances(approximate(curve, 2), curve, near_ends)
    with pytest.raises(ValueError, match="weights are so uneven"):
        approximate_within(curve, 2, 0.01)


def test_a_weight_that_underflows_is_not_taken_for_zero():
    curve = Curve([(0, 0), (10**289, 0), (0, Fraction(1, 10**60))], [1, Fraction(1, 10**330), 1])
    with pytest.raises(ValueError, match="range of doubles"):
        approximate(curve, 1)


@pytest.mark.parametrize(("degree", "length", "order"), [(1, 1 / 8, 2), (2, 1 / 16, 5), (3, 1 / 4, 9), (4, 1, 14)])
def test_the_bound_is_close_and_converges_at_the_expected_order(degree, length, order):
    distances = []
    for h in (length, length / 2):
        piece = SMOOTH.piece(0.4 - 0.4 * h, 0.4 + 0.6 * h)
        found = approximate(piece, degree)
        assert found.distance / 2 < true_distance(found, piece) <= found.distance
        assert abs(found.equation.coefficients).max() == 1
        distances.append(found.distance)
    assert math.log2(distances[0] / distances[1]) == pytest.approx(order, abs=0.5)


@pytest.mark.parametrize("seed", range(6))
def test_the_bound_is_close_on_a_curve_that_crosses_itself(seed):
    rng = np.random.default_rng(seed)
    curve = Curve(rng.random((10, 2)), rng.uniform(0.5, 2, 10))
    found = approximate(curve, 4)
    assert found.distance / 4 < true_distance(found, curve, 40, directions=12) <= found.distance


@pytest.mark.parametrize("scale", [1e-200, 1e200])
def test_the_scale_does_not_matter(scale):
    scaled = Curve(ARCH.points * scale)
    assert approximate(scaled, 2).distance / scale == pytest.approx(approximate(ARCH, 2).distance)
    assert len(approximate_within(scaled, 2, 1e-6 * scale)) == len(approximate_within(ARCH, 2, 1e-6))


def test_a_curve_of_high_degree():
    curve = Curve(np.column_stack([np.linspace(0, 1, 301), np.sin(np.linspace(0, 2, 301))]))
    found = approximate(curve, 3)
    assert found.distance / 3 < true_distance(found, curve, 9) <= found.distance < 1e-4


def test_the_true_degree_gives_the_own_equation():
    exact = Curve([(0, 0), (5, 3), (-2, 3), (3, 0)])
    traced_twice = Curve.from_power([0, 0, 1], [0, 0, 0, 0, 1])
    for curve, degree in ((exact, 3), (exact, 10**9), (exact.elevated(3), 3), (traced_twice, 2)):
        found = approximate(curve, degree)
        assert (found.equation, found.distance) == (bezimp.implicitize(curve), 0)
    for curve in (ARCH, LOOP, CUSP):
        assert approximate(curve, 3).equation == approximate(curve, 5).equation == bezimp.implicitize(curve)
    assert approximate(ARCH, 3).distance < 1e-12
    assert approximate(ARCH.elevated(2), 3).distance < 1e-12


def test_an_own_equation_that_doubles_cannot_hold_is_exact():
    curve = Curve(np.random.default_rng(0).random((21, 2)))
    found = approximate(curve, 20)
    assert (found.equation, found.distance) == (bezimp.implicitize(curve, exact=True), 0)


@pytest.mark.parametrize("height", [0, 1e-14, 1e-10, 1e-7])
@pytest.mark.parametrize("degree", [2, 3, 4])
@pytest.mark.parametrize("angle", [0, 0.7])
def test_a_nearly_straight_piece_has_a_well_conditioned_equation(height, degree, angle):
    along, across = np.array([np.cos(angle), np.sin(angle)]), np.array([-np.sin(angle), np.cos(angle)])
    curve = Curve(np.outer([0, 0.2, 0.7, 1], along) + np.outer([0, height, height / 3, 0], across))
    found = approximate(curve, degree)
    F, points = found.equation, curve(np.linspace(0, 1, 9))
    assert found.distance <= height + 1e-13
    assert np.hypot(*F.gradient(*points.T)).min() > 0.01
    assert (F(*(points + 0.01 * across).T) * F(*(points - 0.01 * across).T) < 0).all()


def test_a_path_on_one_conic_gets_its_equation():
    pytest.importorskip("sympy")
    circle = Path.from_formula("cos t", "sin t")
    exact = approximate(circle, 2)
    assert (exact.equation, exact.distance, exact.curve) == (bezimp.implicitize(circle[0]), 0, circle)
    assert approximate(circle, 1).distance == pytest.approx(1, rel=0.2)


def test_one_equation_for_a_path():
    k = 0.5523
    quarter = Curve([(1, 0), (1, k), (k, 1), (0, 1)])
    ring = Path([quarter.transformed(np.linalg.matrix_power([[0, -1], [1, 0]], turns)) for turns in range(4)])
    for path in (ring, Path([ring[0], ring[2].reversed()])):
        found = approximate(path, 2)
        assert found.distance / 2 < max(true_distance(found, curve) for curve in path) <= found.distance < 3e-4


@pytest.mark.parametrize("number", [Fraction, float])
@pytest.mark.parametrize("degree", [1, 2, 3])
@pytest.mark.parametrize("point", [(0, 0), (1, 5), ("1/3", "1/7"), (1000, -3)])
@pytest.mark.parametrize("controls", [[(-1, 1), (1, 1)], [(-1, 1), (0, 3), (1, 1)], LOOP.points + 1])
def test_a_segment_that_is_a_single_point_counts(controls, point, degree, number):
    curve = Curve([[number(value) for value in row] for row in controls])
    point = [number(Fraction(value)) for value in point]
    for dot in (Curve([point]), Curve([point] * 3, [1, 2, 5])):
        found = approximate(Path([dot, curve]), degree)
        assert has_zero_within(StoredEquation(found.equation), point_at(dot, 0), found.distance)
        assert not false_distances(found, curve, [0.3, 0.5])


def test_a_single_point_on_the_curve_changes_nothing():
    parabola = Curve([(0, 0), (1, 2), (2, 0)])
    for curve, point in ((parabola, (1, 1)), (parabola, (2, 0)), (ARCH, (5.0, 0))):
        found, alone = approximate(Path([curve, Curve([point, point])]), 2), approximate(curve, 2)
        assert (found.equation, found.distance) == (alone.equation, alone.distance)


def test_a_pole_gives_an_infinite_distance_with_a_warning():
    for curve in (POLE, Curve.from_power([1], [0, 0, 1], [0, 1])):
        with pytest.warns(bezimp.BezimpWarning, match="pole"):
            found = approximate(curve, 2)
        assert found.distance == math.inf
        assert found.equation.total_degree <= 2
        assert bezimp.loads(bezimp.dumps(found)) == found
        with pytest.raises(ValueError, match="pole"):
            approximate_within(curve, 2, 0.1)
    assert approximate(POLE, 3).distance == 0


@settings(max_examples=15)
@given(SEEDS, st.integers(1, 4), st.sampled_from([1e-2, 1e-4, 1e-6]))
def test_pieces_cover_random_curves(seed, degree, distance):
    curve = random_curve(seed)
    assert_covers(approximate_within(curve, degree, distance), curve, degree, distance)


@pytest.mark.parametrize("name", AWKWARD)
@pytest.mark.parametrize("degree", [2, 3])
def test_pieces_cover_awkward_curves(name, degree):
    pieces = approximate_within(AWKWARD[name], degree, 1e-4)
    assert len(pieces) < 16
    assert_covers(pieces, AWKWARD[name], degree, 1e-4)


@pytest.mark.parametrize("degree", [1, 2, 3])
def test_pieces_end_at_a_cusp(degree):
    ends = np.array([piece.interval[1] for piece in approximate_within(CUSP.piece(0.1, 0.8), degree, 1e-3)])
    assert abs(ends - 4 / 7).min() < 1e-6


@pytest.mark.parametrize("away", [10**6, 3 * 10**13, 10**15, 10**19])
@pytest.mark.parametrize("weights", [None, [3, 1, 7, 2]])
@pytest.mark.parametrize("shape", [ARCH, CUSP, LOOP, AWKWARD["closed"]])
def test_the_sides_hold_for_an_exact_curve_far_from_the_origin(shape, weights, away):
    curve = Curve([(away + Fraction(x) / 7, Fraction(y) / 3 - away) for x, y in shape.points], weights)
    for degree in (1, 2, 3):
        for piece in approximate_within(curve, degree, max(2e-15 * away, 0.01)):
            assert not false_sides(piece, curve, 2**-16)
            assert not false_distances(piece, curve, [0.4])


def test_sides_that_doubles_cannot_tell_are_refused():
    with pytest.raises(ValueError, match="too small, for its distance from the origin"):
        approximate_within([(10**30, 0), (10**30 + 1, 1), (10**30 + 2, 0)], 2, 1e20)


def test_the_sides_hold_near_a_pole_or_are_refused():
    curve = Curve([(0.0, 0), (1, 1), (2, 0)], [1, -0.9999999, 1])
    for piece in approximate_within(curve, 2, 1e4):
        assert not false_sides(piece, curve, 1e3)
    with pytest.raises(ValueError, match="too nearly so"):
        approximate_within(Curve(curve.points, [1, -0.9999999999, 1]), 2, 1e9)


def test_pieces_are_few():
    pieces = approximate_within(SMOOTH, 2, 1e-8)
    assert all(piece.distance > 0.7e-8 for piece in pieces[:-1])
    assert len(approximate_within(ARCH, 3, 1e-12)) == len(approximate_within(ARCH.piece(0.3, 1), 1, 1e300)) == 1
    assert len(approximate_within([(0, 0), (1, 1)], 4, 1e-12)) == 1


def test_the_least_distance_is_reached_and_a_lower_one_is_refused():
    with pytest.raises(ValueError, match="doubles cannot reach") as refusal:
        approximate_within(ARCH, 2, 1e-18)
    least = float(str(refusal.value).split()[-1])
    assert least < 1e-13
    assert_covers(approximate_within(ARCH, 2, least), ARCH, 2, least)
    with pytest.raises(ValueError, match="doubles cannot reach"):
        approximate_within(AWKWARD["far away"], 2, 1e-8)
    with pytest.raises(ValueError, match="over 1,000,000 pieces"):
        approximate_within(LOOP, 1, 1e-13)


def test_pieces_of_a_path():
    path = Path([ARCH, Curve([(5.0, 0), (5, 0)]), Curve([(5.0, 0), (0, 0)]), *[LOOP] * 70])
    reports = []
    pieces = approximate_within(path, 2, 1e-3, workers=2, progress=reports.append)
    assert pieces == approximate_within(path, 2, 1e-3)
    assert reports[-1] == 1
    assert sorted({piece.segment for piece in pieces}) == [0, *range(2, 73)]
    for k in (0, 2, 72):
        own = [piece for piece in pieces if piece.segment == k]
        assert_covers(own, path[k], 2, 1e-3)
        assert own[0].curve == path[k].piece(*own[0].interval)


def test_results_are_values():
    for found in (
        approximate(ARCH, 2),
        approximate(Path("M0,0 Q1,1 2,0 L3,-2"), 2),
        approximate_within(LOOP, 2, 0.01)[1],
    ):
        for copy in (pickle.loads(pickle.dumps(found)), bezimp.loads(bezimp.dumps(found))):
            assert (copy, hash(copy), repr(copy)) == (found, hash(found), repr(found))
        with pytest.raises(AttributeError):
            found.distance = 0


@pytest.mark.parametrize(
    "change", [{"interval": [1, 0]}, {"distance": -1}, {"of": 3}, {"segment": "a"}, {"radius": None}]
)
def test_a_damaged_approximation_does_not_load(change):
    whole = json.loads(bezimp.dumps(approximate(ARCH, 2)))
    whole["item"].update(change)
    with pytest.raises(ValueError, match="item 0"):
        bezimp.loads(json.dumps(whole))


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        ((ARCH, 0, 1), ValueError, "at least 1"),
        ((ARCH, 2.0, 1), TypeError, "integer"),
        ((ARCH, 2, 0), ValueError, "positive"),
        ((ARCH, 2, math.nan), ValueError, "positive"),
        (([(1, 1), (1, 1)], 2, 1), ValueError, "single point"),
        ((Path([Curve([(1, 1)]), Curve([(2, 1)])]), 2, 1), ValueError, "each segment"),
        ((Path([]), 2, 1), ValueError, "empty"),
        (([(0, 0), (10**400, 1), (3, 4)], 1, 1), ValueError, "range of doubles"),
    ],
)
def test_bad_arguments(arguments, error, cause):
    with pytest.raises(error, match=cause):
        approximate_within(*arguments)
    if cause != "positive":
        with pytest.raises(error, match=cause):
            approximate(*arguments[:2])


def test_plot_draws_each_zero_set_beside_the_curve():
    figure = pytest.importorskip("matplotlib.figure").Figure
    for found in ([approximate(ARCH, 2)], approximate_within(ARCH, 2, 1e-5)):
        *zero_sets, drawn = bezimp.plot(found, ax=figure().subplots()).collections
        assert len(drawn.get_segments()) == 1
        for lines, item in zip(zero_sets, found, strict=True):
            assert item.equation.distance(*np.concatenate(lines.get_segments()).T).max() < 1e-3


def test_the_command_line(capsys, tmp_path):
    points, exact = "0,0 1,2 3,2 5,0", Curve([(0, 0), (1, 2), (3, 2), (5, 0)])
    assert main(["implicitize", points, "--degree", "2"]) == 0
    equation, facts = capsys.readouterr().out.split("  # ")
    assert equation == str(approximate(exact, 2).equation)
    assert 1 <= float(facts.split("distance=")[1]) / approximate(exact, 2).distance < 1.01
    assert main(["implicitize", points, "--within", "1e-5", "-f", "json"]) == 0
    pieces = bezimp.loads(capsys.readouterr().out)
    assert pieces == approximate_within([exact], 2, "1e-5")
    assert main(["implicitize", points, "--within", "1e-5", "-f", "glsl"]) == 0
    assert capsys.readouterr().out.count("radius=") == len(pieces)
    assert (
        main(["implicitize", points, "--degree", "2", "--exact"]) == main(["implicitize", points, "--within", "0"]) == 1
    )
    pytest.importorskip("matplotlib")
    with warnings.catch_warnings(action="error"):
        assert main(["plot", "0,0 1,2 2,0", "--w", "1,2,1", "--within", "0.01", "-o", str(tmp_path / "a.png")]) == 0
