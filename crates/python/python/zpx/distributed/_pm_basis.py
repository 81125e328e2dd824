"""The upper levels of PM-Basis (Giorgi, Jeannerod and Villard 2003, section 2.2).

A range of orders has the same basis however it is split. So a short range is one task of the library's
own routine, and the levels above only spread their products.
"""

from __future__ import annotations

import os
import re
import time
from contextlib import suppress
from itertools import pairwise
from pathlib import Path

from .. import _native
from .._field import native
from .._matrix import PolyMatrix
from ..errors import BadFileError
from ._cluster import Cluster, Recipe
from ._product import FOOTPRINT, entry_bytes, product
from ._saving import save
from ._sources import Draft, InFile, OnClient, Part, Source

Pair = tuple[int, int]

# A range whose last product takes less stays on one worker. It takes some 20 times that in all.
LEAST_SPREAD_SECONDS = 0.25
# A basis that took less is not worth a trip to the client.
LEAST_FETCHED_SECONDS = 10


def compressed(shift: list[int], degree: int) -> list[int]:
    """Return the least nonnegative shift that orders all terms up to this degree alike."""
    small = [0] * len(shift)
    for low, high in pairwise(sorted(range(len(shift)), key=shift.__getitem__)):
        small[high] = small[low] + min(shift[high] - shift[low], degree + 1)
    return small


def _degrees(block: PolyMatrix, corner: Pair) -> tuple[dict[int, int], dict[int, int]]:
    (top, left), (rows, cols), lengths = corner, block.shape, block._raw.lengths()
    diagonal = range(max(top, left), min(top + rows, left + cols))
    return (
        {k: lengths[(k - top) * cols + k - left] - 1 for k in diagonal},
        {left + j: max(lengths[j::cols]) - 1 for j in range(cols)},
    )


def degrees(cluster: Cluster, basis: Source) -> tuple[list[int], list[int]]:
    """Return those on the diagonal, where the pivots are, and those of the columns."""
    if isinstance(basis, OnClient):
        found = [_degrees(basis.matrix, (0, 0))]
    else:
        found = cluster.values(basis.blockwise(cluster, _degrees).recipes)
    pivots, columns = [-1] * basis.shape[0], [-1] * basis.shape[0]
    for parts in found:
        for most, own in zip((pivots, columns), parts, strict=True):
            for index, degree in own.items():
                most[index] = max(most[index], degree)
    return pivots, columns


def _truncated(block: PolyMatrix, corner: Pair, order: int) -> PolyMatrix:
    return block.truncate(order)


def _basis(f: PolyMatrix, orders: list[int], shift: list[int]) -> PolyMatrix:
    return f.minimal_approximant_basis(orders, shift)


def is_short(cluster: Cluster, f: Source, orders: list[int], shape: Pair) -> bool:
    """Return whether one worker should do it all, for a problem of this shape."""
    m, order, field = shape[0], max(orders, default=0), f.field
    if order <= 1 or m == 0:
        return True
    # The bytes of an entry of a generic basis.
    per_term = 1 / 8 if field.order == 2 else 4 if field.order <= 1 << 32 else 8
    size = int(per_term * min(sum(orders) / m, order))
    seconds = _native.product_seconds(native(field), (m, m, m), (size // 2, size // 2))
    is_zero = entry_bytes(f) == 0
    fits = FOOTPRINT * (f.weights.total + 2 * m * m * size) <= cluster.room
    return fits and (is_zero or seconds < LEAST_SPREAD_SECONDS)


class PmBasis:
    """With ``is_on_client``, costly bases go to the client, where no dead worker loses them."""

    def __init__(self, cluster: Cluster, is_on_client: bool, folder: Path | None) -> None:
        """Any ``folder`` is for the checkpoint of this job alone."""
        self._cluster, self._is_on_client, self.folder = cluster, is_on_client, folder

    def basis(
        self, f: Source, orders: list[int], shift: list[int], done: int = 0, skipped: int = 0
    ) -> Source:
        """Return the basis in ordered weak Popov form, less its ``skipped`` first rows and columns."""
        cluster, order, m = self._cluster, max(orders, default=0), f.shape[0]
        if saved := self._saved(done, order):
            return saved
        whole, kept, half, began = range(m), range(skipped, m), order // 2, time.monotonic()
        if not skipped and is_short(cluster, f, orders, f.shape):
            leaf = Recipe(
                _basis, f.recipe(cluster), orders, compressed(shift, order), is_alone=True
            )
            return self._finished(Draft(f.field, [whole], [whole], [leaf]), done, order, began)
        first = self._saved(done, half)
        if first is None:
            low = f.blockwise(cluster, _truncated, half).settled(cluster)
            first = self.basis(low, [min(each, half) for each in orders], shift, done)
            del low
        second = self._saved(done + half, order - half)
        if second is None:
            shift = [sum(pair) for pair in zip(shift, degrees(cluster, first)[0], strict=True)]
            residual = product(cluster, first, f, half, order).settled(cluster)
            rest = [max(each - half, 0) for each in orders]
            second = self.basis(residual, rest, shift, done + half)
            del residual
        if skipped:
            second, first = Part(second, kept, whole), Part(first, whole, kept)
        return self._finished(product(cluster, second, first), done, order, began)

    def _path(self, done: int, order: int) -> str:
        return f"{self.folder}/{done}-{done + order}.zpx"

    def _saved(self, done: int, order: int) -> Source | None:
        if self.folder is None or not os.path.exists(path := self._path(done, order)):
            return None
        try:
            if self._is_on_client:
                return OnClient(PolyMatrix.load(path))
            saved = InFile(path, None, self._cluster)
            # Reading it checks it.
            degrees(self._cluster, saved)
            return saved
        except BadFileError:
            return None

    def _finished(self, draft: Draft, done: int, order: int, began: float) -> Source:
        cluster, path = self._cluster, self._path(done, order)
        basis: Source = draft.settled(cluster)
        is_costly = self.folder is not None or time.monotonic() - began > LEAST_FETCHED_SECONDS
        if self._is_on_client and is_costly:
            basis = OnClient(basis.gathered(cluster))
        if self.folder is None:
            return basis
        if isinstance(basis, OnClient):
            basis.matrix.save(path)
        else:
            save(cluster, basis, path)
        for old in self.folder.iterdir():
            # A file of another name is one that an interruption left unfinished.
            match = re.fullmatch(r"(\d+)-(\d+)\.zpx", old.name)
            is_within = not match or done <= int(match[1]) and int(match[2]) <= done + order
            if is_within and str(old) != path:
                with suppress(OSError):
                    old.unlink()
        # After a worker has died, reading is quicker than computing.
        return basis if self._is_on_client else InFile(path, None, cluster)
