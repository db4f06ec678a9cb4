"""Batches block by block on a Dask cluster. Each result pickles, so it travels between workers."""

import dask
import dask.array as da
import numpy as np
from dask.distributed import Client, LocalCluster

import bezimp


def coefficients(points):
    """For a Dask array of shape (N, n+1, 2) that is chunked along N only."""
    side = points.shape[1]
    return points.map_blocks(
        lambda block: bezimp.implicitize_many(block).coefficients,
        chunks=(points.chunks[0], side, side),
        meta=np.empty((0, 0, 0)),
    )


def hits(a, b):
    """The pair, s and t of every hit, for two Dask arrays that are chunked alike."""
    blocks = zip(a.to_delayed().ravel(), b.to_delayed().ravel(), strict=True)
    results = dask.compute(*(dask.delayed(bezimp.intersect_many)(*pair) for pair in blocks))
    starts = np.cumsum([0, *a.chunks[0]])
    return np.concatenate([np.column_stack([start + r.pair, r.s, r.t]) for start, r in zip(starts, results)])


def main():
    a, b = (da.random.default_rng(seed).random((20_000, 4, 2), chunks=(5_000, 4, 2)) for seed in range(2))
    cluster = LocalCluster(host="127.0.0.1", n_workers=2, threads_per_worker=1, dashboard_address=None)
    with cluster, Client(cluster):
        spread_equations, spread_hits, here = coefficients(a).compute(), hits(a, b), dask.compute(a, b)
    whole = bezimp.intersect_many(*here)
    print("same equations:", np.array_equal(spread_equations, bezimp.implicitize_many(here[0]).coefficients))
    print("same hits:", np.array_equal(spread_hits, np.column_stack([whole.pair, whole.s, whole.t])))


if __name__ == "__main__":
    main()
