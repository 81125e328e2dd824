"""A matrix as a container: construction and indexing."""

from __future__ import annotations

import operator
import secrets
from collections.abc import Iterable, Iterator, Sequence
from typing import (
    TYPE_CHECKING,
    Any,
    NoReturn,
    SupportsIndex,
    TypeAlias,
    TypeVar,
    overload,
)

from . import _native
from ._field import Field, Modulus, native
from ._foreign import Converter
from ._poly import Coefficient, Entry, Poly, build
from .errors import ShapeError

if TYPE_CHECKING:
    from typing_extensions import Self

T = TypeVar("T")
Indices: TypeAlias = slice | Sequence[int]


class Row(list[Poly]):
    """A copy of a row. Assigning to it is refused, since the matrix would not change."""

    __slots__ = ()

    def __setitem__(self, index: Any, entry: Any) -> NoReturn:
        raise TypeError("a[i] is a copy of a row; assign to a[i, j], or change list(a[i])")

    def __reduce__(self) -> tuple[type[list[Poly]], tuple[list[Poly]]]:
        return list, (list(self),)


def _index(index: SupportsIndex, size: int) -> int:
    if type(index).__name__ in ("bool", "bool_"):
        raise TypeError("a Boolean is not an index; list the indices that a mask selects")
    return range(size)[operator.index(index)]


def _indices(index: int | Indices, size: int) -> Sequence[int]:
    if isinstance(index, slice):
        return range(size)[index]
    return [_index(i, size) for i in (index if isinstance(index, Iterable) else [index])]


def operand(matrix: Storage) -> _native.Matrix:
    """Return the storage of an operand."""
    if not isinstance(matrix, Storage):
        raise TypeError(f"expected a PolyMatrix, not {type(matrix).__name__}")
    return matrix._raw


class Storage:
    """The part of ``PolyMatrix`` that computes nothing."""

    __slots__ = ("_raw",)
    __hash__ = None  # type: ignore[assignment]
    # NumPy's scalars then leave their products with a matrix to this class.
    __array_ufunc__ = None
    _raw: _native.Matrix

    def __init__(
        self, modulus: Modulus, rows: Iterable[Iterable[Entry]] | str, ncols: int | None = None
    ) -> None:
        if isinstance(rows, str):
            self._raw = _native.Matrix.parse(
                rows, None if modulus is None else native(modulus), None
            )
            if ncols not in (None, self.ncols()):
                raise ShapeError(f"the text has {self.ncols()} columns, not {ncols}")
            return
        if isinstance(rows, Storage):
            table, known = [list(row) for row in rows], rows.ncols()
        else:
            table, known = Converter(native(modulus)).table(rows)
        width = ncols if ncols is not None else len(table[0]) if table else known
        for i, row in enumerate(table):
            if len(row) != width:
                raise ShapeError(f"row {i} has length {len(row)}, but needs length {width}")
        self._raw = build(
            native(modulus), len(table), width, [entry for row in table for entry in row]
        )

    @classmethod
    def _wrap(cls, raw: _native.Matrix) -> Self:
        matrix = cls.__new__(cls)
        matrix._raw = raw
        return matrix

    def _pair(self, raws: Sequence[_native.Matrix]) -> tuple[Self, Self]:
        return self._wrap(raws[0]), self._wrap(raws[1])

    @classmethod
    def zero(cls, modulus: Modulus, nrows: int, ncols: int) -> Self:
        """Return the zero matrix."""
        return cls.random(modulus, nrows, ncols, -1)

    @classmethod
    def identity(cls, modulus: Modulus, n: int) -> Self:
        """Return the identity matrix."""
        return cls._wrap(_native.Matrix.identity(native(modulus), n))

    @classmethod
    def random(
        cls,
        modulus: Modulus,
        nrows: int,
        ncols: int,
        degree: int,
        seed: int | None = 0,
        *,
        bits: int = 8,
    ) -> Self:
        """Return a uniformly random matrix of at most this degree, the same for the same seed.

        ``seed=None`` gives a new one each time. Over QQ its coefficients are integers of up to ``bits``
        bits.
        """
        seed = secrets.randbits(64) if seed is None else seed
        return cls._wrap(
            _native.Matrix.random(native(modulus), nrows, ncols, degree + 1, seed, bits)
        )

    @classmethod
    def parse(cls, text: str, modulus: Modulus | None = None, *, system: str | None = None) -> Self:
        """Read any form that the zpx command reads. The text may state the field.

        ``system`` names the one that wrote the text, such as ``"singular"``; else it is detected.
        """
        field = None if modulus is None else native(modulus)
        return cls._wrap(_native.Matrix.parse(text, field, system))

    def to_list(self) -> list[list[list[Coefficient]]]:
        """Return the rows, in which each entry is its coefficients from the constant term up."""
        return self._by_rows(self._raw.to_lists())

    def _by_rows(self, entries: list[T]) -> list[list[T]]:
        nrows, ncols = self.shape
        return [entries[i * ncols : (i + 1) * ncols] for i in range(nrows)]

    @property
    def modulus(self) -> int:
        """The characteristic of the field."""
        return self._raw.field.characteristic

    @property
    def field(self) -> Field:
        """The field of the coefficients."""
        return Field._wrap(self._raw.field)

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return self._raw.shape

    def nrows(self) -> int:
        """Return the number of rows."""
        return self.shape[0]

    def ncols(self) -> int:
        """Return the number of columns."""
        return self.shape[1]

    def transpose(self) -> Self:
        """Return the transpose."""
        return self._wrap(self._raw.transpose())

    @property
    def T(self) -> Self:
        """The transpose."""
        return self.transpose()

    def stack(self, bottom: Storage) -> Self:
        """Return this matrix above another."""
        return self._wrap(self._raw.stack(operand(bottom)))

    def augment(self, right: Storage) -> Self:
        """Return this matrix to the left of another."""
        return self._wrap(self._raw.augment(operand(right)))

    @overload
    def __getitem__(self, index: int) -> list[Poly]: ...
    @overload
    def __getitem__(self, index: tuple[int, int]) -> Poly: ...  # type: ignore[overload-overlap]
    @overload
    def __getitem__(
        self, index: Indices | tuple[Indices, int | Indices] | tuple[int, Indices]
    ) -> Self: ...
    def __getitem__(self, index: Any) -> Any:
        """Return a copy: an entry for ``a[i, j]``, a row for ``a[i]``, and else a submatrix."""
        # The test of a protocol is slow, so a pair must not reach it.
        if not isinstance(index, Iterable) and isinstance(index, SupportsIndex):
            i = _index(index, self.nrows())
            return Row(Poly._wrap(self._raw.submatrix([i], [j])) for j in range(self.ncols()))
        rows, cols = index if isinstance(index, tuple) else (index, slice(None))
        raw = self._raw.submatrix(_indices(rows, self.nrows()), _indices(cols, self.ncols()))
        is_block = any(isinstance(part, (slice, Iterable)) for part in (rows, cols))
        return self._wrap(raw) if is_block else Poly._wrap(raw)

    def __setitem__(self, index: tuple[int, int], entry: Entry) -> None:
        i, j = (_index(k, size) for k, size in zip(index, self.shape, strict=True))
        self._raw.set(i, j, Poly(self.field, entry)._raw)

    def __iter__(self) -> Iterator[list[Poly]]:
        return (self[i] for i in range(self.nrows()))

    def __len__(self) -> int:
        """Return the number of rows."""
        return self.nrows()

    def __bool__(self) -> bool:
        return self._raw.length > 0

    def is_zero(self) -> bool:
        """Return whether every entry is zero."""
        return not self

    def __eq__(self, other: object) -> bool:
        return self._raw == other._raw if isinstance(other, Storage) else NotImplemented

    def copy(self) -> Self:
        """Return a matrix with the same entries, which changes on its own."""
        return self[:, :]

    __copy__ = copy
