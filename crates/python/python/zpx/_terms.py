"""The coefficients of a matrix, by their degrees."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, TypeAlias

from . import _native
from ._exchange import Exchange
from ._foreign import is_list
from .errors import ShapeError

if TYPE_CHECKING:
    from typing_extensions import Self

# One for all entries, or one for each row; with ``row_wise=False``, for each column.
Degrees: TypeAlias = int | Sequence[int]


class Terms(Exchange):
    """The part of ``PolyMatrix`` that picks and moves terms."""

    __slots__ = ()

    def _by_lines(
        self,
        d: Degrees,
        row_wise: bool,
        change: Callable[[_native.Matrix, list[int]], _native.Matrix],
    ) -> Self:
        """Apply a ``change`` that takes one degree for all rows, or one for each."""
        if not is_list(d):
            return self._wrap(change(self._raw, [operator.index(d)]))  # type: ignore[arg-type]
        degrees = list(map(operator.index, d))  # type: ignore[arg-type]
        count, lines = (self.nrows(), "rows") if row_wise else (self.ncols(), "columns")
        if len(degrees) != count:
            raise ShapeError(f"there are {len(degrees)} degrees for {count} {lines}")
        if row_wise:
            return self._wrap(change(self._raw, degrees))
        return self._wrap(change(self._raw.transpose(), degrees).transpose())

    def degree(self) -> int:
        """Return the largest degree of an entry, which is -1 for zero."""
        return self._raw.length - 1

    def is_constant(self) -> bool:
        """Return whether no entry has a positive degree."""
        return self._raw.length <= 1

    def constant_matrix(self) -> Self:
        """Return the value at zero."""
        return self.truncate(1)

    def coefficient_matrix(self, d: Degrees, row_wise: bool = True) -> Self:
        """Return the constant matrix that multiplies x^d. ``d`` may list one degree per row."""
        return self._by_lines(
            d, row_wise, lambda a, ds: a.slice([(max(d, 0), max(d + 1, 0)) for d in ds])
        )

    def truncate(self, d: Degrees, row_wise: bool = True) -> Self:
        """Return the matrix modulo x^d. ``d`` may list one degree per row."""
        return self._by_lines(d, row_wise, lambda a, ds: a.slice([(0, max(d, 0)) for d in ds]))

    def shift(self, d: Degrees, row_wise: bool = True) -> Self:
        """Return the product by x^d, less any terms of negative degree; ``d`` may be one per row."""

        def move(a: _native.Matrix, ds: list[int]) -> _native.Matrix:
            if min(ds, default=0) < 0:
                a = a.slice([(max(-d, 0), None) for d in ds])
            return a.mul_x_power([max(d, 0) for d in ds])

        return self._by_lines(d, row_wise, move)

    def reverse(
        self, degree: Degrees | None = None, row_wise: bool = True, entry_wise: bool = False
    ) -> Self:
        """Return the coefficients up to ``degree``, by default all, in reverse order.

        ``degree`` may list one per row. With ``entry_wise``, each entry has its own.
        """
        if entry_wise:
            return self._wrap(self._raw.reverse(None))

        def turn(a: _native.Matrix, ds: list[int]) -> _native.Matrix:
            # The degree of zero is allowed.
            negative = [i for i, d in enumerate(ds) if d < 0 and is_list(degree)]
            if min(ds, default=0) < -1 or a.submatrix(negative, range(a.shape[1])).length:
                raise ValueError(f"a degree must not be negative, but one is {min(ds)}")
            return a.reverse([d + 1 for d in ds])

        return self._by_lines(self.degree() if degree is None else degree, row_wise, turn)
