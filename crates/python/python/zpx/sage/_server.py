"""Decides whether zpx takes a call, and converts its operands and answers."""

import math
from typing import Any, NamedTuple

from .._field import QQ
from .._kinds import is_a
from .._matrix import PolyMatrix
from ._bridge import Bridge


class Declined(Exception):
    """The call is for SageMath's own method."""


class Costs(NamedTuple):
    """In nanoseconds, as ``benches/sage_speedup.py thresholds`` shows them. Only their ratios count."""

    # In SageMath: a product and a sum of polynomials, and what each of their terms adds.
    operation: float
    term: float
    # The detour through zpx: once, and for each entry and each coefficient that is converted.
    call: float
    entry: float
    coefficient: float
    # Below this many products of entries, times the terms of both factors, even to weigh is to lose.
    least_product: int

    def of_operation(self, length: float, other_length: float) -> float:
        """A term takes longer with the logarithm of the shorter factor."""
        weight = math.log2(1 + min(length, other_length))
        return self.operation + self.term * weight * (length + other_length) / 2

    def of_detour(self, entries: float, coefficients: float) -> float:
        return self.call + self.entry * entries + self.coefficient * coefficients


DIRECT_COSTS = {
    "Polynomial_zmod_flint": Costs(230, 3.5, 11_000, 130, 4.5, 2500),
    "Polynomial_GF2X": Costs(220, 0.1, 11_000, 130, 2.5, 200_000),
    "Polynomial_dense_mod_p": Costs(5000, 40, 11_000, 700, 10, 0),
    "Polynomial_ZZ_pEX": Costs(1500, 400, 12_000, 400, 120, 100),
}
PUBLIC_COSTS = Costs(230, 3.5, 15_000, 2000, 1000, 0)
RATIONAL_COSTS = Costs(350, 10, 25_000, 3000, 350, 0)

# With fewer products of entries, a look at their lengths would be noticed. By the public route, it is slower.
LEAST_PRODUCTS = 8
LEAST_PUBLIC_PRODUCTS = 200
# Below so many, their terms are counted before any weighing.
FEW_PRODUCTS = 64

LOOK_NS_PER_ENTRY = 1000


class Server:
    """Serves the matrices over one ring."""

    def __init__(self, bridge: Bridge, has_threshold: bool) -> None:
        self.bridge, self.has_threshold = bridge, has_threshold
        self.count = bridge.direct.layout.count if bridge.direct else None
        self.is_rational = bridge.field == QQ
        if self.is_rational:
            self.costs = RATIONAL_COSTS
        else:
            self.costs = DIRECT_COSTS[bridge.kind] if bridge.direct else PUBLIC_COSTS
        self.least_product = self.costs.least_product

    def pays(self, operations: float, steps: float, entries: list[Any]) -> bool:
        """Return whether so many operations on these polynomials take longer than the detour.

        A step is an operation that does not depend on their lengths.
        """
        count = self.bridge.count(entries)
        length = count / len(entries)
        # The answer is taken to be as large as the operands.
        detour = self.costs.of_detour(2 * len(entries), 2 * count)
        own = operations * self.costs.of_operation(length, length) + steps * self.costs.operation
        return own >= detour

    def product_pays(self, products: int, left: Any, right: Any) -> bool:
        """As ``pays``, for so many products of entries, and an answer that may be far larger."""
        count, costs = self.count, self.costs
        if count is None and products < LEAST_PUBLIC_PRODUCTS:
            return False
        first, second, count = left._list(), right._list(), count or self.bridge.count
        terms, other_terms = count(first) or 0, count(second) or 0
        length, other_length = terms / len(first), other_terms / len(second)
        size = left.nrows() * right.ncols()
        coefficients = terms + other_terms + size * (length + other_length)
        detour = costs.of_detour(len(first) + len(second) + size, coefficients)
        return products * costs.of_operation(length, other_length) >= detour

    def is_tiny(self, a: Any, most: int) -> bool:
        """Return whether it has at ``most`` so many entries, and few terms. This takes no time."""
        entries = a._list()
        if not 1 < len(entries) <= most or self.count is None:
            return len(entries) <= most
        costs = self.costs
        return len(entries) * costs.operation + (self.count(entries) or 0) * costs.term < 8000

    def is_long(self, a: Any) -> bool:
        """Return whether a conversion takes longer than a look at the degrees."""
        entries = a._list()
        length = self.bridge.count(entries) / max(len(entries), 1)
        return self.costs.entry + self.costs.coefficient * length > LOOK_NS_PER_ENTRY

    def take(self, operations: float, *operands: Any, steps: float = 0) -> list[PolyMatrix]:
        """Convert matrices and vectors, the latter to rows, if that repays so many ``operations``."""
        matrices = [one.row() if is_vector(one) else one for one in operands]
        for a in matrices:
            is_ours = type(a) is type(matrices[0]) and a.base_ring() is self.bridge.ring
            if not (is_ours and a.nrows() and a.ncols()):
                raise Declined
        if self.has_threshold and not self.pays(
            operations, steps, [f for a in matrices for f in a.list()]
        ):
            raise Declined
        return list(map(self.bridge.read, matrices))

    def give(self, found: Any, is_immutable: bool = False) -> Any:
        """Convert a matrix, a polynomial, or a tuple of those."""
        if isinstance(found, tuple):
            return tuple(self.give(part, is_immutable) for part in found)
        converted = self.bridge.write(found)
        if is_immutable:
            converted.set_immutable()
        return converted


def is_vector(value: object) -> bool:
    """Return whether this is a vector of SageMath."""
    return is_a(value, "sage.FreeModuleElement")
