"""Workers that die or have little memory, and callers who give up."""

import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import contextmanager

import psutil
import pytest
from clusters import cut_small_jobs, local_client

import zpx
import zpx.distributed as zd
from zpx import QQ, PolyMatrix
from zpx.distributed import Blocks, _pm_basis
from zpx.distributed._cluster import Recipe, cluster_of

P = 2**31 - 1


@pytest.fixture(scope="module")
def client():
    with local_client(memory_limit=1 << 30) as client:
        yield client


def wait_until(condition):
    deadline = time.monotonic() + 40
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.002)


@contextmanager
def when_running(client, kind, action, after=0):
    """Call `action(worker)` from a thread once a worker has a task of this kind, after so many others."""
    scheduler, seen, acted, has_ended = client.cluster.scheduler, set(), [], threading.Event()

    def watch():
        while not acted and not has_ended.wait(0.001):
            for task in scheduler.tasks.copy().values():
                if task.key.startswith(f"zpx-{kind}-") and (worker := task.processing_on):
                    seen.add(task.key)
                    if len(seen) > after and not acted:
                        acted.append(action(worker))

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield
    finally:
        has_ended.set()
        watcher.join()
    assert acted


@contextmanager
def a_worker_killed(client, kind, after=0):
    client.wait_for_workers(2)
    pids, killed = client.run(os.getpid), []

    def kill(worker):
        killed.append(worker.address)
        os.kill(pids[worker.address], signal.SIGKILL)

    with when_running(client, kind, kill, after):
        yield
    wait_until(lambda: killed[0] not in client.nthreads() and len(client.nthreads()) == 2)


@pytest.mark.parametrize(
    "method, kind, arguments",
    [
        ("mul", "multiply", lambda: [PolyMatrix.random(P, 160, 160, 99, seed) for seed in (1, 2)]),
        ("determinant", "values", lambda: [PolyMatrix.random(P, 16, 16, 9000)]),
        ("determinant", "leaf", lambda: [PolyMatrix.random(QQ, 24, 24, 60, bits=128)]),
        ("inverse", "images", lambda: [PolyMatrix.random(QQ, 12, 12, 8, bits=128)]),
    ],
)
def test_a_killed_worker_does_not_end_the_job(client, monkeypatch, method, kind, arguments):
    cut_small_jobs(monkeypatch, room=30e6)
    arguments = arguments()
    with a_worker_killed(client, kind, after=1):
        found = getattr(zd, method)(*arguments, client=client)
    assert found == getattr(PolyMatrix, "__mul__" if method == "mul" else method)(*arguments)


@pytest.mark.parametrize("is_in_file", [False, True])
def test_a_basis_outlasts_a_worker(client, monkeypatch, tmp_path, is_in_file):
    cut_small_jobs(monkeypatch)
    f = PolyMatrix.random(P, 24, 12, 1000)
    monkeypatch.setattr(_pm_basis, "is_short", lambda cluster, f, orders, shape: orders[0] < 300)
    monkeypatch.setattr(zd._bases, "is_short", _pm_basis.is_short)
    monkeypatch.setattr(_pm_basis, "LEAST_FETCHED_SECONDS", 0)
    f.save(tmp_path / "f")
    with a_worker_killed(client, "basis", after=2):
        operand = Blocks.load(tmp_path / "f") if is_in_file else f
        found = zd.minimal_approximant_basis(operand, 1000, client=client)
    assert (found.gather() if is_in_file else found) == f.minimal_approximant_basis(1000)


def test_blocks_outlast_all_workers_and_a_change_to_their_factor(client, monkeypatch, tmp_path):
    cut_small_jobs(monkeypatch)
    a, b = PolyMatrix.random(P, 6, 6, 50, 1), PolyMatrix.random(P, 6, 6, 50, 2)
    a.save(tmp_path / "a")
    blocks, expected = zd.mul(Blocks.load(tmp_path / "a"), b, client=client), a * b
    b[0, 0] = 0
    for pid in client.run(os.getpid).values():
        os.kill(pid, signal.SIGKILL)
    assert blocks.gather() == expected


def test_ctrl_c_cancels_the_tasks_that_run_and_those_that_wait(client):
    # Each of its tasks would take several minutes.
    a = PolyMatrix.random(QQ, 400, 400, 2, bits=1000)
    client.wait_for_workers(2)

    def interrupt(worker):
        wait_until(lambda: any(client.call_stack().values()))
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with when_running(client, "leaf", interrupt), pytest.raises(KeyboardInterrupt) as caught:
            zd.determinant(a, client=client)
    finally:
        signal.signal(signal.SIGINT, before)
    busy = lambda dask_worker: len(dask_worker.active_threads)
    wait_until(lambda: not any(client.run(busy).values()) and not any(client.processing().values()))
    assert caught.traceback


def test_a_task_keeps_to_the_threads_and_the_memory_of_its_worker():
    with local_client(1, threads=3, memory_limit=400e6) as client, cluster_of(client) as cluster:
        shared, alone = (cluster.value(Recipe(zpx.settings, is_alone=it)) for it in (False, True))
        assert (shared.threads, alone.threads) == (1, 3)
        assert 180e6 <= alone.memory_limit < 360e6
        with pytest.raises(zpx.LimitError):
            zd.inverse_series_trunc(PolyMatrix(P, [["1 + x"]]), 10**8, client=client)
        pids, long = client.run(os.getpid), PolyMatrix.random(P, 2, 2, 10**7)
        for method, *arguments in [
            (zd.determinant, long),
            (zd.mul, long, long),
            (
                zd.mul,
                PolyMatrix.random(65521, 100, 100, 0),
                PolyMatrix.random(65521, 1, 1, 3700)[0, 0],
            ),
        ]:
            with pytest.raises(zpx.LimitError):
                method(*arguments, client=client)
        assert client.run(os.getpid) == pids
        assert client.submit(zpx.settings).result().memory_limit > 400e6


@pytest.mark.parametrize("is_in_file", [False, True])
def test_a_product_of_twice_the_memory_of_a_worker(tmp_path, is_in_file):
    limit = 300_000_000
    a, b = (PolyMatrix.random(998244353, 96, 96, 4095, seed) for seed in (1, 2))
    expected = a * b
    assert a.nbytes + b.nbytes + expected.nbytes > 2 * limit
    with local_client(memory_limit=limit) as client:
        pids = client.run(os.getpid)
        if is_in_file:
            paths = [tmp_path / name for name in "abc"]
            a.save(paths[0]), b.save(paths[1])
            zd.mul(*map(Blocks.load, paths[:2]), client=client).save(paths[2])
            found = PolyMatrix.load(paths[2])
            for path in paths:
                path.unlink()
        else:
            found = zd.mul(a, b, client=client)
        # A failed comparison would print them.
        is_right = found == expected
        assert is_right and client.run(os.getpid) == pids


def test_without_a_client_a_local_cluster_lasts_as_long_as_it_is_needed(root, tmp_path):
    children = set(psutil.Process().children())
    a = PolyMatrix.random(QQ, 8, 8, 2, bits=60)
    assert zpx.distributed.determinant(a) == a.determinant()
    workers = [it for it in set(psutil.Process().children()) - children if it.is_running()]
    assert not [it for it in workers if "spawn_main" in " ".join(it.cmdline())]
    with zd._cluster._local_client() as own:
        assert set(own.run(signal.getsignal, signal.SIGINT).values()) == {signal.SIG_IGN}
    # The manual's script keeps one for its blocks.
    script = (root / "docs/clusters.md").read_text().split("```python\n")[1].split("```")[0]
    (tmp_path / "script.py").write_text(script)
    done = subprocess.run(
        [sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr
    a = PolyMatrix.load(tmp_path / "a.zpx")
    assert PolyMatrix.load(tmp_path / "cube.zpx") == a**3
