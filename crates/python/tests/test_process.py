"""zpx as a guest: signals, threads, forks and memory."""

import ctypes
import multiprocessing
import os
import platform
import subprocess
import sys
import threading

import numpy as np
import pytest

import zpx
from zpx import PolyMatrix

LONG_JOB = """
import os, signal, threading, zpx
signal.signal(signal.SIGINT, signal.default_int_handler)
zpx.configure(threads=2)
a = zpx.PolyMatrix.random(2**64 - 59, 1200, 1200, 30)
threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    a.hermite_form()
except KeyboardInterrupt:
    print("interrupted", a[:2, :2].rank())
"""


def test_ctrl_c_from_another_thread_cancels_a_long_call():
    """The timer runs only if the GIL is released, and the whole job would take many minutes."""
    command = [sys.executable, "-c", LONG_JOB]
    assert subprocess.check_output(command, text=True, timeout=60) == "interrupted 2\n"


def square(seed):
    a = PolyMatrix.random(998244353, 16, 16, 500, seed)
    return a * a


def square_and_threads(seed):
    return square(seed), len(os.listdir("/proc/self/task"))


@pytest.mark.skipif(not os.path.isdir("/proc/self/task"), reason="counts threads as Linux does")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_computes_on_threads_of_its_own():
    zpx.configure(threads=3)
    for seed in range(10):
        expected = square(seed)
        with multiprocessing.get_context("fork").Pool(1) as pool:
            assert pool.apply_async(square_and_threads, (seed,)).get(60) == (expected, 3)


def test_python_threads_compute_side_by_side():
    found = {}
    threads = [threading.Thread(target=lambda k=k: found.update({k: square(k)})) for k in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert found == {k: square(k) for k in range(4)}


def test_the_memory_limit_counts_what_is_held():
    zpx.configure(threads=1, memory_limit=zpx.settings().memory_limit)
    a = PolyMatrix.random(998244353, 16, 16, 500)
    zpx.configure(memory_limit=400 << 20)
    held = []
    with pytest.raises(zpx.LimitError):
        held.extend(a * a for _ in range(500))
    held.clear()
    assert (a * a).degree() == 1000


@pytest.mark.parametrize(
    "action",
    [
        lambda a: PolyMatrix.random(97, 64, 64, 4000),
        lambda a: PolyMatrix.identity(97, 2000),
        lambda a: PolyMatrix.from_numpy(97, np.ones((2, 2, 2_000_000), np.uint8)),
        lambda a: a + a,
        lambda a: a - a.coefficient_matrix(0),
        lambda a: a.shift(10),
        lambda a: a.reverse(),
        lambda a: a.stack(a),
        lambda a: a.T,
        lambda a: a.truncate(10**9),
        lambda a: a[[0] * 100_000, :],
    ],
)
def test_the_memory_limit_binds_every_operation(action):
    a = PolyMatrix.random(97, 32, 32, 5000)
    zpx.configure(memory_limit=32 << 20)
    with pytest.raises(zpx.LimitError):
        action(a)
    assert a.truncate(1).degree() == 0


@pytest.mark.skipif(
    (sys.platform, platform.machine()) != ("linux", "x86_64"),
    reason="names the library and the mode as there",
)
def test_the_floating_point_environment_stays_as_it_was():
    libm, downward, every_flag = ctypes.CDLL("libm.so.6"), 0x400, 0x3D
    a = PolyMatrix.random(8388593, 96, 96, 0)
    inverse, one = a.inverse_series_trunc(1), PolyMatrix.identity(8388593, 96)
    libm.fesetround(downward)
    libm.feclearexcept(every_flag)
    try:
        product, state = a * inverse, (libm.fegetround(), libm.fetestexcept(every_flag))
    finally:
        libm.fesetround(0)
    assert (product, state) == (one, (downward, 0))


GIL_HELD = """
import ctypes, sys, threading, time, zpx
zpx.configure(threads=1)
a = zpx.PolyMatrix.random(2**64 - 59, 1200, 1200, 30)
thread = threading.Thread(target=a.hermite_form, daemon=True)
thread.start()
clock = time.pthread_getcpuclockid(thread.ident)
time.sleep(0.2)
sys.setswitchinterval(1000)
start, deadline = time.clock_gettime(clock), time.monotonic() + 30
while time.clock_gettime(clock) < start + 1.5 and time.monotonic() < deadline:
    ctypes.PyDLL(None).usleep(50_000)
ctypes.PyDLL(None)._exit(time.monotonic() >= deadline)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads the clock of another thread")
def test_a_call_in_the_background_goes_on_while_the_gil_is_held():
    assert subprocess.run([sys.executable, "-c", GIL_HELD], check=False).returncode == 0
