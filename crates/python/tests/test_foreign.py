"""The numbers, polynomials and matrices of other libraries."""

import array
from collections import deque
from fractions import Fraction

import flint
import galois
import numpy as np
import passagemath_flint  # noqa: F401
import passagemath_modules  # noqa: F401
import pytest
import sympy
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.laurent_series_ring import LaurentSeriesRing
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.rational_field import QQ
from sympy.polys.matrices import DomainMatrix

from zpx import ModulusError, Poly, PolyMatrix, SingularError

x, y = sympy.symbols("x y")
t = GF(7)["t"].gen()
laurent = LaurentPolynomialRing(GF(7), "u").gen()
G4, G5, G7 = (galois.GF(order, compile="python-calculate") for order in (4, 5, 7))
RISING = [0, 3, 0, 6]


@pytest.mark.parametrize(
    "value",
    [
        (0, 3, 0, -1),
        deque(RISING),
        array.array("i", RISING),
        np.array(RISING),
        [0, Fraction(-1, 2), np.int8(0), True + 5],
        np.poly1d(RISING[::-1]),
        G7(RISING),
        list(G7(RISING)),
        galois.Poly(RISING[::-1], field=G7),
        flint.nmod_poly(RISING, 7),
        flint.nmod_poly(RISING, 7).coeffs(),
        flint.fmpz_poly([0, 3, 0, -1]),
        flint.fmpq_poly([0, -1, 0, -2], 2),
        flint.fmpz_mod_poly_ctx(7)(RISING),
        flint.fq_default_poly_ctx(7)(RISING),
        -(x**3) - x / 2,
        x * (3 - x) * (1 + x) - 2 * x**2,
        sympy.Poly(6 * x**3 + 3 * x, x, modulus=7),
        sympy.GF(7)[x](6 * x**3 + 3 * x),
        [sympy.GF(7)(c) for c in RISING],
        6 * t**3 + 3 * t,
        QQ["t"]([0, QQ(-1) / 2, 0, -1]),
        [ZZ(0), GF(7)(3), 0, QQ(-1)],
        vector(GF(7), RISING),
        6 * laurent**3 + 3 * laurent,
        LaurentSeriesRing(GF(7), "u")(RISING),
        GF(7)[["u"]](RISING),
    ],
    ids=lambda value: type(value).__name__,
)
def test_a_known_polynomial_keeps_its_value(value):
    assert Poly(7, value).list() == RISING
    assert PolyMatrix(7, [[value]]).to_list() == [[RISING]]


@pytest.mark.parametrize(
    "rows",
    [
        G7([[1, 3], [2, 5]]),
        flint.nmod_mat([[1, 3], [2, 5]], 7),
        flint.fmpz_mat([[1, 3], [2, -2]]),
        flint.fmpz_mod_mat([[1, 3], [2, 5]], flint.fmpz_mod_ctx(7)),
        sympy.Matrix([[1, 3], [2, 5]]),
        DomainMatrix.from_list([[1, 3], [2, 5]], sympy.GF(7)),
        matrix(GF(7)["t"], [[1, 3], [2, 5]]),
    ],
    ids=lambda rows: type(rows).__name__,
)
def test_a_known_matrix_keeps_its_shape(rows):
    assert PolyMatrix(7, rows) == PolyMatrix.from_numpy(7, rows) == PolyMatrix(7, "[1, 3; 2, 5]")


def test_a_matrix_with_no_rows_keeps_its_columns():
    for rows in (
        np.zeros((0, 3), int),
        sympy.zeros(0, 3),
        matrix(GF(7), 0, 3),
        PolyMatrix.zero(7, 0, 3),
    ):
        assert PolyMatrix(7, rows).shape == (0, 3)


def test_polynomials_in_an_array_keep_their_order():
    assert PolyMatrix.from_numpy(7, [[np.poly1d([1, 2])]]) == PolyMatrix(7, "[[x + 2]]")
    assert PolyMatrix.from_numpy(7, [[[2**63 + 1, 1]]]) == PolyMatrix(7, [["x + 3 -1"]])


@pytest.mark.parametrize(
    "action",
    [
        lambda: PolyMatrix.from_numpy(2, G4([[1, 2], [3, 0]])),
        lambda: PolyMatrix.from_numpy(7, [G5([1, 2])]),
        lambda: Poly(2, galois.Poly([1, 2], field=G4)),
        lambda: Poly(7, G5([1, 2])),
        lambda: Poly(7, [1, G5(2)]),
        lambda: Poly(7, [GF(5)(2)]),
        lambda: Poly(7, [GF(49, "a")(2)]),
        lambda: Poly(7, GF(49, "a")["t"](0)),
        lambda: Poly(7, [flint.nmod(2, 5)]),
        lambda: Poly(7, [flint.fmpz_mod_ctx(5)(2)]),
        lambda: Poly(7, [flint.fq_default_ctx(7, 2)(2)]),
        lambda: Poly(7, flint.nmod_poly([], 5)),
        lambda: Poly(7, sympy.Poly(x, x, modulus=5)),
        lambda: Poly(7, [sympy.GF(5)(2)]),
        lambda: PolyMatrix(7, flint.nmod_mat([[1]], 5)),
        lambda: Poly.gen(7)(GF(5)(2)),
        lambda: PolyMatrix(7, [[1]])(G5(2)),
        lambda: PolyMatrix(7, [[1]]).minimal_interpolant_basis([GF(5)(2)]),
    ],
)
def test_elements_of_another_field_are_refused(action):
    with pytest.raises(ModulusError):
        action()


class Unknown:
    def __iter__(self):
        return iter([1, 2])

    def __index__(self):
        return 1


@pytest.mark.parametrize(
    "value",
    [
        Unknown(),
        [Unknown()],
        np.polynomial.Polynomial([1, 2]),
        np.poly1d([0.5, 1]),
        np.ma.array([1, 2], mask=[0, 1]),
        1 / laurent + 1,
        1 / t,
        t.parent().quotient(t**2).gen(),
        GF(7)["a, b"].gen(0),
        [t],
        1 / x,
        sympy.sin(x),
        0.5 * x,
        sympy.sqrt(2),
        sympy.Poly(y, x),
        sympy.MatrixSymbol("A", 2, 2),
        np.array([1], "m8[ns]"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_the_refusal_of_anything_else_says_what_is_accepted(value):
    with pytest.raises(TypeError, match="python-flint, SymPy or galois"):
        Poly(7, value)


def test_further_refusals():
    for rows in (
        [[x, t]],
        [[x, y]],
        [[x * y]],
        [t + 1],
        [np.poly1d([1, 2])],
        [flint.nmod_poly([1], 7)],
    ):
        with pytest.raises(TypeError):
            PolyMatrix(7, rows)
    with pytest.raises(SingularError):
        Poly(7, x / 7)
