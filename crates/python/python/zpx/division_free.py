"""The determinant and the adjugate for any modulus from 2 to 2^64, prime or not.

A matrix is a list of rows. An entry is an integer, or its coefficients from the constant term up.

>>> determinant(12, [[[0, 1], 3], [4, [1, 1]]])
[0, 1, 1]
"""

import operator
from collections.abc import Sequence
from numbers import Integral
from typing import Any, SupportsIndex, TypeAlias

from . import _native
from ._foreign import is_list
from .errors import ModulusError, ShapeError

__all__ = ["adjugate", "determinant"]

Rows: TypeAlias = Sequence[Sequence[SupportsIndex | Sequence[SupportsIndex]]]


def _terms(entry: Any, modulus: int) -> list[int]:
    terms = list(entry) if is_list(entry) else [entry]
    # The elements of other libraries have an index too, but may lie in another ring.
    if not all(isinstance(c, Integral) for c in terms):
        raise TypeError(f"expected an integer or a list of integers, not {entry!r}")
    return [operator.index(c) % modulus for c in terms]


def _run(modulus: int, rows: Rows, is_adjugate: bool) -> list[list[int]]:
    modulus = operator.index(modulus)
    if not 2 <= modulus <= 2**64:
        raise ModulusError(f"the modulus must be from 2 to 2^64, not {modulus}")
    widths = {len(row) for row in rows}
    if len(widths) > 1:
        raise ShapeError(f"the rows have different lengths: {sorted(widths)}")
    entries = [_terms(entry, modulus) for row in rows for entry in row]
    shape = len(rows), max(widths, default=0)
    return _native.without_division(modulus % 2**64 or None, shape, entries, is_adjugate)


def determinant(modulus: int, rows: Rows) -> list[int]:
    """Return the coefficients of the determinant, with no trailing zeros."""
    return _run(modulus, rows, False)[0]


def adjugate(modulus: int, rows: Rows) -> list[list[list[int]]]:
    """Return the rows of the adjugate, in which each entry is its coefficients."""
    entries, n = _run(modulus, rows, True), len(rows)
    return [entries[i * n : (i + 1) * n] for i in range(n)]
