"""The matrix that no one process holds."""

from __future__ import annotations

import os
from typing import Any

from .._field import Field
from .._files import FilePath
from .._matrix import PolyMatrix
from ._cluster import cluster_of
from ._saving import save
from ._sources import InFile, OnClient, OnWorkers, Source


class Blocks:
    """A matrix that stays in a binary file, or in blocks on the workers. It never changes.

    Every worker must reach its file by the same path, and that file must not change while these
    blocks or any that were computed from them are in use.
    """

    __slots__ = ("_client", "_source")
    _source: Source
    _client: Any

    def __init__(self) -> None:
        raise TypeError("Blocks come from Blocks.load, or from an operation on other Blocks")

    @classmethod
    def _wrap(cls, source: Source, client: Any) -> Blocks:
        blocks = cls.__new__(cls)
        blocks._source, blocks._client = source, client
        return blocks

    @classmethod
    def load(cls, path: FilePath, value: str | None = None, *, client: Any = None) -> Blocks:
        """Open a binary file. Each task reads the block that it needs, and checks its checksums.

        ``value`` names a further value of an answer. With a ``client``, only the workers need to see
        the file, and that client serves later calls too.
        """
        if client is None:
            return cls._wrap(InFile(os.path.abspath(path), value, None), None)
        with cluster_of(client) as cluster:
            return cls._wrap(InFile(os.path.abspath(path), value, cluster), client)

    def save(self, path: FilePath, *, client: Any = None) -> None:
        """Write one binary file. An earlier file is replaced only once the new one is whole."""
        with cluster_of(client_of(client, self)) as cluster:
            save(cluster, self._source, os.path.abspath(path))

    def gather(self, *, client: Any = None) -> PolyMatrix:
        """Return the whole matrix, in this process."""
        with cluster_of(client_of(client, self)) as cluster:
            return self._source.gathered(cluster)

    @property
    def field(self) -> Field:
        """The field of the coefficients."""
        return self._source.field

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns."""
        return self._source.shape

    @property
    def nbytes(self) -> int:
        """About the bytes that all blocks take in memory."""
        return self._source.weights.total

    def __repr__(self) -> str:
        rows, cols = self.shape
        return f"<Blocks of a {rows} x {cols} matrix over {self.field}, {self.nbytes} bytes>"

    def __reduce__(self) -> Any:
        raise TypeError("Blocks cannot be pickled; save them to a file")


def client_of(client: Any, *operands: object) -> Any:
    """Return the client that was given, or else that of some blocks."""
    blocks = [it for it in operands if isinstance(it, Blocks)]
    owners = [it._client for it in blocks if isinstance(it._source, OnWorkers)]
    known = [it for it in (client, *owners, *(it._client for it in blocks)) if it is not None]
    if any(owner is not known[0] for owner in owners):
        raise ValueError("the blocks belong to another client; save them to a file")
    return known[0] if known else None


def source_of(operand: object) -> Source:
    if isinstance(operand, Blocks):
        return operand._source
    if isinstance(operand, PolyMatrix):
        return OnClient(operand)
    raise TypeError(f"expected a PolyMatrix or Blocks, not {type(operand).__name__}")
