"""Converts the matrices of one ring, both ways."""

import functools
import operator
from typing import Any

from .. import _native
from .._field import QQ, Field
from .._foreign_fields import is_field
from .._kinds import is_a
from .._matrix import PolyMatrix
from .._poly import Poly
from . import _layouts

# A program may go through any number of primes, and each bridge keeps its ring alive.
MOST_BRIDGES = 64


def _field(ring: Any) -> Field:
    from sage.rings.polynomial.polynomial_ring import PolynomialRing_field

    is_polynomial = is_a(ring, "sage.PolynomialRing_integral_domain")
    if is_polynomial and is_a(ring.base_ring(), "sage.RationalField", "sage.IntegerRing_class"):
        return QQ
    if isinstance(ring, PolynomialRing_field):
        field = ring.base_ring()
        if is_a(field, "sage.IntegerModRing_generic"):
            return Field(field.order())
        if is_field(field):
            return Field.of(field)
    raise TypeError(f"zpx needs entries in GF(q)[x], QQ[x] or ZZ[x], not in {ring}")


class Bridge:
    """Between the polynomials of a ring of SageMath and those of zpx."""

    def __init__(self, ring: Any) -> None:
        from sage.matrix.matrix_space import MatrixSpace

        self.ring, self.field = ring, _field(ring)
        self.kind: str = ring.element_class.__name__
        self._space = functools.lru_cache(maxsize=64)(functools.partial(MatrixSpace, ring))

    @functools.cached_property
    def direct(self) -> _layouts.Direct | None:
        """The route through private data, if there is one."""
        return (
            None if self.field == QQ else _layouts.find(self.ring, self.field, self._write_publicly)
        )

    @functools.cached_property
    def _integral_ring(self) -> Any:
        from sage.rings.integer_ring import ZZ

        return ZZ[self.ring.variable_name()]

    def count(self, entries: list[Any]) -> int:
        """Return the number of all their coefficients."""
        count = self.direct and self.direct.layout.count(entries)
        return (
            sum(map(int, (f.degree() for f in entries))) + len(entries) if count is None else count
        )

    def read(self, a: Any) -> PolyMatrix:
        """Convert a matrix."""
        shape, entries = (a.nrows(), a.ncols()), a.list()
        raw = self.direct and self.direct.layout.read(*shape, entries)
        return PolyMatrix._wrap(self._read_publicly(shape, entries) if raw is None else raw)

    def _read_publicly(self, shape: tuple[int, int], entries: list[Any]) -> _native.Matrix:
        field = self.field._raw
        if self.field == QQ:
            # The method for the numerator looks up its ring each time, which takes far longer.
            denominators = [f.denominator() for f in entries]
            lists = ((f if d == 1 else f * d).list() for f, d in zip(entries, denominators))
            numerators = _native.Matrix.from_lists(field, *shape, lists, int)
            return numerators.divided(list(map(int, denominators)))
        number = operator.methodcaller("to_integer") if field.degree > 1 else int
        return _native.Matrix.from_lists(field, *shape, (f.list() for f in entries), number)

    def entries(self, value: PolyMatrix | Poly) -> list[Any]:
        """Convert the entries, row by row."""
        direct = self.direct
        entries = direct and direct.layout.write(value._raw, direct.blank, self.ring.zero())
        return self._write_publicly(value._raw) if entries is None else entries

    def _write_publicly(self, raw: _native.Matrix) -> list[Any]:
        ring = self.ring
        if self.field == QQ:
            (numerators, denominators), integers = raw.cleared(), self._integral_ring
            integral = (integers.element_class(integers, terms) for terms in numerators.to_lists())
            cleared = (ring.element_class(ring, f) for f in integral)
            number = integers.base_ring()
            return [f if d == 1 else ring(f / number(d)) for f, d in zip(cleared, denominators)]
        lists = raw.to_lists()
        if self.field.degree > 1:
            element = functools.cache(ring.base_ring().from_integer)
            lists = [list(map(element, entry)) for entry in lists]
        # FLINT's polynomials take reduced integers as they are, which spares making field elements.
        check = self.kind != "Polynomial_zmod_flint"
        return [ring(entry, check=check) for entry in lists]

    def write(self, value: PolyMatrix | Poly) -> Any:
        """Convert a matrix or a polynomial."""
        entries = self.entries(value)
        if isinstance(value, Poly):
            return entries[0]
        space = self._space(*value.shape)
        return space.element_class(space, entries, copy=False, coerce=False)


# By identity, since a ring is slow to compare.
_bridges: dict[int, Bridge] = {}


def bridge_for(ring: Any) -> Bridge:
    """Return the bridge of a ring. Raise TypeError or ModulusError if zpx does not have its field."""
    bridge = _bridges.get(id(ring))
    if bridge is None:
        if len(_bridges) >= MOST_BRIDGES:
            _bridges.clear()
        bridge = _bridges[id(ring)] = Bridge(ring)
    return bridge
