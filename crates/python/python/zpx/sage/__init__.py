"""zpx in SageMath. ``enable()`` makes the methods of its polynomial matrices run on zpx.

Without that, some of them are functions here: ``popov_form(a, ...)`` takes the arguments of
``a.popov_form(...)`` and returns the same SageMath matrix. For those, a matrix over ZZ[x] has its forms
and bases over QQ[x].

Where an answer is not unique, as for a weak Popov form or a transformation, it may be another valid one.
"""

from collections.abc import Sequence
from typing import Any

from .._matrix import PolyMatrix
from .._pivots import Shifts
from .._poly import Poly
from ._bridge import bridge_for
from ._switch import disable, enable, is_enabled

__all__ = [
    "determinant",
    "disable",
    "enable",
    "from_sage",
    "hermite_form",
    "inverse_series_trunc",
    "is_enabled",
    "minimal_approximant_basis",
    "minimal_kernel_basis",
    "popov_form",
    "to_sage",
    "weak_popov_form",
]


def from_sage(a: Any) -> PolyMatrix:
    """Convert a SageMath matrix over GF(q)[x], QQ[x] or ZZ[x]."""
    return bridge_for(a.base_ring()).read(a)


def to_sage(value: PolyMatrix | Poly, ring: Any) -> Any:
    """Convert a matrix or a polynomial to SageMath, over a ``ring`` that ``from_sage`` takes."""
    bridge = bridge_for(ring)
    if bridge.field != value.field:
        raise TypeError(f"the field {value.field} is not that of {ring}")
    return bridge.write(value)


def _converted(found: PolyMatrix | tuple[PolyMatrix, ...], a: Any, is_immutable: bool) -> Any:
    if isinstance(found, tuple):
        return tuple(_converted(part, a, is_immutable) for part in found)
    ring = a.base_ring()
    if not ring.base_ring().is_field():
        ring = ring.change_ring(ring.base_ring().fraction_field())
    result = to_sage(found, ring)
    if is_immutable:
        result.set_immutable()
    return result


def popov_form(
    a: Any,
    transformation: Any = False,
    shifts: Shifts = None,
    row_wise: bool = True,
    include_zero_vectors: bool = True,
) -> Any:
    """Return ``a.popov_form(...)``."""
    found = from_sage(a).popov_form(transformation, shifts, row_wise, include_zero_vectors)
    return _converted(found, a, False)


def weak_popov_form(
    a: Any,
    transformation: Any = False,
    shifts: Shifts = None,
    row_wise: bool = True,
    ordered: bool = False,
    include_zero_vectors: bool = True,
) -> Any:
    """Return ``a.weak_popov_form(...)``."""
    found = from_sage(a).weak_popov_form(
        transformation, shifts, row_wise, ordered, include_zero_vectors
    )
    return _converted(found, a, bool(row_wise))


def hermite_form(a: Any, include_zero_rows: bool = True, transformation: Any = False) -> Any:
    """Return ``a.hermite_form(...)``."""
    found = from_sage(a).hermite_form(include_zero_rows, transformation)
    return _converted(found, a, True)


def minimal_approximant_basis(
    a: Any,
    order: int | Sequence[int],
    shifts: Shifts = None,
    row_wise: bool = True,
    normal_form: bool = False,
) -> Any:
    """Return ``a.minimal_approximant_basis(...)``."""
    found = from_sage(a).minimal_approximant_basis(order, shifts, row_wise, normal_form)
    return _converted(found, a, False)


def minimal_kernel_basis(
    a: Any, shifts: Shifts = None, row_wise: bool = True, normal_form: bool = False
) -> Any:
    """Return ``a.minimal_kernel_basis(...)``."""
    found = from_sage(a).minimal_kernel_basis(shifts, row_wise, normal_form)
    return _converted(found, a, False)


def inverse_series_trunc(a: Any, d: int) -> Any:
    """Return ``a.inverse_series_trunc(...)``."""
    found = from_sage(a).inverse_series_trunc(d)
    return _converted(found, a, False)


def determinant(a: Any, algorithm: str | None = None) -> Any:
    """Return ``a.determinant()``. SageMath's choice of ``algorithm`` has no effect."""
    return to_sage(from_sage(a).determinant(), a.base_ring())
