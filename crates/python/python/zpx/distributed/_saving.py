"""Saves a matrix as one binary file, of which each worker writes its own blocks."""

from __future__ import annotations

import os
import shutil
import uuid
from contextlib import suppress
from itertools import accumulate, product

from .. import _native
from .._field import native
from .._matrix import PolyMatrix
from ._cluster import Cluster, Recipe
from ._sources import Source

Pair = tuple[int, int]


def _begin(path: str, draft: str, header: bytes) -> None:
    if os.path.exists(path) and not os.path.isfile(path):
        raise OSError(f"cannot write {path}: it is not a regular file")
    try:
        with open(draft, "wb") as file:
            file.write(header)
            os.fsync(file.fileno())
    except OSError as error:
        raise OSError(error.errno, error.strerror, path) from None


def _size(block: PolyMatrix, corner: Pair) -> int:
    return _native.tile_size(block._raw)


def _write(
    block: PolyMatrix, corner: Pair, draft: str, shape: Pair, offsets: dict[Pair, int]
) -> None:
    with open(draft, "r+b") as file:
        file.seek(offsets[corner])
        file.write(_native.tile(block._raw, shape, corner))
        file.flush()
        os.fsync(file.fileno())


def _finish(path: str, draft: str) -> None:
    # A worker may have died just after it.
    if os.path.exists(draft) or not os.path.exists(path):
        with suppress(FileNotFoundError):
            shutil.copymode(path, draft)
        os.replace(draft, path)


def save(cluster: Cluster, source: Source, path: str) -> None:
    path = cluster.value(Recipe(os.path.realpath, path))
    draft = f"{path}.{uuid.uuid4().hex[:8]}.draft"
    header = _native.file_header(native(source.field), source.shape)
    try:
        cluster.value(Recipe(_begin, path, draft, header))
        if all(source.shape):
            sizes = source.blockwise(cluster, _size)
            corners = [(rows.start, cols.start) for rows, cols in product(sizes.rows, sizes.cols)]
            starts = accumulate(cluster.values(sizes.recipes), initial=len(header))
            offsets, grid = dict(zip(corners, starts)), (sizes.rows, sizes.cols)
            writes = source.blockwise(cluster, _write, draft, source.shape, offsets, grid=grid)
            cluster.values(writes.recipes)
        cluster.value(Recipe(_finish, path, draft))
    except BaseException:
        cluster.cancel()
        with suppress(Exception):
            cluster.client.submit(os.remove, draft, pure=False).result(timeout=5)
        raise
