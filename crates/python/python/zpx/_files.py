"""A matrix in the binary format: as a file, as bytes, and in a pickle."""

from __future__ import annotations

import operator
import os
import pickle
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeAlias

from . import _native
from ._display import Display
from ._field import plainest

if TYPE_CHECKING:
    from typing_extensions import Buffer, Self

FilePath: TypeAlias = "str | os.PathLike[str]"


def _view(encoded: _native.Encoded) -> memoryview:
    """Return its bytes. The stable interface of Python 3.10 lets no extension lend them itself."""
    import ctypes

    address, size = encoded.place
    array = (ctypes.c_char * size).from_address(address)
    array.owner = encoded  # type: ignore[attr-defined]
    return memoryview(array).cast("B").toreadonly()


class Files(Display):
    """The part of ``PolyMatrix`` that keeps it whole, with its field and with checksums."""

    __slots__ = ()

    def save(self, path: FilePath) -> None:
        """Write a binary file. An earlier file is replaced only once the new one is whole."""
        _native.save(self._raw, path)

    @classmethod
    def load(cls, path: FilePath, value: str | None = None) -> Self:
        """Read a binary file. ``value`` names a further value of an answer, such as "transform"."""
        return cls._wrap(_native.load(path, value))

    def to_bytes(self) -> bytes:
        """Return what ``save`` writes."""
        return _native.encode(self._raw)

    @classmethod
    def from_bytes(cls, data: Buffer, value: str | None = None) -> Self:
        """Read the bytes of a binary file."""
        return cls._wrap(_native.decode(data, value))

    @property
    def nbytes(self) -> int:
        """About the bytes that the entries take in memory."""
        return _native.weights(self._raw)[2]

    def __sizeof__(self) -> int:
        return object.__sizeof__(self) + self.nbytes

    def __reduce__(self) -> tuple[Any, ...]:
        # The constructor of a subclass may do more than store the entries.
        if type(self).__init__ is not Files.__init__:
            return type(self), (plainest(self._raw.field), self.to_list(), self.ncols())
        return self.from_bytes, (self.to_bytes(),)

    def __reduce_ex__(self, protocol: SupportsIndex) -> str | tuple[Any, ...]:
        """From protocol 5 on, the bytes may travel beside the pickle, with no further copy."""
        own = type(self).__init__, type(self).__reduce__
        if operator.index(protocol) < 5 or own != (Files.__init__, Files.__reduce__):
            return self.__reduce__()
        return self.from_bytes, (pickle.PickleBuffer(_view(_native.Encoded(self._raw))),)
