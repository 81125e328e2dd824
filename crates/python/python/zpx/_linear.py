"""Determinants, inverses and linear systems."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, overload

from . import _native
from ._arithmetic import Arithmetic, Vector
from ._poly import Poly

if TYPE_CHECKING:
    from typing_extensions import Self


class Linear(Arithmetic):
    """The part of ``PolyMatrix`` that works over the rational functions."""

    __slots__ = ()

    def rank(self) -> int:
        """Return the rank."""
        return _native.rank(self._raw)

    def rank_profile(self, row_wise: bool = True) -> list[int]:
        """Return the indices of the first independent rows."""
        return _native.rank_profile(self._raw, bool(row_wise))

    def determinant(self) -> Poly:
        """Return the determinant."""
        return Poly._wrap(_native.determinant(self._raw))

    det = determinant

    def is_unimodular(self) -> bool:
        """Return whether the matrix is square, with a nonzero constant determinant."""
        return _native.is_unimodular(self._raw)

    def adjugate(self) -> Self:
        """Return the adjugate."""
        return self._wrap(_native.adjugate(self._raw))

    def inverse(self) -> tuple[Self, Poly]:
        """Return N and the monic d of least degree for which N/d is the inverse."""
        numerator, denominator = _native.inverse(self._raw)
        return self._wrap(numerator), Poly._wrap(denominator)

    def diagonalize(self) -> tuple[Self, list[Poly]]:
        """Return a U for which U*self is diagonal, and that diagonal. The matrix is nonsingular."""
        transform, diagonal = _native.diagonalize(self._raw)
        return self._wrap(transform), list(map(Poly._wrap, diagonal))

    def _solve(self, B: Self | Vector, left: bool) -> tuple[Any, Poly]:
        numerator, denominator = _native.solve(self._raw, self._operand(B, left)._raw, left)
        return self._wrap(numerator)._like(B), Poly._wrap(denominator)

    @overload
    def solve_right(self, B: Self) -> tuple[Self, Poly]: ...
    @overload
    def solve_right(self, B: Vector) -> tuple[list[Poly], Poly]: ...
    def solve_right(self, B: Self | Vector) -> tuple[Self | list[Poly], Poly]:
        """Return N and the monic d of least degree with self*N = d*B."""
        return self._solve(B, False)

    @overload
    def solve_left(self, B: Self) -> tuple[Self, Poly]: ...
    @overload
    def solve_left(self, B: Vector) -> tuple[list[Poly], Poly]: ...
    def solve_left(self, B: Self | Vector) -> tuple[Self | list[Poly], Poly]:
        """Return N and the monic d of least degree with N*self = d*B."""
        return self._solve(B, True)
