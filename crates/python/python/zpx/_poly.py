"""Polynomials."""

from __future__ import annotations

import operator
import re
import reprlib
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from numbers import Integral
from typing import Any, SupportsIndex, TypeAlias, TypeVar, Union, overload

from . import _native
from ._export import flint_maker, galois_maker, sympy_ring
from ._field import Field, Modulus, native, plainest
from ._foreign import FRACTIONS, Converter
from ._kinds import is_a
from .errors import ModulusError, ParseError, ShapeError, SingularError

Entry: TypeAlias = Union["Poly", SupportsIndex, Fraction, str, Iterable[SupportsIndex | Fraction]]
# An int, or over QQ perhaps a Fraction.
Coefficient: TypeAlias = Any
T = TypeVar("T")


def parse(field: _native.Field, texts: list[str]) -> list[list[int]]:
    """Return the coefficients of polynomials that share one variable."""
    try:
        # The last comma shows that blanks do not part entries.
        parsed = _native.Matrix.parse(f"[[{', '.join(texts)},]]", field, None)
    except ParseError as error:
        raise ParseError(f"in {reprlib.repr(texts)}: {str(error).partition(': ')[2]}") from None
    if parsed.shape != (1, len(texts)) or not all(map(str.strip, texts)):
        raise ParseError(f"in {reprlib.repr(texts)}: each text must be one polynomial")
    return parsed.to_lists()


def build(field: _native.Field, nrows: int, ncols: int, entries: list[Entry]) -> _native.Matrix:
    """Return the matrix of anything that stands for polynomials, row by row."""
    texts = [entry for entry in entries if isinstance(entry, str)]
    parsed, converter = iter(parse(field, texts) if texts else ()), Converter(field)

    def coefficients(entry: Entry) -> Iterable[Any]:
        if type(entry) is list:
            return entry
        if isinstance(entry, str):
            return next(parsed)
        if not isinstance(entry, Poly):
            return converter.coefficients(entry)
        if entry._raw.field != field:
            first, second = plainest(field), plainest(entry._raw.field)
            if isinstance(first, int) and isinstance(second, int):
                raise ModulusError(f"the operands have different moduli, {first} and {second}")
            raise ModulusError(f"the operands have different fields, {field} and {entry.field}")
        return entry.list()

    lists = map(coefficients, entries)
    return _native.Matrix.from_lists(field, nrows, ncols, lists, converter.residue)


def is_number(field: _native.Field, value: object) -> bool:
    """Return whether this may stand beside a polynomial as an operand."""
    if field.characteristic == 0 and is_a(value, *FRACTIONS, "fractions.Fraction", "flint.fmpz"):
        return True
    return isinstance(value, Integral)


def scalar(field: _native.Field, value: Any) -> _native.Matrix:
    """Return the storage of an operand, in which an integer is a sum of ones."""
    if isinstance(value, Integral):
        value = Converter(field).integer(int(value))
    return build(field, 1, 1, [value])


def elements(field: _native.Field, points: Iterable[Any]) -> list[Any]:
    """Return the numbers of anything that stands for coefficients."""
    return list(map(Converter(field).residue, points))


def latex(text: str) -> str:
    """Return the LaTeX for a printed polynomial."""
    text = re.sub(r"(\d+)/(\d+)", r"\\frac{\1}{\2}", text)
    return re.sub(r"\^(\d+)", r"^{\1}", text).replace("*", " ")


def power(base: T, exponent: int, one: T, multiply: Callable[[T, T], T]) -> T:
    """Return a power by repeated squaring."""
    if exponent < 0:
        raise ValueError("the exponent must not be negative")
    for bit in f"{operator.index(exponent):b}":
        one = multiply(one, one)
        if bit == "1":
            one = multiply(one, base)
    return one


class Poly:
    """An immutable polynomial in x over a finite field, or over Q.

    ``modulus`` is a prime, a ``Field`` such as ``QQ``, or a field of SageMath, galois or python-flint.
    ``value`` is a list of coefficients from the constant term up, an integer, text, or a
    polynomial of SageMath, python-flint, SymPy, galois or NumPy.

    >>> x = Poly.gen(7)
    >>> (x + 1) ** 2 == Poly(7, [1, 2, 1]) == Poly(7, "x^2 + 2x + 8")
    True
    >>> divmod(x**2 + 2, x + 1)
    (x + 6, 3)
    """

    __slots__ = ("_raw",)
    _raw: _native.Matrix

    def __init__(self, modulus: Modulus, value: Entry = 0) -> None:
        self._raw = build(native(modulus), 1, 1, [value])

    @classmethod
    def _wrap(cls, raw: _native.Matrix) -> Poly:
        poly = cls.__new__(cls)
        poly._raw = raw
        return poly

    @classmethod
    def gen(cls, modulus: Modulus) -> Poly:
        """Return the polynomial x."""
        return cls(modulus, [0, 1])

    @property
    def modulus(self) -> int:
        """The characteristic of the field."""
        return self._raw.field.characteristic

    @property
    def field(self) -> Field:
        """The field of the coefficients."""
        return Field._wrap(self._raw.field)

    def degree(self) -> int:
        """Return the degree, which is -1 for zero."""
        return self._raw.length - 1

    def is_zero(self) -> bool:
        """Return whether every coefficient is zero."""
        return not self

    def copy(self) -> Poly:
        """Return the polynomial itself, since it never changes."""
        return self

    def leading_coefficient(self) -> Coefficient:
        """Return the highest coefficient, which is 0 for zero."""
        return self[self.degree()]

    def monic(self) -> Poly:
        """Return the multiple whose leading coefficient is 1."""
        if self and not self.modulus:
            return self * (1 / Fraction(self.leading_coefficient()))
        return self // Poly(self.field, self.leading_coefficient())

    def quo_rem(self, divisor: Poly | int) -> tuple[Poly, Poly]:
        """Return the quotient and the remainder."""
        raw = scalar(self._raw.field, divisor)
        if not raw.length:
            raise SingularError("division by zero")
        quotient, remainder = _native.divide(self._raw, raw)
        return Poly._wrap(quotient), Poly._wrap(remainder)

    def xgcd(self, other: Poly | int) -> tuple[Poly, Poly, Poly]:
        """Return the monic gcd g, and u and v with u*self + v*other = g."""
        g, u, v = _native.extended_gcd(self._raw, scalar(self._raw.field, other))
        return Poly._wrap(g), Poly._wrap(u), Poly._wrap(v)

    def gcd(self, other: Poly | int) -> Poly:
        """Return the monic greatest common divisor."""
        return self.xgcd(other)[0]

    def truncate(self, n: int) -> Poly:
        """Return the polynomial modulo x^n."""
        return Poly._wrap(self._raw.slice([(0, max(n, 0))]))

    def inverse_series_trunc(self, prec: int) -> Poly:
        """Return the inverse modulo x^prec."""
        return Poly._wrap(_native.inverse_series(self._raw, prec))

    @overload
    def __getitem__(self, degree: int) -> Coefficient: ...
    @overload
    def __getitem__(self, degree: slice) -> Poly: ...
    def __getitem__(self, degree: int | slice) -> Any:
        """Return a coefficient, which is 0 past either end, or for a slice the terms of its degrees."""
        if isinstance(degree, slice):
            start, stop = degree.start or 0, len(self) if degree.stop is None else degree.stop
            if degree.step not in (None, 1) or min(start, stop) < 0:
                raise IndexError("a slice holds degrees, so it has no negative end and no step")
            start = min(start, len(self))
            return Poly._wrap(self._raw.slice([(start, min(stop, len(self)))]).mul_x_power([start]))
        if not 0 <= degree < self._raw.length:
            return 0
        return Poly._wrap(self._raw.slice([(degree, degree + 1)]))(0)

    def __len__(self) -> int:
        """Return the number of coefficients: the degree plus one."""
        return self._raw.length

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """Stay one object. NumPy would else take it for a list, and broadcast over its terms."""
        import numpy as np

        if dtype is not None and np.dtype(dtype) != object:
            return np.array(self.list(), dtype)
        array = np.empty((), object)
        array[()] = self
        return array

    def __iter__(self) -> Iterator[Coefficient]:
        return iter(self.list())

    def __call__(self, point: SupportsIndex | Fraction) -> Coefficient:
        """Return the value at a point."""
        return sum(self._raw.evaluate(Converter(self._raw.field).residue(point)).to_lists()[0])

    def evaluate_many(self, points: Iterable[SupportsIndex]) -> list[int]:
        """Return the values at many points, in softly linear time."""
        points = elements(self._raw.field, points)
        (values,) = _native.evaluate_many(self._raw, points).to_lists()
        return values + [0] * (len(points) - len(values))

    @classmethod
    def interpolate(
        cls, modulus: Modulus, points: Iterable[SupportsIndex], values: Iterable[SupportsIndex]
    ) -> Poly:
        """Return the polynomial of least degree that has these values at these distinct points."""
        field = native(modulus)
        points, values = elements(field, points), elements(field, values)
        if len(points) != len(values):
            raise ShapeError(f"there are {len(values)} values for {len(points)} points")
        return cls._wrap(_native.interpolate(build(field, 1, 1, [values]), points))

    def derivative(self) -> Poly:
        """Return the derivative by x."""
        return Poly._wrap(_native.derivative(self._raw))

    def taylor_shift(self, offset: SupportsIndex) -> Poly:
        """Return the polynomial with x + ``offset`` in place of x."""
        return Poly._wrap(_native.taylor_shift(self._raw, *elements(self._raw.field, [offset])))

    def _combine(
        self, other: object, operation: Callable[[_native.Matrix, _native.Matrix], _native.Matrix]
    ) -> Poly:
        if is_number(self._raw.field, other):
            other = Poly._wrap(scalar(self._raw.field, other))
        if not isinstance(other, Poly):
            return NotImplemented  # type: ignore[no-any-return]
        return Poly._wrap(operation(self._raw, other._raw))

    def __add__(self, other: Poly | int | Fraction) -> Poly:
        return self._combine(other, _native.Matrix.add)

    def __sub__(self, other: Poly | int | Fraction) -> Poly:
        return self._combine(other, _native.Matrix.sub)

    def __rsub__(self, other: int | Fraction) -> Poly:
        return self._combine(other, lambda a, b: b.sub(a))

    def __mul__(self, other: Poly | int | Fraction) -> Poly:
        return self._combine(other, _native.multiply_by_poly)

    __radd__ = __add__
    __rmul__ = __mul__
    __divmod__ = quo_rem

    def __floordiv__(self, other: Poly | int) -> Poly:
        return self.quo_rem(other)[0]

    def __mod__(self, other: Poly | int) -> Poly:
        return self.quo_rem(other)[1]

    def __neg__(self) -> Poly:
        return self * -1

    def __pow__(self, exponent: int) -> Poly:
        return power(self, exponent, Poly(self.field, 1), Poly.__mul__)

    def __bool__(self) -> bool:
        return self._raw.length > 0

    def __eq__(self, other: object) -> bool:
        if is_number(self._raw.field, other):
            other = Poly._wrap(scalar(self._raw.field, other))
        return self._raw == other._raw if isinstance(other, Poly) else NotImplemented

    def __hash__(self) -> int:
        # Only an element of the prime field equals a number.
        is_constant = self.degree() <= 0 and (self[0] < self.modulus or not self.modulus)
        return hash(self[0] if is_constant else tuple(self.list()))

    def __reduce__(self) -> tuple[type[Poly], tuple[object, ...]]:
        return Poly, (plainest(self._raw.field), self.list())

    def __repr__(self) -> str:
        return self._raw.to_strings()[0]

    def _latex_(self) -> str:
        return latex(repr(self))

    def _repr_latex_(self) -> str:
        return f"${self._latex_()}$"

    def to_flint(self) -> Any:
        """Return python-flint's ``nmod_poly``, ``fq_default_poly`` or ``fmpq_poly``."""
        return flint_maker(self._raw.field)(self.list())

    def to_galois(self) -> Any:
        """Return a ``galois.Poly``."""
        return galois_maker(self._raw.field)(self.list())

    def to_sympy(self, symbol: Any = "x") -> Any:
        """Return a ``sympy.Poly``, which keeps the modulus. Its ``as_expr`` gives an expression."""
        import sympy

        domain, make = sympy_ring(self._raw.field, symbol)
        return sympy.Poly.from_list(
            make(self.list()).to_dense(), *domain.symbols, domain=domain.domain
        )

    def list(self) -> list[Coefficient]:
        """Return the coefficients from the constant term up, with no trailing zeros."""
        return self._raw.to_lists()[0]
