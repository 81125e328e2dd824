"""Measures zpx.distributed on local clusters of one-thread workers, and prints the manual's tables.

Each answer is compared with the local one. Run it on an idle machine.
"""

import argparse
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import psutil  # type: ignore[import-untyped,unused-ignore]
from distributed import Client, LocalCluster

import zpx
import zpx.distributed as zd
from zpx import QQ, PolyMatrix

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
        "product, 2⁶¹ − 1, 2048 × 2048, length 12",
        "mul",
        lambda: (square(WIDE, 2048, 12), square(WIDE, 2048, 12, 1)),
    ),
    Job(
        "determinant, 2⁶¹ − 1, 24 × 24, length 2¹⁶",
        "determinant",
        lambda: (square(WIDE, 24, 2**16),),
    ),
    Job(
        "determinant over Z, 64 × 64, length 128, 128 bits",
        "determinant",
        lambda: (square(QQ, 64, 128, bits=128),),
    ),
    Job(
        "system over Z, 64 × 64, length 32, 128 bits",
        "solve_right",
        lambda: (square(QQ, 64, 32, bits=128), square(QQ, 64, 32, 1, 128)[:, :1]),
    ),
    Job(
        "generator, GF(2), 512 × 512, 2¹⁴ terms",
        "minimal_generator",
        lambda: (square(2, 512, 2**14), 2**14),
    ),
]


def speed(words: str) -> None:
    print("| job | local, s | one worker, s | two workers, s | two over one | two over local |")
    print("|---|---|---|---|---|---|")
    for job in (job for job in JOBS if words in job.title):
        arguments = job.arguments()
        local, expected = timed(job.local, *arguments)
        seconds = []
        for count in (1, 2):
            with workers(count) as client:
                elapsed, found = timed(getattr(zd, job.method), *arguments, client=client)
            check(found, expected)
            seconds.append(elapsed)
            del found
        one, two = seconds
        cells = f"{local:.1f} | {one:.1f} | {two:.1f} | {one / two:.2f} | {local / two:.2f}"
        print(f"| {job.title} | {cells} |", flush=True)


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
    for n, length in (256, 2048), (512, 2048):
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
        gigabytes = " | ".join(f"{size / 1e9:.2f} GB" for size in sizes)
        print(f"| {gigabytes} | {elapsed:.1f} | {local:.1f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    tables = {table.__name__: table for table in (speed, memory)}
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
