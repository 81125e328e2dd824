"""Products by blocks. A task multiplies some rows by some columns, in as many steps as memory needs."""

from __future__ import annotations

import math
from typing import NamedTuple

from .. import _native
from .._field import native
from .._matrix import PolyMatrix
from ..errors import LimitError, ShapeError
from ._cluster import Cluster, Recipe
from ._sources import Draft, OnClient, Source, Window, cuts, joined

# What each further task costs the scheduler, and the first one its caller.
TASK_SECONDS = 0.02
BYTES_PER_SECOND = 1e9
# A product takes up to 2.6 times its operands and its answer for work space.
FOOTPRINT = 3.6
# An entry takes these beside its coefficients.
ENTRY_BYTES = 16


class Grid(NamedTuple):
    rows: list[range]
    inner: list[range]
    cols: list[range]


def entry_bytes(source: Source) -> int:
    """Return those of the coefficients of an average entry."""
    return max(source.weights.total // max(math.prod(source.shape), 1) - ENTRY_BYTES, 0)


def _most(weights: list[int], parts: list[range]) -> tuple[int, int]:
    """Return the largest weight of a part, and the largest length."""
    return max(sum(weights[it.start : it.stop]) for it in parts), max(map(len, parts))


def _task_bytes(a: Source, b: Source, grid: Grid) -> int:
    """Return a bound on the operands and the answer of a task; over Q, a guess."""
    (a_rows, m), (b_cols, n) = _most(a.weights.rows, grid.rows), _most(b.weights.cols, grid.cols)
    (a_cols, k), (b_rows, _) = _most(a.weights.cols, grid.inner), _most(b.weights.rows, grid.inner)
    left, right = min(a_rows * k, a_cols * m), min(b_cols * k, b_rows * n)
    # Over Q the degrees add up, and so do the digits.
    answer = (a_rows * n + b_cols * m) * (1 if a.field.characteristic else 2)
    return min(left, a.weights.total) + min(right, b.weights.total) + answer


def plan(cluster: Cluster, a: Source, b: Source) -> Grid:
    """Return the grid that is quickest by the cost model, cut further until each task fits."""
    (m, k), n, sizes = a.shape, b.shape[1], (entry_bytes(a), entry_bytes(b))

    def seconds(counts: tuple[int, int]) -> float:
        rows, cols = math.ceil(m / counts[0]), math.ceil(n / counts[1])
        moved = rows * k * sizes[0] + k * cols * sizes[1] + rows * cols * sum(sizes)
        work = _native.product_seconds(native(a.field), (rows, k, cols), sizes)
        return work + moved / BYTES_PER_SECOND + TASK_SECONDS * math.sqrt(math.prod(counts))

    def grid(counts: list[int]) -> Grid:
        rows = [weight + sizes[1] for weight in a.weights.rows]
        cols = [weight + sizes[0] for weight in b.weights.cols]
        inner = list(map(max, a.weights.cols, b.weights.rows))
        return Grid(*map(cuts, (rows, inner, cols), counts))

    width = cluster.width
    widths = {width, *(1 << bits for bits in range(width.bit_length()))}
    shapes = {(rows, most // rows) for most in widths for rows in range(1, most + 1)}
    bands, strips = min(sorted(shapes, reverse=True), key=seconds)
    counts = [min(bands, max(m, 1)), 1, min(strips, max(n, 1))]
    while FOOTPRINT * _task_bytes(a, b, grid(counts)) > cluster.room:
        # Multiples of the first grid keep the workers evenly loaded.
        steps = [bands, 1, strips]
        axes = [axis for axis, size in enumerate((m, k, n)) if counts[axis] < size]
        if not axes:
            cluster.check_fits(_task_bytes(a, b, grid(counts)))
            break
        axis = max(axes, key=lambda axis: (m, k, n)[axis] / counts[axis])
        counts[axis] += steps[axis] * (1 + counts[axis] // (4 * steps[axis]))
    return grid(counts)


def _multiply(
    a: Window, b: Window, start: int, end: int | None, earlier: PolyMatrix | None
) -> PolyMatrix:
    product = PolyMatrix._wrap(_native.multiply(joined(a)._raw, joined(b)._raw, start, end))
    return product if earlier is None else earlier + product


def check_multiplies(a: Source, b: Source) -> None:
    # Empty matrices raise the usual error for two fields.
    PolyMatrix.zero(a.field, 0, 0) @ PolyMatrix.zero(b.field, 0, 0)
    if a.shape[1] != b.shape[0]:
        shapes = (f"{rows}x{cols}" for rows, cols in (a.shape, b.shape))
        raise ShapeError(f"cannot multiply matrices of shapes {' and '.join(shapes)}")


def product(
    cluster: Cluster, a: Source, b: Source, start: int = 0, end: int | None = None
) -> Draft:
    """Return the terms from degree ``start`` to below ``end``."""
    rows, inner, cols = plan(cluster, a, b)
    lefts = [[a.window(own, part) for part in inner] for own in rows]
    rights = [[b.window(part, own) for part in inner] for own in cols]
    recipes: list[Recipe] = []
    count, is_alone = len(rows) * len(cols), len(rows) == len(cols) == 1
    for index in range(count):
        # Neighbours share their rows, and so go to one worker.
        slot, total = None if is_alone else index * cluster.width // count, None
        for left, right in zip(lefts[index // len(cols)], rights[index % len(cols)], strict=True):
            total = Recipe(_multiply, left, right, start, end, total, slot=slot, is_alone=is_alone)
        assert total is not None
        recipes.append(total)
    return Draft(a.field, rows, cols, recipes)


def finished_product(
    cluster: Cluster, a: Source, b: Source, start: int, end: int | None, stays: bool
) -> Source:
    """Return it on the workers if it ``stays``, and else on the client."""
    # Over Q, long entries times wide ones are far larger than their sizes suggest.
    attempts_left = 0 if a.field.characteristic else 3
    while True:
        draft = product(cluster, a, b, start, end)
        try:
            return draft.settled(cluster) if stays else OnClient(draft.gathered(cluster))
        except LimitError:
            if not attempts_left:
                raise
            cluster.cancel()
            cluster.shrink(8)
            attempts_left -= 1
