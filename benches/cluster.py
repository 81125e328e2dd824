"""Measures zpx.distributed on local clusters of one-thread workers, and prints the manual's tables.

Each answer is compared with the local one. Run it on an idle machine.
"""

import argparse
import math
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import psutil
from distributed import Client, LocalCluster, get_task_stream

import zpx
import zpx.distributed as zd
from zpx import QQ, Poly, PolyMatrix, _native

WIDE, NARROW = 2**61 - 1, 2**31 - 1


@contextmanager
def workers(count: int, memory_limit: int | str = "8GB") -> Iterator[Any]:
    quiet = {"dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with (
        LocalCluster(
            n_workers=count,
            threads_per_worker=1,
            memory_limit=memory_limit,
            host="127.0.0.1",
            silence_logs=40,
            **quiet,
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


def timed(call: Callable[..., Any], *arguments: Any, **keywords: Any) -> tuple[float, Any]:
    start = time.perf_counter()
    answer = call(*arguments, **keywords)
    return time.perf_counter() - start, answer


def check(found: object, expected: object) -> None:
    if found != expected:
        raise SystemExit("the answer differs from the local one")


class Job(NamedTuple):
    title: str
    method: str
    arguments: Callable[[], tuple[Any, ...]]

    def local(self, *arguments: Any) -> Any:
        return getattr(PolyMatrix, {"mul": "__mul__"}.get(self.method, self.method))(*arguments)


def square(field: Any, n: int, length: int, seed: int = 0, bits: int = 8) -> PolyMatrix:
    return PolyMatrix.random(field, n, n, length - 1, seed, bits=bits)


JOBS = [
    Job(
        "product, 2⁶¹ − 1, 2048 × 2048, length 16",
        "mul",
        lambda: (square(WIDE, 2048, 16), square(WIDE, 2048, 16, 1)),
    ),
    Job(
        "determinant, 2⁶¹ − 1, 20 × 20, length 170,000",
        "determinant",
        lambda: (square(WIDE, 20, 170_000),),
    ),
    Job(
        "determinant over Z, 64 × 64, length 300, 128 bits",
        "determinant",
        lambda: (square(QQ, 64, 300, bits=128),),
    ),
    Job(
        "system over Z, 96 × 96, length 48, 128 bits",
        "solve_right",
        lambda: (square(QQ, 96, 48, bits=128), square(QQ, 96, 48, 1, 128)[:, :1]),
    ),
    Job(
        "generator, GF(2), 128 × 128, 2¹⁵ terms",
        "minimal_generator",
        lambda: (square(2, 128, 2**15), 2**15),
    ),
]


def speed(words: str) -> None:
    print("| job | local, s | one worker, s | two workers, s | two over one | two over local |")
    print("|---|---|---|---|---|---|")
    for job in (job for job in JOBS if words in job.title):
        arguments, best = job.arguments(), {1: math.inf, 2: math.inf}
        local, expected = timed(job.local, *arguments)
        for count in (1, 2, 1, 2):
            with workers(count) as client:
                elapsed, found = timed(getattr(zd, job.method), *arguments, client=client)
            check(found, expected)
            best[count] = min(best[count], elapsed)
            del found
        one, two = best.values()
        cells = f"{local:.1f} | {one:.1f} | {two:.1f} | {one / two:.2f} | {local / two:.2f}"
        print(f"| {job.title} | {cells} |", flush=True)


def size(value: PolyMatrix | Poly) -> int:
    """Return the bytes of its binary file."""
    return len(
        (PolyMatrix(value.field, [[value]]) if isinstance(value, Poly) else value).to_bytes()
    )


def traffic(words: str) -> None:
    """Compare the manual's formulas with what the system counts on the loopback interface."""
    print("| job | formula, MB | measured, MB | ratio |")
    print("|---|---|---|---|")
    w, side = 4, 2

    def product(arguments: Any, answer: Any, leaves: int) -> float:
        return side * size(arguments[0]) + side * size(arguments[1]) + size(answer)

    def by_points(arguments: Any, answer: Any, leaves: int) -> float:
        return w * size(arguments[0]) + 2 * size(answer)

    def by_a_bound(arguments: Any, answer: Any, leaves: int) -> float:
        return w * size(arguments[0]) + (1 + math.log2(w) / 2) * size(answer)

    def by_a_proof(arguments: Any, answer: Any, leaves: int) -> float:
        return w * size(arguments[0]) + sum(map(size, answer))

    def basis(arguments: Any, answer: Any, leaves: int) -> float:
        both = size(arguments[0]) + size(answer)
        return (2 + 3 / 2 * side * math.log2(leaves) * (1 - 1 / w)) * both

    f = PolyMatrix.random(NARROW, 192, 96, 4095)
    for title, method, formula, arguments in [
        ("product", "mul", product, (square(NARROW, 512, 64), square(NARROW, 512, 64, 1))),
        ("determinant by points", "determinant", by_points, (square(NARROW, 16, 2**15),)),
        ("adjugate over Z", "adjugate", by_a_bound, (square(QQ, 32, 16, bits=128),)),
        ("inverse over Z", "inverse", by_a_proof, (square(QQ, 32, 16, bits=128),)),
        ("approximant basis", "minimal_approximant_basis", basis, (f, 4096)),
    ]:
        if words not in title:
            continue
        with workers(w, "5GB") as client, get_task_stream(client) as stream:
            before = psutil.net_io_counters(pernic=True)["lo"].bytes_recv
            answer = getattr(zd, method)(*arguments, client=client)
            moved = psutil.net_io_counters(pernic=True)["lo"].bytes_recv - before
        leaves = sum(task["key"].startswith("zpx-basis") for task in stream.data)
        expected = formula(arguments, answer, leaves)
        cells = f"{expected / 1e6:.0f} | {moved / 1e6:.0f} | {moved / expected:.2f}"
        print(f"| {title}{f', {leaves} short ranges' * bool(leaves)} | {cells} |", flush=True)


def shares(words: str) -> None:
    """Time what one of 64 workers would do, for the manual's estimate."""
    (a, b), [points], [integers] = (job.arguments() for job in JOBS[:3])
    rows, cols = a[:256], b[:, :256]
    print(f"A block of the product: {timed(rows.__mul__, cols)[0]:.2f} s")
    print(f"Its operands: {size(a) / 1e6:.0f} MB each")
    count = _native.determinant_points(points._raw) or 0
    band = timed(_native.determinant_values, points._raw, count, 0, count // 64)[0]
    print(f"A band of points: {band:.2f} s, of a matrix of {size(points) / 1e6:.0f} MB")
    print(f"The matrix over Z: {size(integers) / 1e6:.0f} MB")


@contextmanager
def peak_memory(client: Any) -> Iterator[list[int]]:
    """Give a list whose one item becomes the most that any worker has had resident."""
    processes = [psutil.Process(it.pid) for it in client.cluster.workers.values()]
    peak, has_ended = [0], threading.Event()

    def watch() -> None:
        while not has_ended.wait(0.005):
            peak[0] = max(peak[0], *(process.memory_info().rss for process in processes))

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield peak
    finally:
        has_ended.set()
        watcher.join()


def memory(words: str) -> None:
    print("| operands and answer | limit of a worker | its peak | seconds | local, s |")
    print("|---|---|---|---|---|")
    limit = 10**9
    for n, length in (256, 2048), (384, 2048):
        a, b = square(NARROW, n, length), square(NARROW, n, length, 1)
        local, expected = timed(lambda a=a, b=b: a * b)
        with tempfile.TemporaryDirectory() as folder, workers(2, limit) as client:
            paths = [Path(folder, name) for name in "abc"]
            a.save(paths[0])
            b.save(paths[1])
            with peak_memory(client) as peak:
                start = time.perf_counter()
                zd.mul(*map(zd.Blocks.load, paths[:2]), client=client).save(paths[2])
                elapsed = time.perf_counter() - start
            check(PolyMatrix.load(paths[2]), expected)
        sizes = a.nbytes + b.nbytes + expected.nbytes, limit, peak[0]
        gigabytes = " | ".join(f"{it / 1e9:.2f} GB" for it in sizes)
        print(f"| {gigabytes} | {elapsed:.1f} | {local:.1f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    tables = {table.__name__: table for table in (speed, memory, traffic, shares)}
    parser.add_argument("table", choices=tables)
    parser.add_argument(
        "--only", default="", metavar="WORDS", help="the jobs with these in the title"
    )
    options = parser.parse_args()
    # The client computes too, and must not have more than a worker.
    zpx.configure(threads=1)
    tables[options.table](options.only)


if __name__ == "__main__":
    main()
