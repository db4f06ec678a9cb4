"""Patches from files and from other libraries' surfaces."""

import gzip
import re
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from flint import fmpq
from hypothesis import given, settings
from hypothesis import strategies as st

import bezimp
from bezimp import Patch
from bezimp.io._patch_files import looks_like_patches, parse_patches
from support.oracles.distance_oracle import double
from support.tea_set import FOLDER, needs_tea_set

BPT = "2\n1 1\n0 0 0\n0 1 0.1\n1 0 -2.5e-1\n1 1 1\n0 2\n1 2 3\n4 5 6\n7 8 9\n"
BPT_PATCHES = [
    Patch([[(0, 0, 0), (0, 1, "1/10")], [(1, 0, "-1/4"), (1, 1, 1)]]),
    Patch([[(1, 2, 3), (4, 5, 6), (7, 8, 9)]]),
]
NEWELL = "1\n1,1,1,1,2,2,2,2,3,3,3,3,1,2,3,2\n3\n0,0,0.1\n1,0,0\n0,1,0\n"
NEWELL_PATCHES = [Patch(np.array([(0, 0, "1/10"), (1, 0, 0), (0, 1, 0)])[[[0] * 4, [1] * 4, [2] * 4, [0, 1, 2, 1]]])]
LINE = bezimp.Curve([(0, 0), (1, 1)], source={"type": "patch"})


@pytest.mark.parametrize(("text", "expected"), [(BPT, BPT_PATCHES), (NEWELL, NEWELL_PATCHES)], ids=["bpt", "newell"])
@pytest.mark.parametrize(
    "saved",
    [
        str.encode,
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.replace("\n", "\r").rstrip().encode(),
        lambda text: ("# Théière\n\n" + text.replace("\n", " # row\n\n  ") + "\x1a").encode("cp1252"),
        lambda text: text.replace(",", " ").replace(" ", "\t").encode(),
        lambda text: text.replace(",", " ").replace(" ", " , ").replace("\n", ",,\n").encode(),
        lambda text: text.replace(",", ";").replace(" ", ";").encode(),
        lambda text: re.sub(r"[-\d.e]+", lambda number: f"{Decimal(number[0]):.18e}", text).encode(),
        lambda text: text.replace(" ", "\N{NO-BREAK SPACE}").encode("cp1252"),
        lambda text: gzip.compress(text.encode()),
    ],
)
def test_the_content_tells_the_format(tmp_path, text, expected, saved):
    file = tmp_path / "model.csv"
    file.write_bytes(saved(text))
    patches = bezimp.read_patches(file)
    assert patches == expected
    assert [patch.source for patch in patches] == [{"file": str(file), "index": k} for k in range(len(expected))]
    assert looks_like_patches(saved(text))
    with pytest.raises(ValueError, match="read_patches"):
        bezimp.read(file)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "line 1: the file ends"),
        ("0\n", "line 1: the number of patches is 0"),
        ("x,y\n0,0\n", "line 1: expected the number of patches"),
        ("-1" + BPT[1:], "line 1: .* whole number"),
        ("9" * 5000 + BPT[1:], "line 1: .* 12 digits"),
        ("999999999999" + BPT[1:], "line 10: the file ends .* patch 3 of"),
        ("1" + BPT[1:], "line 7: the file goes on"),
        (BPT.replace("0 2\n", "0 99999\n"), "line 7: the degree 99,999"),
        (BPT.replace("0 2\n", "0 2.5\n"), "line 7: a degree must be"),
        (BPT.replace("0.1", "0,1"), "line 4: expected x, y and z"),
        (BPT.replace("0 1 0.1", "0,5 1 0,1"), "line 4: .* not a number"),
        (BPT.replace("0.1", "0.1 2"), "line 4: .* found 4 values"),
        (BPT.replace("0.1", "nan"), "line 4: .* finite"),
        (BPT.replace("0.1", "1e999999999"), "line 4: .* too large"),
        (NEWELL.replace("3,2\n", "3,4\n"), "line 2: there is no point 4"),
        (NEWELL.replace("3,2\n", "3,0\n"), "line 2: there is no point 0"),
        (NEWELL.replace("3,2\n", "3,-2\n"), "line 2: an index must be"),
        (NEWELL.replace("3,2\n", "3\n"), "line 2: .* found 15 values"),
        (NEWELL.replace("\n3\n", "\n999999999999\n"), "line 6: the file ends"),
        (NEWELL + "1,1,1\n", "line 7: the file goes on"),
        ("2" + NEWELL[1:], "line 3: expected the 16 indices"),
    ],
    ids=lambda value: value[:20],
)
def test_damage_names_its_line(text, message):
    with pytest.raises(ValueError, match=f"^model: {message}"):
        parse_patches(text.encode(), "model")


@pytest.mark.parametrize("text", [BPT, NEWELL])
def test_every_truncation_is_refused(text):
    for length in range(len(text) - 1):
        with pytest.raises(ValueError, match="line"):
            parse_patches(text[:length].encode(), "model")


@pytest.mark.parametrize(
    "data",
    [
        b"",
        b"0 0\n1 2\n2 0\n",
        b"0 0 1\n1 2 1\n2 0 1\n",
        b"3\n0 0\n1 2\n2 0\n",
        b"2020\nx y\n1 2 3\n",
        b"0\nSECTION\n2\nENTITIES\n",
        b"999\n1 2\n0\nSECTION\n",
        b"<svg/>",
        b"\0\1\0\0\0\x0c\0\x80",
        b"\x1f\x8b damaged",
        b'{"items": [{"type": "patch"}]}',
        b'{"patch": ' + b"[" * 10_000,
        bezimp.dumps([LINE]).encode(),
    ],
    ids=lambda data: repr(data[:20]),
)
def test_other_formats_are_not_claimed(data):
    assert not looks_like_patches(data)
    with pytest.raises(ValueError, match=r"^other: "):
        parse_patches(data, "other")


def test_json(tmp_path):
    file, named = tmp_path / "model.json", Patch(BPT_PATCHES[1], source={"file": "first.bpt", "name": "lid"})
    bezimp.save([BPT_PATCHES[0], named], file)
    assert looks_like_patches(file.read_bytes())
    assert bezimp.read_patches(file) == BPT_PATCHES
    sources = [patch.source for patch in bezimp.read_patches(file)]
    assert sources == [{"file": str(file), "index": 0}, {"file": "first.bpt", "index": 1, "name": "lid"}]
    with pytest.raises(ValueError, match="read_patches"):
        bezimp.read(file)
    bezimp.save([LINE, named], file)
    with pytest.warns(bezimp.BezimpWarning, match="not a patch"):
        assert bezimp.read_patches(file) == [named]
    with pytest.warns(bezimp.BezimpWarning, match="read_patches"):
        assert bezimp.read(file) == [LINE]


@needs_tea_set
@pytest.mark.parametrize("name", ["teapot.bpt", "teapot.newell", "teacup.newell", "teaspoon.newell"])
def test_tea_set(name):
    count, *values = map(Fraction, (FOLDER / name).read_text().replace(",", " ").split())
    count, values = int(count), np.array(values)
    if name.endswith("bpt"):
        expected = values.reshape(count, 50)[:, 2:]
    else:
        expected = values[16 * count + 1 :].reshape(-1, 3)[values[: 16 * count].astype(int) - 1]
    found = [patch.points.tolist() for patch in bezimp.read_patches(FOLDER / name)]
    assert found == expected.reshape(count, 4, 4, 3).tolist()


def exactly(values):
    return np.vectorize(lambda value: fmpq(*map(int, value.as_integer_ratio())), otypes=[object])(
        np.asarray(values, object)
    )


def de_boor(control, knots, degree, t):
    k = max(k for k in range(degree, len(control)) if knots[k] <= t)
    points = list(control[k - degree : k + 1])
    for level in range(1, degree + 1):
        for j in range(degree, level - 1, -1):
            low, high = knots[j + k - degree], knots[j + 1 + k - level]
            points[j] = points[j - 1] * ((high - t) / (high - low)) + points[j] * ((t - low) / (high - low))
    return points[-1]


def random_knots(rng):
    """A degree and its knots, which may repeat and need not be clamped."""
    degree = int(rng.integers(1, 4))
    inner = np.repeat(np.sort(rng.random(rng.integers(0, 3))), rng.integers(1, degree + 1))
    outer = np.sort(rng.random(degree)) * rng.integers(0, 2)
    return degree, np.concatenate([-outer[::-1], [0], inner, [1], 1 + outer]) * 3


def check_patches(patches, knots, degrees, exact_point, own_point):
    """The patches tile the domain, agree with the library to rounding, and with de Boor's algorithm exactly."""
    u_ends, v_ends = (np.unique(values[k:-k]).tolist() for values, k in zip(knots, degrees))
    spans = list(np.ndindex(len(u_ends) - 1, len(v_ends) - 1))
    sources = [{"span": [i, j], "u": u_ends[i : i + 2], "v": v_ends[j : j + 2]} for i, j in spans]
    assert [patch.source for patch in patches] == sources
    local = Fraction(1, 3), Fraction(5, 7)
    for patch in patches:
        u, v = (
            low + (high - low) * t for (low, high), t in zip(exactly([patch.source[c] for c in "uv"]), exactly(local))
        )
        np.testing.assert_allclose(patch(*local), own_point(double(u), double(v)), rtol=0, atol=1e-11)
        net = patch._homogeneous().transpose(1, 2, 0)
        unrounded = Patch(net[..., :3] / net[..., 3:], net[..., 3])
        assert exactly(unrounded(*local)).tolist() == list(exact_point(u, v))


def tensor_de_boor(control, knots, degrees, u, v):
    return de_boor(de_boor(control, exactly(knots[0]), degrees[0], u), exactly(knots[1]), degrees[1], v)


@settings(max_examples=12)
@given(st.integers(0, 2**32), st.sampled_from([(), (1,), (3,)]))
def test_ndbspline(seed, value_shape):
    interpolate, rng = pytest.importorskip("scipy.interpolate"), np.random.default_rng(seed)
    degrees, knots = zip(random_knots(rng), random_knots(rng))
    values = rng.random((*(len(t) - k - 1 for t, k in zip(knots, degrees)), *value_shape))
    spline, control = interpolate.NdBSpline(knots, values, degrees), exactly(np.atleast_3d(values))
    check_patches(
        bezimp.patches(spline),
        knots,
        degrees,
        lambda u, v: [u, v, *tensor_de_boor(control, knots, degrees, u, v)][-3:],
        lambda u, v: [u, v, *spline([u, v]).ravel()][-3:],
    )


def geomdl_surface(points, weights, knots, degrees):
    surface = pytest.importorskip("geomdl.BSpline" if weights is None else "geomdl.NURBS").Surface(normalize_kv=False)
    surface.degree_u, surface.degree_v = degrees
    control = points if weights is None else np.dstack([points * weights[..., None], weights])
    surface.set_ctrlpts(control.reshape(-1, control.shape[2]).tolist(), *points.shape[:2])
    surface.knotvector_u, surface.knotvector_v = (list(map(float, values)) for values in knots)
    return surface


@settings(max_examples=12)
@given(st.integers(0, 2**32), st.booleans())
def test_geomdl(seed, rational):
    rng = np.random.default_rng(seed)
    degrees, knots = zip(random_knots(rng), random_knots(rng))
    shape = tuple(len(t) - k - 1 for t, k in zip(knots, degrees))
    # Few digits, so that geomdl's division by the weights is exact.
    points, weights = rng.integers(-99, 99, (*shape, 3)) / 8, rng.integers(1, 9, shape) / 4 if rational else None
    surface = geomdl_surface(points, weights, knots, degrees)
    control = exactly(np.dstack([points, np.ones(shape)]) * (weights[..., None] if rational else 1))

    def exact_point(u, v):
        *top, bottom = tensor_de_boor(control, knots, degrees, u, v)
        return [value / bottom for value in top]

    check_patches(bezimp.patches(surface), knots, degrees, exact_point, lambda u, v: surface.evaluate_single((u, v)))


def test_one_patch_containers_and_trims():
    points = np.random.default_rng(0).random((3, 2, 3))
    single = geomdl_surface(points, None, ([0, 0, 0, 1, 1, 1], [0, 0, 1, 1]), (2, 1))
    double = geomdl_surface(points, None, ([0, 0, 1, 2, 2], [0, 0, 1, 1]), (1, 1))
    assert Patch(single) == Patch(points)
    with pytest.raises(TypeError, match=r"holds 2; bezimp\.patches"):
        Patch(double)
    for group in ([single, double], pytest.importorskip("geomdl.multi").SurfaceContainer(single, double)):
        assert bezimp.patches(group) == [Patch(points), Patch(points[:2]), Patch(points[1:])]
        assert [patch.source["surface"] for patch in bezimp.patches(group)] == [0, 1, 1]
    for surface in (single, Patch(points)):
        with pytest.raises(TypeError, match=r"bezimp\.patches"):
            bezimp.segments(surface)
    trim = pytest.importorskip("geomdl.freeform").Freeform()
    trim.evaluate(points=[[0, 0], [1, 0], [0, 1], [0, 0]])
    single.add_trim(trim)
    with pytest.warns(bezimp.BezimpWarning, match="trim"):
        assert bezimp.patches(single) == [Patch(points)]


def test_bivariate_spline():
    heights = np.random.default_rng(0).random((6, 5))
    spline = pytest.importorskip("scipy.interpolate").RectBivariateSpline(range(6), range(5), heights, ky=2)
    x, y, z = np.transpose([patch(0.3, 0.6) for patch in bezimp.patches(spline)])
    assert len(z) == 9
    np.testing.assert_allclose(z, spline.ev(x, y), atol=1e-13)


def test_what_is_not_a_surface():
    spline, knots = pytest.importorskip("scipy.interpolate").NdBSpline, np.array([0.0, 0, 1, 1])
    for obj, error, message in [
        (spline((knots,) * 3, np.zeros((2, 2, 2)), 1), ValueError, "two parameters"),
        (spline((knots,) * 2, np.zeros((2, 2, 2)), 1), ValueError, "3 coordinates"),
        (spline((knots,) * 2, np.full((2, 2), np.nan), 1), ValueError, "finite"),
        (spline((knots,) * 2, np.full((2, 2), 1j), 1), TypeError, "real number"),
        (spline((knots[1:3],) * 2, np.zeros((1, 1)), 0), ValueError, "degree from 1"),
        (LINE, TypeError, "cannot make patches"),
    ]:
        with pytest.raises(error, match=message):
            bezimp.patches(obj)
