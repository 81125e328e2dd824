"""Threads, memory limit, tuning and progress, for the whole process."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from . import _native
from ._progress import listeners


class Settings(NamedTuple):
    """The settings in use. ``isa`` is the instruction set, and ``tuning`` the table's name."""

    threads: int
    memory_limit: int
    isa: str
    tuning: str


def settings() -> Settings:
    """Return the settings in use."""
    return Settings(*_native.settings())


def configure(
    *,
    threads: int | None = None,
    memory_limit: int | None = None,
    tuning_file: str | os.PathLike[str] | None = None,
    progress: bool | Callable[[float], object] | None = None,
) -> None:
    """Change the settings that are given. None of them changes an answer.

    ``threads=0`` means the default: ``RAYON_NUM_THREADS``, ``OMP_NUM_THREADS``, or one per core.
    ``memory_limit`` bounds the bytes that zpx holds, all of its matrices included.
    ``tuning_file`` is a table that ``cargo xtask tune`` wrote.
    ``progress=True`` shows a bar, by tqdm, for each call of over a second. A function instead gets the
    fraction that is done, ten times a second at most. An exception in it cancels the call.
    """
    start = None if progress is None else listeners(progress)
    table = None if tuning_file is None else Path(tuning_file).read_text(encoding="utf-8")
    _native.configure(threads, memory_limit, table)
    if progress is not None:
        _native.set_progress(start)
