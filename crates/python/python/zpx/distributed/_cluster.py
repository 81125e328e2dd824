"""The tasks of one call on a Dask client.

Dask computes again what a dead worker had, unless that goes back to data that the client sent. So the
client keeps the recipe of each value, and submits again those that Dask has given up.
"""

from __future__ import annotations

import itertools
import logging
import math
import sys
import time
import uuid
import weakref
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from typing import Any

from distributed import Client, LocalCluster, as_completed

from ._worker import WORKING_SHARE, Call, Slot, check_fits

# A job that loses its data so often in a row makes no progress.
MOST_LOSSES = 10


class Recipe:
    """A call on a worker. Its arguments may be other recipes, in lists too."""

    def __init__(
        self,
        function: Callable[..., Any],
        *arguments: Any,
        slot: int | None = None,
        is_alone: bool = False,
    ) -> None:
        """``slot`` counts through the threads of the cluster, to spread tasks that share a value."""
        self.function, self.slot = function, slot
        self.needs: list[Recipe] = []
        self.call = Call(function, self._with_slots(list(arguments)), is_alone)
        self.held: Callable[[], Held | None] = lambda: None

    def _with_slots(self, argument: Any) -> Any:
        if isinstance(argument, list):
            return [self._with_slots(item) for item in argument]
        if not isinstance(argument, Recipe):
            return argument
        self.needs.append(argument)
        return Slot(len(self.needs) - 1)


class Given(Recipe):
    """A value that the client makes, each time that it has to send it."""


class Held:
    """While this lives, the workers keep the value of its recipe."""

    def __init__(self, recipe: Recipe, future: Any) -> None:
        self.recipe, self.future = recipe, future
        recipe.held = weakref.ref(self)

    def is_gone(self) -> bool:
        status = self.future.status
        return bool(status == "cancelled" or status == "lost" and isinstance(self.recipe, Given))


class Cluster:
    """A client, and what one call has asked of it."""

    def __init__(self, client: Any) -> None:
        self.client = client
        # Elsewhere the client may be unable to reach the workers, and its own setting decides.
        self._direct = True if isinstance(client.cluster, LocalCluster) else None
        self._mine: weakref.WeakSet[Held] = weakref.WeakSet()
        self._share = WORKING_SHARE
        self._look()

    def shrink(self, factor: int) -> None:
        """Plan for tasks that are so many times smaller."""
        self._share /= factor
        self._look()

    def _look(self) -> None:
        while not (workers := self.client.scheduler_info(n_workers=-1)["workers"]):
            # An adaptive cluster starts workers only for a task.
            self.client.submit(int, pure=False).result()
        self._slots = [name for name in sorted(workers) for _ in range(workers[name]["nthreads"])]
        # How many tasks run at once, and the bytes that each may take.
        self.width = len(self._slots)
        limits = [(it["memory_limit"] or math.inf, it["nthreads"]) for it in workers.values()]
        self.room: float = self._share * min(limit / threads for limit, threads in limits)
        self._least_limit = min(limits)[0]

    def check_fits(self, size: int) -> None:
        check_fits(size, self._least_limit)

    def _place(self, slot: int | None) -> list[str] | None:
        return None if slot is None else [self._slots[slot % self.width]]

    def _send(self, value: Any, slot: int | None) -> Any:
        self.check_fits(sys.getsizeof(value))
        for attempts_left in reversed(range(MOST_LOSSES)):
            try:
                # A worker that is gone or paused is not waited for, and then any other will do.
                place = {} if slot is None else {"workers": self._place(slot), "timeout": 0.2}
                return self.client.scatter([value], hash=False, direct=self._direct, **place)[0]
            except (OSError, KeyError, TimeoutError):
                if not attempts_left:
                    raise
                slot = None
                time.sleep(0.2)
                self._look()

    def start(self, recipes: Sequence[Recipe]) -> list[Held]:
        """Submit whatever these need that the cluster does not have."""
        started: dict[Recipe, Held] = {}
        # Sending takes time, so each slot gets its first task before any gets a second.
        turns: defaultdict[int | None, Iterator[int]] = defaultdict(itertools.count)
        in_turn = sorted(recipes, key=lambda recipe: next(turns[recipe.slot]))
        # A recursion could be as deep as the job is long.
        stack = [(recipe, recipe.slot) for recipe in reversed(in_turn)]
        while stack:
            recipe, slot = stack[-1]
            held = recipe.held()
            if recipe not in started and (held is None or held.is_gone()):
                if missing := [need for need in recipe.needs if need not in started]:
                    stack += [(it, slot if it.slot is None else it.slot) for it in missing[::-1]]
                    continue
                future = self._submit(recipe, slot, started)
                if held is None:
                    held = Held(recipe, future)
                    self._mine.add(held)
                held.future = future
            assert held is not None
            started[stack.pop()[0]] = held
        return [started[recipe] for recipe in recipes]

    def _submit(self, recipe: Recipe, slot: int | None, started: dict[Recipe, Held]) -> Any:
        if isinstance(recipe, Given):
            return self._send(recipe.function(*recipe.call.arguments), slot)
        place = self._place(recipe.slot)
        return self.client.submit(
            recipe.call,
            *(started[need].future for need in recipe.needs),
            key=f"zpx-{recipe.function.__name__.strip('_')}-{uuid.uuid4().hex}",
            workers=place,
            allow_other_workers=place is not None,
            # Depth first, so that few values wait.
            priority=-len(started),
        )

    def completed(self, recipes: Sequence[Recipe]) -> Iterator[tuple[int, Any]]:
        """Yield the index and the value of each, as they come. The workers then drop it."""
        waiting, losses = dict(enumerate(recipes)), 0
        while waiting:
            held = dict(zip(waiting, self.start(list(waiting.values())), strict=True))
            indices = {it.future: index for index, it in held.items()}
            for future in as_completed(list(indices), loop=self.client.loop):
                try:
                    value = self.client.gather(future, direct=self._direct)
                except CancelledError:
                    losses += 1
                    if losses > MOST_LOSSES:
                        raise
                    # The others of that worker are reported meanwhile.
                    time.sleep(0.2)
                    self._look()
                    break
                index, losses = indices.pop(future), 0
                del waiting[index], held[index], future
                yield index, value

    def values(self, recipes: Sequence[Recipe]) -> list[Any]:
        found = dict(self.completed(recipes))
        return [found[index] for index in range(len(recipes))]

    def value(self, recipe: Recipe) -> Any:
        return self.values([recipe])[0]

    def cancel(self) -> None:
        # A traceback would keep them alive. The error that led here matters more than a new one.
        with suppress(Exception):
            self.client.cancel([held.future for held in self._mine])


# The local cluster, if some blocks lie on it.
_kept: list[Any] = []


def _local_client() -> Any:
    # Any free port, so that it does not clash with a cluster of the user's.
    options = {"dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    # Ctrl-C at a terminal reaches the workers too, and would end them for good.
    deaf = "import signal\nsignal.signal(signal.SIGINT, signal.SIG_IGN)\n"
    return Client(
        host="127.0.0.1",
        set_as_default=False,
        silence_logs=logging.ERROR,
        preload=[deaf],
        **options,
    )


@contextmanager
def cluster_of(client: Any, is_kept: bool = False) -> Iterator[Cluster]:
    """Without a client, start a local cluster. It ends with the call, unless it ``is_kept``."""
    if client is None and is_kept and not _kept:
        _kept.append(_local_client())
    if client is None and not _kept:
        with _local_client() as own, cluster_of(own) as cluster:
            yield cluster
        return
    client = _kept[0] if client is None else client
    if not isinstance(client, Client) or client.asynchronous:
        raise TypeError(f"client must be a synchronous distributed.Client, not {client!r}")
    cluster = Cluster(client)
    try:
        yield cluster
    except BaseException:
        cluster.cancel()
        raise
