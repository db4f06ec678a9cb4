import json
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

import bezimp
from bezimp import BezimpWarning, Curve, dumps, implicitize, loads
from support import DATA

CURVES = [
    Curve([(0, "1/3"), (1, 2), (2, 0)], [1, "1/2", 1], source={"glyph": "ä"}),
    Curve([(0.1, -0.0), (1e-30, 2.0), (3.0, 1 / 3)]),
    Curve.from_power([0, 1], [1], y_den=[1, 1]),
    Curve.from_bernstein([0.5, 1, 3], [1, 2], [1, 3]),
]


def everything():
    return [*CURVES, *map(implicitize, CURVES), implicitize(CURVES[0], normalize=False, box=(0, "1/3", 1, 2))]


def test_round_trip(tmp_path):
    items = [*everything(), huge := Curve([(0, 0), (7**9000, 1), (1, f"1/{'3' * 6000}")]), implicitize(huge)]
    bezimp.save(items, tmp_path / "items.json")
    loaded = bezimp.load(tmp_path / "items.json")
    assert loaded == items
    assert [repr(item.__getstate__()) for item in loaded] == [repr(item.__getstate__()) for item in items]
    with pytest.warns(BezimpWarning, match="equation"):
        assert bezimp.read(tmp_path / "items.json") == [*CURVES, huge]


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=4, max_size=4))
def test_doubles_keep_every_bit(values):
    curve = Curve([values[:2], values[2:]])
    assert loads(dumps(curve)).points.tobytes() == curve.points.tobytes()


def test_version_1_files_open():
    """These files are never regenerated: they stand for what users have stored."""
    pickled = pickle.loads((DATA / "version1.pickle").read_bytes())
    for stored in (bezimp.load(DATA / "version1.json"), pickled["items"]):
        assert stored[:4] == CURVES
        assert stored[0].source == {"glyph": "ä"}
        assert stored[4::2] == everything()[4::2]
        assert [F.distance(*curve(0.3)) for curve, F in zip(CURVES, stored[4:])] == pytest.approx([0] * 4, abs=1e-14)
    assert pickled["batch"][0].degree == (2, 1)
    assert float(pickled["pair"].exact_s[0]) == float(pickled["number"]) == pytest.approx(0.5**0.5)
    assert (pickled["self"].cusps.tolist(), pickled["many"].pair.tolist(), pickled["all"].j.tolist()) == (
        [0.5],
        [0],
        [1],
    )
    assert pickled["factors"].pivots.tolist() == [1, 2]


@pytest.mark.parametrize(
    ("item", "change", "message"),
    [
        (0, {"type": "surface"}, '"type"'),
        (0, {"points": [["0", "1"], ["1"]]}, "one length"),
        (0, {"points": [["0", "1/0"]]}, "not an exact number"),
        (0, {"weights": ["1", 0.5, "1"]}, "not an exact number"),
        (1, {"points": [[0, float("nan")]]}, "finite"),
        (2, {"basis": "chebyshev"}, "basis"),
        (4, {"total_degree": 7}, "total_degree"),
        (5, {"box": [1, 0, 0, 1]}, "empty"),
        (5, {"error": -1}, "negative"),
    ],
)
def test_damaged_items(item, change, message):
    whole = json.loads(dumps(everything()))
    whole["items"][item].update(change)
    with pytest.raises(ValueError, match=f"item {item}: .*{message}"):
        loads(json.dumps(whole))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{\n]", "line 2"),
        ("[]", "not bezimp's"),
        ('{"format": "bezimp", "version": 3}', "version 3"),
        ('{"a": 1, "a": 2}', "twice"),
        pytest.param("[" * 10**6, "nested", id="deep"),
    ],
)
def test_damaged_documents(text, message):
    with pytest.raises(ValueError, match=message):
        loads(text)
