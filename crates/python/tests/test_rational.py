"""Matrices over Q, and similarity, beside SageMath, SymPy and python-flint."""

import pickle
from fractions import Fraction

import flint
import numpy as np
import passagemath_flint  # noqa: F401
import passagemath_modules  # noqa: F401
import pytest
import sympy
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ as SAGE_QQ

import zpx
import zpx.sage
from zpx import QQ, Poly, PolyMatrix

HALF = Fraction(1, 2)


def test_each_library_gives_the_same_polynomial():
    t = sympy.Symbol("t")
    for value in [
        [-3, HALF],
        "x/2 - 3",
        t / 2 - 3,
        sympy.Poly(t / 2 - 3),
        flint.fmpq_poly([-6, 1], 2),
        [flint.fmpz(-3), flint.fmpq(1, 2)],
        SAGE_QQ["t"]([-3, HALF]),
        [ZZ(-3), SAGE_QQ(HALF)],
    ]:
        found = Poly(QQ, value).list()
        assert found == [-3, HALF] and [type(c) for c in found] == [int, Fraction]
    rows = [[1, -2], [3, 4]]
    for value in [np.array(rows), sympy.Matrix(rows), flint.fmpz_mat(rows), matrix(ZZ, rows)]:
        assert PolyMatrix(QQ, value) == PolyMatrix(SAGE_QQ, rows) == PolyMatrix(sympy.QQ, rows)
    assert PolyMatrix.from_numpy(QQ, np.array(rows)) == PolyMatrix.parse(f"matrix(ZZ, {rows})")


def test_what_is_not_rational_is_refused():
    a = PolyMatrix(QQ, [["x"]])
    for value in [GF(7)(3), flint.nmod_poly([1], 7), sympy.GF(7)(3), Poly(7, 1)]:
        with pytest.raises(zpx.ModulusError):
            Poly(QQ, value)
    for value in [0.5, [0.5], sympy.sqrt(2)]:
        with pytest.raises(TypeError):
            Poly(QQ, value)
    for call in [a.to_numpy, a.rank_profile, lambda: a * PolyMatrix(7, [[1]])]:
        with pytest.raises(zpx.ModulusError):
            call()
    for ring in [ZZ, sympy.ZZ]:
        with pytest.raises(zpx.FieldError, match="zpx.QQ"):
            Poly(ring, 1)
    with pytest.raises(TypeError):
        a(0).rational_form("bottom")
    with pytest.raises(zpx.ShapeError, match="constant"):
        a.charpoly()


def test_objects_behave_as_over_a_finite_field():
    huge = -(7**9000)
    x = Poly.gen(QQ)
    a = PolyMatrix(QQ, [[HALF * x**2 + 1, huge], [0, x - HALF]])
    assert a.to_list() == [[[1, 0, HALF], [huge]], [[], [-HALF, 1]]]
    assert pickle.loads(pickle.dumps(a)) == a and pickle.loads(pickle.dumps(QQ)) == a.field
    assert a(HALF)[0, 0] == Fraction(9, 8) and hash(Poly(QQ, HALF)) == hash(HALF)
    assert (a * HALF + a * HALF - a.T.T) == PolyMatrix.zero(QQ, 2, 2)
    assert a.shift(2).shift(-2) == a and a.reverse()[0, 0] == x**2 + HALF
    assert a.row_degrees() == [2, 1] and a.leading_matrix() == PolyMatrix(QQ, [[HALF, 0], [0, 1]])
    assert a.is_reduced() and not a.is_popov() and a.popov_form().is_popov()
    assert (2 * x + 1).monic() == x + HALF == ((2 * x + 1) * x).gcd((2 * x + 1) * (x + 1))
    assert Poly(QQ, 0).gcd(0) == 0 and not a.is_unimodular()
    a[0, 1] = "x/3"
    assert repr(a) == "[1/2*x^2 + 1   1/3*x]\n[          0 x - 1/2]"


def test_a_row_reads_back_and_long_numbers_are_not_echoed():
    for row in [["x", -1], [-HALF, -HALF], ["-x", "-x - 1", 2]]:
        a = PolyMatrix(QQ, [row])
        assert PolyMatrix.parse(str(a), QQ) == a
    assert repr(PolyMatrix.random(QQ, 2, 2, 1, bits=10**5)) == "<2 x 2 matrix of degree 1 over QQ>"


def test_division_is_that_of_sagemath():
    ring = SAGE_QQ["x"]
    polys = [[], [3], [0, HALF], [0, 0, 0, 7], [1, -2, 0, HALF, 5], [0, 0, 4, 0, 0, 0, -HALF]]
    for f in polys:
        for g in polys[1:]:
            expected = tuple(Poly(QQ, part) for part in ring(f).quo_rem(ring(g)))
            assert divmod(Poly(QQ, f), Poly(QQ, g)) == expected


def test_an_answer_keeps_the_implementation_of_its_ring():
    ring = PolynomialRing(GF(7), "x", implementation="generic")
    assert zpx.sage.popov_form(matrix(ring, [[ring.gen(), 1]])).base_ring() is ring


@pytest.mark.parametrize("base", [ZZ, SAGE_QQ])
def test_answers_are_those_of_sagemath(base):
    ours = PolyMatrix.random(QQ, 3, 3, 2, seed=1, bits=5) * (1 if base is ZZ else Fraction(2, 3))
    given = zpx.sage.to_sage(ours, base["x"])
    a, back = given.change_ring(SAGE_QQ["x"]), zpx.sage.from_sage
    assert zpx.sage.determinant(given) == given.determinant()
    assert zpx.sage.popov_form(given, shifts=[0, 3, 1]) == a.popov_form(shifts=[0, 3, 1])
    assert zpx.sage.hermite_form(given) == a.hermite_form()
    assert zpx.sage.inverse_series_trunc(given, 4) == a.inverse_series_trunc(4)
    assert ours[:, :2].minimal_kernel_basis() == back(a[:, :2].minimal_kernel_basis().popov_form())
    assert ours.minimal_approximant_basis(3) == back(a.minimal_approximant_basis(3).popov_form())
    assert ours.adjugate() == back(a.adjugate()) and ours.rank() == 3
    numerator, denominator = ours.solve_right(ours.T)
    assert ours * numerator == denominator * ours.T and denominator == ours.inverse()[1]
    assert (ours * ours.solve_right_series_trunc(ours.T, 5)).truncate(5) == ours.T
    smith, u, v = ours.smith_form()
    assert u * ours * v == smith and smith[2, 2] == ours.det().monic()


@pytest.mark.parametrize("field", [SAGE_QQ, GF(2), GF(97), GF(9, "a")])
@pytest.mark.parametrize("shifts", [None, [0, 5, 1]])
def test_gcd_of_matrices(field, shifts):
    common = PolyMatrix(field, [["x^2", 1, "x"], [1, "x + 1", 0], [0, 1, "x^2 + 1"]])
    a, b = (PolyMatrix.random(field, rows, 3, 2, seed=rows) * common for rows in (2, 3))
    both = zpx.sage.to_sage(a.stack(b), field["x"])
    expected = zpx.sage.from_sage(both.popov_form(shifts=shifts, include_zero_vectors=False))
    assert a.gcd(b, shifts) == expected == a.T.gcd(b.T, shifts, row_wise=False).T
    with pytest.raises(zpx.ShapeError):
        a.gcd(a.T)
    with pytest.raises(zpx.ModulusError):
        a.gcd(PolyMatrix(5, [[1, 0, 0]]))


@pytest.mark.parametrize("field", [SAGE_QQ, GF(2), GF(97), GF(9, "a")])
def test_similarity(field):
    theirs = matrix(field, [[1, 1, 0, 5], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 3]])
    a = PolyMatrix(field, theirs)
    assert a.charpoly() == Poly(field, theirs.charpoly())
    assert a.minpoly() == Poly(field, theirs.minpoly()) == a.invariants()[-1]
    form, transform = a.rational_form(transformation=True)
    assert form == a.rational_form() == PolyMatrix(field, theirs.rational_form())
    assert transform * a == form * transform and transform.rank() == 4
