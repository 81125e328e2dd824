"""zpx.sage against SageMath itself."""

import inspect
import itertools
import random
import re

import passagemath_flint  # noqa: F401
import passagemath_modules  # noqa: F401
import pytest
from sage.matrix.constructor import matrix
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ
from sage_oracle import PUBLIC, SOURCE

import zpx.sage
from zpx import PolyMatrix

BOTH = (False, True)
SHAPES = [(1, 1), (3, 3), (4, 2), (2, 4)]


PRIME_CASES = itertools.product([GF(p) for p in (2, 97, 2**61 - 1, 2**64 - 59)], SHAPES, BOTH)
# Each of SageMath's implementations, and polynomials that are not Conway's, nor even primitive.
EXTENSION_CASES = [
    (GF(4, "a"), (4, 2), True),
    (GF(2**8, "a", modulus=[1, 1, 0, 1, 1, 0, 0, 0, 1], impl="givaro"), (3, 3), False),
    (GF(3**5, "a", impl="givaro"), (2, 4), False),
    (GF(2**64, "a", impl="ntl"), (3, 3), True),
    (GF((2**32 - 5) ** 2, "a", modulus=[1, 0, 1], impl="pari_ffelt"), (3, 3), False),
]


@pytest.fixture(params=[*PRIME_CASES, *EXTENSION_CASES], ids=str)
def a(request):
    field, (m, n), is_deficient = request.param
    ring, source = field["t"], random.Random(str(request.param))

    def sample(rows, cols):
        entries = [
            [
                field.from_integer(source.randrange(field.order()))
                for _ in range(source.randrange(5))
            ]
            for _ in range(rows * cols)
        ]
        return matrix(ring, rows, cols, [ring(entry) for entry in entries])

    inner = min(m, n) - 1
    return sample(m, inner) * sample(inner, n) if is_deficient else sample(m, n)


def shifts_for(count):
    return [None, [Integer(3 * (j % 3) - 2) for j in range(count)]]


def same(ours, theirs):
    return ours == theirs and ours.parent() is theirs.parent()


def transforms(u, a, form, row_wise):
    u, a, form = (u, a, form) if row_wise else (u.T, a.T, form.T)
    product = u * a
    return u.det().is_unit() and product[: form.nrows()] == form and not product[form.nrows() :]


def test_popov_forms(a):
    for row_wise, zeros in itertools.product(BOTH, BOTH):
        for shifts in shifts_for(a.dimensions()[row_wise]):
            expected = a.popov_form(False, shifts, row_wise, zeros)
            assert same(zpx.sage.popov_form(a, False, shifts, row_wise, zeros), expected)
            form, u = zpx.sage.popov_form(a, True, shifts, row_wise, zeros)
            assert form == expected and transforms(u, a, form, row_wise)
            weak, u = zpx.sage.weak_popov_form(a, True, shifts, row_wise, True, zeros)
            assert weak.dimensions() == expected.dimensions() and transforms(u, a, weak, row_wise)
            assert not weak or weak.is_weak_popov(shifts, row_wise, True, zeros)


def test_hermite_form(a):
    for zeros in BOTH:
        expected, theirs = a.hermite_form(zeros, True)
        assert same(zpx.sage.hermite_form(a, zeros), expected)
        form, u = zpx.sage.hermite_form(a, zeros, True)
        assert u * a == form == expected and u.dimensions() == theirs.dimensions()
        assert form.is_immutable()


def test_minimal_bases(a):
    for row_wise in BOTH:
        count = a.dimensions()[row_wise]
        for shifts in shifts_for(a.dimensions()[not row_wise]):
            for order in (Integer(4), [1 + 2 * j for j in range(count)]):
                expected = a.minimal_approximant_basis(order, shifts, row_wise, True)
                assert same(
                    zpx.sage.minimal_approximant_basis(a, order, shifts, row_wise, True), expected
                )
                weak = zpx.sage.minimal_approximant_basis(a, order, shifts, row_wise)
                assert weak.is_minimal_approximant_basis(a, order, shifts, row_wise)
            expected = a.minimal_kernel_basis(shifts, row_wise, True)
            assert same(zpx.sage.minimal_kernel_basis(a, shifts, row_wise, True), expected)
            assert zpx.sage.minimal_kernel_basis(a, shifts, row_wise).is_minimal_kernel_basis(
                a, shifts, row_wise
            )


@pytest.mark.parametrize(
    ("name", "arguments"),
    [("determinant", ()), ("inverse_series_trunc", (5,)), ("inverse_series_trunc", (0,))],
)
def test_answers_or_exceptions(a, name, arguments):
    try:
        expected = getattr(a, name)(*arguments)
    except (ValueError, ArithmeticError) as error:
        with pytest.raises(type(error)):
            getattr(zpx.sage, name)(a, *arguments)
    else:
        assert same(getattr(zpx.sage, name)(a, *arguments), expected)


def test_predicates_and_degrees(a):
    for sample in (a, a.popov_form(), a.popov_form()[::-1], a.hermite_form(), a.hermite_form().T):
        ours = zpx.sage.from_sage(sample)
        assert (ours.row_degrees(), ours.column_degrees()) == (
            sample.row_degrees(),
            sample.column_degrees(),
        )
        for flags in itertools.product(BOTH, repeat=3):
            assert ours.is_hermite(*flags) == sample.is_hermite(*flags)
            for shifts in shifts_for(sample.dimensions()[flags[0]]):
                assert ours.is_popov(shifts, *flags) == sample.is_popov(shifts, *flags)
                assert ours.is_weak_popov(shifts, *flags) == sample.is_weak_popov(shifts, *flags)
                assert ours.is_reduced(shifts, *flags[:2]) == sample.is_reduced(shifts, *flags[:2])
                assert ours.leading_positions(shifts, flags[0]) == sample.leading_positions(
                    shifts, flags[0]
                )


@pytest.mark.parametrize("name", sorted(set(zpx.sage.__all__) & set(PUBLIC)))
def test_arguments_and_defaults_are_those_of_sagemath(name):
    theirs = re.search(rf"def {name}\(self,(.*?)\):", SOURCE, re.DOTALL)[1]
    ours = list(inspect.signature(getattr(zpx.sage, name)).parameters.values())[1:]
    assert [str(one.replace(annotation=one.empty)) for one in ours] == "".join(
        theirs.split()
    ).split(",")


def test_printed_matrices_read_back(a):
    assert zpx.sage.to_sage(PolyMatrix(a.base_ring().base_ring(), a.str()), a.base_ring()) == a


@pytest.mark.parametrize("ring", [QQ, QQ["x,y"], QQ["y"]["x"], GF(7), GF(7)["x,y"]], ids=str)
def test_other_rings_are_refused(ring):
    with pytest.raises(TypeError, match="GF"):
        zpx.sage.popov_form(matrix(ring, 1, 1))


def test_a_polynomial_of_another_field_is_refused():
    f = GF(7)["x"]([6, 1])
    assert zpx.Poly(7, f).list() == [6, 1]
    with pytest.raises(zpx.ModulusError):
        zpx.Poly(97, f)
