"""The binary format, against a writer that knows only the manual; and checkpoints."""

import array
import itertools
import math
import os
import pickle
import struct
import threading
from fractions import Fraction

import pytest
import xxhash

import zpx
from zpx import QQ, BadFileError, Field, PolyMatrix

FIELDS = [2, 3, 251, 257, 65521, 65537, 2**32 + 15, Field(2, 8), Field(3, 6), Field(2, 64), QQ]


def checked(data, seed=0):
    return data + struct.pack("<Q", xxhash.xxh3_64_intdigest(data, seed))


def packed(numbers, bits):
    value = sum(number << bits * index for index, number in enumerate(numbers))
    return value.to_bytes(-(-len(numbers) * bits // 64) * 8, "little")


def width(largest):
    return next(bits for bits in (8, 16, 32, 64) if largest >> bits == 0)


def header(kind, degree, modulus, tail, shape, version=1, name=b""):
    fields = version, kind, degree, 0, modulus, tail, *shape, name
    return checked(b"\x89ZPX\r\n\x1a\n" + struct.pack("<HBBIQQII32s", *fields))


def tile(start, corner, shape, entries, bits, lengths=None):
    lengths = lengths or list(map(len, entries))
    seed = int.from_bytes(start[-8:], "little") ^ (corner[0] << 32 | corner[1])
    head = checked(struct.pack("<IIQQ", *shape, sum(lengths), max(lengths)), seed)
    body = packed(lengths, width(max(lengths))) + packed([*itertools.chain(*entries)], bits)
    return head + checked(body, int.from_bytes(head[-8:], "little"))


def words(n):
    if -(2**62) <= n < 2**62:
        return [(2 * n + 1) % 2**64]
    limbs = [abs(n) >> shift & 2**64 - 1 for shift in range(0, n.bit_length(), 64)]
    return [4 * len(limbs) + 2 * (n < 0), *limbs]


def runs(a):
    entries = [entry for row in a.to_list() for entry in row]
    if a.modulus:
        return entries
    denominators = [math.lcm(*(Fraction(c).denominator for c in f)) for f in entries]
    integers = [[d, *(int(c * d) for c in f)] if f else [] for f, d in zip(entries, denominators)]
    return [[word for n in entry for word in words(n)] for entry in integers]


def written(a, row_cuts, col_cuts):
    field, p = a.field, a.modulus
    tail = sum(c * p**i for i, c in enumerate((field.polynomial or [1])[:-1]))
    start = header(p == 0, field.degree, p, tail, a.shape)
    bits = 64 if p == 0 else 1 if field.order == 2 else width(field.order - 1)
    blocks = itertools.product(itertools.pairwise(row_cuts), itertools.pairwise(col_cuts))
    parts = [(top, left, a[top:bottom, left:right]) for (top, bottom), (left, right) in blocks]
    return start + b"".join(tile(start, at, part.shape, runs(part), bits) for *at, part in parts)


def sample(field):
    a = PolyMatrix.random(field, 3, 4, 70, bits=64)
    a[0, 1], a[2, 2], a[1, 0] = 0, 1, "x^300"
    if not a.modulus:
        a[2, 0] = [2**62, -(2**62), 2**62 - 1, -(2**62) - 1, 0, -(2**200)]
        a[2, 1] = [Fraction(-3, 2**70), Fraction(1, 3)]
    return a


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_the_format_is_that_of_the_manual(field, tmp_path):
    a = sample(field)
    a.save(tmp_path / "a")
    assert a.to_bytes() == (tmp_path / "a").read_bytes() == written(a, [0, 3], [0, 4])
    tiled = written(a, [0, 1, 3], [0, 2, 3, 4])
    for data in (tiled, bytearray(tiled), memoryview(tiled), array.array("Q", tiled)):
        assert PolyMatrix.from_bytes(data) == a
    for protocol in range(6):
        assert pickle.loads(pickle.dumps(a, protocol)) == a


def test_valid_checksums_do_not_get_a_wrong_file_read():
    one, rational = header(0, 1, 97, 0, (1, 1)), header(1, 1, 0, 0, (1, 1))
    large = header(0, 1, 97, 0, (2**21, 2**21))
    for data, cause in [
        (large, "truncated"),
        (large + tile(large, (0, 0), (2**21, 2**21), [[1]], 8), "truncated"),
        (one + tile(one, (0, 0), (1, 1), [[1]], 8, [2**63]), "truncated"),
        (one + tile(one, (0, 0), (1, 1), [[1]], 8, [2**64 - 1]), "truncated"),
        (one + tile(one, (0, 0), (1, 2), [[1], [1]], 8), "does not fit"),
        (one + tile(one, (0, 0), (0, 1), [[1]], 8), "does not fit"),
        (one + tile(one, (0, 0), (1, 1), [[1], [2]], 8), "lengths"),
        (one + tile(one, (0, 0), (1, 1), [[97]], 8), "too large"),
        (one + tile(one, (0, 0), (1, 1), [[1]], 8) + b"\n", "follow its end"),
        (header(0, 1, 91, 0, (0, 0)), "not prime"),
        (header(0, 2, 2, 1, (0, 0)), "reducible"),
        (header(0, 2, 2, 7, (0, 0)), "not valid"),
        (header(0, 200, 3, 1, (0, 0)), "more than"),
        (header(3, 1, 0, 0, (0, 0)), "not valid"),
        (header(2, 1, 12, 0, (0, 0)), "not over a field"),
        (header(0, 1, 97, 0, (0, 0), version=2), "later release"),
        (rational + tile(rational, (0, 0), (1, 1), [[1, 3]], 64), "no polynomial"),
        (rational + tile(rational, (0, 0), (1, 1), [[3, 2**62]], 64), "no polynomial"),
        (b"[[1, x]]", "not in zpx's binary format"),
        (b"", "truncated"),
        (bytearray(), "truncated"),
    ]:
        with pytest.raises(BadFileError, match=cause):
            PolyMatrix.from_bytes(data)
    unreduced = rational + tile(rational, (0, 0), (1, 1), [[13, 9, 1]], 64)
    assert PolyMatrix.from_bytes(unreduced) == PolyMatrix(QQ, [["2/3"]])
    with pytest.raises(zpx.LimitError):
        PolyMatrix.from_bytes(header(0, 1, 97, 0, (2**31, 0)))


def test_errors_name_the_file(tmp_path):
    (tmp_path / "cut.zpx").write_bytes(sample(97).to_bytes()[:-1])
    with pytest.raises(BadFileError, match="cut.zpx.*truncated"):
        PolyMatrix.load(tmp_path / "cut.zpx")
    with pytest.raises(FileNotFoundError, match="absent"):
        PolyMatrix.load(tmp_path / "absent")
    with pytest.raises(FileNotFoundError, match="absent"):
        sample(97).save(tmp_path / "absent" / "a")
    with pytest.raises(OSError, match="No space"):
        sample(97).save("/dev/full")


def test_saving_follows_a_link_and_keeps_the_mode(tmp_path):
    (tmp_path / "old").touch(0o600)
    (tmp_path / "link").symlink_to("old")
    sample(2).save(tmp_path / "link")
    assert PolyMatrix.load(tmp_path / "old") == sample(2)
    assert (tmp_path / "old").stat().st_mode & 0o777 == 0o600 and len(os.listdir(tmp_path)) == 2


class Named(PolyMatrix):
    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.name = "A"


def test_a_subclass_is_unpickled_by_its_constructor():
    for protocol in (2, 5):
        again = pickle.loads(pickle.dumps(Named(7, [["x"]]), protocol))
        assert (again, again.name) == (PolyMatrix(7, [["x"]]), "A")


def test_released_files_open(root):
    folder = root / "tests/data/binary-format-1"
    assert PolyMatrix.load(folder / "inverse.zpx", "denominator") == PolyMatrix(QQ, [["x^2 - 1/6"]])
    assert pickle.loads((folder / "matrix.pickle").read_bytes()) == PolyMatrix(7, [["2x + 1"]])


def test_a_checkpoint_serves_the_calls_of_its_block_on_its_thread(tmp_path):
    f, q = PolyMatrix.random(97, 4, 2, 30), PolyMatrix.random(QQ, 8, 8, 2)
    calls = [lambda: f.minimal_approximant_basis(30), q.inverse, lambda: f.minimal_generator(30)]
    expected = [call() for call in calls]
    for _ in range(2):
        with zpx.checkpoint(tmp_path / "job"):
            assert [call() for call in calls] == expected
    with zpx.checkpoint(tmp_path / "job"):
        other = threading.Thread(target=lambda: expected.append(q.adjugate()))
        other.start(), other.join()
        with pytest.raises(zpx.CheckpointError, match="job.*approximant basis"):
            f.minimal_approximant_basis(29)
    assert f.minimal_approximant_basis(29) and expected[3] == q.adjugate()
