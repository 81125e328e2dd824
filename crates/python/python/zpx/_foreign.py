"""The numbers, polynomials and matrices of other libraries.

Many of them can be iterated or taken for integers, but in another order or another field. So only
known types are converted. They are recognised by name, which spares importing their libraries.
"""

from __future__ import annotations

import array
import functools
import operator
from collections import deque
from collections.abc import Iterable, Iterator, Sequence, ValuesView
from fractions import Fraction
from typing import Any

from .errors import ModulusError, SingularError

LIBRARIES = "SageMath, python-flint, SymPy or galois"
COEFFICIENT = f"an integer, a fraction, or an element of a prime field of {LIBRARIES}"
ENTRY = (
    "a Poly, text, a list of coefficients from the constant term up, a coefficient, a numpy.poly1d, "
    f"or a polynomial in one variable of {LIBRARIES}"
)
ROWS = f"a list of rows, each a list of entries, or a matrix of NumPy, {LIBRARIES}"


@functools.lru_cache(maxsize=256)
def _names(kind: type) -> frozenset[str]:
    """Return ``library`` and ``library.Class`` for a type and each of its bases."""
    pairs = [(str(base.__module__).partition(".")[0], base.__name__) for base in kind.__mro__]
    return frozenset(name for top, base in pairs for name in (top, f"{top}.{base}"))


def _is(value: object, *names: str) -> bool:
    kind: type = type(value)
    return not _names(kind).isdisjoint(names)


def _refusal(value: object, accepted: str) -> TypeError:
    kind = type(value)
    return TypeError(f"expected {accepted}; found a {kind.__module__}.{kind.__qualname__}")


def is_list(value: Any) -> bool:
    """Return whether this only holds items in order."""
    if _is(value, "numpy.ndarray"):
        return bool(value.ndim > 0)
    if isinstance(value, (str, bytes)):
        return False
    lists = (Sequence, Iterator, ValuesView, array.array)
    return isinstance(value, lists) or _is(value, "sage.FreeModuleElement")


def is_plain_array(value: Any, converter: Converter) -> bool:
    """Return whether ``numpy.asarray`` keeps the meaning of this."""
    if isinstance(value, (list, tuple, deque)):
        return all(type(item) is int or is_plain_array(item, converter) for item in value)
    if _is(value, "galois.FieldArray"):
        converter.check_galois(type(value))
        return True
    if _is(value, "numpy.MaskedArray"):
        return not value.mask.any()
    return not _is(
        value, "numpy.poly1d", "numpy.ABCPolyBase", "sage", "flint", "sympy", "galois", "zpx"
    )


class Converter:
    """Converts the parts of one matrix."""

    __slots__ = ("modulus", "symbols")

    def __init__(self, modulus: int) -> None:
        self.modulus = modulus
        self.symbols: set[str] = set()

    def check(self, characteristic: Any, ring: object, is_extension: bool = False) -> None:
        """Refuse a ring of coefficients that does not map onto the integers modulo the prime."""
        if is_extension or int(characteristic) % int(self.modulus):
            raise ModulusError(f"the modulus {self.modulus} is not that of {ring}")

    def check_galois(self, field: Any) -> None:
        """As ``check``, for a field of galois."""
        self.check(field.characteristic, field.name, field.degree > 1)

    def _check_sage(self, value: object, ring: Any, accepted: str) -> None:
        if _is(ring, "sage.FiniteField"):
            self.check(ring.characteristic(), ring, ring.degree() > 1)
        elif _is(ring, "sage.IntegerModRing_generic"):
            self.check(ring.characteristic(), ring)
        elif not _is(ring, "sage.IntegerRing_class", "sage.RationalField"):
            raise TypeError(f"{_refusal(value, accepted)} over {ring}")

    def _check_flint(self, value: Any) -> None:
        if _is(value, "flint.fq_default_poly"):
            field = value.context().base_field()
            self.check(field.prime(), field, field.degree() > 1)
        elif hasattr(value, "modulus"):
            self.check(value.modulus(), f"the integers modulo {value.modulus()}")

    def _check_sympy(self, value: object, domain: Any) -> None:
        if not (domain.is_FiniteField or domain.is_ZZ or domain.is_QQ):
            raise TypeError(f"{_refusal(value, ENTRY)} over {domain}")
        self.check(domain.characteristic(), domain)

    def _quotient(self, numerator: Any, denominator: Any) -> int:
        if int(denominator) % int(self.modulus) == 0:
            raise SingularError(f"{denominator} has no inverse modulo {self.modulus}")
        return int(numerator) * pow(int(denominator), -1, int(self.modulus))

    def residue(self, value: Any, accepted: str = COEFFICIENT) -> int:
        """Return an integer that stands for this coefficient."""
        if isinstance(value, int):
            return int(value)
        if _is(value, "sage.Element"):
            self._check_sage(value, value.parent(), accepted)
            if _is(value, "sage.Rational"):
                return self._quotient(value.numerator(), value.denominator())
            return int(value)
        if isinstance(value, Fraction) or _is(
            value, "flint.fmpq", "sympy.Rational", "sympy.PythonMPQ", "gmpy2.mpq"
        ):
            return self._quotient(value.numerator, value.denominator)
        if _is(value, "flint.nmod"):
            self._check_flint(value)
        elif _is(value, "flint.fmpz_mod"):
            # It does not tell its modulus, which is one more than its −1.
            modulus = int(value * 0 - 1) + 1
            self.check(modulus, f"the integers modulo {modulus}")
        elif _is(value, "flint.fq_default"):
            self.check(value.polynomial().modulus(), "this field", len(value.to_list()) > 1)
        elif _is(value, "sympy.ModularInteger"):
            self.check(value.mod, f"GF({value.mod})")
        elif _is(value, "galois.FieldArray") and value.ndim == 0:
            self.check_galois(type(value))
        elif _is(value, "numpy.MaskedArray") or not self._is_integer(value):
            raise _refusal(value, accepted)
        else:
            return operator.index(value)
        return int(value)

    @staticmethod
    def _is_integer(value: Any) -> bool:
        if _is(value, "cypari2.Gen"):
            return bool(value.type() == "t_INT")
        if _is(value, "numpy.ndarray", "numpy.generic"):
            return bool(value.ndim == 0 and value.dtype.kind in "iu")
        return hasattr(value, "__index__") and not isinstance(value, Iterable)

    def coefficients(self, entry: Any) -> Iterable[Any]:
        """Return those of an entry from the constant term up, each for ``residue``."""
        if type(entry) is int:
            return (entry,)
        if (
            _is(entry, "numpy.ndarray")
            and entry.ndim == 1
            and entry.dtype.kind in "iu"
            and is_plain_array(entry, self)
        ):
            return list(entry.tolist())
        if is_list(entry):
            return list(entry)
        if _is(entry, "numpy.poly1d"):
            return list(entry.coeffs[::-1])
        if _is(entry, "galois.Poly"):
            self.check_galois(entry.field)
            return list(entry.coeffs[::-1].tolist())
        kinds = ("fmpz", "fmpq", "nmod", "fmpz_mod", "fq_default")
        if _is(entry, *(f"flint.{kind}_poly" for kind in kinds)):
            self._check_flint(entry)
            return list(entry.coeffs())
        if _is(entry, "sympy.Poly", "sympy.PolyElement", "sympy.Expr"):
            return self._from_sympy(entry)
        if _is(entry, "sage.Polynomial", "sage.PowerSeries", *self._LAURENT):
            return self._from_sage(entry)
        return (self.residue(entry, ENTRY),)

    _LAURENT = ("sage.LaurentPolynomial_univariate", "sage.LaurentSeries")

    def _use_variables(self, names: Iterable[object]) -> None:
        self.symbols.update(map(str, names))
        if len(self.symbols) > 1:
            raise TypeError(f"expected one variable; found {sorted(self.symbols)}")

    def _from_sage(self, entry: Any) -> list[Any]:
        self._check_sage(entry, entry.base_ring(), ENTRY)
        if not _is(entry, *self._LAURENT):
            terms = entry.list()
        elif entry and entry.valuation() < 0:
            raise TypeError(f"expected {ENTRY}; found a negative power of the variable")
        else:
            terms = [entry[k] for k in range(entry.degree() + 1)] if entry else []
        if len(terms) > 1:
            self._use_variables(entry.parent().variable_names())
        # The ring is known to fit, and so its integers need no further look.
        return terms if _is(entry.base_ring(), "sage.RationalField") else list(map(int, terms))

    def _from_sympy(self, entry: Any) -> list[Any]:
        import sympy

        if _is(entry, "sympy.PolyElement"):
            self._check_sympy(entry, entry.ring.domain)
        elif _is(entry, "sympy.Poly"):
            self._check_sympy(entry, entry.domain)
        expression = entry.as_expr()
        if expression.is_Rational:
            return [expression]
        symbols = [symbol for symbol in expression.free_symbols if symbol.is_Symbol]
        self._use_variables(symbols)
        polynomial = (
            expression.as_poly(*symbols)
            if len(symbols) == 1 and expression.is_commutative
            else None
        )
        if not isinstance(polynomial, sympy.Poly):
            raise _refusal(entry, ENTRY)
        return list(polynomial.all_coeffs()[::-1])

    def table(self, rows: Any) -> tuple[list[list[Any]], int]:
        """Return the rows of a matrix, and its number of columns for when there is no row."""
        if _is(rows, "sympy.DomainMatrix"):
            domain = rows.domain
            self._check_sympy(rows, domain.domain if domain.is_PolynomialRing else domain)
            return rows.to_list(), rows.shape[1]
        if _is(rows, "sympy.MatrixBase"):
            return rows.tolist(), rows.cols
        if _is(rows, "flint.fmpz_mat", "flint.fmpq_mat", "flint.nmod_mat", "flint.fmpz_mod_mat"):
            self._check_flint(rows)
            return rows.tolist(), rows.ncols()
        if _is(rows, "sage.Matrix"):
            return [row.list() for row in rows.rows()], rows.ncols()
        if not is_list(rows):
            raise _refusal(rows, ROWS)
        table = []
        for row in rows.A if _is(rows, "numpy.matrix") else rows:
            if not is_list(row):
                raise _refusal(row, "a list of entries in each row")
            table.append(list(row))
        return table, rows.shape[1] if _is(rows, "numpy.ndarray") and rows.ndim > 1 else 0
