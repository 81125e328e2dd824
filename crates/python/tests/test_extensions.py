"""The fields GF(p^k), and their elements in other libraries."""

import copy
import pickle
from fractions import Fraction

import flint
import galois
import numpy as np
import passagemath_flint  # noqa: F401
import passagemath_modules  # noqa: F401
import pytest
import sympy
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod
from sage.rings.integer_ring import ZZ

import zpx.sage
from zpx import ElementError, Field, FieldError, ModulusError, Poly, PolyMatrix

AES = Field(2, polynomial="a^8 + a^4 + a^3 + a + 1")
BYTES, NINE = Field(2, 8), Field(3, 2, [1, 0, 1])
FIELDS = [AES, NINE, Field(2, 64), Field(65521, 2)]
G256 = galois.GF(2**8, compile="python-calculate")
ONE = PolyMatrix.identity(NINE, 1)


def test_a_field_is_its_prime_and_its_polynomial():
    assert (AES.characteristic, AES.degree, AES.order) == (2, 8, 256)
    assert AES.polynomial == (1, 1, 0, 1, 1, 0, 0, 0, 1) and Field(2, 64).order == 2**64
    assert len({AES, BYTES, Field(2, 8, BYTES.polynomial), Field.of(G256)}) == 2
    assert Field(7) == Field(7, 1, [3, 1]) == Field.of(GF(7)) == Poly.gen(7).field
    assert Field(7).polynomial is None and Poly(Field(7), -1) == Poly(7, 6)
    for f in ([-2, 3, 1], "t^2 + 1", Poly(3, "x^2 + 1"), GF(3)["t"]([1, 0, 1])):
        assert Field(3, polynomial=f) == NINE


@pytest.mark.parametrize("field", FIELDS, ids=lambda field: str(field.order))
def test_exchanges_keep_the_matrix(field):
    a = PolyMatrix.random(field, 2, 3, 4)
    a[0, 0] = [field.order - 1, field.characteristic]
    assert (a.field, a.modulus, a[0, 0].field) == (field, field.characteristic, field)
    assert PolyMatrix.from_numpy(field, a.to_numpy()) == PolyMatrix(field, a.to_list()) == a
    assert PolyMatrix(field, str(a)) == PolyMatrix(field, a) == copy.deepcopy(a) == a
    assert PolyMatrix(field, [list(map(str, row)) for row in a]) == a
    assert pickle.loads(pickle.dumps((a, a[0, 0], field))) == (a, a[0, 0], field)


def test_pickles_name_a_prime_field_by_its_prime_and_an_extension_by_its_polynomial():
    assert Poly.gen(Field(7)).__reduce__() == (Poly, (7, [0, 1]))
    assert Poly(Field(7), [1]).__reduce__() == (Poly, (7, [1]))
    first = b"czpx\nPoly\n(czpx\nField\n(I3\nI2\n(I1\nI0\nI1\nttR(I5\nltR."
    assert pickle.loads(first) == Poly(NINE, "a + 2")


@pytest.mark.parametrize("field", FIELDS, ids=lambda field: str(field.order))
def test_operators_and_methods(field):
    x, g, p = Poly.gen(field), Poly(field, "a"), field.characteristic
    f, a = g * x**2 + x - g, PolyMatrix.random(field, 3, 3, 2, seed=1)
    assert g.list() == [p] and f[2] == f.leading_coefficient() == p and g**field.order == g
    assert f.monic() * g == f == 0 - -f and not f + -f and 1 - f == -(f - 1)
    assert Poly(field, f(p)) == g**3 == f % (x - g) and (f * (x + g)).gcd(g * f) == f.monic()
    assert len({g, Poly(field, p), p, Poly(field, 1), 1}) == 3
    assert not a + -a and a**2 == a * a and (g * a)(p)[1, 2] == g * Poly(field, a[1, 2](p))
    numerator, denominator = a.inverse()
    assert a * numerator == denominator * a**0 and a.stack(a).popov_form()[:3] == a.popov_form()
    smith, u, v = a.smith_form()
    assert u * a * v == smith and smith[2, 2] * smith[1, 1] == a.det().monic()
    basis = PolyMatrix(field, [[1]]).minimal_interpolant_basis([p, 1], normal_form=True)
    assert basis[0, 0] == (x - g) * (x - 1)


def test_display():
    assert Poly(BYTES, [2, 5])._latex_() == "(a^{2} + 1) x + a"
    assert repr(PolyMatrix.zero(BYTES, 30, 2)) == "<30 x 2 matrix of degree -1 over GF(2^8)>"


def test_galois_agrees():
    left, right = G256.Random((3, 4), seed=1), G256.Random((4, 2), seed=2)
    product = PolyMatrix.from_numpy(G256, left) * PolyMatrix(BYTES, right)
    assert np.array_equal(G256(product.to_numpy(1)[:, :, 0]), left @ right)
    f, g = (galois.Poly.Random(degree, seed=degree, field=G256) for degree in (9, 4))
    assert divmod(Poly(G256, f), Poly(G256, g)) == tuple(Poly(G256, h) for h in divmod(f, g))
    assert galois.Poly(Poly(G256, f).list(), field=G256, order="asc") == f
    assert Poly(G256, f)(G256(77)) == Poly(G256, f)(77) == f(77)


@pytest.mark.parametrize("impl", ["givaro", "ntl", "pari_ffelt"])
def test_each_implementation_of_sagemath_converts(impl):
    field = GF(2**8, "z", modulus=list(AES.polynomial), impl=impl)
    z, ring = field.gen(), field["t"]
    f, ours = ring([z**7 + 1, 0, z]), Poly(AES, [129, 0, 2])
    assert Field.of(field) == AES and Poly(AES, f) == Poly(field, f.list()) == ours
    assert zpx.sage.to_sage(ours, ring) == f and ours(z) == f(z).to_integer()
    assert PolyMatrix(AES, matrix(field, [[z, 1]])) == PolyMatrix(AES, [[2, 1]])
    assert zpx.sage.from_sage(matrix([[f]]))[0, 0] == ours
    with pytest.raises(TypeError, match="is not that of"):
        zpx.sage.to_sage(Poly.gen(BYTES), ring)


def test_polynomials_of_python_flint_convert():
    field = flint.fq_default_ctx(3, modulus=flint.fmpz_mod_poly_ctx(3)([1, 0, 1]))
    f = flint.fq_default_poly_ctx(field)([field.gen() + 2, 1])
    assert Poly(field, f) == Poly(NINE, [5, 1])


@pytest.mark.parametrize(
    "two",
    [
        Fraction(1, 2),
        Fraction(-1),
        GF(3)(2),
        Zmod(9)(5),
        Zmod(9)["t"](5),
        ZZ["t"](-1),
        flint.nmod(5, 9),
        flint.fmpz_poly([-1]),
        sympy.GF(3)(2),
    ],
    ids=lambda value: type(value).__name__,
)
def test_residues_and_fractions_go_to_the_prime_field(two):
    assert Poly(NINE, two).list() == [2]


@pytest.mark.parametrize(
    ("error", "action"),
    [
        (ModulusError, lambda: Field(4, 2)),
        (ModulusError, lambda: Poly(256, 1)),
        (FieldError, lambda: Field(2, polynomial=[1, 0, 1])),
        (FieldError, lambda: Field(3, polynomial=[2, 0, 2])),
        (FieldError, lambda: Field(3, 3, [1, 0, 1])),
        (FieldError, lambda: Field(3, 41)),
        (FieldError, lambda: Field(3, 0)),
        (FieldError, lambda: Field(2**32 - 5, 2)),
        (ElementError, lambda: Poly(NINE, [9])),
        (ElementError, lambda: Poly(NINE, [-1])),
        (ElementError, lambda: Poly(Field(2, 64), [2**64])),
        (ElementError, lambda: PolyMatrix.from_numpy(NINE, np.array([[9]]))),
        (ElementError, lambda: PolyMatrix.from_numpy(Field(2, 64), np.array([[-1]]))),
        (ElementError, lambda: ONE(9)),
        (ElementError, lambda: ONE.minimal_interpolant_basis([9])),
        (ElementError, lambda: 3 * ONE),
        (ElementError, lambda: ONE * np.int64(-4)),
        (ElementError, lambda: Poly.gen(NINE) + ZZ(3)),
        (ElementError, lambda: Poly.gen(NINE) // 4),
        (ElementError, lambda: Poly(NINE, 4) == 4),
        (ElementError, lambda: Poly(NINE, ZZ["t"]([4, 1]))),
        (ElementError, lambda: Poly(NINE, 4 * sympy.Symbol("x"))),
        (ModulusError, lambda: Poly.gen(AES) * Poly.gen(BYTES)),
        (ModulusError, lambda: Poly.gen(AES) + Poly.gen(2)),
        (ModulusError, lambda: PolyMatrix(AES, [[Poly.gen(BYTES)]])),
        (ModulusError, lambda: PolyMatrix.from_numpy(AES, G256([[1]]))),
        (ModulusError, lambda: Poly(AES, [GF(2**8, "a").gen()])),
        (ModulusError, lambda: Poly(BYTES, GF(4, "a")["t"].gen())),
        (ModulusError, lambda: Poly(NINE, [flint.fq_default_ctx(3, 2).gen()])),
        (ModulusError, lambda: PolyMatrix.identity(AES, 1).to_packed()),
    ],
)
def test_bad_input_raises(error, action):
    with pytest.raises(error):
        action()
