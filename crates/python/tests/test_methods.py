"""The methods that a newcomer tries first, and those that SageMath's examples do not reach."""

import itertools
from fractions import Fraction

import numpy as np
import pytest
import sympy

import zpx
from zpx import QQ, Field, Poly, PolyMatrix, division_free

FINITE = [2, 97, 2**64 - 59, Field(2, 8), Field(3, 2)]
finite = pytest.mark.parametrize("field", FINITE, ids=str)
every = pytest.mark.parametrize("field", [*FINITE, QQ], ids=str)


@every
def test_a_copy_changes_on_its_own(field):
    a = PolyMatrix(field, [["x", 1, 0], [1, "x^2", 0]])
    b = a.copy()
    b[0, 0] = 0
    assert (len(a), len(a[1, 1]), a[0, 0]) == (2, 3, Poly.gen(field))
    assert (a - a).is_zero() and not a.is_zero() and b[0, 0].is_zero()
    assert a[:, :2].trace() == Poly(field, "x^2 + x")
    with pytest.raises(zpx.NotSquareError):
        a.trace()


def test_a_slice_of_a_polynomial_keeps_those_terms():
    f = Poly(7, [1, 2, 3, 4])
    assert [part.list() for part in (f[:2], f[1:3], f[3:99], f[9:])] == [
        [1, 2],
        [0, 2, 3],
        [0, 0, 0, 4],
        [],
    ]
    for index in (slice(None, -1), slice(None, None, 2)):
        with pytest.raises(IndexError):
            f[index]


def test_a_zero_row_is_reversed_at_its_own_degree():
    a = PolyMatrix(7, [["2*x + 1"], [0]])
    assert a.reverse(a.row_degrees()) == PolyMatrix(7, [["x + 2"], [0]])
    with pytest.raises(ValueError, match="negative"):
        a.reverse([-1, 0])


def test_numpy_takes_a_matrix_for_its_coefficients():
    assert np.array(PolyMatrix(7, [["x", 3]])).tolist() == [[[0, 1], [3, 0]]]
    assert np.array(PolyMatrix(QQ, [["x/2"]])).tolist() == [[[0, Fraction(1, 2)]]]
    assert np.array([Poly.gen(7), Poly(7, 1)]).shape == (2,)


def test_no_seed_gives_a_fresh_matrix():
    assert PolyMatrix.random(97, 4, 4, 9, seed=None) != PolyMatrix.random(97, 4, 4, 9, seed=None)
    assert PolyMatrix.random(97, 4, 4, 9) == PolyMatrix.random(97, 4, 4, 9, seed=0)


@every
def test_flint_computes_the_same_determinant(field):
    a = PolyMatrix.random(field, 2, 2, 5)
    (p, q), (r, s) = a.to_flint()
    assert p * s - q * r == a.determinant().to_flint()


@pytest.mark.parametrize("field", [97, Field(2, polynomial="a^4 + a^3 + 1")], ids=str)
def test_galois_computes_the_same_product(field):
    a = PolyMatrix.random(field, 1, 2, 5)
    [[f, g]] = a.to_galois()
    assert f * g == (a[0, 0] * a[0, 1]).to_galois()
    assert PolyMatrix(field, a.to_galois()) == a and Poly(field).to_galois() == 0


@pytest.mark.parametrize("field", [2, 97, QQ], ids=str)
def test_sympy_computes_the_same_square(field):
    a = PolyMatrix.random(field, 3, 3, 2)
    assert a.to_sympy("t") ** 2 == (a * a).to_sympy(sympy.Symbol("t"))
    assert a[0, 0].to_sympy() ** 2 == (a[0, 0] ** 2).to_sympy()
    assert PolyMatrix(field, a.to_sympy()) == a


def test_a_library_without_the_field_is_named():
    with pytest.raises(zpx.FieldError, match="SymPy"):
        Poly.gen(Field(2, 2)).to_sympy()
    with pytest.raises(zpx.FieldError, match="galois"):
        Poly.gen(QQ).to_galois()


@pytest.mark.parametrize(
    "text, modulus, advice",
    [("[[x]]", None, "pass a modulus"), ("x2+1,3", 7, "system="), ("[[a*x]]", 7, "")],
)
def test_messages_name_no_flags(text, modulus, advice):
    with pytest.raises(zpx.ParseError) as caught:
        PolyMatrix.parse(text, modulus)
    assert advice in str(caught.value) and "--" not in str(caught.value)


@every
def test_vectors_are_operands(field):
    a, x = PolyMatrix(field, [["x", 1], [0, 1]]), Poly.gen(field)
    assert a * [1, x] == [x + x, x] and [1, x] @ a == [x, x + 1]
    assert a.solve_right([x, 0]) == ([Poly(field, 1), Poly(field)], 1)
    with pytest.raises(TypeError, match="nested"):
        a * [[1, 0], [0, 1]]


@every
def test_a_singular_system_of_series_is_solved(field):
    a, b = PolyMatrix(field, [["x", "x^2", 0]]), PolyMatrix(field, [["x + x^3"]])
    assert (a * a.solve_right_series_trunc(b, 5)).truncate(5) == b
    with pytest.raises(zpx.InconsistentError):
        a.solve_right_series_trunc([1], 5)


@finite
def test_values_shifts_and_derivatives(field):
    a, x = PolyMatrix.random(field, 2, 3, 70), Poly.gen(field)
    f, points = a[0, 0], range(min(a.field.order, 75))
    values = a.evaluate_many(points)
    assert values == [a(point) for point in points]
    assert f.evaluate_many(points) == [f(point) for point in points]
    low = PolyMatrix.interpolate(points, values)
    assert low.degree() < len(points) and low.evaluate_many(points) == values
    assert Poly.interpolate(field, points, f.evaluate_many(points)) == low[0, 0]
    moved = sum((Poly(field, c) * (x + 1) ** k for k, c in enumerate(f)), Poly(field))
    assert a.taylor_shift(1)[0, 0] == f.taylor_shift(1) == moved
    assert (a * f).derivative() == a.derivative() * f + a * f.derivative() and x.derivative() == 1


def test_interpolation_refuses_what_does_not_fit():
    one = PolyMatrix.identity(7, 1)
    for points, values in [([1], [one, one]), ([], []), ([1], [one.shift(1)])]:
        with pytest.raises(zpx.ShapeError):
            PolyMatrix.interpolate(points, values)
    with pytest.raises(ValueError, match="more than once"):
        Poly.interpolate(7, [1, 8], [0, 0])


@every
def test_lower_hermite_forms_and_common_divisors(field):
    a, b = PolyMatrix.random(field, 3, 3, 2, seed=1), PolyMatrix.random(field, 1, 3, 1, seed=2)
    assert a.hermite_form(lower=True) == a[::-1, ::-1].hermite_form()[::-1, ::-1]
    assert a.hermite_form(row_wise=False) == a.T.hermite_form().T
    assert a.has_same_row_space(a.row_basis()) and not a.has_same_row_space(a.shift(1))
    (g, s, t), (_, p, q) = a.xgcd(b), a.cofactors(b)
    assert (s * a + t * b, p * g, q * g) == (g, a, b)


@finite
def test_decompositions_multiply_back(field):
    a = PolyMatrix.random(field, 3, 3, 2) + PolyMatrix.identity(field, 3).shift(3)
    factor, form = a.stack(a).popov_decomposition()
    assert factor * form == a.stack(a) and form == a.popov_form()
    u, diagonal = a.diagonalize()
    assert u * a == PolyMatrix(field, np.diag(np.array(diagonal, object)).tolist())
    lower, s, permutation = a(0).lsp()
    assert lower * s * permutation == a(0)
    assert a[[0, 0, 1], :].rank_profile() == [0, 2]


@finite
def test_a_fraction_is_realised(field):
    d = PolyMatrix.random(field, 2, 2, 1) + PolyMatrix.identity(field, 2).shift(2)
    n, x = PolyMatrix.random(field, 2, 3, 2, seed=1), Poly.gen(field)
    assert (n * x).reduce_fraction(d * x) == n.reduce_fraction(d)
    a, b, c, whole = n.realize(d)
    inverse, denominator = (PolyMatrix.identity(field, len(a)) * x - a).inverse()
    assert d * (c * inverse * b + whole * denominator) == n * denominator
    terms = [c * a**k * b for k in range(9)]
    series = sum((term.shift(k) for k, term in enumerate(terms)), terms[0] * 0)
    a, b, c = series.realize_markov(9)
    assert [c * a**k * b for k in range(9)] == terms


@pytest.mark.parametrize("modulus", [2, 12, 2**64])
def test_determinants_need_no_field(modulus):
    exact = PolyMatrix.random(QQ, 3, 3, 2, bits=70)

    def reduced(f):
        terms = [c % modulus for c in f]
        return list(itertools.dropwhile(lambda c: not c, terms[::-1]))[::-1]

    assert division_free.determinant(modulus, exact.to_list()) == reduced(exact.determinant())
    expected = [list(map(reduced, row)) for row in exact.adjugate()]
    assert division_free.adjugate(modulus, exact.to_list()) == expected
    with pytest.raises(zpx.NotSquareError):
        division_free.determinant(modulus, [[1, 2]])


@every
def test_a_notebook_draws_a_large_matrix(field):
    large, small = PolyMatrix.identity(field, 30), PolyMatrix.identity(field, 2)
    assert large._repr_svg_().count('class="pivot"') == 30 and large._repr_latex_() is None
    assert small._repr_svg_() is None and small.to_svg().startswith("<svg")
