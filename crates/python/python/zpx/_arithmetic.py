"""Sums, products and values."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias, overload

from . import _native
from ._foreign import Converter, is_list
from ._poly import Poly, build, elements, is_number, power, scalar
from ._storage import Storage, operand
from ._terms import Terms
from .errors import NotSquareError, ShapeError

if TYPE_CHECKING:
    from typing_extensions import Self

# Also a vector of SageMath or NumPy. An answer that is a vector is a list of ``Poly``.
Vector: TypeAlias = Sequence[Poly | SupportsIndex | Fraction | str]


class Arithmetic(Terms):
    """The operators of ``PolyMatrix``."""

    __slots__ = ()

    def _operand(self, value: Any, is_row: bool) -> Self:
        """Return a matrix as it is, and a vector as one row or one column."""
        if not is_list(value):
            return self._wrap(operand(value))
        entries = list(value)
        if any(map(is_list, entries)):
            raise TypeError(
                "nested lists may be a matrix, or a vector of coefficient lists; "
                "make a PolyMatrix, or a list of Poly"
            )
        shape = (1, len(entries)) if is_row else (len(entries), 1)
        return self._wrap(build(self._raw.field, *shape, entries))

    def _like(self, value: object) -> Self | list[Poly]:
        """Return the entries if that operand was a vector, and else the matrix."""
        return self if isinstance(value, Storage) else [entry for row in self for entry in row]

    def __add__(self, other: Self) -> Self:
        return (
            self._wrap(self._raw.add(other._raw)) if isinstance(other, Storage) else NotImplemented
        )

    def __sub__(self, other: Self) -> Self:
        return (
            self._wrap(self._raw.sub(other._raw)) if isinstance(other, Storage) else NotImplemented
        )

    @overload
    def __matmul__(self, other: Self) -> Self: ...
    @overload
    def __matmul__(self, other: Vector) -> list[Poly]: ...
    def __matmul__(self, other: Any) -> Any:
        if isinstance(other, Storage):
            return self._wrap(_native.multiply(self._raw, other._raw, 0, None))
        return (
            (self @ self._operand(other, False))._like(other) if is_list(other) else NotImplemented
        )

    def __rmatmul__(self, other: Vector) -> list[Poly]:
        if not is_list(other):
            return NotImplemented
        return list((self._operand(other, True) @ self)[0])

    @overload
    def __mul__(self, other: Self | Poly | int | Fraction) -> Self: ...
    @overload
    def __mul__(self, other: Vector) -> list[Poly]: ...
    def __mul__(self, other: Any) -> Any:
        """Return the product by a matrix, a vector, a polynomial or a number."""
        return (
            self @ other if isinstance(other, Storage) or is_list(other) else self.__rmul__(other)
        )

    @overload
    def __rmul__(self, other: Poly | int | Fraction) -> Self: ...
    @overload
    def __rmul__(self, other: Vector) -> list[Poly]: ...
    def __rmul__(self, other: Any) -> Any:
        if not (isinstance(other, Poly) or is_number(self._raw.field, other)):
            return self.__rmatmul__(other)
        return self._wrap(_native.multiply_by_poly(self._raw, scalar(self._raw.field, other)))

    def _check_square(self) -> None:
        if self.nrows() != self.ncols():
            raise NotSquareError(f"the matrix is {self.nrows()}x{self.ncols()}, not square")

    def __neg__(self) -> Self:
        return self * -1

    def __pow__(self, exponent: int) -> Self:
        self._check_square()
        return power(self, exponent, self.identity(self.field, self.nrows()), lambda a, b: a @ b)

    def __call__(self, point: SupportsIndex | Fraction) -> Self:
        """Return the value at a point, as a constant matrix."""
        return self._wrap(self._raw.evaluate(Converter(self._raw.field).residue(point)))

    def evaluate_many(self, points: Iterable[SupportsIndex]) -> list[Self]:
        """Return the values at many points, in softly linear time."""
        points = elements(self._raw.field, points)
        values = _native.evaluate_many(self._raw, points)
        return [self._wrap(values.slice([(k, k + 1)])) for k in range(len(points))]

    @classmethod
    def interpolate(cls, points: Iterable[SupportsIndex], values: Iterable[Self]) -> Self:
        """Return the matrix of least degree that has these constant values at distinct points."""
        raws, points = list(map(operand, values)), list(points)
        if len(raws) != len(points) or not raws:
            raise ShapeError(f"there are {len(raws)} values for {len(points)} points")
        if any(raw.length > 1 for raw in raws):
            raise ShapeError("each value must be a constant matrix")
        # Σ values[k]·x^k, by pairs so that each term is copied only a few times.
        step = 1
        while len(raws) > 1:
            pairs = zip(raws[::2], raws[1::2], strict=False)
            odd = raws[-1:] if len(raws) % 2 else []
            raws, step = [low.add(high.mul_x_power([step])) for low, high in pairs] + odd, 2 * step
        return cls._wrap(_native.interpolate(raws[0], elements(raws[0].field, points)))

    def derivative(self) -> Self:
        """Return the derivative by x."""
        return self._wrap(_native.derivative(self._raw))

    def taylor_shift(self, offset: SupportsIndex) -> Self:
        """Return the matrix with x + ``offset`` in place of x."""
        return self._wrap(_native.taylor_shift(self._raw, *elements(self._raw.field, [offset])))

    def trace(self) -> Poly:
        """Return the sum of the diagonal."""
        self._check_square()
        return sum((self[i, i] for i in range(self.nrows())), Poly(self.field))

    def multiplication_trunc(self, other: Self, d: int, *, start: int = 0) -> Self:
        """Return the product modulo x^d; with ``start``, its d terms from that degree."""
        return self._wrap(_native.multiply(self._raw, operand(other), start, start + max(d, 0)))
