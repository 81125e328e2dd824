"""Determinants over a finite field, by points."""

from __future__ import annotations

from .. import _native
from .._matrix import PolyMatrix
from .._poly import Poly
from ._cluster import Cluster, Recipe
from ._sources import Source, even_cuts, joined

# Up to this dimension, points cost no more than kernel bases. Beyond it they lose in proportion, and
# over an extension, whose points are not handled in vectors, so many times more.
EVEN_DIMENSION = 20
EXTENSION_LOSS = 3
# Such a matrix takes a few products, and interpolation alone would take as long.
MOST_EXPANDED = 4


def _whole(a: PolyMatrix) -> Poly:
    return a.determinant()


def _count(a: PolyMatrix) -> int | None:
    return _native.determinant_points(a._raw)


def _values(a: PolyMatrix, count: int, points: range) -> PolyMatrix:
    return PolyMatrix._wrap(_native.determinant_values(a._raw, count, points.start, points.stop))


def _interpolate(values: list[PolyMatrix], counts: list[int], n: int) -> PolyMatrix:
    column = joined([[part] for part in values])
    return PolyMatrix._wrap(_native.determinant_from_values(column._raw, counts, n))


def determinant(cluster: Cluster, source: Source) -> Poly:
    n, width = source.shape[0], cluster.width
    a = source.recipe(cluster)
    loss = n / EVEN_DIMENSION * (1 if source.field.degree == 1 else EXTENSION_LOSS)
    # This keeps it on a worker between the two steps.
    held = cluster.start([a])
    count = cluster.value(Recipe(_count, a)) if n > MOST_EXPANDED and loss <= width else None
    if count is None:
        found: Poly = cluster.value(Recipe(_whole, a, is_alone=True))
        return found
    # Each task transforms all of A, so there is just one for each thread.
    bands = even_cuts(count, width)
    values = [Recipe(_values, a, count, band, slot=slot) for slot, band in enumerate(bands)]
    last = Recipe(_interpolate, values, list(map(len, bands)), n, is_alone=True)
    raw = cluster.value(last)._raw
    del held
    return Poly._wrap(raw)
