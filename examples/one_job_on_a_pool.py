"""One large equation on a pool of processes. A Dask client's get_executor() can take the pool's place."""

from concurrent.futures import ProcessPoolExecutor

import numpy as np

import bezimp


def main():
    patch = bezimp.Patch(np.random.default_rng(0).integers(0, 10**9, (4, 4, 3)))
    with ProcessPoolExecutor(2) as pool:
        F = bezimp.implicitize(patch, executor=pool)
    print("degree:", F.total_degree)
    print("same equation:", np.array_equal(F.power_coefficients(), bezimp.implicitize(patch).power_coefficients()))


if __name__ == "__main__":
    main()
