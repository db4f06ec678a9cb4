"""Hands tasks to an executor, and waits for them in a way that Ctrl-C and progress reports can interrupt."""

from collections.abc import Callable
from concurrent.futures import Executor, Future
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Any

_POLL_SECONDS = 0.05


class TaskQueue:
    """Leaving its `with` block cancels the tasks that are pending. `poll` is called while it waits."""

    def __init__(self, executor: Executor, poll: Callable[[], object]) -> None:
        self._executor, self._poll = executor, poll
        self._keys: dict[Future[Any], int] = {}
        self._finished: SimpleQueue[Future[Any]] = SimpleQueue()

    def __enter__(self) -> "TaskQueue":
        return self

    def __exit__(self, *_: object) -> None:
        # The last first, or workers would start tasks just ahead of their cancellation.
        while self._keys:
            self._keys.popitem()[0].cancel()
        with suppress(Empty):
            while True:
                self._finished.get_nowait()

    def __len__(self) -> int:
        return len(self._keys)

    def submit(self, key: int, function: Callable[..., Any], *arguments: Any) -> None:
        self._poll()
        future = self._executor.submit(function, *arguments)
        self._keys[future] = key
        future.add_done_callback(self._finished.put)

    def take(self) -> tuple[int, Any]:
        """The key and the result of the next task to finish. Raises that task's error."""
        while True:
            self._poll()
            try:
                future = self._finished.get(timeout=_POLL_SECONDS)
            except Empty:
                continue
            return self._keys.pop(future), future.result()
