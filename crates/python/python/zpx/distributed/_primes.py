"""Jobs over Q. The library's own routine runs on the client, and sends the work for each prime here."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from .. import _native
from ._cluster import Cluster, Given, Recipe
from ._sources import even_cuts

# For each thread. Many batches lose little to a dead worker, but each leaf adds to the merging.
BATCHES = 16
LEAVES = 4


class Job:
    """Its work, and its inputs as a binary file. A worker prepares them once."""

    def __init__(self, work: str, inputs: bytes) -> None:
        self.work, self.inputs = work, inputs

    @cached_property
    def prepared(self) -> _native.ShippedJob:
        return _native.ShippedJob(self.work, self.inputs)

    def __reduce__(self) -> tuple[Any, ...]:
        return Job, (self.work, self.inputs)

    def __sizeof__(self) -> int:
        # The prepared inputs take about as much again.
        return 2 * len(self.inputs)


def _images(job: Job, primes: tuple[int, ...]) -> bytes:
    return job.prepared.images(primes)


def _leaf(job: Job, primes: range, count: int) -> bytes:
    return job.prepared.leaf(primes.start, primes.stop, count)


def _merge(left: bytes, right: bytes) -> bytes:
    return _native.merge_remainders(left, right)


class Shipment:
    def __init__(self, cluster: Cluster, job: Job) -> None:
        self._cluster, self._job = cluster, Given(lambda: job)
        self._held = cluster.start([self._job])

    def images(self, primes: list[int]) -> Iterator[bytes]:
        batches = even_cuts(len(primes), BATCHES * self._cluster.width)
        recipes = [
            Recipe(_images, self._job, tuple(primes[batch.start : batch.stop]), slot=slot)
            for slot, batch in enumerate(batches)
        ]
        return (parcel for _, parcel in self._cluster.completed(recipes))

    def remainders(self, count: int) -> bytes:
        width = self._cluster.width
        # A subtree stays on one worker.
        batches = even_cuts(count, LEAVES * width)
        nodes = [
            Recipe(_leaf, self._job, batch, count, slot=index * width // len(batches))
            for index, batch in enumerate(batches)
        ]
        while len(nodes) > 1:
            odd = nodes[-1:] if len(nodes) % 2 else []
            nodes = [Recipe(_merge, *pair) for pair in zip(nodes[::2], nodes[1::2])] + odd
        root: bytes = self._cluster.value(nodes[0])
        return root


class Primes:
    """What the library sees of a cluster."""

    def __init__(self, cluster: Cluster) -> None:
        self._cluster, self.width = cluster, cluster.width

    def ship(self, work: str, inputs: bytes) -> Shipment:
        return Shipment(self._cluster, Job(work, inputs))
