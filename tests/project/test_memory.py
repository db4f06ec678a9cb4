"""Big exact results that cannot fit are refused, where GMP would abort the process."""

import tracemalloc

import numpy as np
import pytest
from gmpy2 import mpq

import bezimp
from bezimp import Curve, Patch
from support.processes import measures_memory, python

PRELUDE = """
import os, pathlib, resource, sys
os.environ["OPENBLAS_NUM_THREADS"] = "1"
import gmpy2, numpy as np, bezimp
from bezimp import Curve, Patch
from gmpy2 import mpq, mpz
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
state = gmpy2.random_state(1)
def big(bits): return gmpy2.mpz_urandomb(state, bits) | 1
def curve(degree): return Curve(np.random.default_rng(0).integers(-99, 99, (degree + 1, 2)))
def patch(degree): return Patch(np.random.default_rng(0).integers(-99, 99, (degree + 1, degree + 1, 3)))
def grid(side): return np.arange(side)[:, None], np.arange(side)
def saved(text):
    (file := pathlib.Path(sys.argv[1])).write_text(text)
    return file
t, N = mpq(big(10**6), mpz(1) << 10**6), big(10**6)
F, S, M = bezimp.implicitize(curve(3)), bezimp.implicitize(patch(1)), bezimp.mu_basis(curve(6))
P = bezimp.implicitize(curve(3), precision=2**20)
rows = "".join(f"{k}e300000 {k + 1}e300000 {k}e-300000\\n" for k in range(1, 10_001))
"""
JOBS = [
    "patch(3)(*np.meshgrid(np.arange(4000), np.arange(4000)))",
    "patch(3)(*grid(4000))",
    "patch(60)(t, t)",
    "F(*grid(6000))",
    "F.gradient(*grid(6000))",
    "F([t] * 2000, 0)",
    "S(*grid(6000), 1)",
    "P(np.arange(30_000), 0.5)",
    "P.gradient(np.arange(30_000), 0.5)",
    "P.distance(np.arange(30_000), 0.5)",
    "bezimp.implicitize(patch(3), precision=2**20).coefficients",
    "bezimp.implicitize(patch(4), precision=2**20).power_coefficients()",
    "bezimp.implicitize(patch(3), box=(0, N, 0, N, N, N + 1)).coefficients",
    "M.matrix(*grid(2000))",
    "M.inversion(*grid(6000))",
    "curve(3)(np.arange(10**7))",
    "curve(500)(t)",
    "curve(3).derivative([t] * 5000)",
    "curve(500).split(t)",
    "curve(40).piece(t, 1)",
    "Curve.from_power(np.arange(500.0), [0.0, 1]).split(t)",
    "Curve([(mpq(1, big(10**5)), 0) for _ in range(300)]).elevated(200)",
    "bezimp.linalg.bernstein_vandermonde([t / k for k in range(1, 60)])",
    "bezimp.segments([(k, k * k) for k in range(60)], knots=[k + t / (k + 1) ** 9 for k in range(110)])",
    "bezimp.read_patches(saved('625\\n' + ''.join('3 3\\n' + ''.join(rows.splitlines(True)[k:k + 16])"
    " for k in range(0, 10_000, 16))))",
    "Patch(np.array(rows.split(), dtype=object).reshape(100, 100, 3))",
    "Patch([[(int(N),) * 3] * 100] * 100)",
    "bezimp.Path([[(N, 0), (N, N)]] * 10_000)",
    "bezimp.implicitize(curve(3), precision=99)([gmpy2.mpfr(2) ** 10**6] * 20_000, 0)",
]


@measures_memory
def test_jobs_too_large_for_memory_are_refused(tmp_path):
    code = f"""
for job in {JOBS!r}:
    try:
        eval(job)
        print("ran:", job)
    except MemoryError as error:
        assert "this job needs about" in str(error), job
    except ValueError as error:
        assert "is too large" in str(error), (job, error)
print(F(1, 2) == F([1], [2])[0])
"""
    assert python("-c", PRELUDE + code, tmp_path / "numbers.txt") == "True\n"


def test_temporaries_do_not_grow_with_the_number_of_points():
    patch, t = Patch(np.random.default_rng(1).integers(-9, 9, (4, 2, 3))), np.arange(150)
    tracemalloc.start()
    points = patch(t[:, None], t)
    kept, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert points.shape == (150, 150, 3)
    assert peak < 2 * kept


def test_blocks_give_the_values_of_single_points():
    u, v = np.arange(-60, 60)[:, None], np.array([mpq(k, 7) for k in range(70)])
    patch = Patch(np.random.default_rng(1).integers(-9, 9, (3, 2, 3)))
    F = bezimp.implicitize([(0, 0), (1, 5), (2, -3), (4, 1)])
    for function in (patch, F, bezimp.implicitize([(0, 0), (1, 5), (2, -3)], precision=80)):
        values = function(u, v)
        for i, j in np.random.default_rng(2).integers(0, 70, (30, 2)):
            assert np.array_equal(values[i + 50, j], function(int(u[i + 50, 0]), v[j]))


@pytest.mark.parametrize("dtype", [np.int8, np.uint8, np.int64, np.uint64])
def test_integer_arrays_are_read_exactly_at_the_ends_of_their_range(dtype):
    info = np.iinfo(dtype)
    for values in ([info.min, info.min + 1], [info.max - 1, info.max], [info.min, info.max], [0]):
        t = np.array(values * 600, dtype=dtype)
        assert Curve([(0, 0), (1, 1)])(t)[:, 0].tolist() == values * 600


def test_a_cut_whose_result_is_within_the_limit_is_made():
    t = mpq(1, 3**100_000)
    assert Curve([(0, 0), (1, 2)]).elevated(30).split(t)[0](1).tolist() == [t, 2 * t]
