"""Threads, memory limit and tuning, for the whole process."""

import os
from pathlib import Path
from typing import NamedTuple

from . import _native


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
) -> None:
    """Change the settings that are given. None of them changes an answer.

    ``threads=0`` means the default: ``RAYON_NUM_THREADS``, ``OMP_NUM_THREADS``, or one per core.
    ``memory_limit`` bounds the bytes that zpx holds, all of its matrices included.
    ``tuning_file`` is a table that ``cargo xtask tune`` wrote.
    """
    table = None if tuning_file is None else Path(tuning_file).read_text(encoding="utf-8")
    _native.configure(threads, memory_limit, table)
