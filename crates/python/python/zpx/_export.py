"""The way back to python-flint, SymPy and galois, which are imported only when asked for."""

from __future__ import annotations

import functools
from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeAlias

from . import _native
from .errors import FieldError

# From the coefficients, starting with the constant term, to a polynomial of another library.
Maker: TypeAlias = Callable[[list[Any]], Any]


def flint_maker(field: _native.Field) -> Maker:
    """Return the maker of ``nmod_poly``, ``fq_default_poly`` or ``fmpq_poly``."""
    import flint

    p, polynomial = field.characteristic, field.polynomial
    if p == 0:
        return lambda terms: flint.fmpq_poly(
            [flint.fmpq(c.numerator, c.denominator) for c in terms]
        )
    if polynomial is None:
        return lambda terms: flint.nmod_poly(terms, p)
    modulus = flint.fmpz_mod_poly_ctx(p)([*polynomial])
    elements: Any = flint.fq_default_ctx(p, field.degree, "a", modulus=modulus)
    ring: Any = flint.fq_default_poly_ctx(elements)
    powers = [p**i for i in range(field.degree)]
    return lambda terms: ring([elements([c // power % p for power in powers]) for c in terms])


def sympy_ring(field: _native.Field, symbol: Any) -> tuple[Any, Maker]:
    """Return the domain GF(p)[symbol] or QQ[symbol], and the maker of its elements."""
    import sympy

    if field.degree > 1:
        raise FieldError(f"SymPy has no field like {field}; use to_flint or to_galois")
    ground = sympy.GF(field.characteristic) if field.characteristic else sympy.QQ
    domain = ground[sympy.Symbol(symbol) if isinstance(symbol, str) else symbol]

    def number(c: int | Fraction) -> Any:
        return ground(c) if isinstance(c, int) else ground(c.numerator, c.denominator)

    return domain, lambda terms: domain.ring.from_list([number(c) for c in reversed(terms)])


def galois_maker(field: _native.Field) -> Maker:
    """Return the maker of ``galois.Poly``."""
    import galois

    p, polynomial = field.characteristic, field.polynomial
    if p == 0:
        raise FieldError("galois has only finite fields; use to_flint or to_sympy")
    prime = galois.GF(p)
    modulus = polynomial and galois.Poly(polynomial, prime, order="asc")
    elements = galois.GF(p, field.degree, irreducible_poly=modulus) if polynomial else prime
    make = functools.partial(galois.Poly, field=elements, order="asc")
    return lambda terms: make(terms or [0])
