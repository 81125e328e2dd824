"""A matrix for people: as text, as LaTeX and as a picture."""

from __future__ import annotations

from collections.abc import Sequence

from ._poly import latex
from ._storage import Storage

# A matrix with more rows, columns or coefficients than this is shown by its size.
MOST_SHOWN = 20
MOST_SHOWN_COEFFICIENTS = 2000
# Over Q, long numbers count as several.
BYTES_PER_COEFFICIENT = 32


class Display(Storage):
    """The part of ``PolyMatrix`` that shows it."""

    __slots__ = ()

    def __str__(self) -> str:
        """Return every entry, in rows as SageMath prints them."""
        rows = self._by_rows(self._raw.to_strings())
        if len(rows) == 1:
            # No other row shows that such a sign starts an entry.
            rows[0][1:] = (f"({text})" if text[0] == "-" else text for text in rows[0][1:])
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        # With single blanks, one row of constants would read as a polynomial of NTL.
        gap = "  " if len(rows) == 1 else " "
        lines = (f"[{gap.join(map(str.rjust, row, widths))}]" for row in rows if row)
        return "\n".join(lines) or "[]"

    def _is_small(self) -> bool:
        size = self.nrows() * self.ncols() * max(self._raw.length, 1)
        size = max(size, self._raw.rational_bytes // BYTES_PER_COEFFICIENT)
        return max(self.shape) <= MOST_SHOWN and 0 < size <= MOST_SHOWN_COEFFICIENTS

    def __repr__(self) -> str:
        if self._is_small():
            return str(self)
        degree = self._raw.length - 1
        p, k = self.modulus, self.field.degree
        ring = "over QQ" if p == 0 else f"modulo {p}" if k == 1 else f"over GF({p}^{k})"
        return f"<{self.nrows()} x {self.ncols()} matrix of degree {degree} {ring}>"

    def _latex_(self) -> str:
        rows = (" & ".join(map(latex, row)) for row in self._by_rows(self._raw.to_strings()))
        return r"\begin{pmatrix} " + r" \\ ".join(rows) + r" \end{pmatrix}"

    def _repr_latex_(self) -> str | None:
        return f"${self._latex_()}$" if self._is_small() else None

    def to_svg(self, shifts: Sequence[int] | None = None, row_wise: bool = True) -> str:
        """Return a picture of the degrees, in which the pivots are marked."""
        return self._raw.picture(bool(row_wise), shifts)

    def _repr_svg_(self) -> str | None:
        return None if self._is_small() or 0 in self.shape else self.to_svg()
