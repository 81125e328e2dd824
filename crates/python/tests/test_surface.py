"""The manual's table of operations, against what each front end has, in both directions."""

import os
import re
import subprocess
from pathlib import Path

import pytest

import zpx
from zpx import PolyMatrix

ROOT = Path(__file__).parents[3]
ZPX = os.environ.get("ZPX", "zpx")
FRONT_ENDS = ("rust", "command", "c", "python")
OPERATORS = {"+": "__add__", "-": "__sub__", "@": "__matmul__", "*": "__mul__", "()": "__call__"}

# These reach the parts of a matrix, or another library's copy of it, or are second names.
PYTHON_ACCESS = """
    T augment coefficient_matrix column_degrees constant_matrix copy degree degree_matrix det field
    identity is_constant is_zero leading_matrix leading_positions modulus ncols nrows reverse
    row_degrees shape shift stack trace truncate zero
    characteristic_polynomial minimal_polynomial
    from_numpy from_packed to_flint to_galois to_list to_numpy to_packed to_sympy nbytes
"""
C_ACCESS = r"(q?matrix|context|field|string)_|error_message|version"


def table():
    lines = (ROOT / "docs/operations.md").read_text().splitlines()
    for line in [line for line in lines if line.startswith("| ")][1:]:
        title, *cells, over_q = (cell.strip() for cell in line.strip("|").split("|"))
        names = [re.findall("`(.+?)`", cell) for cell in cells]
        yield {"title": title, "q": over_q, **dict(zip(FRONT_ENDS, names, strict=True))}


ROWS = list(table())
each_row = pytest.mark.parametrize("row", ROWS, ids=lambda row: row["title"])


def listed(front_end):
    return {name for row in ROWS for name in row[front_end]}


def source(*patterns):
    paths = [path for pattern in patterns for path in (ROOT / "crates").glob(pattern)]
    assert paths
    return "\n".join(path.read_text() for path in paths)


def functions(text, prefix=""):
    """Those that a module defines or exports, less the forms with options."""
    items = " ".join(re.findall(r"^pub (?:use [^;]*|fn \w+)", text, re.MULTILINE))
    names = re.findall(r"\b([a-z]\w*)\b(?!::)", re.sub(r"\bpub (use|fn)\b", "", items))
    return {prefix + name for name in names if not name.endswith("_with")}


def methods(text, suffix=""):
    return {"." + name for name in re.findall(rf"^    pub fn (\w+){suffix}\(", text, re.MULTILINE)}


KERNELS = source("zp-kernels/src/gcd.rs", "zp-kernels/src/poly*/*.rs", "zp-kernels/src/matrix/*.rs")
RUST = (
    functions(source("algos/src/lib.rs"))
    | functions(source("algos/src/verify/mod.rs"), "verify::")
    | functions(source("algos/src/division_free/mod.rs"), "division_free::")
)
RUST_OVER_Q = functions(source("rational/src/lib.rs")) - {"verify"} | functions(
    source("rational/src/routines/verify.rs"), "verify::"
)
C = set(
    re.findall(
        r"\bzpx_(\w+)\(",
        re.sub(r"/\*.*?\*/|//[^\n]*", "", source("capi/include/zpx.h"), flags=re.DOTALL),
    )
)


def help_of(*words):
    return subprocess.run(
        [ZPX, *words, "--help"], capture_output=True, text=True, check=True
    ).stdout


def commands(*words):
    part = help_of(*words).partition("Commands:\n")[2].partition("\n\n")[0]
    names = [name for name in re.findall(r"^  (\S+)", part, re.MULTILINE) if name != "help"]
    return {found for name in names for found in commands(*words, name)} or {" ".join(words)}


@each_row
def test_each_front_end_has_the_operation(row):
    assert all(row[front_end] for front_end in FRONT_ENDS)
    formats = functions(source("formats/src/lib.rs"), "zp_formats::")
    assert set(row["rust"]) <= RUST | methods(KERNELS) | formats
    assert set(row["c"]) <= C
    for name in row["command"]:
        words, _, flag = name.partition(" --")
        assert f"--{flag}" in help_of(*words.split())
    for name in row["python"]:
        owner = zpx.division_free if name.startswith("zpx.") else PolyMatrix
        assert callable(getattr(owner, OPERATORS.get(name, name.rpartition(".")[2])))


def test_no_front_end_has_an_operation_of_its_own():
    assert len(RUST) > 40
    assert RUST | RUST_OVER_Q <= listed("rust")
    # A method that takes a context computes.
    assert methods(KERNELS, "_with") <= {"." + name.lstrip(".") for name in listed("rust")}
    assert commands() - {"info", "completions"} == {n.split(" --")[0] for n in listed("command")}
    assert {n.removeprefix("q_") for n in C if not re.match(C_ACCESS, n)} <= listed("c")
    assert {n for n in dir(PolyMatrix) if n[0] != "_"} - set(PYTHON_ACCESS.split()) <= listed(
        "python"
    )


@each_row
def test_the_last_column_holds_for_rust_and_c(row):
    has_it = {"yes": True, "no": False, "Popov": False}[row["q"]]
    ours = RUST_OVER_Q | methods(source("rational/src/values/*.rs", "rational/src/routines/*.rs"))
    if not row["rust"][0].startswith("zp_formats"):
        assert (row["rust"][0] in ours or row["rust"][0] + "_with" in ours) == has_it
    for name in row["c"]:
        assert (("q" if name.startswith("matrix") else "q_") + name in C) == has_it


@each_row
def test_the_last_column_holds_for_the_command(row, tmp_path):
    words, _, flag = row["command"][0].partition(" --")
    example = help_of(*words.split()).partition("Example: ")[2].strip()
    example = re.sub(
        r" --(modulus|field) \w+| --division-free| --profiles| --start \d+", "", example
    )
    example = re.sub(r"\bzpx ", f"'{ZPX}' --field QQ ", example)
    if flag and flag not in example:
        example += f" --{flag}" + " 1" * (flag == "order")
    for name in "abfmnd":
        (tmp_path / f"{name}.txt").write_text("[[x + 1, 2], [3, x]]")
    done = subprocess.run(
        example, shell=True, cwd=tmp_path, capture_output=True, text=True, check=False
    )
    if row["q"] == "no":
        assert "needs a finite field" in done.stderr
    else:
        assert done.returncode == 0, done.stderr
