"""Large jobs on a Dask cluster. Install it as ``zpx[distributed]``.

Each function takes a matrix, the arguments of the method of that name, and the keyword ``client``.
Without a client it starts a cluster on this machine. Answers equal those of the methods.

A matrix may be ``Blocks``. Products, and bases over a finite field, then answer with ``Blocks`` too, and
no process holds a whole matrix.
"""

from __future__ import annotations

import inspect
import operator
from collections.abc import Callable
from typing import Any

try:
    import distributed as _  # noqa: F401
except ImportError as error:
    raise ImportError("zpx.distributed needs Dask: pip install 'zpx[distributed]'") from error

from .. import _native
from .._matrix import PolyMatrix
from .._pivots import Shifts
from .._terms import Degrees
from ..errors import NotSquareError
from . import _bases, _determinant
from ._blocks import Blocks, client_of, source_of
from ._cluster import Cluster, Recipe, cluster_of
from ._primes import Primes
from ._product import check_multiplies, finished_product
from ._sources import Source

__all__ = [
    "Blocks",
    "adjugate",
    "basis_completion",
    "characteristic_polynomial",
    "charpoly",
    "cofactors",
    "det",
    "determinant",
    "elementary_divisors",
    "gcd",
    "has_same_row_space",
    "hermite_form",
    "invariants",
    "inverse",
    "inverse_series_trunc",
    "is_minimal_approximant_basis",
    "is_minimal_kernel_basis",
    "is_reduced",
    "is_unimodular",
    "left_quo_rem",
    "minimal_approximant_basis",
    "minimal_generator",
    "minimal_interpolant_basis",
    "minimal_kernel_basis",
    "minimal_polynomial",
    "minimal_relation_basis",
    "minpoly",
    "mul",
    "multiplication_trunc",
    "popov_form",
    "rank",
    "rational_form",
    "reduce",
    "reduced_form",
    "right_quo_rem",
    "row_basis",
    "smith_form",
    "solve_left",
    "solve_left_series_trunc",
    "solve_right",
    "solve_right_series_trunc",
    "weak_popov_form",
    "xgcd",
]

Matrix = PolyMatrix | Blocks
Blocks.__module__ = __name__


def _method(name: str, arguments: list[Any], names: list[str]) -> Any:
    """Call a method, whose last arguments have these names."""
    matrix, *rest = arguments[: len(arguments) - len(names)]
    method = operator.mul if name == "*" else getattr(PolyMatrix, name)
    return method(matrix, *rest, **dict(zip(names, arguments[1 + len(rest) :], strict=True)))


def _whole(name: str, arguments: list[Any], keywords: dict[str, Any], client: Any) -> Any:
    """Run a method by primes, or over a finite field on one worker."""
    arguments, field = [*arguments, *keywords.values()], source_of(arguments[0]).field
    with cluster_of(client_of(client, *arguments)) as cluster:
        if field.characteristic:
            sent = [
                source_of(it).recipe(cluster) if isinstance(it, Matrix) else it for it in arguments
            ]
            return cluster.value(Recipe(_method, name, sent, list(keywords), is_alone=True))
        here = [it._source.gathered(cluster) if isinstance(it, Blocks) else it for it in arguments]
        with _native.Scope.cluster(Primes(cluster)):
            return _method(name, here, list(keywords))


def _answer(job: Callable[[Cluster, bool], Source], client: Any, *operands: Matrix) -> Any:
    """Return ``Blocks`` if an operand is."""
    stays = any(isinstance(operand, Blocks) for operand in operands)
    with cluster_of(client_of(client, *operands), is_kept=stays) as cluster:
        found = job(cluster, stays)
        return Blocks._wrap(found, cluster.client) if stays else found.gathered(cluster)


def _multiplied(a: Matrix, b: Matrix, start: int, end: int | None, client: Any) -> Any:
    if isinstance(a, Blocks) or isinstance(b, Blocks):
        # A lost block of the answer is computed again, perhaps after the caller has changed a factor.
        a, b = (it.copy() if isinstance(it, PolyMatrix) else it for it in (a, b))
    left, right = source_of(a), source_of(b)
    check_multiplies(left, right)

    def job(cluster: Cluster, stays: bool) -> Source:
        # Over Q, primes serve where blocks are too few, and only they can be saved.
        is_thin = left.shape[0] * right.shape[1] < cluster.width
        by_primes = not left.field.characteristic and (is_thin or _native.has_checkpoint())
        if not (by_primes and isinstance(a, PolyMatrix) and isinstance(b, PolyMatrix)):
            return finished_product(cluster, left, right, start, end, stays)
        with _native.Scope.cluster(Primes(cluster)):
            return source_of(PolyMatrix._wrap(_native.multiply(a._raw, b._raw, start, end)))

    return _answer(job, client, a, b)


def mul(matrix: Matrix, other: Any, *, client: Any = None) -> Any:
    """Return ``matrix * other``. Two matrices are multiplied by blocks."""
    if not isinstance(other, Matrix):
        return _whole("*", [matrix, other], {}, client)
    return _multiplied(matrix, other, 0, None, client)


def multiplication_trunc(
    matrix: Matrix, other: Matrix, d: int, *, start: int = 0, client: Any = None
) -> Any:
    """Return ``matrix.multiplication_trunc(other, d, start=start)``, by blocks."""
    return _multiplied(matrix, other, start, start + max(d, 0), client)


def determinant(matrix: Matrix, *, client: Any = None) -> Any:
    """Return ``matrix.determinant()``, by primes or by points. Each worker gets the whole matrix."""
    source = source_of(matrix)
    if source.shape[0] != source.shape[1]:
        raise NotSquareError("the matrix is {}x{}, not square".format(*source.shape))
    if not source.field.characteristic:
        return _whole("determinant", [matrix], {}, client)
    with cluster_of(client_of(client, matrix)) as cluster:
        return _determinant.determinant(cluster, source)


def minimal_approximant_basis(
    matrix: Matrix,
    order: Degrees,
    shifts: Shifts = None,
    row_wise: bool = True,
    normal_form: bool = False,
    *,
    client: Any = None,
) -> Any:
    """Return ``matrix.minimal_approximant_basis(...)``, with its large products by blocks."""
    f, options = source_of(matrix), (order, shifts, bool(row_wise), bool(normal_form))
    if not f.field.characteristic:
        return _whole("minimal_approximant_basis", [matrix, *options], {}, client)
    return _answer(
        lambda cluster, _: _bases.approximant_basis(cluster, f, *options), client, matrix
    )


def minimal_generator(
    matrix: Matrix,
    terms: int,
    row_wise: bool = True,
    *,
    shifts: Shifts = None,
    normal_form: bool = True,
    client: Any = None,
) -> Any:
    """Return ``matrix.minimal_generator(...)``, with its large products by blocks."""
    sequence, options = source_of(matrix), (terms, shifts, bool(row_wise), bool(normal_form))
    return _answer(lambda cluster, _: _bases.generator(cluster, sequence, *options), client, matrix)


def _by_primes(name: str) -> Callable[..., Any]:
    def operation(matrix: Matrix, *arguments: Any, client: Any = None, **keywords: Any) -> Any:
        signature.bind(matrix, *arguments, **keywords)
        return _whole(name, [matrix, *arguments], keywords, client)

    first, *rest = inspect.signature(getattr(PolyMatrix, name)).parameters.values()
    client = inspect.Parameter("client", inspect.Parameter.KEYWORD_ONLY, default=None)
    signature = inspect.Signature([first.replace(name="matrix"), *rest, client])
    operation.__name__ = operation.__qualname__ = name
    operation.__doc__ = f"Return ``matrix.{name}(...)``: over Q by primes, and else on one worker."
    operation.__signature__ = signature  # type: ignore[attr-defined]
    return operation


det = determinant
adjugate = _by_primes("adjugate")
basis_completion = _by_primes("basis_completion")
characteristic_polynomial = _by_primes("characteristic_polynomial")
charpoly = _by_primes("charpoly")
cofactors = _by_primes("cofactors")
elementary_divisors = _by_primes("elementary_divisors")
gcd = _by_primes("gcd")
has_same_row_space = _by_primes("has_same_row_space")
hermite_form = _by_primes("hermite_form")
invariants = _by_primes("invariants")
inverse = _by_primes("inverse")
inverse_series_trunc = _by_primes("inverse_series_trunc")
is_minimal_approximant_basis = _by_primes("is_minimal_approximant_basis")
is_minimal_kernel_basis = _by_primes("is_minimal_kernel_basis")
is_reduced = _by_primes("is_reduced")
is_unimodular = _by_primes("is_unimodular")
left_quo_rem = _by_primes("left_quo_rem")
minimal_interpolant_basis = _by_primes("minimal_interpolant_basis")
minimal_kernel_basis = _by_primes("minimal_kernel_basis")
minimal_polynomial = _by_primes("minimal_polynomial")
minimal_relation_basis = _by_primes("minimal_relation_basis")
minpoly = _by_primes("minpoly")
popov_form = _by_primes("popov_form")
rank = _by_primes("rank")
rational_form = _by_primes("rational_form")
reduce = _by_primes("reduce")
reduced_form = _by_primes("reduced_form")
right_quo_rem = _by_primes("right_quo_rem")
row_basis = _by_primes("row_basis")
smith_form = _by_primes("smith_form")
solve_left = _by_primes("solve_left")
solve_left_series_trunc = _by_primes("solve_left_series_trunc")
solve_right = _by_primes("solve_right")
solve_right_series_trunc = _by_primes("solve_right_series_trunc")
weak_popov_form = _by_primes("weak_popov_form")
xgcd = _by_primes("xgcd")
