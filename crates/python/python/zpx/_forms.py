"""Normal forms, and common divisors."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal, overload

from . import _native
from ._pivots import Shifts
from ._poly import Poly
from ._similarity import Similarity
from ._storage import operand

if TYPE_CHECKING:
    from typing_extensions import Self


class Forms(Similarity):
    """The part of ``PolyMatrix`` that changes the basis of its rows."""

    __slots__ = ()

    def _padded(self, form: _native.Matrix, has_zero_rows: bool) -> Self:
        missing = self.nrows() - form.shape[0] if has_zero_rows else 0
        if missing == 0:
            return self._wrap(form)
        return self._wrap(form).stack(self.zero(self.field, missing, self.ncols()))

    def _form(
        self,
        popov: bool,
        transformation: bool,
        shifts: Shifts,
        row_wise: bool,
        zeros: bool,
        by_degree: bool,
    ) -> Self | tuple[Self, Self]:
        if not row_wise:
            found = self.T._form(popov, transformation, shifts, True, zeros, by_degree)
            return (found[0].T, found[1].T) if isinstance(found, tuple) else found.T
        convention = shifts, True, bool(by_degree)
        raw, transform = _native.form(self._raw, popov, convention, bool(transformation))
        form = self._padded(raw, zeros)
        return form if transform is None else (form, self._wrap(transform))

    @overload
    def popov_form(
        self,
        transformation: Literal[False] = False,
        shifts: Shifts = None,
        row_wise: bool = True,
        include_zero_vectors: bool = True,
        *,
        by_degree: bool = False,
    ) -> Self: ...
    @overload
    def popov_form(
        self,
        transformation: Literal[True],
        shifts: Shifts = None,
        row_wise: bool = True,
        include_zero_vectors: bool = True,
        *,
        by_degree: bool = False,
    ) -> tuple[Self, Self]: ...
    def popov_form(
        self,
        transformation: bool = False,
        shifts: Shifts = None,
        row_wise: bool = True,
        include_zero_vectors: bool = True,
        *,
        by_degree: bool = False,
    ) -> Self | tuple[Self, Self]:
        """Return the Popov form: the unique weak one whose monic pivots lead their columns."""
        return self._form(True, transformation, shifts, row_wise, include_zero_vectors, by_degree)

    @overload
    def weak_popov_form(
        self,
        transformation: Literal[False] = False,
        shifts: Shifts = None,
        row_wise: bool = True,
        ordered: bool = False,
        include_zero_vectors: bool = True,
        *,
        by_degree: bool = False,
    ) -> Self: ...
    @overload
    def weak_popov_form(
        self,
        transformation: Literal[True],
        shifts: Shifts = None,
        row_wise: bool = True,
        ordered: bool = False,
        include_zero_vectors: bool = True,
        *,
        by_degree: bool = False,
    ) -> tuple[Self, Self]: ...
    def weak_popov_form(
        self,
        transformation: bool = False,
        shifts: Shifts = None,
        row_wise: bool = True,
        ordered: bool = False,
        include_zero_vectors: bool = True,
        *,
        by_degree: bool = False,
    ) -> Self | tuple[Self, Self]:
        """Return a basis of the rows whose pivots lie in distinct columns. It is always ordered."""
        return self._form(False, transformation, shifts, row_wise, include_zero_vectors, by_degree)

    @overload
    def reduced_form(
        self,
        transformation: Literal[False] = False,
        shifts: Shifts = None,
        row_wise: bool = True,
        include_zero_vectors: bool = True,
        *,
        by_degree: bool = False,
    ) -> Self: ...
    @overload
    def reduced_form(
        self,
        transformation: Literal[True],
        shifts: Shifts = None,
        row_wise: bool = True,
        include_zero_vectors: bool = True,
        *,
        by_degree: bool = False,
    ) -> tuple[Self, Self]: ...
    def reduced_form(
        self,
        transformation: bool = False,
        shifts: Shifts = None,
        row_wise: bool = True,
        include_zero_vectors: bool = True,
        *,
        by_degree: bool = False,
    ) -> Self | tuple[Self, Self]:
        """Return a basis of the rows whose shifted degrees are least."""
        return self._form(False, transformation, shifts, row_wise, include_zero_vectors, by_degree)

    @overload
    def hermite_form(
        self,
        include_zero_rows: bool = True,
        transformation: Literal[False] = False,
        *,
        lower: bool = False,
        row_wise: bool = True,
    ) -> Self: ...
    @overload
    def hermite_form(
        self,
        include_zero_rows: bool = True,
        *,
        transformation: Literal[True],
        lower: bool = False,
        row_wise: bool = True,
    ) -> tuple[Self, Self]: ...
    def hermite_form(
        self,
        include_zero_rows: bool = True,
        transformation: bool = False,
        *,
        lower: bool = False,
        row_wise: bool = True,
    ) -> Self | tuple[Self, Self]:
        """Return the upper echelon form with monic pivots. U has as many rows as the form.

        With ``lower``, each pivot is the last nonzero entry of its row, instead of the first.
        """
        if not row_wise:
            found: Any = self.T.hermite_form(include_zero_rows, transformation, lower=lower)  # type: ignore[call-overload]
            return (found[0].T, found[1].T) if transformation else found.T
        raw, transform = _native.hermite(self._raw, bool(lower), bool(transformation))
        form = self._padded(raw, include_zero_rows)
        return form if transform is None else (form, self._wrap(transform)[: form.nrows(), :])

    @overload
    def smith_form(self, transformation: Literal[True] = True) -> tuple[Self, Self, Self]: ...
    @overload
    def smith_form(self, transformation: Literal[False]) -> Self: ...
    def smith_form(self, transformation: bool = True) -> Self | tuple[Self, Self, Self]:
        """Return the Smith form S, and unimodular U and V with S = U*self*V."""
        factors, transforms = _native.smith(self._raw, bool(transformation))
        form = self.zero(self.field, *self.shape)
        for i, factor in enumerate(factors):
            form._raw.set(i, i, factor)
        return (form, self._wrap(transforms[0]), self._wrap(transforms[1])) if transforms else form

    def elementary_divisors(self) -> list[Poly]:
        """Return the diagonal of the Smith form."""
        form = self.smith_form(False)
        return [form[i, i] for i in range(min(self.shape))]

    def popov_decomposition(
        self, shifts: Shifts = None, row_wise: bool = True, *, by_degree: bool = False
    ) -> tuple[Self, Self]:
        """Return U and the Popov form P, without zero rows, with self = U*P."""
        convention = shifts, bool(row_wise), bool(by_degree)
        return self._pair(_native.decomposition(self._raw, convention))

    def row_basis(self, row_wise: bool = True) -> Self:
        """Return a basis of the module of the rows."""
        return self._wrap(_native.row_basis(self._raw, bool(row_wise)))

    def has_same_row_space(self, other: Self, row_wise: bool = True) -> bool:
        """Return whether the rows of both generate the same module."""
        return _native.same_row_space(self._raw, operand(other), bool(row_wise))

    def _gcd(self, other: Self, shifts: Shifts, row_wise: bool, bezout: bool) -> list[Self]:
        found = _native.gcd(self._raw, operand(other), (shifts, bool(row_wise), False), bezout)
        return list(map(self._wrap, found))

    def gcd(self, other: Self, shifts: Shifts = None, row_wise: bool = True) -> Self:
        """Return the greatest common right divisor, in Popov form; by columns, the left one."""
        return self._gcd(other, shifts, row_wise, False)[0]

    def cofactors(
        self, other: Self, shifts: Shifts = None, row_wise: bool = True
    ) -> tuple[Self, Self, Self]:
        """Return the ``gcd`` G, and coprime A and B with self = A*G and other = B*G."""
        divisor, first, second = self._gcd(other, shifts, row_wise, False)
        return divisor, first, second

    def xgcd(
        self, other: Self, shifts: Shifts = None, row_wise: bool = True
    ) -> tuple[Self, Self, Self]:
        """Return the ``gcd`` G, and S and T with S*self + T*other = G."""
        divisor, _, _, first, second = self._gcd(other, shifts, row_wise, True)
        return divisor, first, second
