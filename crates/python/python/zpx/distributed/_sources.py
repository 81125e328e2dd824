"""Matrices of which a task can get any block: on the client, in a file, or on the workers."""

from __future__ import annotations

import math
import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

from .. import _native
from .._field import Field
from .._matrix import PolyMatrix
from ..errors import BadFileError
from ._cluster import Cluster, Given, Held, Recipe

# Rows of parts, which ``joined`` makes one matrix of. As an argument of a recipe, a part is a recipe.
Window: TypeAlias = list[list[Any]]

# A smaller block costs more as a task than it saves.
LEAST_BLOCK_BYTES = 1 << 22


class Weights(NamedTuple):
    """About the bytes of the largest entry in each row and in each column, and of all entries."""

    rows: list[int]
    cols: list[int]
    total: int


def cuts(weights: Sequence[float], count: int) -> list[range]:
    """Return at most ``count`` ranges of about equal weight. There is always one."""
    share, so_far, ends = sum(weights) / count, 0.0, [0]
    for index, weight in enumerate(weights[:-1]):
        so_far += weight
        if len(ends) < count and so_far + weights[index + 1] / 2 >= share * len(ends):
            ends.append(index + 1)
    return [range(start, end) for start, end in pairwise([*ends, len(weights)])]


def even_cuts(length: int, count: int) -> list[range]:
    """Return at most ``count`` ranges of about equal length, none of them empty."""
    count = min(count, length)
    return [range(length * k // count, length * (k + 1) // count) for k in range(count)]


def overlaps(parts: Sequence[range], wanted: range) -> list[tuple[int, range]]:
    """Return the index of each part that meets the ``wanted`` range, and where, within the part."""
    clipped = (range(max(wanted.start - it.start, 0), wanted.stop - it.start) for it in parts)
    met = (range(len(it))[own.start : max(own.stop, 0)] for it, own in zip(parts, clipped))
    return [(index, own) for index, own in enumerate(met) if own]


def _folded(parts: list[PolyMatrix], join: Callable[..., PolyMatrix]) -> PolyMatrix:
    while len(parts) > 1:
        odd = parts[-1:] if len(parts) % 2 else []
        parts = [*map(join, parts[::2], parts[1::2]), *odd]
    return parts[0]


def joined(window: Window) -> PolyMatrix:
    def row(parts: list[Any]) -> PolyMatrix:
        loaded = [it if isinstance(it, PolyMatrix) else it.load() for it in parts]
        return _folded(loaded, PolyMatrix.augment)

    return _folded(list(map(row, window)), PolyMatrix.stack)


def _cut(block: PolyMatrix, rows: range, cols: range) -> PolyMatrix:
    is_whole = block.shape == (len(rows), len(cols))
    return block if is_whole else PolyMatrix._wrap(block._raw.submatrix(rows, cols))


def _weigh(block: PolyMatrix) -> Weights:
    return Weights(*_native.weights(block._raw))


class Source(ABC):
    def __init__(self, field: Field, weights: Weights) -> None:
        self.field, self.weights = field, weights
        self.shape = len(weights.rows), len(weights.cols)

    @abstractmethod
    def _window(self, rows: range, cols: range) -> Window: ...

    def window(self, rows: range, cols: range) -> Window:
        if rows and cols:
            return self._window(rows, cols)
        return [[Recipe(PolyMatrix.zero, self.field, len(rows), len(cols))]]

    def recipe(self, cluster: Cluster) -> Recipe:
        """Return the whole matrix, on one worker."""
        cluster.check_fits(self.weights.total)
        window = self.window(range(self.shape[0]), range(self.shape[1]))
        first = window[0][0]
        is_whole = len(window) == len(window[0]) == 1 and isinstance(first, Recipe)
        return first if is_whole else Recipe(joined, window)

    def grid(self, cluster: Cluster) -> tuple[list[range], list[range]]:
        """Return the rows and the columns of blocks that suit a task each."""
        total = self.weights.total
        # A task has its block, a changed copy, and one on its way.
        count = max(min(cluster.width, total // LEAST_BLOCK_BYTES), 3 * total / cluster.room, 1)
        rows = cuts(self.weights.rows, math.ceil(count))
        return rows, cuts(self.weights.cols, math.ceil(count / len(rows)))

    def blockwise(
        self,
        cluster: Cluster,
        function: Callable[..., Any],
        *arguments: Any,
        grid: tuple[list[range], list[range]] | None = None,
    ) -> Draft:
        """Return ``function(block, corner, *arguments)`` for each block. Grids follow the workers."""
        rows, cols = grid or self.grid(cluster)

        def recipe(index: int) -> Recipe:
            r, c = rows[index // len(cols)], cols[index % len(cols)]
            window, corner = self.window(r, c), (r.start, c.start)
            return Recipe(_on_block, function, window, corner, *arguments, slot=self._slot(index))

        return Draft(self.field, rows, cols, list(map(recipe, range(len(rows) * len(cols)))))

    def _slot(self, index: int) -> int | None:
        return index

    def gathered(self, cluster: Cluster) -> PolyMatrix:
        return self.blockwise(cluster, unchanged).gathered(cluster)


def _on_block(function: Callable[..., Any], window: Window, *arguments: Any) -> Any:
    return function(joined(window), *arguments)


def unchanged(block: PolyMatrix, corner: tuple[int, int]) -> PolyMatrix:
    return block


class OnClient(Source):
    def __init__(self, matrix: PolyMatrix) -> None:
        # A subclass may be unknown to the workers.
        self.matrix = PolyMatrix._wrap(matrix._raw)
        super().__init__(matrix.field, _weigh(matrix))

    def _window(self, rows: range, cols: range) -> Window:
        return [[Given(_cut, self.matrix, rows, cols)]]

    def gathered(self, cluster: Cluster) -> PolyMatrix:
        return self.matrix


def _stamp(path: str) -> tuple[int, int]:
    status = os.stat(path)
    return status.st_size, status.st_mtime_ns


def survey(path: str, value: str | None) -> tuple[Field, Weights, tuple[int, int]]:
    stamp = _stamp(path)
    field, weights = _native.survey(path, value)
    return Field._wrap(field), Weights(*weights), stamp


class FileBlock:
    """The task that needs it reads it, so that it is never sent or spilled."""

    def __init__(self, file: InFile, rows: range, cols: range) -> None:
        self.path, self.value, self.stamp = file.path, file.value, file.stamp
        self.rows, self.cols = (rows.start, rows.stop), (cols.start, cols.stop)

    def load(self) -> PolyMatrix:
        try:
            return PolyMatrix._wrap(_native.load_block(self.path, self.value, self.rows, self.cols))
        finally:
            if _stamp(self.path) != self.stamp:
                raise BadFileError(f"{self.path}: the file has changed since it was loaded")


class InFile(Source):
    stamp: tuple[int, int]

    def __init__(self, path: str, value: str | None, cluster: Cluster | None) -> None:
        """Without a cluster, this process looks at the file."""
        found = (
            survey(path, value) if cluster is None else cluster.value(Recipe(survey, path, value))
        )
        field, weights, self.stamp = found
        self.path, self.value = path, value
        super().__init__(field, weights)

    def _window(self, rows: range, cols: range) -> Window:
        return [[FileBlock(self, rows, cols)]]


class Draft(NamedTuple):
    """The recipes of blocks, row by row."""

    field: Field
    rows: list[range]
    cols: list[range]
    recipes: list[Recipe]

    def gathered(self, cluster: Cluster) -> PolyMatrix:
        blocks, step = cluster.values(self.recipes), len(self.cols)
        return joined([blocks[start : start + step] for start in range(0, len(blocks), step)])

    def settled(self, cluster: Cluster) -> OnWorkers:
        held = cluster.start(self.recipes)
        rows, cols, total = [0] * self.rows[-1].stop, [0] * self.cols[-1].stop, 0
        for index, own in cluster.completed([Recipe(_weigh, it) for it in self.recipes]):
            i, j = divmod(index, len(self.cols))
            for most, part, more in (rows, self.rows[i], own.rows), (cols, self.cols[j], own.cols):
                most[part.start : part.stop] = map(max, most[part.start : part.stop], more)
            total += own.total
        return OnWorkers(self, Weights(rows, cols, total), held, cluster.client)


class OnWorkers(Source):
    def __init__(self, draft: Draft, weights: Weights, held: list[Held], client: Any) -> None:
        self.draft, self._held, self.client = draft, held, client
        super().__init__(draft.field, weights)

    def _window(self, rows: range, cols: range) -> Window:
        def part(i: int, own_rows: range, j: int, own_cols: range) -> Recipe:
            block = self.draft.recipes[i * len(self.draft.cols) + j]
            is_whole = (len(own_rows), len(own_cols)) == (len(all_rows[i]), len(all_cols[j]))
            return block if is_whole else Recipe(_cut, block, own_rows, own_cols)

        all_rows, all_cols = self.draft.rows, self.draft.cols
        met = overlaps(all_cols, cols)
        return [[part(*row, *col) for col in met] for row in overlaps(all_rows, rows)]

    def grid(self, cluster: Cluster) -> tuple[list[range], list[range]]:
        return self.draft.rows, self.draft.cols

    def _slot(self, index: int) -> None:
        """Dask takes a task to its block."""

    def gathered(self, cluster: Cluster) -> PolyMatrix:
        whole = self.draft.gathered(cluster)
        # A worker in this process hands over its own object.
        return whole.copy() if len(self.draft.recipes) == 1 else whole


class Part(Source):
    """Some rows and columns of another."""

    def __init__(self, source: Source, rows: range, cols: range) -> None:
        self._source, self._rows, self._cols = source, rows, cols
        all_rows, all_cols, total = source.weights
        share = len(rows) * len(cols) / max(math.prod(source.shape), 1)
        own = all_rows[rows.start : rows.stop], all_cols[cols.start : cols.stop]
        super().__init__(source.field, Weights(*own, int(share * total)))

    def _window(self, rows: range, cols: range) -> Window:
        own = self._rows[rows.start : rows.stop], self._cols[cols.start : cols.stop]
        return self._source.window(*own)
