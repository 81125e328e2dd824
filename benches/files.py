"""Measures binary files and checkpoints on one thread, and prints the manual's tables.

The files lie in the folder for temporary ones, and stay in the page cache. Run it on an idle machine.
"""

import argparse
import shutil
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import zpx
from zpx import QQ, Field, PolyMatrix

WIDE, NARROW = 2**61 - 1, 2**31 - 1


def seconds(call: Callable[[], object]) -> float:
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def best(call: Callable[[], object], before: Callable[[], object] = lambda: None) -> float:
    times = []
    for _ in range(5):
        before()
        times.append(seconds(call))
    return min(times)


def files(folder: Path) -> None:
    print("| matrix | file, MB | save, GB/s | load, GB/s | save over write | load over read |")
    print("|---|---|---|---|---|---|")
    path = folder / "a.zpx"
    cases: list[tuple[str, int | Field, int, int]] = [
        ("GF(2), 64 × 64, length 2¹⁹ − 1", 2, 64, 2**19 - 1),
        ("65521, 64 × 64, length 2¹⁵", 65521, 64, 2**15),
        ("2⁶¹ − 1, 64 × 64, length 2¹³", WIDE, 64, 2**13),
        ("2³¹ − 1, 4096 × 4096, constant", NARROW, 4096, 1),
        ("Z, 64 × 64, length 256, 1000 bits", QQ, 64, 256),
    ]
    for title, field, n, length in cases:
        a = PolyMatrix.random(field, n, n, length - 1, bits=1000)
        data, remove = a.to_bytes(), partial(path.unlink, missing_ok=True)
        write, save = (
            best(partial(path.write_bytes, data), remove),
            best(partial(a.save, path), remove),
        )
        read, load = best(path.read_bytes), best(partial(PolyMatrix.load, path))
        if PolyMatrix.load(path) != a:
            raise SystemExit("the matrix has changed")
        size = len(data) / 1e9
        cells = f"{size / save:.1f} | {size / load:.1f} | {save / write:.1f} | {load / read:.1f}"
        print(f"| {title} | {1e3 * size:.0f} | {cells} |", flush=True)


def checkpoints(folder: Path) -> None:
    print("| job | seconds | with a checkpoint | run again | folder, MB |")
    print("|---|---|---|---|---|")
    random, saved = PolyMatrix.random, folder / "job"
    integers = random(QQ, 64, 64, 255, bits=500)
    jobs: dict[str, Callable[[], object]] = {
        "approximant basis, 2³¹ − 1, 64 × 32, order 2¹⁴": partial(
            random(NARROW, 64, 32, 2**14).minimal_approximant_basis, 2**14
        ),
        "approximant basis, 998244353, 4 × 2, order 2²¹": partial(
            random(998244353, 4, 2, 2**21).minimal_approximant_basis, 2**21
        ),
        "generator, GF(2), 64 × 64, 2¹⁵ terms": partial(
            random(2, 64, 64, 2**15).minimal_generator, 2**15
        ),
        "determinant over Z, 48 × 48, length 128, 128 bits": random(QQ, 48, 48, 127, bits=128).det,
        "inverse over Z, 24 × 24, length 16, 128 bits": random(QQ, 24, 24, 15, bits=128).inverse,
        "product over Z, 64 × 64, length 256, 500 bits": lambda: integers * integers,
    }
    for title, job in jobs.items():

        def resumed(job: Callable[[], object] = job) -> object:
            with zpx.checkpoint(saved):
                return job()

        plain, saving = [], []
        for _ in range(3):
            shutil.rmtree(saved, ignore_errors=True)
            plain.append(seconds(job))
            saving.append(seconds(resumed))
        size, again = sum(it.stat().st_size for it in saved.iterdir()), seconds(resumed)
        if resumed() != job():
            raise SystemExit("the answer has changed")
        cells = f"{min(plain):.1f} | {min(saving) / min(plain):.2f} | {again / min(plain):.2f}"
        print(f"| {title} | {cells} | {size / 1e6:.0f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    tables = {table.__name__: table for table in (files, checkpoints)}
    parser.add_argument("table", choices=tables)
    table = tables[parser.parse_args().table]
    zpx.configure(threads=1)
    with tempfile.TemporaryDirectory() as folder:
        table(Path(folder))


if __name__ == "__main__":
    main()
