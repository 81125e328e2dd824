"""zpx.sage.enable(): every served method over every kind of field, the switch, and library code."""

import functools
import itertools
import random
import subprocess
import sys

import pytest
from sage_oracle import CLASS, compare, conversions

import zpx.sage
from zpx import Poly, PolyMatrix
from zpx.sage import _bridge, _layouts
from zpx.sage._methods import METHODS

# isort: split
from sage.all__sagemath_modules import (
    GF,
    QQ,
    RR,
    ZZ,
    PolynomialRing,
    Zmod,
    block_matrix,
    codes,
    matrix,
    vector,
)
from sage.coding.guruswami_sudan.interpolation import lee_osullivan_module
from sage.rings.function_field import hermite_form_polynomial

BOTH = (False, True)
DIRECT_RINGS = [
    GF(2)["x"],
    PolynomialRing(GF(2), "x", implementation="FLINT"),
    GF(3)["t"],
    Zmod(65521)["x"],
    PolynomialRing(GF(97), "x", implementation="NTL"),
    GF(2**61 - 1)["x"],
    GF(2**64 - 59)["x"],
    GF(2**8, "a", modulus=[1, 1, 0, 1, 1, 0, 0, 0, 1])["x"],
    GF(2**64, "a")["x"],
    GF((2**32 - 5) ** 2, "a", modulus=[1, 0, 1])["x"],
]
RINGS = [GF(2)["x"], GF(7)["t"], GF(2**64 - 59)["x"], GF(9, "a")["x"], QQ["x"]]


def sample(ring, rows, cols, source, most=4):
    field = ring.base_ring()

    def number():
        if field is QQ:
            return QQ((source.randrange(-9, 10), source.randrange(1, 4)))
        integer = source.choice(
            [0, source.randrange(field.order()), source.randrange(field.order())]
        )
        return field(integer) if field.degree() == 1 else field.from_integer(integer)

    entries = [[number() for _ in range(source.randint(0, most))] for _ in range(rows * cols)]
    return matrix(ring, rows, cols, [ring(entry) for entry in entries])


def calls(ring, m, n, source):
    """Each method with random options, on a matrix that may be singular, a block matrix or immutable."""
    new, pick = functools.partial(sample, ring, source=source), source.choice
    a = pick([new(m, n), new(m, n), new(m, 1, most=2) * new(1, n, most=3), new(m, n).shift(1)])
    if source.random() < 0.3:
        a.subdivide([1], [1])
    if source.random() < 0.3:
        a.set_immutable()
    rows, flag, transform = pick(BOTH), pick(BOTH), pick(BOTH)
    height, width = (m, n) if rows else (n, m)

    def shifts(count):
        return pick([None, [source.randint(-3, 3) for _ in range(count)]])

    def turned(b):
        return b if rows else b.T

    for name in ("determinant", "rank", "adjugate", "inverse", "elementary_divisors"):
        yield name, (a,)
    yield "smith_form", (a, transform)
    yield "_multiply_classical", (a, new(n, 3))
    yield "inverse_series_trunc", (a, pick([0, 1, 5]))
    for b in (new(2, n), new(2, m) * a, (new(1, m) * a)[0]):
        yield "solve_left_series_trunc", (a, b, ZZ(4))
        yield "solve_left", (a, b)
    for b in (new(m, 2), a * new(n, 2), new(1, m)[0]):
        yield "solve_right_series_trunc", (a, b, ZZ(3))
        yield "solve_right", (a, b)
    for dividend in (new(2, n, most=7), new(2, m) * a, new(2, m) * a + new(2, n, most=1)):
        yield "right_quo_rem", (dividend, a)
        yield "left_quo_rem", (dividend.T, a.T)
    yield "reduce", (turned(new(2, width, most=7)), a, shifts(width), rows, flag)
    yield "hermite_form", (a, flag, transform)
    for name in ("popov_form", "reduced_form"):
        yield name, (a, transform, shifts(width), rows, flag)
    yield "weak_popov_form", (a, transform, shifts(width), rows, False, flag)
    for b in (a, a.popov_form(), a.hermite_form()):
        yield "is_reduced", (b, shifts(width), rows, flag)
        yield "is_hermite", (b, rows, transform, flag)
    shift, order = shifts(height), pick([3, [source.randint(0, 4) for _ in range(width)]])
    yield "minimal_approximant_basis", (a, order, shift, rows, flag)
    yield "minimal_kernel_basis", (a, shift, rows, flag)
    yield "minimal_relation_basis", (a, new(width, width), shift, rows, flag)
    yield (
        "minimal_interpolant_basis",
        (a, pick([[0, 1], [[j % 2] for j in range(width)]]), shift, rows, flag),
    )
    yield "basis_completion", (a, rows)
    for change in (1, ring.gen()):
        basis = change * a.minimal_approximant_basis(order, shift, rows)
        yield "is_minimal_approximant_basis", (basis, a, order, shift, rows, flag)
        basis = change * a.minimal_kernel_basis(shift, rows)
        yield "is_minimal_kernel_basis", (basis, a, shift, rows, flag)


@pytest.mark.parametrize("ring", RINGS, ids=str)
def test_each_method_agrees_with_sagemath(ring):
    source, served = random.Random(str(ring)), set()
    for m, n in [(1, 1), (2, 2), (3, 3), (3, 3), (4, 2), (2, 4), (3, 1), (1, 3)]:
        for name, arguments in calls(ring, m, n, source):
            if compare(name, arguments)[0]:
                served.add(name)
    assert served >= {*METHODS, "_multiply_classical"} - {"_adjugate"}


@pytest.mark.parametrize("shape", [(0, 0), (0, 2), (2, 0)])
def test_empty_matrices_stay_with_sagemath(shape):
    a = matrix(GF(7)["x"], *shape)
    for name in ("popov_form", "hermite_form", "determinant", "rank", "minimal_kernel_basis"):
        assert compare(name, (a,)) == (False, True)


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("popov_form", (False, [1])),
        ("popov_form", (False, [2**70, 0])),
        ("popov_form", (1, 2, 3, 4, 5, 6)),
        ("weak_popov_form", (False, "ab")),
        ("minimal_approximant_basis", ([1],)),
        ("minimal_approximant_basis", ((1, 2),)),
        ("minimal_interpolant_basis", ([[1]],)),
        ("inverse_series_trunc", ("3",)),
        ("basis_completion", (True, "abacus")),
        ("right_quo_rem", (matrix(GF(7), 2, 2, 1),)),
        ("reduce", (matrix(GF(5)["x"], 2, 2, 1),)),
        ("solve_left_series_trunc", (vector(GF(7), [1, 2]), ZZ(3))),
        ("solve_right", ([1, 2],)),
    ],
)
def test_unusual_arguments_meet_sagemaths_own_answer(name, arguments):
    x = GF(7)["x"].gen()
    compare(name, (matrix([[x + 1, x**2], [3, x + 2]]), *arguments))


@pytest.mark.parametrize("ring", RINGS, ids=str)
def test_a_repeated_point_is_a_multiple_zero_at_any_size(ring):
    x = ring.gen()
    f = matrix([[x - 1], [(x - 1) ** 2]])
    expected = f.minimal_relation_basis(matrix([[(x - 1) ** 3]]), normal_form=True)
    with zpx.sage.enable():
        assert f.minimal_interpolant_basis([1, 1, 1], normal_form=True) == expected


@pytest.mark.parametrize("ring", RINGS, ids=str)
def test_the_hermite_form_of_function_fields(ring):
    source = random.Random(0)
    for a in (
        sample(ring, 3, 3, source),
        sample(ring, 5, 2, source),
        sample(ring, 3, 1, source) * sample(ring, 1, 4, source),
    ):
        ours, theirs = a[:, :], a[:, :]
        hermite_form_polynomial.reversed_hermite_form(theirs)
        with zpx.sage.enable(threshold=False), conversions() as seen:
            u = hermite_form_polynomial.reversed_hermite_form(ours, transformation=True)
        assert seen and ours == theirs == u * a and u.det().is_unit()


@pytest.mark.parametrize("field", [GF(7), GF(9, "a"), QQ], ids=str)
def test_no_spelling_of_a_repeated_point_goes_to_sagemath(field):
    ring = field["x"]
    f = ring.gen() - 1
    a = block_matrix([[zpx.sage.to_sage(zpx.PolyMatrix(field, [["x - 1"], [0]]), ring)]])
    with zpx.sage.enable():
        for points, shifts in [([ring(1), field(1)], None), ([1, 1], [2**70, -(2**70)])]:
            assert a.minimal_interpolant_basis(points, shifts, normal_form=True).list() == [
                f,
                0,
                0,
                1,
            ]


def test_an_exception_of_the_progress_function_is_no_reason_to_fall_back():
    a = zpx.sage.to_sage(zpx.PolyMatrix.random(QQ, 96, 96, 3, bits=1000), QQ["x"])
    zpx.configure(progress=lambda fraction: fraction + " done")
    with zpx.sage.enable(), pytest.raises(TypeError, match="float"):
        a.determinant()


def test_importing_changes_nothing_and_disabling_restores_all():
    before, function = dict(CLASS.__dict__), hermite_form_polynomial.reversed_hermite_form
    assert not zpx.sage.is_enabled() and "_multiply_classical" not in before
    zpx.sage.enable()
    zpx.sage.enable()
    assert CLASS.popov_form is not before["popov_form"]
    assert CLASS.popov_form.__doc__ == before["popov_form"].__doc__
    with pytest.raises(KeyError), zpx.sage.enable(threshold=False):
        raise KeyError
    assert zpx.sage.is_enabled()
    zpx.sage.disable()
    zpx.sage.disable()
    assert dict(CLASS.__dict__) == before and CLASS.popov_form is before["popov_form"]
    assert hermite_form_polynomial.reversed_hermite_form is function
    script = "import sys, zpx.sage; print('sage' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"


@pytest.mark.parametrize("ring", RINGS, ids=str)
def test_only_products_that_pay_go_to_zpx(ring):
    source = random.Random(0)
    tiny, large = sample(ring, 1, 1, source, 1), sample(ring, 40, 40, source, 8)
    blocks = block_matrix([[large], [large[:3]]])
    expected = [tiny * tiny, large**2, blocks * large]
    with zpx.sage.enable(), conversions() as seen:
        assert tiny * tiny == expected[0] and not seen
        assert large**2 == expected[1] and seen
        assert (blocks * large).subdivisions() == expected[2].subdivisions() == ([40], [])


@pytest.mark.parametrize("name", ["hermite_form", "popov_form", "weak_popov_form"])
@pytest.mark.parametrize("field", [QQ, GF(65521), GF(2), GF(9, "a")], ids=str)
def test_long_eliminations_go_to_zpx(field, name):
    a = zpx.sage.to_sage(zpx.PolyMatrix.random(field, 7, 6, 15), field["x"])
    with zpx.sage.enable(), conversions() as seen:
        getattr(a, name)()
        assert seen


@pytest.mark.parametrize(
    "ring",
    [
        RR["x"],
        ZZ["x"],
        GF(2**89 - 1)["x"],
        GF(2**65, "a")["x"],
        GF(7)["y"].fraction_field()["x"],
        PolynomialRing(GF(7), "x", sparse=True),
    ],
    ids=str,
)
def test_other_rings_stay_with_sagemath(ring):
    a = matrix(ring, 2, 2, [ring.gen(), 1, 0, ring.gen() + 1])
    for name, arguments in [("_multiply_classical", (a, a)), ("determinant", (a,))]:
        assert compare(name, arguments) == (False, True)


def test_remembered_answers_follow_changes():
    a = sample(GF(97)["x"], 4, 4, random.Random(0))
    with zpx.sage.enable(threshold=False):
        assert a.det() is a.det() and a.rank() == 4
        a[0, :] = 0
        assert a.det() == 0 and a.rank() == 3


def test_the_guruswami_sudan_decoder_runs_on_zpx():
    field = GF(251)
    code = codes.GeneralizedReedSolomonCode(field.list()[:30], 4)
    decoder = codes.decoders.GRSGuruswamiSudanDecoder(
        code, parameters=(2, 5), interpolation_alg="LeeOSullivan"
    )
    word = code.encode(vector(field, [1, 2, 3, 4]))
    received = word + vector(field, [1 + i * i % 250 for i in range(17)] + [0] * 13)
    module = lee_osullivan_module(
        list(zip(code.evaluation_points(), received)), decoder.parameters(), 3
    )
    with zpx.sage.enable(), conversions() as seen:
        assert word in decoder.decode_to_code(received)
    assert module in seen


@pytest.mark.parametrize("ring", DIRECT_RINGS, ids=str)
def test_the_direct_route_agrees_with_the_public_one(ring):
    direct, public = _bridge.Bridge(ring), _bridge.Bridge(ring)
    public.direct = None
    a = sample(ring, 3, 4, random.Random(0), 140 if direct.field.degree == 1 else 20)
    ours = public.read(a)
    raw = direct.direct.layout.read(3, 4, a.list())
    entries = direct.direct.layout.write(ours._raw, direct.direct.blank, ring.zero())
    assert raw == ours._raw and public.write(ours) == a
    assert direct.count(a.list()) == public.count(a.list())
    for f, g in zip(entries, a.list(), strict=True):
        # They must serve as operands, and be destroyed, as any other.
        assert f.list() == g.list() and hash(f) == hash(g) and f * f + f == g * g + g


def test_doubts_lead_to_the_public_route(monkeypatch):
    ring = GF(7)["x"]
    bridge, x = _bridge.Bridge(ring), ring.gen()
    layout, a = bridge.direct.layout, PolyMatrix(7, [["x + 3"]])
    # A stranger, a blank that others can see, and one of another length.
    for stranger in (5, GF(5)["x"].gen(), GF(2**64 - 59)["x"].gen()):
        assert layout.read(1, 1, [stranger]) is layout.count([stranger]) is None
    for blank in (lambda _: x, lambda _: x**2, lambda _: None):
        assert layout.write(a._raw, blank, ring.zero()) is None
    assert x.list() == [0, 1]
    # Every word of these objects is tried as an address.
    for sample_ in (x, object(), 2**200, QQ["x"].gen(), GF(9, "a")["x"].gen()):
        assert zpx._native.Layout.find([sample_], a._raw) is None
    monkeypatch.setattr(
        _layouts, "_blank_maker", lambda *_: lambda degree: GF(7)["y"].gen() ** degree + 0
    )
    doubtful = _bridge.Bridge(ring)
    assert doubtful.direct is None and doubtful.write(Poly(7, [3, 1])) == x + 3


def test_vectors_of_sagemath_are_operands():
    ring = GF(7)["x"]
    a, v = sample(ring, 2, 2, random.Random(1)), vector([ring.gen(), 3])
    ours = zpx.sage.from_sage(a)
    for found, expected in itertools.zip_longest([ours * v, v * ours], [a * v, v * a]):
        assert found == [Poly(7, entry) for entry in expected]
