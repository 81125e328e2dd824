"""Matrix fractions and realisations."""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import _native
from ._bases import Bases
from ._pivots import Shifts
from ._storage import operand

if TYPE_CHECKING:
    from typing_extensions import Self


class Fractions(Bases):
    """The part of ``PolyMatrix`` that takes it for a numerator, or for Markov parameters."""

    __slots__ = ()

    def reduce_fraction(
        self,
        denominator: Self,
        shifts: Shifts = None,
        row_wise: bool = True,
        *,
        by_degree: bool = False,
    ) -> tuple[Self, Self]:
        """Return N and a Popov form D with D^-1*N = denominator^-1*self, in lowest terms."""
        convention = shifts, bool(row_wise), bool(by_degree)
        return self._pair(_native.reduce_fraction(self._raw, operand(denominator), convention))

    def realize(
        self,
        denominator: Self,
        shifts: Shifts = None,
        row_wise: bool = True,
        *,
        by_degree: bool = False,
    ) -> tuple[Self, Self, Self, Self]:
        """Return A, B, C and P with denominator^-1*self = C*(x - A)^-1*B + P, for a least A."""
        convention = shifts, bool(row_wise), bool(by_degree)
        found = _native.realize_fraction(self._raw, operand(denominator), convention)
        a, b, c, polynomial_part = map(self._wrap, found)
        return a, b, c, polynomial_part

    def realize_markov(self, terms: int) -> tuple[Self, Self, Self]:
        """Return A, B and C for which the first coefficient matrices are C*A^k*B, for a least A."""
        a, b, c, _ = map(self._wrap, _native.realize_markov(self._raw, terms))
        return a, b, c
