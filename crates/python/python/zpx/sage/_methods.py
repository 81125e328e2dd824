"""The methods of ``Matrix_polynomial_dense``, on zpx.

Each takes a server, and then the arguments of its namesake. It estimates the operations on
polynomials that SageMath would take. Whatever is unusual, it declines: SageMath then answers, or
raises its own exception.
"""

import copy
import itertools
import operator
from collections.abc import Callable
from typing import Any, TypeVar

from .._matrix import PolyMatrix
from .._poly import Poly
from ._server import Declined, Server, is_vector

Method = TypeVar("Method", bound=Callable[..., Any])
METHODS: dict[str, Callable[..., Any]] = {}

# What the interpreted steps of a method take in SageMath, in operations: for each call and entry.
STEPS_PER_CALL = 100
STEPS_PER_ENTRY = 5

# Over Q, the numbers in an elimination grow, and each of its operations reduces fractions.
RATIONAL_SWELL = 8


def served(method: Method) -> Method:
    """List a method under its own name."""
    METHODS[method.__name__] = method
    return method


def _require(condition: object) -> None:
    if not condition:
        raise Declined


def _elimination(a: Any) -> int:
    m, n = a.dimensions()
    return int(m * n * min(m, n))


def _reduction(server: Server, a: Any) -> int:
    return _elimination(a) * (RATIONAL_SWELL if server.is_rational else 1)


def _over_any_domain(a: Any) -> int:
    """SageMath's echelon and Smith forms work with ideals, which take far longer than polynomials."""
    return STEPS_PER_CALL * (10 * _elimination(a) - 9)


def _cached(a: Any, key: str, compute: Callable[[], Any]) -> Any:
    """SageMath remembers some answers until the matrix changes."""
    _require(key not in (a._cache or ()))
    found = compute()
    a._cache = {**(a._cache or {}), key: found}
    return found


def _as_copied(found: Any, a: Any, is_whole: bool, is_immutable: bool) -> Any:
    """A form that SageMath makes from a copy keeps the lines of a block matrix, unless it is cut."""
    parts = found if isinstance(found, tuple) else (found,)
    if a._subdivisions is not None and is_whole:
        parts[0].subdivide(*a.subdivisions())
    for part in parts if is_immutable else ():
        part.set_immutable()
    return found


def _orders(order: Any) -> Any:
    """Only a list holds several."""
    return list(map(operator.index, order)) if isinstance(order, list) else operator.index(order)


def _total(orders: Any, count: int) -> int:
    return sum(orders) if isinstance(orders, list) else int(orders * count)


@served
def inverse_series_trunc(server: Server, a: Any, d: Any) -> Any:
    # For one term, SageMath gives a matrix over the field.
    _require(d > 1)
    [ours] = server.take(2 * STEPS_PER_CALL + 4 * _elimination(a), a)
    return server.give(ours.inverse_series_trunc(operator.index(d)))


def _solve_series(server: Server, a: Any, B: Any, d: Any, left: bool) -> Any:
    _require(d > 0 and a)
    ours, b = server.take(4 * STEPS_PER_CALL + 4 * _elimination(a), a, B)
    if not is_vector(B):
        solve = ours.solve_left_series_trunc if left else ours.solve_right_series_trunc
        return server.give(solve(b, operator.index(d)))
    x = server.give((ours if left else ours.T).solve_left_series_trunc(b, operator.index(d)))[0]
    # SageMath's vector is immutable only if it comes from an inverse.
    return x if ours.constant_matrix().is_unimodular() else copy.copy(x)


@served
def solve_left_series_trunc(server: Server, a: Any, B: Any, d: Any) -> Any:
    return _solve_series(server, a, B, d, True)


@served
def solve_right_series_trunc(server: Server, a: Any, B: Any, d: Any) -> Any:
    return _solve_series(server, a, B, d, False)


def _division(server: Server, a: Any, B: Any) -> list[PolyMatrix]:
    _require(not is_vector(B))
    return server.take(8 * STEPS_PER_CALL + 4 * _elimination(a), a, B)


def _quo_rem(server: Server, found: tuple[PolyMatrix, PolyMatrix]) -> Any:
    # With no quotient, SageMath gives the dividend itself.
    _require(found[0])
    return server.give(found)


@served
def right_quo_rem(server: Server, a: Any, B: Any) -> Any:
    return _quo_rem(server, PolyMatrix.right_quo_rem(*_division(server, a, B)))


@served
def left_quo_rem(server: Server, a: Any, B: Any) -> Any:
    return _quo_rem(server, PolyMatrix.left_quo_rem(*_division(server, a, B)))


@served
def reduce(
    server: Server,
    a: Any,
    B: Any,
    shifts: Any = None,
    row_wise: Any = True,
    return_quotient: Any = False,
) -> Any:
    ours, b = _division(server, a, B)
    return server.give(ours.reduce(b, shifts, row_wise, return_quotient))


@served
def is_reduced(
    server: Server,
    a: Any,
    shifts: Any = None,
    row_wise: Any = True,
    include_zero_vectors: Any = True,
) -> bool:
    [ours] = server.take(0, a, steps=STEPS_PER_CALL + STEPS_PER_ENTRY * a.nrows() * a.ncols())
    return ours.is_reduced(shifts, row_wise, include_zero_vectors)


@served
def is_hermite(
    server: Server,
    a: Any,
    row_wise: Any = True,
    lower_echelon: Any = False,
    include_zero_vectors: Any = True,
) -> bool:
    [ours] = server.take(0, a, steps=STEPS_PER_CALL + _elimination(a))
    return ours.is_hermite(bool(row_wise), bool(lower_echelon), include_zero_vectors)


@served
def weak_popov_form(
    server: Server,
    a: Any,
    transformation: Any = False,
    shifts: Any = None,
    row_wise: Any = True,
    ordered: Any = False,
    include_zero_vectors: Any = True,
) -> Any:
    _require(not (server.has_threshold and server.is_long(a) and a.is_weak_popov(shifts, row_wise)))
    [ours] = server.take(STEPS_PER_CALL + _reduction(server, a), a)
    found = ours.weak_popov_form(transformation, shifts, row_wise, ordered, include_zero_vectors)
    return _as_copied(server.give(found), a, include_zero_vectors, bool(row_wise))


@served
def popov_form(
    server: Server,
    a: Any,
    transformation: Any = False,
    shifts: Any = None,
    row_wise: Any = True,
    include_zero_vectors: Any = True,
) -> Any:
    [ours] = server.take(_reduction(server, a), a, steps=3 * STEPS_PER_CALL)
    return server.give(ours.popov_form(transformation, shifts, row_wise, include_zero_vectors))


@served
def hermite_form(
    server: Server, a: Any, include_zero_rows: Any = True, transformation: Any = False
) -> Any:
    [ours] = server.take(_euclidean(server, a), a)
    found = server.give(ours.hermite_form(include_zero_rows, transformation))
    return _as_copied(found, a, include_zero_rows, True)


def _euclidean(server: Server, a: Any) -> int:
    """Degrees grow in that elimination, and each pair of rows takes a gcd.

    Over Q, its numbers grow with the degree too.
    """
    m, n = a.dimensions()
    swell = RATIONAL_SWELL * (a.degree() + 1) if server.is_rational and m * n else 1
    return int(swell * (m - 1) * min(m, n) * (m * n + 10) // 8)


def reversed_hermite_form(server: Server, mat: Any, transformation: Any = False) -> Any:
    """That of function fields: in place, in lower echelon form, and with the zero rows first."""
    _require(mat.is_mutable())
    [ours] = server.take(_euclidean(server, mat), mat)
    found: Any = ours[::-1, ::-1].hermite_form(True, transformation)
    turned = [part[::-1, ::-1] for part in (found if transformation else [found])]
    form, *transform = map(server.give, turned)
    mat.set_block(0, 0, form)
    return transform[0] if transformation else None


@served
def minimal_approximant_basis(
    server: Server,
    a: Any,
    order: Any,
    shifts: Any = None,
    row_wise: Any = True,
    normal_form: Any = False,
) -> Any:
    orders, (m, n) = _orders(order), a.dimensions()[:: 1 if row_wise else -1]
    [ours] = server.take(STEPS_PER_CALL + _total(orders, n) * m * (m + n), a)
    return server.give(ours.minimal_approximant_basis(orders, shifts, row_wise, normal_form))


def _point(server: Server, point: Any) -> Any:
    """A constant polynomial will do."""
    constant = server.bridge.ring.coerce(point)
    _require(constant.degree() <= 0)
    return constant[0]


def _narrowed(shifts: Any, most: int) -> list[int]:
    """Shifts that fit in words, and order alike all terms of degree up to ``most``."""
    values = sorted(set(map(operator.index, shifts)))
    gaps = (min(high - low, most + 1) for low, high in itertools.pairwise(values))
    places = dict(zip(values, itertools.accumulate(gaps, initial=0), strict=True))
    return [places[shift] for shift in shifts]


@served
def minimal_interpolant_basis(
    server: Server,
    a: Any,
    points: Any,
    shifts: Any = None,
    row_wise: Any = True,
    normal_form: Any = False,
) -> Any:
    _require(isinstance(points, list) and points)
    is_nested, (m, n) = isinstance(points[0], list), a.dimensions()[:: 1 if row_wise else -1]
    lists = [[_point(server, at) for at in one] for one in (points if is_nested else [points])]
    count = sum(map(len, lists)) * (1 if is_nested else n)
    operations: float = STEPS_PER_CALL + count * m * (m + n)
    # SageMath's answer may be wrong for a repeated point.
    if any(len(set(one)) < len(one) for one in lists):
        operations = float("inf")
    [ours] = server.take(operations, a)
    found = ours.minimal_interpolant_basis(
        lists if is_nested else lists[0], shifts and _narrowed(shifts, count), row_wise, normal_form
    )
    return server.give(found)


@served
def minimal_kernel_basis(
    server: Server, a: Any, shifts: Any = None, row_wise: Any = True, normal_form: Any = False
) -> Any:
    m, n = a.dimensions()[:: 1 if row_wise else -1]
    # Without more rows than columns, SageMath mostly sees the answer in the constant term.
    operations = STEPS_PER_CALL + _elimination(a) * m * (m + n) if m > n else 0
    [ours] = server.take(operations, a, steps=STEPS_PER_CALL + STEPS_PER_ENTRY * m * n)
    return server.give(ours.minimal_kernel_basis(shifts, row_wise, normal_form))


@served
def minimal_relation_basis(
    server: Server,
    a: Any,
    mod: Any,
    shifts: Any = None,
    row_wise: Any = True,
    normal_form: Any = False,
    reduced_input: Any = False,
) -> Any:
    ours, modulus = _division(server, a, mod)
    return server.give(ours.minimal_relation_basis(modulus, shifts, row_wise, normal_form))


@served
def basis_completion(
    server: Server, a: Any, row_wise: Any = True, algorithm: Any = "approximant"
) -> Any:
    _require(algorithm in ("approximant", "smith"))
    [ours] = server.take(4 * STEPS_PER_CALL + _elimination(a) * sum(a.dimensions()), a)
    return server.give(ours.basis_completion(row_wise))


@served
def is_minimal_approximant_basis(
    server: Server,
    a: Any,
    pmat: Any,
    order: Any,
    shifts: Any = None,
    row_wise: Any = True,
    normal_form: Any = False,
) -> bool:
    ours, f = _division(server, a, pmat)
    return ours.is_minimal_approximant_basis(f, _orders(order), shifts, row_wise, normal_form)


@served
def is_minimal_kernel_basis(
    server: Server,
    a: Any,
    pmat: Any,
    shifts: Any = None,
    row_wise: Any = True,
    normal_form: Any = False,
) -> bool:
    ours, f = _division(server, a, pmat)
    return ours.is_minimal_kernel_basis(f, shifts, row_wise, normal_form)


# The class inherits those below.


@served
def determinant(server: Server, a: Any, algorithm: Any = None) -> Any:
    n = a.nrows()
    _require(algorithm is None and "charpoly" not in (a._cache or ()))
    operations = n**4 // 2 + STEPS_PER_CALL if n > 3 else (n - 1) ** 2 * n * 3 // 4
    return _cached(a, "det", lambda: server.give(server.take(operations, a)[0].determinant()))


@served
def _adjugate(server: Server, a: Any) -> Any:
    n = a.nrows()
    # Up to three rows, a formula has few products.
    operations = STEPS_PER_CALL + n**4 if n > 3 else 2 * (n - 1)
    return server.give(server.take(operations, a, steps=STEPS_PER_CALL / 4)[0].adjugate())


@served
def rank(server: Server, a: Any) -> Any:
    return _cached(a, "rank", lambda: server.take(_over_any_domain(a), a)[0].rank())


@served
def smith_form(
    server: Server, a: Any, transformation: Any = True, integral: Any = None, exact: Any = True
) -> Any:
    _require(integral is None and max(a.dimensions()) > 1 and a)
    [ours] = server.take(_over_any_domain(a), a)
    return server.give(ours.smith_form(transformation))


def _fractions(server: Server, a: Any, found: tuple[PolyMatrix, Poly]) -> Any:
    from sage.matrix.constructor import matrix

    field, denominator = a.base_ring().fraction_field(), server.give(found[1])
    entries = [field(numerator, denominator) for numerator in server.bridge.entries(found[0])]
    return matrix(field, *found[0].shape, entries)


@served
def inverse(server: Server, a: Any) -> Any:
    return _fractions(
        server, a, server.take(STEPS_PER_CALL * (2 + _elimination(a)), a)[0].inverse()
    )


@served
def solve_right(server: Server, a: Any, B: Any, check: Any = True, *, extend: Any = True) -> Any:
    ours, b = server.take(STEPS_PER_CALL * (2 + _elimination(a)), a, B)
    # Among many solutions, SageMath's is that of its echelon form.
    _require(extend and ours.rank() == ours.ncols())
    x = _fractions(server, a, ours.solve_right(b.T if is_vector(B) else b))
    return x.column(0) if is_vector(B) else x
