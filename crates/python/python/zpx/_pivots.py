"""Shifted degrees, and the tests for the normal forms."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, TypeAlias, overload

from . import _native
from ._linear import Linear
from .errors import ShapeError

if TYPE_CHECKING:
    from typing_extensions import Self

Shifts: TypeAlias = Sequence[int] | None


class Pivots(Linear):
    """The part of ``PolyMatrix`` that looks at leading terms."""

    __slots__ = ()

    def _degrees(self, shifts: Shifts, row_wise: bool) -> list[int]:
        floor = (0 if shifts is None else min(shifts, default=0)) - 1
        return [pivot[1] if pivot else floor for pivot in self._raw.pivots(bool(row_wise), shifts)]

    def row_degrees(self, shifts: Shifts = None) -> list[int]:
        """Return the shifted degree of each row; that of a zero row is min(shifts) - 1."""
        return self._degrees(shifts, True)

    def column_degrees(self, shifts: Shifts = None) -> list[int]:
        """Return the shifted degree of each column; that of a zero column is min(shifts) - 1."""
        return self._degrees(shifts, False)

    def degree_matrix(self, shifts: Shifts = None, row_wise: bool = True) -> list[list[int]]:
        """Return the shifted degree of each entry, in rows; that of zero is min(shifts) - 1."""
        count = self.shape[bool(row_wise)]
        shifts = [0] * count if shifts is None else list(map(operator.index, shifts))
        if len(shifts) != count:
            raise ShapeError(f"the shift has length {len(shifts)}, but needs length {count}")
        floor = min(shifts, default=0) - 1
        return [
            [
                length - 1 + shifts[j if row_wise else i] if length else floor
                for j, length in enumerate(row)
            ]
            for i, row in enumerate(self._by_rows(self._raw.lengths()))
        ]

    @overload
    def leading_positions(
        self, shifts: Shifts = None, row_wise: bool = True, return_degree: Literal[False] = False
    ) -> list[int]: ...
    @overload
    def leading_positions(
        self, shifts: Shifts = None, row_wise: bool = True, *, return_degree: Literal[True]
    ) -> tuple[list[int], list[int]]: ...
    def leading_positions(
        self, shifts: Shifts = None, row_wise: bool = True, return_degree: bool = False
    ) -> list[int] | tuple[list[int], list[int]]:
        """Return the index of each row's pivot: its last entry of largest shifted degree, or -1.

        With ``return_degree``, also return the degrees of those entries, without the shift.
        """
        pivots = self._raw.pivots(bool(row_wise), shifts)
        indices = [pivot[0] if pivot else -1 for pivot in pivots]
        if not return_degree:
            return indices
        added = [0] * self.shape[bool(row_wise)] if shifts is None else shifts
        return indices, [pivot[1] - int(added[pivot[0]]) if pivot else -1 for pivot in pivots]

    def leading_matrix(self, shifts: Shifts = None, row_wise: bool = True) -> Self:
        """Return the coefficients that reach the shifted degree of their row."""
        return self._wrap(self._raw.leading(bool(row_wise), shifts))

    def _nonzero_rows(self, row_wise: bool, allows_zeros: bool, must_be_last: bool) -> Self:
        """Return the rows, without the zero ones that a form may have."""
        rows = self if row_wise else self.T
        kept = [i for i, index in enumerate(rows.leading_positions()) if index >= 0]
        if not allows_zeros or (must_be_last and kept != list(range(len(kept)))):
            return rows
        return rows[kept, :]

    def is_reduced(
        self, shifts: Shifts = None, row_wise: bool = True, include_zero_vectors: bool = True
    ) -> bool:
        """Return whether the leading matrix of the nonzero rows has full rank."""
        rows = self._nonzero_rows(row_wise, include_zero_vectors, False)
        return _native.is_form(rows._raw, False, shifts)

    def is_weak_popov(
        self,
        shifts: Shifts = None,
        row_wise: bool = True,
        ordered: bool = False,
        include_zero_vectors: bool = True,
    ) -> bool:
        """Return whether the pivots lie in distinct columns, which increase if ``ordered``."""
        found = self._nonzero_rows(row_wise, include_zero_vectors, ordered).leading_positions(
            shifts
        )
        return -1 not in found and sorted(set(found)) == (found if ordered else sorted(found))

    def is_popov(
        self,
        shifts: Shifts = None,
        row_wise: bool = True,
        up_to_permutation: bool = False,
        include_zero_vectors: bool = True,
    ) -> bool:
        """Return whether the matrix is its own Popov form."""
        rows = self._nonzero_rows(row_wise, include_zero_vectors, not up_to_permutation)
        if up_to_permutation:
            rows = rows[
                sorted(range(rows.nrows()), key=rows.leading_positions(shifts).__getitem__), :
            ]
        return _native.is_form(rows._raw, True, shifts)

    def is_hermite(
        self, row_wise: bool = True, lower_echelon: bool = False, include_zero_vectors: bool = True
    ) -> bool:
        """Return whether the matrix is in echelon form, with monic pivots that lead their columns."""
        step = self._raw.length * (1 if lower_echelon == row_wise else -1)
        shifts = [j * step for j in range(self.shape[row_wise])]
        return self.is_popov(shifts, row_wise, False, include_zero_vectors)
