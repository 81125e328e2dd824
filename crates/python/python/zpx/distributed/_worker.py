"""How a task keeps to the threads and the memory of its worker."""

from __future__ import annotations

import math
import sys
import threading
import weakref
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any

from dask.sizeof import sizeof
from distributed import get_worker
from distributed.utils import sync

from .. import _native
from ..errors import LimitError

# Shares of a worker's memory limit. Dask ends a worker at 0.95.
STORED_SHARE = 0.3
WORKING_SHARE = 0.45
HIGHEST_SHARE = 0.9
IDLE_SHARE = 0.05
# A value is there twice as it arrives or leaves.
LARGEST_SHARE = 0.35


def check_fits(size: int, limit: float) -> None:
    """Refuse a value that would end each worker that it reached."""
    if size > LARGEST_SHARE * limit:
        raise LimitError(
            f"not enough memory: a worker needs {size} bytes in one piece, "
            f"and its limit of {limit} is too low for that"
        )


class Threads:
    """Those of a worker that no task has taken."""

    def __init__(self, count: int) -> None:
        self._free = count
        self._changed = threading.Condition()

    @contextmanager
    def taken(self, wants_all: bool) -> Iterator[int]:
        with self._changed:
            self._changed.wait_for(lambda: self._free)
            count = self._free if wants_all else 1
            self._free -= count
        try:
            yield count
        finally:
            with self._changed:
                self._free += count
                self._changed.notify_all()


_THREADS: weakref.WeakKeyDictionary[Any, Threads] = weakref.WeakKeyDictionary()


async def _spill(data: Any, most: float) -> None:
    while data.fast.total_weight > most and data.evict() >= 0:
        pass


def _room(worker: Any) -> int:
    """Return the bytes that zpx may hold there. Dask alone would spill only after they are taken."""
    limit = worker.memory_manager.memory_limit
    if not limit:
        return sys.maxsize
    _native.limit_idle_pages(int(IDLE_SHARE * limit))
    if hasattr(worker.data, "evict") and worker.data.fast.total_weight > STORED_SHARE * limit:
        sync(worker.loop, _spill, worker.data, STORED_SHARE * limit)
    others = max(worker.monitor.get_process_memory() - _native.memory_in_use(), 0)
    # Buffers in transit count as others, and are soon gone.
    return int(max(HIGHEST_SHARE * limit - others, WORKING_SHARE * limit))


class Slot:
    """The place of another task's result among the arguments of a call."""

    def __init__(self, index: int) -> None:
        self.index = index


def _filled(argument: Any, results: tuple[Any, ...]) -> Any:
    if isinstance(argument, list):
        return [_filled(item, results) for item in argument]
    return results[argument.index] if isinstance(argument, Slot) else argument


class Call:
    """What Dask runs. One that ``is_alone`` in its job takes every free thread."""

    def __init__(self, function: Callable[..., Any], arguments: list[Any], is_alone: bool) -> None:
        self.function, self.arguments, self.is_alone = function, arguments, is_alone

    def __call__(self, *results: Any) -> Any:
        worker = get_worker()
        task = worker.state.tasks.get(worker.get_current_task())

        def watch() -> None:
            # Dask cannot stop a thread.
            if task is not None and task.state == "cancelled":
                raise CancelledError

        threads = _THREADS.setdefault(worker, Threads(worker.state.nthreads))
        with (
            threads.taken(self.is_alone) as count,
            _native.Scope.task(count, _room(worker), watch),
        ):
            value = self.function(*_filled(self.arguments, results))
        check_fits(sizeof(value), worker.memory_manager.memory_limit or math.inf)
        return value
