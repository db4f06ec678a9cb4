"""Patches: making, evaluating, storing and plotting them. python-flint's polynomials are the oracle."""

import json
import pickle
from fractions import Fraction
from math import comb

import gmpy2
import numpy as np
import pytest
from flint import fmpq, fmpq_mpoly_ctx
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

import bezimp
from bezimp import Patch

RING = fmpq_mpoly_ctx.get(("u", "v"))
U, V = RING.gens()
SADDLE = [[(0, 0, 0), (0, 1, 0)], [(1, 0, 0), (1, 1, 1)]]
OCTANT = [[(0, 0, 1), (0, 1, 1), (0, 1, 0)], [(1, 0, 1), (1, 1, 1)], [(1, 0, 0)]], [[1, 1, 2], [1, 1], [2]]
BASES = ["tensor", "triangle", "power"]
WIDE = gmpy2.mpfr("0.1", 200)

seeds = st.integers(0, 2**32)
parameters = st.fractions(-2, 2, max_denominator=9)


def as_fmpq(value):
    return fmpq(*map(int, value.as_integer_ratio()))


def random_patch(seed, basis, number=lambda value: Fraction(value, 3), lowest_weight=-3):
    """A patch, and its X, Y, Z and W straight from the definition of its basis."""
    rng = np.random.default_rng(seed)
    m, n = rng.integers(0, 5, 2).tolist()

    def numbers(shape, low=-20):
        values = np.array([number(value) for value in rng.integers(low, 20, np.prod(shape)).tolist()], dtype=object)
        values[0] = values[0] or number(1)
        return values.reshape(shape)

    if basis == "power":
        arrays = [numbers(rng.integers(1, 5, 2), low) for low in (-20, -20, -20, lowest_weight)]
        sums = [sum(as_fmpq(c) * U**i * V**j for (i, j), c in np.ndenumerate(array)) for array in arrays]
        return Patch.from_power(*arrays), sums
    if basis == "tensor":
        shape, make = (m + 1, n + 1), Patch
        terms = [
            comb(m, i) * comb(n, j) * U**i * (1 - U) ** (m - i) * V**j * (1 - V) ** (n - j)
            for i, j in np.ndindex(shape)
        ]
    else:
        places = [(i, j) for i in range(n + 1) for j in range(n + 1 - i)]
        shape, make = (len(places),), Patch.triangle
        terms = [comb(n, i + j) * comb(i + j, j) * U**i * V**j * (1 - U - V) ** (n - i - j) for i, j in places]
    points, weights = numbers((*shape, 3)), numbers(shape, lowest_weight) if seed % 3 else None
    if weights is not None:
        terms = [as_fmpq(weight) * term for weight, term in zip(weights.flat, terms)]
    sums = [sum(as_fmpq(c) * term for c, term in zip(points[..., axis].flat, terms)) for axis in range(3)]
    return make(points, weights), [*sums, sum(terms)]


def true_point(sums, u, v):
    *top, bottom = (Fraction(str(polynomial(as_fmpq(u), as_fmpq(v)))) for polynomial in sums)
    return [value / bottom for value in top] if bottom else None


@given(seeds, st.sampled_from(BASES), parameters, parameters)
def test_exact_points(seed, basis, u, v):
    patch, sums = random_patch(seed, basis)
    if (expected := true_point(sums, u, v)) is None:
        with pytest.raises(ZeroDivisionError):
            patch(u, v)
    else:
        assert patch(u, v).tolist() == expected
        assert {type(value) for value in patch(u, v)} == {mpq}


@settings(max_examples=60)
@given(seeds, st.sampled_from(BASES), st.sampled_from([lambda value: value / 7, Fraction]))
def test_float_points(seed, basis, number):
    patch, sums = random_patch(seed, basis, number, lowest_weight=1)
    u, v = np.random.default_rng(seed).random((2, 11)) / (2 if basis == "triangle" else 1)
    points = patch(u, v)
    expected = np.array([true_point(sums, *pair) for pair in zip(u.tolist(), v.tolist())], dtype=float)
    assert points.dtype == float
    np.testing.assert_allclose(points, expected, rtol=0, atol=1e-12)
    assert [patch(*pair).tolist() for pair in zip(u, v)] == points.tolist()


@settings(max_examples=60)
@given(seeds, st.sampled_from(BASES), st.sampled_from([lambda value: value / 7, Fraction]))
def test_monomial_terms_give_the_same_surface(seed, basis, number):
    patch, sums = random_patch(seed, basis, number)
    terms = patch._monomial_terms()
    m, n = terms.shape[1] - 1, terms.shape[2] - 1
    rest = {
        "power": lambda i, j: 1,
        "tensor": lambda i, j: (1 - U) ** (m - i) * (1 - V) ** (n - j),
        "triangle": lambda i, j: (1 - U - V) ** max(n - i - j, 0),
    }[basis]
    assert {type(value) for value in terms.flat} == {mpq}
    assert [sum(as_fmpq(c) * U**i * V**j * rest(i, j) for (i, j), c in np.ndenumerate(grid)) for grid in terms] == sums


@settings(max_examples=60)
@given(
    seeds, st.sampled_from(BASES), st.sampled_from([float, Fraction, lambda value: WIDE if value == 1 else value / 7])
)
def test_copies_are_equal(seed, basis, number):
    patch = random_patch(seed, basis, number)[0]
    copies = pickle.loads(pickle.dumps(patch)), bezimp.loads(bezimp.dumps(patch)), eval(repr(patch)), Patch(patch)
    for copy in copies:
        assert (copy, hash(copy), copy.exact, repr(copy)) == (patch, hash(patch), patch.exact, repr(patch))


@settings(max_examples=30)
@given(seeds)
def test_power_form_has_control_points(seed):
    patch = random_patch(seed, "power", lowest_weight=1)[0]
    rebuilt = Patch(patch.points, patch.weights)
    assert (rebuilt, hash(rebuilt), rebuilt._control_box()) == (patch, hash(patch), patch._control_box())
    assert rebuilt("1/3", "5/7").tolist() == patch("1/3", "5/7").tolist()


def test_broadcasting():
    saddle = Patch(SADDLE)
    u, v = np.linspace(0, 1, 300)[:, None], np.linspace(0, 1, 900)[::3]
    np.testing.assert_allclose(saddle(u, v), np.stack(np.broadcast_arrays(u, v, u * v), axis=-1), atol=1e-15)
    assert saddle([], []).shape == saddle(np.empty(0), 0.5).shape == (0, 3)
    assert saddle([[1], [2]], [3, 4, 5]).tolist() == [[[a, b, a * b] for b in (3, 4, 5)] for a in (1, 2)]
    assert saddle(1, 0.5).dtype == Patch(np.array(SADDLE, dtype=float))(np.arange(2), "1/2").dtype == float


def test_highest_degree():
    u, v = np.indices((101, 101)) / 100
    patch = Patch(np.dstack([u, v, u * v]))
    np.testing.assert_allclose(patch(np.full(60, 0.3), 0.9), [[0.3, 0.9, 0.27]] * 60, rtol=1e-13)


def test_corners_and_shared_edges_are_bit_for_bit():
    rng = np.random.default_rng(1)
    points, weights, t = rng.random((7, 4, 3)), rng.random((7, 4)) * np.arange(1, 8)[:, None] ** 3, rng.random(20)
    first, second = Patch(points[:4], weights[:4]), Patch(points[3:], weights[3:])
    assert first([[0.0], [1.0]], [0.0, 1.0]).tolist() == points[:4:3, ::3].tolist()
    assert first(1.0, t).tolist() == second(0.0, t).tolist()
    triangle = Patch.triangle(points[:6, 0], weights[:6, 0])
    assert triangle([0.0, 0.0, 1.0], [0.0, 1.0, 0.0]).tolist() == points[[0, 2, 5], 0].tolist()


def test_poles_and_base_points():
    patch = Patch.from_power([[0], [1]], [[0, 1]], [[0]], [[0, -1], [1, 0]])
    np.testing.assert_equal(
        patch([0.5, 0.0, 1.0], [0.5, 0.0, 0.5]), [[np.inf, np.inf, np.nan], [np.nan] * 3, [2, 1, 0]]
    )
    with pytest.raises(ZeroDivisionError, match="pole"):
        patch(1, 1)
    with pytest.raises(ZeroDivisionError, match="base point"):
        patch(0, 0)


@pytest.mark.parametrize("weight", [1e308, 5e-324, mpq(10) ** 400])
def test_extreme_weights_cancel(weight):
    assert Patch(SADDLE, [[weight] * 2] * 2)(0.5, 0.25).tolist() == [0.5, 0.25, 0.125]


def test_overflow_on_the_way_is_mended():
    assert Patch(np.full((5, 5, 3), 1e308))(0.5, 0.25).tolist() == [1e308] * 3
    assert Patch.from_power([[1]], [[0, 1]], [[0, 0, 1]], [[1, 0, 1]])(0.0, 2.0**600).tolist() == [0, 2.0**-600, 1]


def test_layouts_of_a_triangle():
    rows, weights = OCTANT
    octant = Patch.triangle(rows, weights)
    assert sum(octant("1/3", "1/5") ** 2) == 1
    assert (octant.degree, octant.triangular, octant.points.shape) == (2, True, (6, 3))
    for points, masses in [
        (rows[::-1], weights[::-1]),
        (rows[::-1], [2, 1, 1, 1, 1, 2]),
        (rows, octant.weights),
        (octant.points, weights),
        ([np.array(row) for row in rows], weights),
    ]:
        assert Patch.triangle(points, masses) == octant
    assert Patch.triangle(rows[::-1], range(1, 7)).weights.tolist() == [4, 5, 6, 2, 3, 1]


def test_control_points_at_infinity_or_without_weight():
    cylinder = Patch.from_power([[1], [-2]], [[0], [2], [-2]], [[0, 1], [0, -2], [0, 2]], den=[[1], [-2], [2]])
    assert sum(cylinder("1/3", 5)[:2] ** 2) == 1
    assert cylinder.weights.tolist() == [[1, 1], [0, 0], [1, 1]]
    assert cylinder._control_box() == (-1, 1, 0, 0, 0, 1)
    with pytest.raises(ValueError, match="infinity"):
        _ = cylinder.points
    assert Patch(SADDLE, [[1, -1], [0.5, 0]])._control_box() == (0, 1, 0, 1, 0, 0)


def test_wide_numbers_are_kept():
    wide, rounded = (Patch([[(value, 0, 0), (0, 1, 0)]]) for value in (WIDE, 0.1))
    assert not wide.exact
    assert wide != rounded
    assert wide.points.tolist() == rounded.points.tolist()
    assert wide._monomial_terms()[0, 0, 0] == wide._control_box()[1] == mpq(WIDE)
    no_double = Patch([[(WIDE,) * 3]])
    assert eval(repr(no_double)) == no_double


def test_a_patch_is_a_value():
    points, source = np.array(SADDLE, dtype=float), {"name": "saddle"}
    patch = Patch(points, source=source)
    points[:], source["name"] = 7, "other"
    assert patch == Patch(SADDLE, np.ones((2, 2))) != Patch(SADDLE)
    assert pickle.loads(pickle.dumps(patch)).source == bezimp.loads(bezimp.dumps(patch)).source == {"name": "saddle"}
    assert not patch.points.flags.writeable
    assert Patch([[(1, 2, 3)]]) != Patch.triangle([(1, 2, 3)])
    with pytest.raises(ValueError, match="later bezimp"):
        Patch.__new__(Patch).__setstate__({**patch.__getstate__(), "version": 2})


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: Patch([(0, 0, 0), (1, 1, 1)]), ValueError, "shape"),
        (lambda: Patch(OCTANT[0]), ValueError, "Patch.triangle"),
        (lambda: Patch(np.zeros((0, 2, 3))), ValueError, "shape"),
        (lambda: Patch(np.zeros((102, 2, 3))), ValueError, "limit is 100"),
        (lambda: Patch([[(0, 0, np.nan)]]), ValueError, "finite"),
        (lambda: Patch([[(0, 0, 1j)]]), TypeError, "real number"),
        (lambda: Patch(SADDLE, [1, 1, 1, 1]), ValueError, "one for each point"),
        (lambda: Patch(SADDLE, np.zeros((2, 2))), ValueError, "all weights are zero"),
        (lambda: Patch(Patch(SADDLE), np.ones((2, 2))), TypeError, "weights go with"),
        (lambda: Patch.triangle(SADDLE), ValueError, "lengths"),
        (lambda: Patch.triangle([]), ValueError, "needs"),
        (lambda: Patch.triangle(np.zeros((4, 3))), ValueError, "needs"),
        (lambda: Patch.triangle(np.zeros((5253, 3))), ValueError, "limit is 100"),
        (lambda: Patch.triangle(OCTANT[0], OCTANT[1][::-1]), ValueError, "same lengths"),
        (lambda: Patch.from_power([0, 1], [[1]], [[1]]), ValueError, "x must be rows"),
        (lambda: Patch.from_power([[1]], [[1]], [[1]], [[0, 0]]), ValueError, "zero everywhere"),
        (lambda: Patch.from_power([[1]], [[1]], [[1]], [[1]], den=[[1]]), TypeError, "only one"),
        (lambda: Patch(SADDLE)(np.inf, 0.0), ValueError, "finite"),
        (lambda: Patch(SADDLE)([0, 1], [0, 1, 2]), ValueError, "broadcast"),
    ],
)
def test_bad_input(call, error, message):
    with pytest.raises(error, match=message):
        call()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"basis": "bernstein"}, "basis"),
        ({"basis": "triangle"}, "not an exact number"),
        ({"basis": "power"}, '"x" is missing'),
        ({"points": [[["0", "0", "0"], ["1", "1"]]]}, "rows of one length"),
        ({"points": [[["0", "0"]]]}, "shape"),
        ({"weights": [["0", "0"], ["0", "0"]]}, "weights are zero"),
        ({"exact": False}, "finite double"),
        ({"unrounded": {}}, "unrounded"),
    ],
)
def test_bad_json(change, message):
    whole = json.loads(bezimp.dumps(Patch(SADDLE)))
    with pytest.raises(ValueError, match=message):
        bezimp.loads(json.dumps({**whole, "item": {**whole["item"], **change}}))


def test_json_of_a_patch_has_version_2():
    with pytest.raises(ValueError, match="needs version 2"):
        bezimp.loads(bezimp.dumps(Patch(SADDLE)).replace('"version": 2', '"version": 1'))


@pytest.fixture
def pyplot():
    pytest.importorskip("matplotlib").use("agg")
    pyplot = pytest.importorskip("matplotlib.pyplot")
    yield pyplot
    pyplot.close("all")


@pytest.fixture
def drawn_faces(pyplot, monkeypatch):
    """The triangles that are handed to matplotlib."""
    art3d, faces = pytest.importorskip("mpl_toolkits.mplot3d.art3d"), []
    set_verts = art3d.Poly3DCollection.set_verts

    def record(self, verts, *rest):
        faces.extend(verts)
        set_verts(self, verts, *rest)

    monkeypatch.setattr(art3d.Poly3DCollection, "set_verts", record)
    return faces


def test_plot_of_a_triangle(drawn_faces):
    ax = bezimp.plot(Patch.triangle(*OCTANT))
    assert np.min(drawn_faces) >= -1e-15
    np.testing.assert_allclose(np.linalg.norm(drawn_faces, axis=2), 1)
    net = np.transpose(ax.lines[0].get_data_3d())
    assert {tuple(point) for point in net[~np.isnan(net[:, 0])]} == {point for row in OCTANT[0] for point in row}


def test_plot_of_many_patches_has_equal_scales_and_no_nets(pyplot):
    ax = bezimp.plot([Patch(np.add(SADDLE, (k, 0, 0))) for k in range(5)])
    scales = np.ptp([ax.get_xlim(), ax.get_ylim(), ax.get_zlim()], axis=1) / ax.get_box_aspect()
    np.testing.assert_allclose(scales, scales[0])
    assert (len(ax.lines), len(ax.collections)) == (0, 1)


def test_plot_is_broken_at_a_pole(drawn_faces):
    bezimp.plot(Patch.from_power([[1]], [[0, 1]], [[0], [1]], [[-1], [3]]), box=[-1000, 1000] * 3)
    signs = np.sign(np.array(drawn_faces)[..., 0])
    assert set(signs.sum(axis=1)) == {-3, 3}


def test_plot_refuses_plane_items_and_axes(pyplot):
    with pytest.raises(TypeError, match="cannot share a plot"):
        bezimp.plot([Patch(SADDLE), bezimp.Curve([(0, 0), (1, 1)])])
    with pytest.raises(ValueError, match="3-D axes"):
        bezimp.plot(Patch(SADDLE), ax=pyplot.subplots()[1])
    with pytest.raises(ValueError, match="z0, z1"):
        bezimp.plot(Patch(SADDLE), box=(0, 1, 0, 1))
