"""Puts zpx's methods into SageMath's class of polynomial matrices, and takes them out again."""

import contextlib
import ctypes
import functools
import gc
import importlib
from collections.abc import Callable, Iterable, MutableMapping
from typing import Any

from .._progress import is_from_listener
from ..errors import LimitError, ModulusError, ZpxError
from ._bridge import MOST_BRIDGES, bridge_for
from ._methods import METHODS, reversed_hermite_form
from ._server import FEW_PRODUCTS, LEAST_PRODUCTS, Declined, Server

# Up to so many entries, these take SageMath a few microseconds, unless the entries are long.
QUICK = {"determinant": 9, "hermite_form": 16, "reversed_hermite_form": 16}

Function = Callable[..., Any]


class _Servers:
    """The server of each ring, or None where zpx does not have its field."""

    def __init__(self, has_threshold: bool) -> None:
        self.has_threshold = has_threshold
        # By identity, since a ring is slow to compare. It is kept, so that no other takes its place.
        self.known: dict[int, tuple[Server | None, Any]] = {}

    def of(self, ring: Any) -> Server | None:
        found = self.known.get(id(ring))
        if found is None:
            if len(self.known) >= MOST_BRIDGES:
                self.known.clear()
            found = self.known[id(ring)] = self._new(ring), ring
        return found[0]

    def _new(self, ring: Any) -> Server | None:
        try:
            bridge = bridge_for(ring)
        except (TypeError, ModulusError):
            return None
        # A sparse polynomial may have any degree.
        return None if ring.is_sparse() else Server(bridge, self.has_threshold)


def _serving(original: Function, method: Function, owner: Any, servers: _Servers) -> Function:
    quick = QUICK.get(method.__name__, 0) if servers.has_threshold else 0

    @functools.wraps(original)
    def serve(*args: Any, **kwargs: Any) -> Any:
        server = servers.of(args[0]._base_ring) if args and isinstance(args[0], owner) else None
        if server is not None and not (quick and server.is_tiny(args[0], quick)):
            try:
                return method(server, *args, **kwargs)
            except (Declined, ZpxError, TypeError, OverflowError) as error:
                if isinstance(error, LimitError) or is_from_listener(error):
                    raise
        return original(*args, **kwargs)

    return serve


def _multiplying(original: Function, servers: _Servers) -> Function:
    """As ``_serving``, in as few steps as can be: a tiny product takes about a microsecond."""
    least = LEAST_PRODUCTS if servers.has_threshold else 1

    @functools.wraps(original)
    def multiply(left: Any, right: Any) -> Any:
        entries = left._list()
        products = len(entries) * right.ncols()
        if products < least:
            return original(left, right)
        server = servers.of(left._base_ring)
        if server is None:
            return original(left, right)
        if servers.has_threshold:
            count = server.count
            if products < FEW_PRODUCTS and count:
                work = products * (count(entries + right._list()) or 0)
                if work < server.least_product:
                    return original(left, right)
            if not server.product_pays(products, left, right):
                return original(left, right)
        if (
            type(right) is not type(left)
            or right._base_ring is not left._base_ring
            or left.ncols() != right.nrows()
        ):
            return original(left, right)
        return server.give(server.bridge.read(left) @ server.bridge.read(right))

    return multiply


class _Patch:
    """The entries that zpx has replaced."""

    def __init__(self, has_threshold: bool) -> None:
        from sage.matrix.matrix_polynomial_dense import Matrix_polynomial_dense as owner

        self.owner, self.has_threshold, servers = owner, has_threshold, _Servers(has_threshold)
        # A compiled class refuses setattr, but its read-only view is that of a plain dictionary.
        [entries] = gc.get_referents(owner.__dict__)
        # Older releases of SageMath lack some.
        ours = [
            (entries, name, _serving(getattr(owner, name), method, owner, servers))
            for name, method in METHODS.items()
            if hasattr(owner, name)
        ]
        ours.append(
            (entries, "_multiply_classical", _multiplying(owner._multiply_classical, servers))
        )
        with contextlib.suppress(ImportError):
            module = importlib.import_module("sage.rings.function_field.hermite_form_polynomial")
            function = _serving(module.reversed_hermite_form, reversed_hermite_form, owner, servers)
            ours.append((vars(module), "reversed_hermite_form", function))
        self.replaced = [(place, name, place.get(name)) for place, name, _ in ours]
        # Python keeps the outcome of each search for a method without a reference to it. So those
        # in use must outlive their entries, until it has heard of the change.
        self.ours = ours
        self._put(ours)

    def _put(self, changes: Iterable[tuple[MutableMapping[str, Any], str, Any]]) -> None:
        for place, name, function in changes:
            if function is None:
                del place[name]
            else:
                place[name] = function
        ctypes.PYFUNCTYPE(None, ctypes.py_object)(("PyType_Modified", ctypes.pythonapi))(self.owner)

    def undo(self) -> None:
        self._put(self.replaced)


_patch: _Patch | None = None


def _switch(has_threshold: bool | None) -> None:
    """None turns it off."""
    global _patch
    if _patch is not None:
        _patch.undo()
    _patch = None
    if has_threshold is not None:
        _patch = _Patch(has_threshold)


class Enabled(contextlib.AbstractContextManager[None]):
    """The end of a ``with`` block restores what was before ``enable``."""

    def __init__(self, before: bool | None) -> None:
        self._before = before

    def __enter__(self) -> None:
        return None

    def __exit__(self, *_: object) -> None:
        _switch(self._before)

    def __repr__(self) -> str:
        return "SageMath's polynomial matrices run on zpx" if is_enabled() else "zpx is disabled"


def enable(*, threshold: bool = True) -> Enabled:
    """Make the methods of SageMath's polynomial matrices run on zpx, for its library code too.

    That lasts until ``disable()``, or as ``with zpx.sage.enable():`` until the end of the block.
    Rings that zpx does not have stay with SageMath. So do sizes at which zpx does not pay, unless
    ``threshold=False``.
    """
    before = None if _patch is None else _patch.has_threshold
    _switch(bool(threshold))
    return Enabled(before)


def disable() -> None:
    """Give SageMath its own methods back."""
    _switch(None)


def is_enabled() -> bool:
    """Return whether SageMath's methods run on zpx."""
    return _patch is not None
