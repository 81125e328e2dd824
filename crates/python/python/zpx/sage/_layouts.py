"""Finds where the polynomials of a ring keep their coefficients, and proves it on samples.

That is private to SageMath, FLINT and NTL. So nothing is taken on trust but the public route, and
any doubt leaves that one.
"""

import functools
import random
from collections.abc import Callable
from typing import Any, NamedTuple

from .. import _native
from .._field import Field

# They lie on both sides of a word of bits, and a repeated length takes its blank another way.
SAMPLE_LENGTHS = (1, 2, 0, 5, 5, 64, 65)
# An element of an extension is a whole polynomial to NTL, and slow to make.
SHORT_SAMPLE_LENGTHS = (1, 2, 0, 5)


class Direct(NamedTuple):
    """A layout, and the maker of the new polynomials of a given degree that it overwrites."""

    layout: _native.Layout
    blank: Callable[[int], Any]


class _Cuts:
    """Cuts polynomials from a longer one, all of whose coefficients are those of a constant."""

    def __init__(self, constant: Any, shifted: Callable[[Any, int], Any]) -> None:
        self.whole, self.length, self.shifted = constant, 1, shifted

    def __call__(self, degree: int) -> Any:
        # A cut of the whole length may be the whole itself.
        while self.length <= degree + 1:
            whole, length = self.whole, self.length
            self.whole, self.length = whole + self.shifted(whole, length), 2 * length
        return self.whole.truncate(degree + 1)


def _blank_maker(ring: Any, field: Field) -> Callable[[int], Any] | None:
    one = ring.one()
    kind = type(one)
    if kind.__name__ == "Polynomial_zmod_flint":
        return one.reverse  # type: ignore[no-any-return]
    if kind.__name__ == "Polynomial_GF2X":
        return functools.partial(pow, ring.gen())
    if kind.__name__ == "Polynomial_dense_mod_p":
        cut = _Cuts(one.ntl_ZZ_pX(), lambda f, n: f.left_shift(n))
        return lambda degree: kind(ring, cut(degree), False, False, True)
    if kind.__name__ == "Polynomial_ZZ_pEX":
        full = ring.base_ring().from_integer(field.order - 1)
        return _Cuts(ring(full), lambda f, n: f.shift(n))
    return None


def _samples(field: Field) -> _native.Matrix:
    source, order = random.Random(0), field.order
    lengths = SAMPLE_LENGTHS if field.degree == 1 else SHORT_SAMPLE_LENGTHS
    entries = [[source.randrange(1, order) for _ in range(length)] for length in lengths]
    entries[3][:3] = [0, order - 1, 1]
    return _native.Matrix.from_lists(field._raw, 1, len(entries), entries)


def find(
    ring: Any, field: Field, write_publicly: Callable[[_native.Matrix], list[Any]]
) -> Direct | None:
    """Return the direct route for a ring over a finite field, if it agrees with the public one."""
    try:
        blank = _blank_maker(ring, field)
        if blank is None:
            return None
        expected = _samples(field)
        samples = write_publicly(expected)
        layout = _native.Layout.find(samples, expected)
        if layout is None:
            return None
        before = blank(4).list()
        written = layout.write(expected, blank, ring.zero())
        if written is None or blank(4).list() != before:
            return None
        agrees = all(
            ours.parent() is ring and ours == theirs and ours.list() == theirs.list()
            for ours, theirs in zip(written, samples, strict=True)
        )
    except (ArithmeticError, AttributeError, NotImplementedError, TypeError, ValueError):
        return None
    return Direct(layout, blank) if agrees else None
