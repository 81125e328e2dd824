"""Times SageMath with and without zpx.sage.enable(), on one thread. Name the parts to run:

methods      large calls, and the share of conversion in them
conversion   nanoseconds per coefficient, each way
thresholds   the worst loss among small calls; with --each, all of them
library      SageMath's Guruswami-Sudan decoder and function fields, which need its Singular
"""

import argparse
import contextlib
import itertools
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

with contextlib.suppress(ImportError):
    import passagemath_flint  # noqa: F401
    import passagemath_singular  # noqa: F401

from sage.all__sagemath_modules import GF, QQ, ZZ, FunctionField, codes, set_random_seed, vector

import zpx
import zpx.sage
from zpx import PolyMatrix

FIELDS = {
    "65521": GF(65521),
    "2^61-1": GF(2**61 - 1),
    "2^64-59": GF(2**64 - 59),
    "2": GF(2),
    "2^8": GF(2**8, "a"),
    "65521^2": GF(65521**2, "a"),
    "QQ": QQ,
}
Call = tuple[str, Any, tuple[Any, ...]]


def best(work: Callable[[], object], seconds: float = 1) -> float:
    """The least time of a call, among batches that fill about so many seconds."""
    times, number, end = [], 1, time.perf_counter() + seconds
    while time.perf_counter() < end:
        start = time.perf_counter()
        for _ in range(number):
            work()
        times.append((time.perf_counter() - start) / number)
        number = max(int(seconds / 20 / times[-1]), 1)
    return min(times)


def both(work: Callable[[], object], seconds: float, threshold: bool = True) -> tuple[float, float]:
    """SageMath's time, and that with zpx."""
    theirs = best(work, seconds)
    with zpx.sage.enable(threshold=threshold):
        return theirs, best(work, seconds)


def random(field: Any, rows: int, cols: int, length: int) -> PolyMatrix:
    return PolyMatrix.random(field, rows, cols, length - 1, seed=rows + length)


def calls(field: Any, n: int, length: int) -> Iterator[Call]:
    new = partial(random, field)
    a, lower, one = new(n, n, length), new(n, n, length // 2 + 1), PolyMatrix.identity(field, n)
    for i, j in itertools.combinations_with_replacement(range(n), 2):
        lower[i, j] = int(i == j)
    series, tall = new(n, n, length).shift(1) + one, new(n, (n + 1) // 2, length)
    yield "__mul__", a, (a,)
    yield "weak_popov_form", lower * lower.T * a, ()
    yield "popov_form", lower * lower.T * a, ()
    yield "hermite_form", new(n, n, length // 4 + 1), ()
    yield "minimal_approximant_basis", tall, (length,)
    yield "minimal_kernel_basis", tall, ()
    yield "inverse_series_trunc", series, (length + 1,)
    yield "right_quo_rem", new(n, n, 2 * length), (series.reverse(),)
    yield "determinant", a, ()


def small_calls(field: Any, n: int, length: int) -> Iterator[Call]:
    yield from calls(field, n, length)
    a = random(field, n, n, length)
    for name in ("rank", "adjugate", "inverse", "is_reduced", "is_hermite", "minimal_kernel_basis"):
        yield name, a, ()
    for name in ("weak_popov_form", "popov_form"):
        yield name, a.popov_form(), ()
    yield "elementary_divisors", a, ()


def in_sage(field: Any, call: Call) -> Callable[[], object]:
    name, *operands = call[0], call[1], *call[2]
    a, *rest = (
        zpx.sage.to_sage(x, field["x"]) if isinstance(x, PolyMatrix) else ZZ(x) for x in operands
    )
    if name == "__mul__":
        return lambda: a * rest[0]

    def work() -> None:
        with contextlib.suppress(ZeroDivisionError):
            # SageMath remembers some answers.
            getattr(a.__copy__(), name)(*rest)

    return work


def methods(_: bool) -> None:
    for label, n, length in [("65521", 16, 64), ("2", 16, 64), ("2^8", 8, 32), ("QQ", 10, 8)]:
        for call in calls(FIELDS[label], n, length):
            name, a, arguments = call
            theirs, ours = both(in_sage(FIELDS[label], call), 0.5)
            share = 1 - best(partial(getattr(a, name), *arguments), 0.5) / ours
            size = f"{a.nrows()}x{a.ncols()}, degree {a.degree()}"
            print(f"{name} over {label}, {size}: {theirs / ours:.1f} times; conversion {share:.0%}")


def conversion(_: bool) -> None:
    for (label, field), length in itertools.product(FIELDS.items(), (16, 64, 1024)):
        ours, ring, count = random(field, 16, 16, length), field["x"], 256e-9 * length
        theirs = zpx.sage.to_sage(ours, ring)
        there = best(partial(zpx.sage.from_sage, theirs), 0.3) / count
        back = best(partial(zpx.sage.to_sage, ours, ring), 0.3) / count
        print(
            f"{label}, {type(ring.one()).__name__}, length {length}: {there:.1f} in, {back:.1f} out"
        )
    a = random(65521, 32, 32, 256)
    share = best(lambda: PolyMatrix.from_numpy(65521, a.to_numpy())) / best(lambda: a * a)
    print(f"to NumPy and back: {share:.0%} of a product")


def products(field: Any) -> Iterator[Call]:
    shapes = [(n, n, n) for n in (1, 2, 3, 4, 5, 6, 8)] + [(1, 16, 1), (16, 1, 16), (1, 8, 8)]
    for (m, k, n), (first, second) in itertools.product(
        shapes, [(1, 1), (4, 4), (32, 32), (1, 256), (256, 256)]
    ):
        yield "__mul__", random(field, m, k, first), (random(field, k, n, second),)


def thresholds(shows_each: bool) -> None:
    for label, field in FIELDS.items():
        sizes = itertools.product((1, 2, 3, 4), (2, 16))
        others = [
            call for size in sizes for call in small_calls(field, *size) if call[0] != "__mul__"
        ]
        for group in (list(products(field)), others):
            losses = []
            for call in group:
                theirs, ours = both(in_sage(field, call), 0.02)
                operands = [
                    f"{a.shape} of degree {a.degree()}"
                    for a in (call[1], *call[2])
                    if isinstance(a, PolyMatrix)
                ]
                losses.append((ours / theirs, f"{call[0]} over {label}, {', '.join(operands)}"))
                if shows_each:
                    forced = both(in_sage(field, call), 0.02, threshold=False)[1]
                    print(
                        f"  {losses[-1][1]}: {theirs * 1e6:.1f} us; {ours / theirs:.2f}, forced {forced / theirs:.2f}"
                    )
            print("at worst {:.2f} times the time: {}".format(*max(losses)))


def decoding(field: Any, n: int, k: int, parameters: tuple[int, int]) -> Callable[[], object]:
    code = codes.GeneralizedReedSolomonCode(field.list()[:n], k)
    decoder = codes.decoders.GRSGuruswamiSudanDecoder(
        code, parameters=parameters, interpolation_alg="LeeOSullivan"
    )
    word, errors = code.random_element(), decoder.decoding_radius()
    received = word + vector(
        field,
        [field.from_integer(i % (field.order() - 1) + 1) for i in range(errors)]
        + [0] * (n - errors),
    )

    def decode() -> None:
        if word not in decoder.decode_to_code(received):
            raise ArithmeticError("the word was not found")

    return decode


def function_field(field: Any, degree: int, ideals: bool) -> Callable[[], object]:
    names = itertools.count()

    def work() -> None:
        # A new name each time, since fields remember their orders.
        base = FunctionField(field, f"x{next(names)}")
        x, y = base.gen(), base["y"].gen()
        curve = base.extension(y**degree + x**2 * (x + 1) * y**2 + x**3 * (x**2 + x + 1) ** 2, "y")
        order = curve.maximal_order()
        if ideals:
            (
                order.ideal(curve.gen() + x**3 + 1, x**2 * curve.gen() ** 2 + 1)
                * order.ideal(curve.gen() + x)
            ) ** -2

    return work


def library(_: bool) -> None:
    set_random_seed(0)
    jobs = {
        "decoding [250, 70] over GF(251), s = 6, l = 11": decoding(GF(251), 250, 70, (6, 11)),
        "decoding [250, 70] over GF(251), s = 9, l = 16": decoding(GF(251), 250, 70, (9, 16)),
        "decoding [255, 70] over GF(2^8), s = 2, l = 4": decoding(GF(256, "a"), 255, 70, (2, 4)),
    }
    for field, degree in [(GF(65537), 7), (GF(65537), 13), (GF(9, "a"), 7)]:
        where = f"of degree {degree} over GF({field.order()})"
        jobs[f"maximal order {where}"] = function_field(field, degree, False)
        jobs[f"the same and an ideal's inverse, {where}"] = function_field(field, degree, True)
    for name, work in jobs.items():
        theirs, ours = both(work, 3)
        print(f"{name}: {theirs:.3g} s, with zpx {ours:.3g} s: {theirs / ours:.1f} times")


PARTS = {part.__name__: part for part in (methods, conversion, thresholds, library)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("parts", nargs="+", choices=PARTS)
    parser.add_argument("--each", action="store_true")
    arguments = parser.parse_args()
    zpx.configure(threads=1)
    for part in arguments.parts:
        PARTS[part](arguments.each)
