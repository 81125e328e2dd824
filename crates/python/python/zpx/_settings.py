"""Threads, memory limit, tuning and progress, for the whole process; and checkpoints."""

import os
from collections.abc import Callable
from contextlib import AbstractContextManager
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


def checkpoint(folder: str | os.PathLike[str]) -> AbstractContextManager[None]:
    """Return a context manager that saves work in a folder, and resumes from what is there.

    It serves this thread's approximant bases, generators and methods over QQ, those of
    ``zpx.distributed`` too. The calls in the block, in their order, are one job. After any
    interruption, the same calls give the same answers, and skip the work that was saved. A call with
    other input or options raises ``CheckpointError``. The folder is never removed.
    """
    return _native.Scope.checkpoint(os.path.abspath(folder))
