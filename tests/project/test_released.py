"""What earlier releases stored still opens, and what they exported still imports."""

import importlib
import pickle
import pickletools
import warnings

import numpy as np
import pytest

import bezimp
from bezimp import Curve, Patch
from support import DATA

RELEASED_MODULES = {
    "algebraic": "AlgebraicNumber",
    "approximate_implicitization": "approximate approximate_within",
    "approximation": "Approximation",
    "batch": "ImplicitBatch implicitize_many",
    "curve": "Curve",
    "equation_matrix": "EquationMatrix",
    "formulas": "implicitize_formula",
    "implicit": "Implicit",
    "implicitization": "implicitize",
    "intersection": "intersect intersect_all intersect_many self_intersections",
    "inversion": "Inversion",
    "io": "Drawing dumps load loads patches read read_patches save segments",
    "location": "PathNearest invert nearest",
    "moving_lines": "MuBasis mu_basis",
    "patch": "Patch",
    "path": "Path",
    "plotting": "plot",
    "regions": "contains signed_distance winding",
    "results": "Intersections Nearest PathIntersections",
    "splitting": "split",
}


def one_of_each_type():
    """`all_types.pickle` holds what commit 9c15ade gave for this. It is never regenerated."""
    arch, square = Curve([(0, 0), (1, 2), (3, 2), (5, 0)], source={"name": "arch"}), bezimp.Path("M0,0 H4 V4 H0 Z")
    saddle = [[(0, 0, 0), (0, 1, 0)], [(1, 0, 0), (1, 1, 1)]]
    basis = bezimp.mu_basis(arch)
    with warnings.catch_warnings(action="ignore"):
        drawing = bezimp.segments("M0,0 L0,0 Q1,2 2,0")
    return {
        "patch": Patch(saddle, [[1, 2], [3, "1/2"]], source={"index": 3}),
        "float patch": Patch(np.array(saddle) / 3),
        "wide patch": Patch(saddle, [[1.0, "1/3"], [1, 1]]),
        "triangle": Patch.triangle([[(0, 0, 1), (0, 1, 0)], [(1, 0, 0)]]),
        "power patch": Patch.from_power([[0], [1]], [[0, 1]], [[0, 0], [0, 1]]),
        "wide curve": Curve([(0.5, "1/3"), (1, 2)]),
        "path": square,
        "drawing": drawing,
        "surface equation": bezimp.implicitize(Patch(saddle)),
        "float surface equation": bezimp.implicitize(Patch(saddle), exact=False),
        "precise equation": bezimp.implicitize(arch, precision=100),
        "approximation": bezimp.approximate(arch, 3),
        "piece": bezimp.approximate_within(square, 2, 1e-3)[1],
        "mu-basis": basis,
        "matrix": basis.bezout_matrix,
        "inversion": basis.inversion,
        "nearest": bezimp.nearest([(0, 0), (4, 0)], (1, 3)),
        "path nearest": bezimp.nearest(square, (6, 1)),
        "path hits": bezimp.intersect(square, [(-1, 1), (7, 1)]),
        "path self hits": bezimp.self_intersections("M0,0 L2,2 V0 L0,2 Z"),
        "mixed batch": bezimp.implicitize_many([[(0, 0), (1, 1)], [(0, 0), (1, 2), (2, 0)]]),
    }


def test_every_type_that_was_stored_opens_whole():
    stored, fresh = pickle.loads((DATA / "all_types.pickle").read_bytes()), one_of_each_type()
    assert list(stored) == list(fresh)
    piece, _ = stored.pop("piece"), fresh.pop("piece")  # Its distance is the bound of its own release.
    assert (piece.segment, piece.curve, piece.equation.total_degree) == (1, fresh["path"][1], 1)
    assert 0 <= piece.distance < 1e-13
    for name, item in stored.items():
        assert type(item) is type(fresh[name])
        assert repr(item) == repr(fresh[name])
        assert getattr(item, "source", None) == getattr(fresh[name], "source", None)
        if name.endswith("hits"):
            assert (item.i.tolist(), item.points.tolist()) == (fresh[name].i.tolist(), fresh[name].points.tolist())
        else:
            assert list(item) == list(fresh[name]) if name == "mixed batch" else item == fresh[name]
    assert stored["drawing"].skipped == {"zero-length segment": 1}
    assert stored["inversion"](*stored["mu-basis"].curve("1/3")) * 3 == 1


@pytest.mark.parametrize("protocol", range(2, pickle.HIGHEST_PROTOCOL + 1))
def test_new_pickles_name_no_private_module(protocol):
    items = one_of_each_type()
    data = pickle.dumps(items, protocol)
    names = {text for _, text, _ in pickletools.genops(data) if isinstance(text, str) and text.startswith("bezimp")}
    assert {name.split()[0] for name in names} == {"bezimp", "bezimp.precise"}
    assert repr(pickle.loads(data)) == repr(items)


def test_public_classes_pin_their_module():
    classes = [value for name in bezimp.__all__ if isinstance(value := getattr(bezimp, name), type)]
    assert {kind.__module__ for kind in classes} == {"bezimp"}


@pytest.mark.parametrize(("module", "names"), RELEASED_MODULES.items())
def test_released_modules_import(module, names):
    assert importlib.import_module(f"bezimp.{module}") is getattr(bezimp, module)
    for name in names.split():
        assert getattr(getattr(bezimp, module), name) is getattr(bezimp, name)


def test_a_chosen_precision_is_an_implicit_that_its_old_class_recognises():
    from bezimp.precise import PreciseImplicit

    items = one_of_each_type()
    assert type(items["precise equation"]) is bezimp.Implicit
    assert isinstance(items["precise equation"], PreciseImplicit)
    assert not isinstance(items["surface equation"], PreciseImplicit)
