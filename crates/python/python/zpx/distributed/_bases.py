"""Approximant bases and generators over a finite field: the steps before and after PM-Basis."""

from __future__ import annotations

import hashlib
import operator
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from .. import _native
from .._field import Field
from .._matrix import PolyMatrix
from .._pivots import Shifts
from .._terms import Degrees
from ._cluster import Cluster, Recipe
from ._pm_basis import Pair, PmBasis, compressed, degrees, is_short
from ._product import product
from ._sources import Draft, InFile, OnClient, Source, unchanged


def on_one_worker(
    cluster: Cluster, source: Source, size: int, function: Callable[..., Any], *rest: Any
) -> Source:
    """Return ``function(matrix, *rest)``, a square matrix of this size."""
    recipe = Recipe(function, source.recipe(cluster), *rest, is_alone=True)
    return Draft(source.field, [range(size)], [range(size)], [recipe]).settled(cluster)


def _fingerprint(block: PolyMatrix, corner: Pair) -> int:
    return _native.fingerprint(block._raw, corner)


def _resumably(
    cluster: Cluster, name: str, f: Source, options: object, job: Callable[[PmBasis], Source]
) -> Source:
    is_on_client = isinstance(f, OnClient)
    if not _native.has_checkpoint():
        return job(PmBasis(cluster, is_on_client, None))
    if isinstance(f, OnClient):
        entries = _fingerprint(f.matrix, (0, 0))
    else:
        entries = sum(cluster.values(f.blockwise(cluster, _fingerprint).recipes)) % (1 << 128)
    facts = f.field.characteristic, f.field.polynomial, f.shape, entries, name, options
    identity = hashlib.blake2b(repr(facts).encode(), digest_size=16).hexdigest()

    def claimed(folder: Path) -> Source:
        own = folder / f"spread-{identity}"
        own.mkdir(exist_ok=True)
        found = job(PmBasis(cluster, is_on_client, own))
        # The caller may soon remove the folder.
        is_there = isinstance(found, InFile)
        return found.blockwise(cluster, unchanged).settled(cluster) if is_there else found

    return _native.claim(f"distributed {name}", int(identity, 16), claimed)


def _transpose(block: PolyMatrix, corner: Pair) -> PolyMatrix:
    return block.transpose()


def _by_rows(cluster: Cluster, a: Source, row_wise: bool) -> Source:
    if row_wise:
        return a
    if isinstance(a, OnClient):
        return OnClient(a.matrix.transpose())
    field, rows, cols, recipes = a.blockwise(cluster, _transpose)
    by_columns = [recipe for j in range(len(cols)) for recipe in recipes[j :: len(cols)]]
    return Draft(field, cols, rows, by_columns).settled(cluster)


def _leading(block: PolyMatrix, corner: Pair, pivots: list[int]) -> PolyMatrix:
    return block.coefficient_matrix(pivots[corner[1] :][: block.ncols()], row_wise=False)


def _inverse(a: PolyMatrix) -> PolyMatrix:
    return a.inverse()[0]


def _popov(cluster: Cluster, basis: Source, shift: list[int]) -> Source:
    """Return the Popov form of a basis in ordered weak Popov form."""
    (pivots, columns), m = degrees(cluster, basis), basis.shape[0]
    if pivots != columns:
        return on_one_worker(cluster, basis, m, PolyMatrix.popov_form, False, shift)
    # Generic input ends here (Jeannerod, Neiger, Schost and Villard 2016).
    leading = basis.blockwise(cluster, _leading, pivots).settled(cluster)
    inverse = on_one_worker(cluster, leading, m, _inverse)
    return product(cluster, inverse, basis).settled(cluster)


def _integers(values: Iterable[Any]) -> list[int]:
    return list(map(operator.index, values))


def _basis(f: PolyMatrix, folder: Path | None, *options: Any) -> PolyMatrix:
    with _native.Scope.checkpoint(folder):
        return f.minimal_approximant_basis(*options)


def approximant_basis(
    cluster: Cluster, f: Source, order: Degrees, shifts: Shifts, row_wise: bool, normal_form: bool
) -> Source:
    m, n = f.shape if row_wise else f.shape[::-1]
    orders = [max(it, 0) for it in _integers(order if isinstance(order, Iterable) else [order] * n)]
    # A zero matrix raises the usual errors, at no cost.
    with _native.Scope.checkpoint(None):
        PolyMatrix.zero(f.field, m, n).minimal_approximant_basis(orders, shifts)
    shift = [0] * m if shifts is None else _integers(shifts)
    options = orders, shift, row_wise, normal_form
    # For such a shift, only the library's routine avoids a weak form far larger than the answer.
    spread = min(sum(abs(it - end(shift)) for it in shift) for end in (min, max)) if m > 1 else 0
    is_lopsided = normal_form and spread > 4 * (sum(orders) + m)

    def job(levels: PmBasis) -> Source:
        if is_lopsided or is_short(cluster, f, orders, (m, n)):
            folder = levels.folder / "whole" if levels.folder and is_lopsided else None
            return on_one_worker(cluster, f, m, _basis, folder, *options)
        basis = levels.basis(_by_rows(cluster, f, row_wise), orders, shift)
        return _by_rows(cluster, _popov(cluster, basis, shift) if normal_form else basis, row_wise)

    return _resumably(cluster, "approximant basis", f, options, job)


def _reversed(block: PolyMatrix, corner: Pair, terms: int) -> PolyMatrix:
    return PolyMatrix._wrap(block._raw.reverse([terms]))


def _identity(field: Field, n: int, cols: range) -> PolyMatrix:
    return PolyMatrix.identity(field, n)[:, cols.start : cols.stop]


def _generator(
    sequence: PolyMatrix, terms: int, shift: list[int], row_wise: bool, normal_form: bool
) -> PolyMatrix:
    return sequence.minimal_generator(terms, row_wise, shifts=shift, normal_form=normal_form)


def generator(
    cluster: Cluster,
    sequence: Source,
    terms: int,
    shifts: Shifts,
    row_wise: bool,
    normal_form: bool,
) -> Source:
    """Return the lower right block of an approximant basis of the identity above the reversed terms."""
    m, n = sequence.shape if row_wise else sequence.shape[::-1]
    with _native.Scope.checkpoint(None):
        PolyMatrix.zero(sequence.field, m, n).minimal_generator(min(terms, 0), shifts=shifts)
    terms, shift = operator.index(terms), [0] * m if shifts is None else _integers(shifts)
    options = terms, shift, row_wise, normal_form

    def job(levels: PmBasis) -> Source:
        if not m * n or is_short(cluster, sequence, [terms] * n, (m + n, n)):
            return on_one_worker(cluster, sequence, m, _generator, *options)
        by_rows = _by_rows(cluster, sequence, row_wise)
        field, rows, cols, below = by_rows.blockwise(cluster, _reversed, terms)
        above = [Recipe(_identity, field, n, own) for own in cols]
        rows = [range(n), *(range(n + own.start, n + own.stop) for own in rows)]
        f = Draft(field, rows, cols, above + below).settled(cluster)
        del by_rows
        small = compressed(shift, terms)
        basis = levels.basis(f, [terms] * n, [1] * n + small, skipped=n)
        return _by_rows(cluster, _popov(cluster, basis, small) if normal_form else basis, row_wise)

    return _resumably(cluster, "minimal generator", sequence, options, job)
