"""The examples of the installed matrix_polynomial_dense.pyx, with and without zpx."""

import ctypes
import gc
import re
from contextlib import contextmanager

import pytest
from sage_oracle import CLASS, PUBLIC, SOURCE, compare, fresh, is_valid, outcome

import zpx.sage
from zpx import Poly, PolyMatrix
from zpx.sage._methods import METHODS

# isort: split
from sage import all__sagemath_modules as library
from sage.repl.preparse import preparse
from sage.structure.element import Matrix, Vector

STATEMENT = re.compile(r"^ *sage: (.*(?:\n *\.\.\.\.: .*)*)", re.MULTILINE)
PAGES = [
    [preparse(re.sub(r"\n *\.\.\.\.: ", "\n", text)) for text in STATEMENT.findall(page)]
    for page in SOURCE.split('"""')[1::2]
]


def run(page):
    """Yield the value of each statement, or its exception."""
    names = dict(vars(library))
    library.set_random_seed(0)
    for text in page:
        try:
            code = compile(text, "example", "eval")
        except SyntaxError:
            code = compile(text, "example", "exec")
        try:
            yield fresh(eval(code, names))
        except Exception as error:  # noqa: BLE001
            yield type(error), str(error)


@contextmanager
def recording():
    """The calls of public methods that the examples make themselves."""
    calls, running, [entries] = [], [], gc.get_referents(CLASS.__dict__)
    originals = {name: entries[name] for name in PUBLIC}

    def recorder(name):
        def record(*arguments, **keywords):
            if not running:
                calls.append((name, tuple(map(fresh, arguments)), keywords))
            running.append(name)
            try:
                return originals[name](*arguments, **keywords)
            finally:
                running.pop()

        return record

    def put(methods):
        entries.update(methods)
        ctypes.pythonapi.PyType_Modified(ctypes.py_object(CLASS))

    recorders = {name: recorder(name) for name in PUBLIC}
    put(recorders)
    try:
        yield calls
    finally:
        put(originals)


@pytest.fixture(scope="module")
def plain():
    """For each page, its values and its calls in SageMath alone."""
    found = []
    for page in PAGES:
        with recording() as calls:
            found.append((list(run(page)), calls))
    return found


def test_the_examples_run_and_reach_every_method(plain):
    missing = [
        v
        for values, _ in plain
        for v in values
        if type(v) is tuple and v[0] in (NameError, ImportError)
    ]
    assert missing == []
    assert {name for _, calls in plain for name, _, _ in calls} == set(PUBLIC)


@pytest.mark.parametrize("threshold", [True, False])
def test_the_examples_give_the_same(plain, threshold):
    served = set()
    for page, (expected, calls) in zip(PAGES, plain, strict=True):
        verdicts = [compare(*call, threshold) for call in calls]
        served |= {call[0] for call, (is_served, _) in zip(calls, verdicts) if is_served}
        with zpx.sage.enable(threshold=threshold):
            values = list(run(page))
        # After another valid answer, the values differ, but not their kinds, and no predicate fails.
        is_exact = all(is_same for _, is_same in verdicts)
        for text, ours, theirs in zip(page, values, expected, strict=True):
            assert type(ours) is type(theirs), text
            assert ours == theirs or not (is_exact or (theirs is True and ".is_" in text)), text
    assert threshold or served >= set(PUBLIC) & set(METHODS)


def to_zpx(value, field):
    if isinstance(value, Matrix):
        return PolyMatrix(field, value)
    return [Poly(field, entry) for entry in value] if isinstance(value, Vector) else value


def like(ours, theirs, ring):
    """Our answer, in the types of SageMath's."""
    if isinstance(ours, tuple):
        return tuple(like(part, other, ring) for part, other in zip(ours, theirs, strict=True))
    if isinstance(theirs, Vector):
        return library.vector([zpx.sage.to_sage(entry, ring) for entry in ours])
    if isinstance(ours, PolyMatrix):
        return zpx.sage.to_sage(ours, ring)
    return library.matrix(ours) if isinstance(theirs, Matrix) else ours


def test_poly_matrix_takes_every_call(plain):
    for name, arguments, keywords in (call for _, calls in plain for call in calls):
        theirs, ring = outcome(name, arguments, keywords), arguments[0].base_ring()
        if not (ring.base_ring().is_finite() or ring.base_ring() is library.QQ):
            continue
        converted = [to_zpx(argument, ring.base_ring()) for argument in arguments]
        ours = outcome(name, converted, keywords)
        call = name, arguments, keywords, ours, theirs
        if isinstance(theirs, Exception) or isinstance(ours, Exception):
            assert isinstance(theirs, Exception), call
            assert isinstance(ours, (type(theirs), zpx.SingularError)), call
        elif 0 in arguments[0].dimensions() and isinstance(theirs, Matrix) and not theirs.list():
            # SageMath loses the width of some matrices without rows.
            assert not any(ours), call
        elif (ours := like(ours, theirs, ring)) != theirs:
            assert is_valid(name, arguments, keywords, ours, theirs), call
