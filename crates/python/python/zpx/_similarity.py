"""Constant matrices: their factorisation, and similarity."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, overload

from . import _native
from ._division import Division
from ._poly import Poly

if TYPE_CHECKING:
    from typing_extensions import Self


class Similarity(Division):
    """The part of ``PolyMatrix`` that needs a constant matrix."""

    __slots__ = ()

    def lsp(self) -> tuple[Self, Self, Self]:
        """Return L, S and P with self = L*S*P, for a constant matrix.

        L is unit lower triangular, the nonzero rows of S are upper triangular, and P permutes.
        """
        lower, middle, permutation = map(self._wrap, _native.lsp(self._raw))
        return lower, middle, permutation

    def charpoly(self) -> Poly:
        """Return the characteristic polynomial of a constant matrix."""
        return Poly._wrap(_native.charpoly(self._raw))

    characteristic_polynomial = charpoly

    def minpoly(self) -> Poly:
        """Return the minimal polynomial of a constant matrix."""
        return Poly._wrap(_native.minpoly(self._raw))

    minimal_polynomial = minpoly

    def invariants(self) -> list[Poly]:
        """Return the invariant factors of x - self other than 1, each dividing the next."""
        return [Poly._wrap(factor) for factor in _native.invariants(self._raw, False)]

    @overload
    def rational_form(self, *, transformation: Literal[False] = False) -> Self: ...
    @overload
    def rational_form(self, *, transformation: Literal[True]) -> tuple[Self, Self]: ...
    def rational_form(self, *, transformation: bool = False) -> Self | tuple[Self, Self]:
        """Return the Frobenius form F of a constant matrix, and S with S*self = F*S."""
        if transformation:
            form, transform = _native.invariants(self._raw, True)
            return self._wrap(form), self._wrap(transform)
        form, start = self.zero(self.field, *self.shape)._raw, 0
        one = Poly(self.field, 1)._raw
        for factor in self.invariants():
            end = start + factor.degree()
            for i, c in zip(range(start, end), -factor):
                form.set(i, end - 1, Poly(self.field, c)._raw)
                if i > start:
                    form.set(i, i - 1, one)
            start = end
        return self._wrap(form)
