"""A matrix in the terms of NumPy, python-flint, SymPy and galois."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from . import _native
from ._export import Maker, flint_maker, galois_maker, sympy_ring
from ._field import Modulus, native
from ._files import Files
from ._foreign import Converter, is_plain_array
from .errors import ShapeError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, DTypeLike, NDArray
    from typing_extensions import Self

BitOrder: TypeAlias = Literal["big", "little"]


def _is_little(bitorder: BitOrder) -> bool:
    if bitorder not in ("big", "little"):
        raise ValueError(f"bitorder must be 'big' or 'little', not {bitorder!r}")
    return bitorder == "little"


class Exchange(Files):
    """The part of ``PolyMatrix`` that imports and exports."""

    __slots__ = ()

    @classmethod
    def from_numpy(cls, modulus: Modulus, array: ArrayLike) -> Self:
        """Import integers in which ``array[i, j, k]`` is the coefficient of x^k in entry (i, j).

        An array of two dimensions gives a constant matrix.
        """
        import numpy as np

        if not is_plain_array(array, Converter(native(modulus))):
            return cls(modulus, array)  # type: ignore[arg-type]
        data = np.asarray(array)
        # NumPy turns a list of integers that share no type into floats.
        if data.dtype.kind == "f" and isinstance(array, (list, tuple)):
            data = np.asarray(array, object)
        if data.dtype.kind == "O" and data.ndim in (2, 3):
            return cls(modulus, data.tolist(), data.shape[1])
        data = data[:, :, np.newaxis] if data.ndim == 2 else data
        if data.ndim != 3:
            raise ShapeError(f"the array has {data.ndim} dimensions, but needs 2 or 3")
        nrows, ncols, length = data.shape
        if data.dtype.kind not in "biu":
            raise TypeError(f"the array must hold integers, not {data.dtype}")
        if not native(modulus).characteristic:
            return cls(modulus, data.tolist(), ncols)
        is_signed = data.dtype.kind == "i"
        words = data.astype(np.int64 if is_signed else np.uint64, copy=False).tobytes()
        return cls._wrap(
            _native.Matrix.from_bytes(native(modulus), nrows, ncols, length, words, is_signed)
        )

    def to_numpy(self, length: int | None = None) -> NDArray[np.uint64]:
        """Export as ``from_numpy`` imports, padded to ``length`` or else to the longest entry."""
        import numpy as np

        length = self._padded_length(length)
        return np.frombuffer(self._raw.to_bytes(length), np.uint64).reshape(*self.shape, length)

    def _padded_length(self, length: int | None) -> int:
        if length is not None and length < self._raw.length:
            raise ShapeError(f"an entry has more than {length} coefficients")
        return self._raw.length if length is None else length

    @classmethod
    def from_packed(cls, array: ArrayLike, *, bitorder: BitOrder = "big") -> Self:
        """Import a matrix modulo 2 from ``numpy.packbits(coefficients, axis=2, bitorder=bitorder)``.

        ``coefficients`` is an array of three dimensions, as ``from_numpy`` takes it.
        """
        import numpy as np

        data = np.asarray(array)
        if data.dtype != np.uint8:
            raise TypeError(f"the array must hold uint8, not {data.dtype}")
        if data.ndim != 3:
            raise ShapeError(f"the array has {data.ndim} dimensions, but needs 3")
        nrows, ncols, size = data.shape
        is_little = _is_little(bitorder)
        return cls._wrap(
            _native.Matrix.from_packed(nrows, ncols, 8 * size, data.tobytes(), is_little)
        )

    def to_packed(
        self, length: int | None = None, *, bitorder: BitOrder = "big"
    ) -> NDArray[np.uint8]:
        """Export as ``from_packed`` imports, with ``length`` coefficients as in ``to_numpy``."""
        import numpy as np

        length = self._padded_length(length)
        packed = self._raw.to_packed(length, _is_little(bitorder))
        return np.frombuffer(packed, np.uint8).reshape(*self.shape, (length + 7) // 8)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        """Return ``to_numpy()``; over QQ, the same shape of ``int`` and ``Fraction`` objects."""
        import numpy as np

        if copy is False:
            raise ValueError("an array of a PolyMatrix is always a copy")
        array: NDArray[Any]
        if self.modulus:
            array = self.to_numpy()
        else:
            length = self._raw.length
            padded = [terms + [0] * (length - len(terms)) for terms in self._raw.to_lists()]
            array = np.array(padded, object).reshape(*self.shape, length)
        return array if dtype is None else array.astype(dtype, copy=False)

    def _made_by(self, make: Maker) -> list[list[Any]]:
        return self._by_rows(list(map(make, self._raw.to_lists())))

    def to_flint(self) -> list[list[Any]]:
        """Return rows of python-flint's polynomials, since it has no matrices of them."""
        return self._made_by(flint_maker(self._raw.field))

    def to_galois(self) -> list[list[Any]]:
        """Return rows of ``galois.Poly``."""
        return self._made_by(galois_maker(self._raw.field))

    def to_sympy(self, symbol: Any = "x") -> Any:
        """Return a ``DomainMatrix``, which keeps the modulus. Its ``to_Matrix`` gives expressions."""
        from sympy.polys.matrices import DomainMatrix

        domain, make = sympy_ring(self._raw.field, symbol)
        return DomainMatrix(self._made_by(make), self.shape, domain)
