import copy
import doctest
import pickle

import numpy as np
import pytest

import zpx
from zpx import Poly, PolyMatrix

PRIMES = [2, 97, 2**32 + 15, 2**64 - 59]


def test_docstrings_and_the_manual_hold(root):
    results = [doctest.testmod(module) for module in (zpx, zpx._poly, zpx.division_free)]
    for kind in (zpx.Field, Poly, PolyMatrix):
        [test] = doctest.DocTestFinder(recurse=False).find(kind, globs=dict(vars(zpx)))
        results.append(doctest.DocTestRunner().run(test))
    for page in ("docs/python.md", "docs/sagemath.md", "docs/getting-started.md", "docs/files.md"):
        text = (root / page).read_text().replace("```", "")
        results.append(
            doctest.DocTestRunner().run(
                doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
            )
        )
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 15


@pytest.mark.parametrize("p", PRIMES)
def test_the_product_matches_python_integers(p):
    a, b = PolyMatrix.random(p, 2, 3, 4, seed=1), PolyMatrix.random(p, 3, 2, 3, seed=2)
    left, right = a.to_numpy(5).astype(object), b.to_numpy(4).astype(object)
    expected = np.zeros((2, 2, 8), object)
    for s, t in np.ndindex(5, 4):
        expected[:, :, s + t] += left[:, :, s] @ right[:, :, t]
    assert a * b == a @ b == PolyMatrix.from_numpy(p, expected)
    assert a.multiplication_trunc(b, 3) == (a * b).truncate(3)


@pytest.mark.parametrize("p", PRIMES)
@pytest.mark.parametrize("shape", [(0, 3, 2), (3, 0, 2), (2, 2, -1), (2, 3, 4)])
def test_exchanges_keep_the_matrix(p, shape):
    a = PolyMatrix.random(p, *shape)
    assert PolyMatrix.from_numpy(p, a.to_numpy()) == a
    assert PolyMatrix(p, a.to_list(), a.ncols()) == PolyMatrix(p, a, a.ncols()) == a
    assert pickle.loads(pickle.dumps(a)) == copy.copy(a) == copy.deepcopy(a) == a


def test_a_pickle_of_the_first_release_opens():
    old = b"(czpx\nPolyMatrix\n(I7\n(((I1\nI2\nlllI1\ntRczpx\nPoly\n(I7\n(I0\nI1\nltRt."
    assert pickle.loads(old) == (PolyMatrix(7, [["2x + 1"]]), Poly.gen(7))


@pytest.mark.parametrize("p", PRIMES)
def test_any_integer_is_reduced(p):
    values = [-1, -(2**63), 2**63 - 1]
    expected = Poly(p, [value % p for value in values])
    assert Poly(p, values) == Poly(p, np.array(values)) == expected
    assert PolyMatrix.from_numpy(p, np.array([[values]], ">i8"))[0, 0] == expected
    assert PolyMatrix.from_numpy(p, np.array([[2**64 - 1]], np.uint64))[0, 0] == 2**64 - 1
    assert Poly(p, [10**50]) == 10**50 % p
    strided = np.arange(24, dtype=np.int8).reshape(2, 3, 4).transpose(2, 0, 1)
    assert PolyMatrix.from_numpy(p, strided) == PolyMatrix(p, strided.tolist())


def test_operators_and_indexing():
    x, a = Poly.gen(7), PolyMatrix(7, "[[x, 1], [2, x^2]]")
    assert (a[-1, -1], a[0], list(a)[1]) == (x**2, [x, 1], [2, x * x])
    assert a[:, 1] == PolyMatrix(7, [[1], [x**2]]) == a[[0, 1], [1]]
    assert a[::-1] == a[1, :].stack(a[0, :]) and a[:, 0].augment(a[:, 1]) == a
    assert a + a == 2 * a == a * 2 == np.int64(2) * a == a - -a
    assert x * a == a * x == a.shift(1) and a**2 == a * a and a**0 == PolyMatrix.identity(7, 2)
    assert a(3) == PolyMatrix(7, [[3, 1], [2, 2]]) and a.coefficient_matrix(2)[1, 1] == 1
    b = copy.copy(a)
    b[0, -1] = "x + 3"
    assert (b[0, 1], a[0, 1]) == (x + 3, 1)
    assert (1 - x, (x**2 + 2) % (x + 1), (3 * x + 1).monic()) == (6 * x + 1, 3, x + 5)
    assert ((x**2 - 1).gcd(x + 1), (x + 2)[0], (x + 2)[9], (x + 2)(6)) == (x + 1, 2, 0, 1)
    assert len({x, Poly(7, "x"), Poly(7, 1), 1}) == 2


def test_linear_algebra():
    a, b = PolyMatrix.random(97, 3, 3, 4, seed=1), PolyMatrix.random(97, 3, 3, 6, seed=2)
    one = PolyMatrix.identity(97, 3)
    numerator, denominator = a.inverse()
    assert a * numerator == denominator * one and a * a.adjugate() == a.det() * one
    assert a.solve_right(a * b) == a.solve_left(b * a) == (b, 1)
    assert a.solve_right_series_trunc(a * b, 7) == a.solve_left_series_trunc(b * a, 7) == b
    assert (b * a + one).right_quo_rem(a) == (a * b + one).left_quo_rem(a) == (b, one)
    smith, u, v = a.smith_form()
    assert u * a * v == smith and u.is_unimodular() and a.rank() == 3
    assert a.elementary_divisors() == [1, 1, a.det().monic()]
    assert a[0, :].stack(a[0, :].basis_completion()).is_unimodular()
    assert one.minimal_relation_basis(a, normal_form=True) == a.popov_form()
    assert PolyMatrix(7, [[1]]).minimal_interpolant_basis([1, -1], normal_form=True)[0, 0] == Poly(
        7, "x^2 - 1"
    )
    assert PolyMatrix(7, [[[1, 2, 4]]]).minimal_generator(3)[0, 0] == Poly(7, "x - 2")


def test_text_is_read_by_the_rules_of_a_named_system():
    assert PolyMatrix.parse("x2+1,3x", 7, system="singular") == PolyMatrix(7, "[[x^2 + 1, 3x]]")


def test_display():
    a = PolyMatrix(97, [["3x^12 + 1", 0], [5, "x"]])
    assert repr(a) == "[3*x^12 + 1 0]\n[         5 x]"
    assert a._repr_latex_() == r"$\begin{pmatrix} 3 x^{12} + 1 & 0 \\ 5 & x \end{pmatrix}$"
    large = PolyMatrix.random(97, 30, 2, 5)
    assert repr(large) == "<30 x 2 matrix of degree 5 modulo 97>"
    assert PolyMatrix(97, str(large)) == large


ROW = PolyMatrix(7, [[1, "x"]])


@pytest.mark.parametrize(
    ("error", "action"),
    [
        (zpx.ModulusError, lambda: PolyMatrix(91, [[1]])),
        (zpx.ModulusError, lambda: Poly(2**89 - 1, 1)),
        (zpx.ModulusError, lambda: ROW + PolyMatrix(5, [[1, 1]])),
        (zpx.ModulusError, lambda: PolyMatrix(5, [[Poly.gen(7)]])),
        (zpx.ShapeError, lambda: ROW * ROW),
        (zpx.ShapeError, lambda: PolyMatrix(7, [[1], [2, 3]])),
        (zpx.ShapeError, lambda: ROW.popov_form(shifts=[1])),
        (zpx.ShapeError, lambda: ROW.to_numpy(1)),
        (zpx.NotSquareError, ROW.determinant),
        (zpx.SingularError, (ROW.T * ROW).inverse),
        (zpx.SingularError, lambda: Poly.gen(7) // 0),
        (zpx.InconsistentError, lambda: ROW.solve_left(PolyMatrix(7, [[1, 0]]))),
        (zpx.ParseError, lambda: Poly(7, "x + y")),
        (zpx.ParseError, lambda: Poly(7, "x, 1")),
        (zpx.ParseError, lambda: PolyMatrix(7, [["a", "b"]])),
        (zpx.ShapeError, lambda: PolyMatrix(7, "[[1, 2]]", 5)),
        (zpx.LimitError, lambda: Poly(7, "x^99999999999")),
        (TypeError, lambda: Poly.gen(7) ** 2.5),
        (TypeError, lambda: ROW.solve_right([[1]])),
        (zpx.LimitError, lambda: PolyMatrix.zero(7, 10**9, 1)),
        (zpx.LimitError, lambda: ROW.minimal_approximant_basis(10**12)),
        (zpx.LimitError, lambda: ROW.to_numpy(10**12)),
        (IndexError, lambda: ROW[1, 0]),
        (TypeError, lambda: Poly(7, [1.0])),
        (TypeError, lambda: Poly(7, {2: 1})),
        (TypeError, lambda: PolyMatrix.from_numpy(7, np.ones((1, 1)))),
        (TypeError, lambda: ROW * 0.5),
        (TypeError, lambda: ROW[0].__setitem__(0, 5)),
        (TypeError, lambda: next(iter(ROW)).__setitem__(slice(None), [5, 5])),
        (TypeError, lambda: ROW[:, [True, False]]),
        (TypeError, lambda: ROW[:, np.array([True, False])]),
        (TypeError, lambda: ROW[False]),
        (TypeError, lambda: ROW.__setitem__((0, True), 5)),
        (zpx.ParseError, lambda: PolyMatrix.parse("x2+1,3", 7)),
        (ValueError, lambda: PolyMatrix.parse("[[1]]", 7, system="abacus")),
    ],
)
def test_bad_input_raises(error, action):
    with pytest.raises(error):
        action()


@pytest.mark.parametrize("bitorder", ["big", "little"])
@pytest.mark.parametrize("shape", [(2, 3, 0), (0, 3, 9), (2, 3, 1), (3, 2, 63), (1, 2, 65)])
def test_packed_arrays_are_those_of_numpy(shape, bitorder):
    bits = np.random.default_rng(1).integers(0, 2, shape, dtype=np.uint8)
    packed, a = np.packbits(bits, axis=2, bitorder=bitorder), PolyMatrix.from_numpy(2, bits)
    assert PolyMatrix.from_packed(packed, bitorder=bitorder) == a
    assert PolyMatrix.from_packed(packed.transpose(1, 0, 2), bitorder=bitorder) == a.T
    assert np.array_equal(a.to_packed(shape[2], bitorder=bitorder), packed)


def test_packing_refuses_what_it_would_misread():
    a = PolyMatrix(2, [["x^8 + 1"]])
    assert a.to_packed().tolist() == [[[128, 128]]]
    with pytest.raises(zpx.ShapeError, match="more than 8"):
        a.to_packed(8)
    with pytest.raises(zpx.ModulusError, match="modulo 2"):
        PolyMatrix(3, [[1]]).to_packed()
    with pytest.raises(ValueError, match="bitorder"):
        a.to_packed(bitorder="middle")
    with pytest.raises(TypeError, match="uint8"):
        PolyMatrix.from_packed([[[1, 0, 1]]])
    with pytest.raises(zpx.ShapeError, match="needs 3"):
        PolyMatrix.from_packed(np.zeros((2, 2), np.uint8))


def test_long_binary_entries_stay_packed():
    a, limit = PolyMatrix.identity(2, 1).shift(2**26), zpx.settings().memory_limit
    zpx.configure(memory_limit=200 << 20)
    try:
        assert a.determinant().degree() == 2**26
        with pytest.raises(zpx.LimitError, match="a list of"):
            a.to_list()
    finally:
        zpx.configure(memory_limit=limit)
