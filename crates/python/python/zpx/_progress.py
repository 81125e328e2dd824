"""The listeners to which long calls report."""

import functools
import traceback
from collections.abc import Callable
from typing import Any, TypeAlias

# It gets the fractions of one call, and then None.
Listener: TypeAlias = Callable[[float | None], None]

# A call that ends sooner shows no bar.
DELAY_SECONDS = 0.9


def _bar(tqdm: Any) -> Listener:
    layout = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}<{remaining}"
    bar = tqdm(
        desc="zpx", total=1.0, leave=False, delay=DELAY_SECONDS, bar_format=layout, smoothing=0
    )

    def listen(fraction: float | None) -> None:
        if fraction is None:
            bar.close()
        else:
            bar.update(fraction - bar.n)

    return listen


def listeners(progress: bool | Callable[[float], object]) -> Callable[[], Listener] | None:
    """Return what makes the listener of each call."""
    if callable(progress):

        def listen(fraction: float | None) -> None:
            if fraction is not None:
                progress(fraction)

        return lambda: listen
    if not isinstance(progress, bool):
        raise TypeError(f"progress must be True, False or a function, not {progress!r}")
    if not progress:
        return None
    try:
        from tqdm.auto import tqdm
    except ImportError as error:
        raise ImportError("a progress bar needs the package tqdm") from error
    return functools.partial(_bar, tqdm)


def is_from_listener(error: BaseException) -> bool:
    """Return whether the user's function raised it, to cancel a call."""
    return any(frame.f_globals is globals() for frame, _ in traceback.walk_tb(error.__traceback__))
