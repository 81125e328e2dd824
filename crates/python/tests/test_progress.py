"""Progress in Python, and the command's bar. Each job would run for very long, and is stopped."""

import os
import pty
import re
import select
import subprocess
import sys
import termios

import pytest

import zpx
from zpx import PolyMatrix

# It takes little memory, and thousands of primes.
JOB = "zpx.PolyMatrix.random(zpx.QQ, 96, 96, 16, bits=1000)"


class Enough(Exception):
    pass


def test_a_function_gets_rising_fractions_and_may_cancel():
    seen = []

    def report(fraction):
        # It may call zpx.
        assert PolyMatrix.identity(7, 2).rank() == 2
        seen.append(fraction)
        if len(seen) == 3:
            raise Enough

    zpx.configure(progress=report)
    with pytest.raises(Enough):
        eval(JOB).determinant()
    assert 0 < seen[0] < seen[1] < seen[2] < 1


def test_other_values_are_refused():
    with pytest.raises(TypeError, match="progress"):
        zpx.configure(progress="yes")


def shown_on_a_terminal(arguments, pattern):
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 100))
    text = ""
    with subprocess.Popen(arguments, stdout=subprocess.DEVNULL, stderr=theirs) as child:
        os.close(theirs)
        try:
            while not re.search(pattern, text) and select.select([ours], [], [], 120)[0]:
                text += os.read(ours, 4096).decode(errors="replace")
        finally:
            child.kill()
            os.close(ours)
    return re.search(pattern, text)


def test_python_shows_a_bar():
    script = f"import zpx; zpx.configure(progress=True); {JOB}.determinant()"
    assert shown_on_a_terminal([sys.executable, "-c", script], r"zpx: +[1-9]\d*%")


def test_the_command_shows_a_bar(tmp_path):
    command, path = os.environ.get("ZPX", "zpx"), tmp_path / "a.txt"
    size = "--field QQ --rows 96 --cols 96 --degree 16 --bits 1000"
    subprocess.run([command, "random", *size.split(), "--output", path], check=True)
    assert shown_on_a_terminal([command, "det", path], r" [1-9]\d*% .*computing")
