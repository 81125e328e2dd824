"""Power series, and division with remainder."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, overload

from . import _native
from ._arithmetic import Vector
from ._pivots import Pivots, Shifts
from ._poly import Poly
from ._storage import operand
from .errors import InconsistentError, NotSquareError, ShapeError, SingularError

if TYPE_CHECKING:
    from typing_extensions import Self


class _SingularAndInconsistent(InconsistentError, SingularError):
    """A square system of series has no solution, so that its constant term has no inverse."""


def _check_precision(d: int) -> None:
    if d <= 0:
        raise ValueError("the precision must be positive")


class Division(Pivots):
    """The part of ``PolyMatrix`` that divides."""

    __slots__ = ()

    def inverse_series_trunc(self, d: int) -> Self:
        """Return the inverse modulo x^d. The constant term must be invertible."""
        _check_precision(d)
        try:
            return self._wrap(_native.inverse_series(self._raw, d))
        except SingularError:
            raise SingularError("the constant term of the matrix is singular") from None

    def _solve_series(self, b: Self, d: int, start: int) -> Self:
        """Solve X*self = b."""
        _check_precision(d)
        m, k = self.nrows(), b.nrows()
        try:
            return self._wrap(_native.solve_series(self._raw, b._raw, start, start + d))
        except (SingularError, NotSquareError):
            if start:
                raise
        # The solutions are the approximants (X, I), and this shift puts the pivots in I.
        shift, orders = [0] * m + [d] * k, [d] * self.ncols()
        raw = _native.approximant_basis(self.stack(-b)._raw, orders, (shift, True, True))
        basis = self._wrap(raw)
        if basis[m:, m:] != self.identity(self.field, k):
            kind = _SingularAndInconsistent if m == self.ncols() else InconsistentError
            raise kind(f"the system is singular or not square, and has no solution modulo x^{d}")
        return basis[m:, :m]

    def _check_system(self, b: Self, axis: int) -> Self:
        if b.shape[axis] != self.shape[axis]:
            lines = "columns" if axis else "rows"
            raise ShapeError(
                f"the matrix has {self.shape[axis]} {lines}, but B has {b.shape[axis]}"
            )
        return b

    @overload
    def solve_left_series_trunc(self, B: Self, d: int, *, start: int = 0) -> Self: ...
    @overload
    def solve_left_series_trunc(self, B: Vector, d: int, *, start: int = 0) -> list[Poly]: ...
    def solve_left_series_trunc(
        self, B: Self | Vector, d: int, *, start: int = 0
    ) -> Self | list[Poly]:
        """Return an X with X*self = B modulo x^d, for any shape and rank.

        With ``start``, return the d terms from that degree; the constant term must be invertible.
        """
        return self._solve_series(self._check_system(self._operand(B, True), 1), d, start)._like(B)

    @overload
    def solve_right_series_trunc(self, B: Self, d: int, *, start: int = 0) -> Self: ...
    @overload
    def solve_right_series_trunc(self, B: Vector, d: int, *, start: int = 0) -> list[Poly]: ...
    def solve_right_series_trunc(
        self, B: Self | Vector, d: int, *, start: int = 0
    ) -> Self | list[Poly]:
        """Return an X with self*X = B modulo x^d, as ``solve_left_series_trunc`` does."""
        b = self._check_system(self._operand(B, False), 0)
        return self.T._solve_series(b.T, d, start).T._like(B)

    def right_quo_rem(self, B: Self) -> tuple[Self, Self]:
        """Return Q and R with self = Q*B + R, where each column of R is lower than that of B.

        For a nonsingular B, R*B^-1 is strictly proper. For any other, there may be no such R.
        """
        try:
            return self._pair(_native.divide(self._raw, operand(B)))
        except InconsistentError:
            pass
        try:
            numerator, denominator = B.solve_left(self)
        except InconsistentError:
            degrees = B.column_degrees()
            quotient, remainder = self.reduce(B, [-d for d in degrees], return_quotient=True)
            if all(low < high for low, high in zip(remainder.column_degrees(), degrees)):
                return quotient, remainder
            raise InconsistentError("the division leaves no remainder of lower degrees") from None
        quotient = numerator.right_quo_rem(self.identity(self.field, B.nrows()) * denominator)[0]
        return quotient, self - quotient @ B

    def left_quo_rem(self, B: Self) -> tuple[Self, Self]:
        """Return Q and R with self = B*Q + R: ``right_quo_rem`` for the transposes."""
        quotient, remainder = self.T.right_quo_rem(self._wrap(operand(B).transpose()))
        return quotient.T, remainder.T

    @overload
    def reduce(
        self,
        B: Self,
        shifts: Shifts = None,
        row_wise: bool = True,
        return_quotient: Literal[False] = False,
    ) -> Self: ...
    @overload
    def reduce(
        self,
        B: Self,
        shifts: Shifts = None,
        row_wise: bool = True,
        *,
        return_quotient: Literal[True],
    ) -> tuple[Self, Self]: ...
    def reduce(
        self, B: Self, shifts: Shifts = None, row_wise: bool = True, return_quotient: bool = False
    ) -> Self | tuple[Self, Self]:
        """Return the R with self = Q*B + R that lies below the pivots of the Popov form of B.

        B has any shape and rank. With ``return_quotient``, return Q and R.
        """
        convention = shifts, bool(row_wise), False
        found = self._pair(_native.reduce_modulo(self._raw, operand(B), convention))
        return found if return_quotient else found[1]
