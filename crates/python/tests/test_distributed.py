"""Answers on a cluster equal the local ones."""

import importlib
import inspect
import random
from fractions import Fraction

import pytest
from clusters import cut_small_jobs, local_client, tasks_of, workers_that_ran
from dask.sizeof import sizeof
from distributed.protocol import serialize
from test_surface import ROWS

import zpx
import zpx.distributed as zd
from zpx import QQ, Field, Poly, PolyMatrix
from zpx.distributed import Blocks, _pm_basis

FIELDS = [2, 97, 2**64 - 59, Field(2, 8), Field(3, 5)]


@pytest.fixture(scope="module")
def client():
    with local_client(memory_limit=1 << 30) as client:
        yield client


@pytest.fixture
def in_file(tmp_path, client):
    def load(a):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.zpx"
        a.save(path)
        return Blocks.load(path, client=client)

    return load


def uneven(field, rows, cols, degree, seed):
    source = random.Random(seed)
    a = PolyMatrix.random(field, rows, cols, degree, seed, bits=70)
    for _ in range(rows * cols // 2):
        i, j = source.randrange(rows), source.randrange(cols)
        a[i, j] = a[i, j][: source.randrange(degree + 1)]
    return a


@pytest.mark.parametrize("field", [*FIELDS, QQ], ids=str)
def test_products_by_blocks(client, monkeypatch, in_file, tmp_path, field):
    a, b = uneven(field, 7, 5, 30, 1), uneven(field, 5, 6, 9, 2)
    cut_small_jobs(monkeypatch, room=2 * (a.nbytes + b.nbytes))
    with tasks_of(client) as tasks:
        assert zd.mul(a, b, client=client) == a * b
    assert workers_that_ran(tasks, "multiply") == 2 and len(tasks) > 4
    product = zd.mul(in_file(a), b)
    assert (product.shape, product.field, product.nbytes) == ((7, 6), a.field, (a * b).nbytes)
    # Its blocks are cut anew.
    cut_small_jobs(monkeypatch, room=product.nbytes * 5)
    zd.multiplication_trunc(in_file(a.T), product, 20, start=7).save(tmp_path / "c.zpx")
    assert PolyMatrix.load(tmp_path / "c.zpx") == a.T.multiplication_trunc(a * b, 20, start=7)
    assert product.gather() == a * b


@pytest.mark.parametrize("m, k, n", [(0, 3, 2), (2, 0, 3), (3, 2, 0), (1, 1, 1), (1, 4, 3)])
def test_empty_and_thin_products(client, monkeypatch, in_file, tmp_path, m, k, n):
    cut_small_jobs(monkeypatch)
    for field in (5, QQ):
        a, b = PolyMatrix.random(field, m, k, 3), PolyMatrix.random(field, k, n, -1 if m > 1 else 2)
        assert zd.mul(a, b, client=client) == a * b
        zd.mul(in_file(a), in_file(b)).save(tmp_path / "c")
        assert PolyMatrix.load(tmp_path / "c") == a * b


@pytest.mark.parametrize("field", [*FIELDS, 998244353, Field(2, 32)], ids=str)
def test_determinants_by_points(client, in_file, field):
    a = uneven(field, 5, 5, 15, 3)
    with tasks_of(client) as tasks:
        assert zd.determinant(a, client=client) == a.determinant()
    assert workers_that_ran(tasks, "values") == (0 if field == 2 else 2)
    singular = a[:4].stack(a[:1])
    for other in (singular, a[:0, :0], a[:1, :1], a.truncate(1), uneven(field, 9, 9, 8, 4)):
        assert zd.determinant(in_file(other)) == other.determinant()


@pytest.fixture
def two_levels(monkeypatch):
    cut_small_jobs(monkeypatch)
    is_short = lambda cluster, f, orders, shape: max(orders, default=0) <= 6
    monkeypatch.setattr(_pm_basis, "is_short", is_short)
    monkeypatch.setattr(zd._bases, "is_short", is_short)


@pytest.mark.parametrize(
    "field, shape, order, options",
    [
        (2, (5, 3), 19, {}),
        (97, (4, 3), [17, 0, 9], {"shifts": [3, -2, 0, 1], "normal_form": True}),
        (Field(2, 8), (2, 5), 13, {"row_wise": False, "normal_form": True}),
        (2**64 - 59, (3, 1), 14, {"shifts": [2**63 - 1, -(2**63), 2**63 - 3]}),
        (3, (3, 1), 14, {"shifts": [0, 1000, 2000], "normal_form": True}),
        (2, (4, 4), 12, {"shifts": [0, 9, 2, 0], "normal_form": True}),
    ],
)
def test_approximant_bases(client, two_levels, in_file, field, shape, order, options):
    f = uneven(field, *shape, 18, 5)
    expected = f.minimal_approximant_basis(order, **options)
    assert zd.minimal_approximant_basis(f, order, client=client, **options) == expected
    assert zd.minimal_approximant_basis(in_file(f), order, **options).gather() == expected


@pytest.mark.parametrize(
    "field, shape, options",
    [
        (2, (4, 3), {}),
        (97, (2, 3), {"row_wise": False, "shifts": [0, 5, -1]}),
        (Field(3, 5), (3, 2), {"normal_form": False}),
    ],
)
def test_generators(client, two_levels, in_file, field, shape, options):
    m, n = shape
    denominator = PolyMatrix.random(field, m, m, 1, 1).shift(1) + PolyMatrix.identity(field, m)
    recurrent = denominator.inverse_series_trunc(30) * PolyMatrix.random(field, m, n, 1, 2)
    for sequence, wrap in (recurrent, PolyMatrix.copy), (uneven(field, m, n, 25, 6), in_file):
        with tasks_of(client) as tasks:
            found = zd.minimal_generator(wrap(sequence), 21, client=client, **options)
        found = found.gather() if isinstance(found, Blocks) else found
        assert found == sequence.minimal_generator(21, **options)
        assert workers_that_ran(tasks, "multiply") == 2


def test_short_problems_stay_on_one_worker(client):
    f = PolyMatrix.random(97, 6, 3, 40)
    with tasks_of(client) as tasks:
        assert zd.minimal_approximant_basis(f, 40, client=client) == f.minimal_approximant_basis(40)
        assert zd.minimal_generator(f, 40, client=client) == f.minimal_generator(40)
        assert zd.mul(f.T, f, client=client) == f.T * f
        assert zd.popov_form(f, True, shifts=[1, 2, 3], client=client) == f.popov_form(
            True, [1, 2, 3]
        )
        assert zd.mul(f, [1, 2, "x"], client=client) == f * [1, 2, "x"]
    assert len([kind for kind, _ in tasks if kind != "weigh"]) == 5


def rational_calls():
    a = PolyMatrix.random(QQ, 7, 7, 1, 1, bits=40) * Fraction(1, 6)
    b, constant = PolyMatrix.random(QQ, 7, 7, 2, 2), a(3)
    tall = a[:, :4]
    calls = dict.fromkeys(["adjugate", "determinant", "inverse", "elementary_divisors"], (a,))
    calls |= dict.fromkeys(
        ["popov_form", "weak_popov_form", "reduced_form", "row_basis"], (tall.T,)
    )
    calls |= dict.fromkeys(["charpoly", "minpoly", "invariants", "rational_form"], (constant,))
    calls |= dict.fromkeys(["solve_left", "solve_right", "left_quo_rem", "right_quo_rem"], (b, a))
    calls |= dict.fromkeys(["gcd", "cofactors", "xgcd"], (a[:2, :3], b[:2, :3]))
    return calls | {
        "hermite_form": (a[:4, :4], False, True),
        "smith_form": (a[:2, :3],),
        "rank": (tall * b[:4],),
        "is_unimodular": (a,),
        "is_reduced": (tall * b[:4],),
        "has_same_row_space": (a[:2], b[:2, :2] * a[:2]),
        "inverse_series_trunc": (a, 5),
        "solve_left_series_trunc": (a, b, 4),
        "solve_right_series_trunc": (a, b, 4),
        "reduce": (b, a),
        "basis_completion": (tall.T,),
        "minimal_kernel_basis": (tall, [0, 1, 2, 3, 4, 5, 6]),
        "minimal_approximant_basis": (b[:3, :2], [3, 2]),
        "minimal_relation_basis": (b[:3, :2], a[:2, :2]),
        "minimal_interpolant_basis": (b[:3, :1], [1, 2, 2]),
        "is_minimal_kernel_basis": (tall.minimal_kernel_basis(), tall),
        "is_minimal_approximant_basis": (tall.minimal_approximant_basis(2), tall, 2),
    }


@pytest.mark.parametrize("name", sorted(rational_calls()))
def test_operations_over_q_go_by_primes(client, name):
    matrix, *arguments = rational_calls()[name]
    with tasks_of(client) as tasks:
        found = getattr(zd, name)(matrix, *arguments, client=client)
    assert found == getattr(matrix, name)(*arguments)
    assert 2 in (workers_that_ran(tasks, "images"), workers_that_ran(tasks, "leaf"))


def test_integers_come_from_a_tree_of_remainders(client, in_file):
    a = PolyMatrix.random(QQ, 8, 8, 2, bits=100)
    with tasks_of(client) as tasks:
        assert zd.determinant(in_file(a)) == a.determinant()
    kinds = [kind for kind, _ in tasks]
    assert kinds.count("merge") == kinds.count("leaf") - 1 == 7


def test_every_operation_over_q_that_needs_primes_is_offered():
    entrywise = "+ - * @ () transpose derivative random parse to_svg save load to_bytes from_bytes"
    by_degrees = "is_popov is_weak_popov is_hermite"
    names = {name for row in ROWS if row["q"] != "no" for name in row["python"]}
    for name in names - {*entrywise.split(), *by_degrees.split()}:
        own, ours = (inspect.signature(getattr(it, name)).parameters for it in (PolyMatrix, zd))
        assert list(ours) == ["matrix", *list(own)[1:], "client"]


def test_errors_are_the_usual_ones(client, two_levels, in_file, tmp_path):
    a, zero = PolyMatrix.random(97, 3, 2, 9), PolyMatrix.zero(97, 2, 2)
    for error, call in [
        (zpx.ShapeError, lambda: zd.mul(a, a, client=client)),
        (zpx.ModulusError, lambda: zd.mul(a, PolyMatrix.zero(QQ, 2, 2), client=client)),
        (zpx.NotSquareError, lambda: zd.determinant(a, client=client)),
        (zpx.SingularError, lambda: zd.inverse(zero, client=client)),
        (zpx.SingularError, lambda: zd.inverse(PolyMatrix.zero(QQ, 2, 2), client=client)),
        (zpx.ShapeError, lambda: zd.minimal_approximant_basis(a, 9, [1], client=client)),
        (zpx.ShapeError, lambda: zd.minimal_approximant_basis(a, [9], client=client)),
        (zpx.ShapeError, lambda: zd.minimal_generator(a, 9, shifts=[1], client=client)),
        (zpx.ModulusError, lambda: zd.minimal_generator(PolyMatrix(QQ, [[1]]), 9, client=client)),
        (TypeError, lambda: zd.determinant([[1]], client=client)),
        (TypeError, lambda: zd.rank(a, 1, client=client)),
        (TypeError, lambda: zd.rank(a, client="tcp://127.0.0.1:1")),
        (FileNotFoundError, lambda: Blocks.load(tmp_path / "absent", client=client)),
        (FileNotFoundError, lambda: in_file(a).save(tmp_path / "absent" / "a")),
    ]:
        with pytest.raises(error):
            call()


def test_a_file_that_is_corrupt_or_has_changed_is_refused_by_name(client, tmp_path):
    a, path = PolyMatrix.random(97, 4, 4, 99), tmp_path / "a.zpx"
    data = bytearray(a.to_bytes())
    data[-20] ^= 1
    path.write_bytes(data)
    blocks = Blocks.load(path)
    with pytest.raises(zpx.BadFileError, match="a.zpx.*corrupt"):
        zd.mul(blocks, a, client=client)
    with pytest.raises(zpx.BadFileError):
        blocks.save(tmp_path / "b.zpx", client=client)
    assert list(tmp_path.iterdir()) == [path]
    (a * Poly(97, "x")).save(path)
    with pytest.raises(zpx.BadFileError, match="a.zpx.*changed"):
        blocks.gather(client=client)


def test_blocks_travel_as_buffers_and_report_their_size():
    a = PolyMatrix.random(998244353, 10, 10, 999)
    _, frames = serialize(a)
    assert len(frames[0]) < 200 and bytes(frames[1]) == a.to_bytes()
    assert 400_000 < sizeof(a) < 410_000


@pytest.mark.parametrize("is_in_file", [False, True])
def test_a_checkpoint_resumes_a_generator(
    client, two_levels, in_file, monkeypatch, tmp_path, is_in_file
):
    sequence, folder = PolyMatrix.random(2, 3, 3, 24), tmp_path / "saved"
    operand, finished, leaves = in_file(sequence) if is_in_file else sequence, [], []
    original = _pm_basis.PmBasis._finished

    def interrupted(self, *arguments):
        finished.append(arguments)
        if len(finished) == 5:
            raise KeyboardInterrupt
        return original(self, *arguments)

    def run(terms=24):
        with zpx.checkpoint(folder), tasks_of(client) as tasks:
            found = zd.minimal_generator(operand, terms, client=client)
        leaves.append([kind for kind, _ in tasks].count("basis"))
        return found.gather() if is_in_file else found

    monkeypatch.setattr(_pm_basis.PmBasis, "_finished", interrupted)
    with pytest.raises(KeyboardInterrupt):
        run()
    [own] = folder.glob("spread-*")
    (own / ".tmpleft").touch()
    with pytest.raises(zpx.CheckpointError):
        run(23)
    assert run() == run() == sequence.minimal_generator(24)
    [saved] = own.iterdir()
    saved.write_bytes(saved.read_bytes()[:-1] + b"?")
    assert run() == sequence.minimal_generator(24)
    assert leaves == [1, 0, 4]


def test_an_interrupted_basis_resumes_in_the_same_block(client, two_levels, monkeypatch, tmp_path):
    f = PolyMatrix.random(97, 3, 2, 12)
    with zpx.checkpoint(tmp_path):
        for name in ("minimal_approximant_basis", "minimal_generator"):
            with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
                patch.setattr(_pm_basis, "degrees", lambda *_: 1 / 0)
                getattr(zd, name)(f, 12, client=client)
            found = getattr(zd, name)(f, 12, client=client)
    assert found == f.minimal_generator(12)


def test_a_basis_for_a_steep_shift_is_saved_by_its_worker(client, tmp_path):
    f, options = PolyMatrix.random(2**61 - 1, 16, 8, 6000), (6000, range(0, 16 << 20, 1 << 20))
    with zpx.checkpoint(tmp_path):
        found = zd.minimal_approximant_basis(f, *options, normal_form=True, client=client)
    assert list(tmp_path.rglob("*.step"))
    is_right = found == f.minimal_approximant_basis(*options, normal_form=True)
    assert is_right


def test_a_product_over_q_that_outgrows_its_plan_is_cut_again(client, monkeypatch):
    a, b = PolyMatrix.random(QQ, 6, 2, 99, bits=2), PolyMatrix.random(QQ, 2, 6, 0, bits=2000)
    cut_small_jobs(monkeypatch, room=4 * (a.nbytes + b.nbytes) * 8)
    name, most = zd._worker.__name__, (a * b).nbytes / 4 / (1 << 30)
    share = lambda value: setattr(importlib.import_module(name), "LARGEST_SHARE", value)
    client.run(share, most)
    try:
        assert zd.mul(a, b, client=client) == a * b
    finally:
        client.run(share, zd._worker.LARGEST_SHARE)


def test_gathering_gives_a_copy_where_a_worker_hands_over_its_own_block(
    client, in_file, monkeypatch
):
    a = PolyMatrix.random(97, 2, 2, 5)
    square, own = zd.mul(in_file(a), a), a * a
    monkeypatch.setattr(zd._cluster.Cluster, "values", lambda self, recipes: [own])
    square.gather()[0, 0] = 0
    assert own == a * a
