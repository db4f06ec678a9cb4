"""`--scheduler`: the workers of a Dask cluster as an executor."""

from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor
from contextlib import contextmanager

from .._support.extras import require


@contextmanager
def cluster_executor(address: str | None) -> Iterator[Executor | None]:
    """None without an address. The cluster's failures become errors that the command prints in one line."""
    if address is None:
        yield None
        return
    if not address.strip():
        raise ValueError("--scheduler needs an address, such as tcp://127.0.0.1:8786")
    distributed = require("distributed", "dask")
    with distributed.Client(address, set_as_default=False) as client:
        try:
            yield client.get_executor(pure=False)
        except (RuntimeError, CancelledError, distributed.KilledWorker) as error:
            raise ValueError(f"the job failed on the cluster: {str(error) or 'a task was cancelled'}") from error
