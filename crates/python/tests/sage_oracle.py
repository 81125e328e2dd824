"""Compares a call on zpx with the same call in SageMath alone."""

import copy
import inspect
import re
from contextlib import contextmanager
from pathlib import Path

import passagemath_flint  # noqa: F401
import passagemath_modules  # noqa: F401
from sage.matrix import matrix_polynomial_dense
from sage.structure.element import Matrix, Vector

import zpx.sage
from zpx.sage._bridge import Bridge
from zpx.sage._methods import METHODS

CLASS = matrix_polynomial_dense.Matrix_polynomial_dense
SOURCE = Path(matrix_polynomial_dense.__file__).with_name("matrix_polynomial_dense.pyx").read_text()
PUBLIC = re.findall(r"^    def ([a-z]\w*)\(", SOURCE, re.MULTILINE)


def fresh(value):
    """A copy without the answers that SageMath remembers."""
    if not isinstance(value, Matrix):
        return copy.deepcopy(value) if isinstance(value, list) else value
    twin = copy.copy(value)
    if value.is_immutable():
        twin.set_immutable()
    return twin


def outcome(name, arguments, keywords):
    a, *rest = map(fresh, arguments)
    try:
        return getattr(a, name)(*rest, **keywords)
    except Exception as error:  # noqa: BLE001
        return error


@contextmanager
def conversions():
    """The matrices that go to zpx meanwhile."""
    seen, read = [], Bridge.read
    Bridge.read = lambda self, a: seen.append(a) or read(self, a)
    try:
        yield seen
    finally:
        Bridge.read = read


def appearance(value):
    """All but the entries."""
    if isinstance(value, Exception):
        return type(value), str(value)
    if isinstance(value, tuple):
        return tuple(map(appearance, value))
    if isinstance(value, (Matrix, Vector)):
        lines = value.subdivisions() if isinstance(value, Matrix) else None
        return type(value), value.parent(), value.is_immutable(), lines
    return type(value)


def transforms(u, a, form, row_wise=True):
    u, a, form = (u, a, form) if row_wise else (u.T, a.T, form.T)
    product = u * a
    # The rows of part of a unimodular matrix have coprime minors.
    is_invertible = u.T.hermite_form(include_zero_rows=False) == 1 or not u.nrows()
    return is_invertible and product[: form.nrows()] == form and not product[form.nrows() :]


def is_valid(name, arguments, keywords, ours, theirs):
    """By SageMath's predicates, for an answer that is not unique."""
    method = METHODS.get("weak_popov_form" if name == "reduced_form" else name)
    if method is None:
        return False
    if name == "reduced_form" and len(arguments) > 4:
        arguments = (*arguments[:4], False, *arguments[4:])
    bound = inspect.signature(method).bind(None, *arguments, **keywords)
    bound.apply_defaults()
    given = bound.arguments
    a, b, shifts = given["a"], given.get("B"), given.get("shifts")
    row_wise = given.get("row_wise", True)
    if name == "smith_form":
        form, *pair = ours if given["transformation"] else [ours]
        expected = theirs[0] if pair else theirs
        is_same = form == expected.apply_map(lambda f: f and f.monic())
        units = all(u.det().is_unit() for u in pair)
        return is_same and units and (not pair or pair[0] * a * pair[1] == form)
    if name.endswith("_form"):
        (form, u), expected = (
            (ours, theirs[0]) if given["transformation"] else ((ours, None), theirs)
        )
        if u is not None and not transforms(u, a, form, row_wise):
            return False
        if name in ("popov_form", "hermite_form"):
            return form == expected
        same = form.popov_form(False, shifts, row_wise) == expected.popov_form(
            False, shifts, row_wise
        )
        return same and form.is_weak_popov(shifts, row_wise, True)
    if name.startswith("minimal_"):
        same = ours.popov_form(False, shifts, row_wise) == theirs.popov_form(
            False, shifts, row_wise
        )
        return (
            not given["normal_form"] and same and ours.is_weak_popov(shifts, row_wise, True, False)
        )
    if name == "basis_completion":
        # The predicate asks for equal invariant factors, and not for monic ones.
        whole = a.stack(ours) if row_wise else a.augment(ours)
        before, after = ([f for f in m.elementary_divisors() if f] for m in (a, whole))
        return after == [1] * ours.dimensions()[not row_wise] + before
    if name.endswith("_series_trunc") and b is not None:
        error = (ours * a if "left" in name else a * ours) - b
        return all(
            f.valuation() >= given["d"] > g.degree() for f in error.list() for g in ours.list()
        )
    if name == "reduce" and given["return_quotient"]:
        return ours[1] == theirs[1] and (ours[0] * b if row_wise else b * ours[0]) + ours[1] == a
    if name.endswith("_quo_rem"):
        q, r, a, b = (m.T if "left" in name else m for m in (*ours, a, b))
        degrees = zip(r.column_degrees(), b.column_degrees(), strict=True)
        return q * b + r == a and all(low < max(high, 0) for low, high in degrees)
    return False


def compare(name, arguments, keywords=None, threshold=False):
    """Return whether zpx computed, and whether its answer is the same."""
    keywords = keywords or {}
    theirs = outcome(name, arguments, keywords)
    with zpx.sage.enable(threshold=threshold), conversions() as seen:
        ours = outcome(name, arguments, keywords)
    call = name, arguments, keywords, ours, theirs
    # SageMath's division by a singular matrix asks for a method that only some of its fractions have.
    if isinstance(theirs, AttributeError) and name.endswith("_quo_rem") and isinstance(ours, tuple):
        assert is_valid(*call), call
        return True, False
    assert appearance(ours) == appearance(theirs), call
    is_same = isinstance(theirs, Exception) or ours == theirs
    assert is_same or is_valid(*call), call
    return bool(seen), is_same
