"""Minimal bases, and their checks."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from . import _native
from ._foreign import is_list
from ._forms import Forms
from ._pivots import Shifts
from ._poly import elements
from ._storage import operand
from ._terms import Degrees
from .errors import ShapeError

if TYPE_CHECKING:
    from typing_extensions import Self


def _orders(f: _native.Matrix, order: Degrees, row_wise: bool) -> list[int]:
    orders = order if isinstance(order, Iterable) else [order] * f.shape[bool(row_wise)]
    return [max(order, 0) for order in orders]


class Bases(Forms):
    """The part of ``PolyMatrix`` that finds all solutions of a problem."""

    __slots__ = ()

    def minimal_approximant_basis(
        self,
        order: Degrees,
        shifts: Shifts = None,
        row_wise: bool = True,
        normal_form: bool = False,
    ) -> Self:
        """Return a minimal basis of the rows p with p*self = 0 modulo x^order.

        ``order`` is one number, or one per column.
        """
        orders, basis = (
            _orders(self._raw, order, row_wise),
            (shifts, bool(row_wise), bool(normal_form)),
        )
        return self._wrap(_native.approximant_basis(self._raw, orders, basis))

    def minimal_kernel_basis(
        self, shifts: Shifts = None, row_wise: bool = True, normal_form: bool = False
    ) -> Self:
        """Return a minimal basis of the rows p with p*self = 0."""
        basis = shifts, bool(row_wise), bool(normal_form)
        return self._wrap(_native.kernel_basis(self._raw, basis))

    def minimal_relation_basis(
        self,
        mod: Self,
        shifts: Shifts = None,
        row_wise: bool = True,
        normal_form: bool = False,
        reduced_input: bool = False,
    ) -> Self:
        """Return a minimal basis of the rows p with p*self in the row space of ``mod``.

        ``reduced_input`` promises that self is a remainder already. It has no effect: zpx sees that.
        """
        basis = shifts, bool(row_wise), bool(normal_form)
        return self._wrap(_native.relation_basis(self._raw, operand(mod), basis))

    def minimal_interpolant_basis(
        self,
        points: Sequence[int] | Sequence[Sequence[int]],
        shifts: Shifts = None,
        row_wise: bool = True,
        normal_form: bool = False,
    ) -> Self:
        """Return a minimal basis of the rows p for which p*self vanishes at the points.

        ``points`` is one list, or one list per column. A repeated point is a multiple zero.
        """
        is_nested = len(points) > 0 and is_list(points[0])
        lists: Sequence[Any] = points if is_nested else [points]
        numbers = [elements(self._raw.field, one) for one in lists]
        numbers *= 1 if is_nested else self.shape[bool(row_wise)]
        basis = shifts, bool(row_wise), bool(normal_form)
        return self._wrap(_native.interpolant_basis(self._raw, numbers, basis))

    def minimal_generator(
        self, terms: int, row_wise: bool = True, *, shifts: Shifts = None, normal_form: bool = True
    ) -> Self:
        """Return the minimal generator, in Popov form, of the first coefficient matrices."""
        basis = shifts, bool(row_wise), bool(normal_form)
        return self._wrap(_native.generator(self._raw, terms, basis))

    def basis_completion(self, row_wise: bool = True, algorithm: str = "approximant") -> Self:
        """Return rows that complete these to a unimodular matrix, as far as that is possible.

        SageMath's choice of ``algorithm`` has no effect.
        """
        if algorithm not in ("approximant", "smith"):
            raise ValueError(f"algorithm must be 'approximant' or 'smith', not {algorithm!r}")
        return self._wrap(_native.completion(self._raw, bool(row_wise)))

    def _problem(self, pmat: Self, row_wise: bool) -> _native.Matrix:
        """Return the storage of a matrix that this one can multiply."""
        left, right = (self._raw, operand(pmat)) if row_wise else (operand(pmat), self._raw)
        if left.shape[1] != right.shape[0]:
            raise ShapeError(f"a basis of shape {self.shape} does not fit pmat, of {pmat.shape}")
        return pmat._raw

    def is_minimal_approximant_basis(
        self,
        pmat: Self,
        order: Degrees,
        shifts: Shifts = None,
        row_wise: bool = True,
        normal_form: bool = False,
    ) -> bool:
        """Return whether this is a right answer of ``pmat.minimal_approximant_basis``."""
        f, basis = self._problem(pmat, row_wise), (shifts, bool(row_wise), bool(normal_form))
        return _native.is_approximant_basis(self._raw, f, _orders(f, order, row_wise), basis)

    def is_minimal_kernel_basis(
        self, pmat: Self, shifts: Shifts = None, row_wise: bool = True, normal_form: bool = False
    ) -> bool:
        """Return whether this is a right answer of ``pmat.minimal_kernel_basis``."""
        basis = shifts, bool(row_wise), bool(normal_form)
        return _native.is_kernel_basis(self._raw, self._problem(pmat, row_wise), basis)
