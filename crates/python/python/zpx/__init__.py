"""Fast matrices of polynomials over any finite field of up to 2^64 elements, and over Q.

>>> a = PolyMatrix(97, [["x", 1], [1, "x"]])
>>> a.hermite_form()
[1        x]
[0 x^2 + 96]
"""

from . import _native, division_free
from ._field import QQ, Field
from ._matrix import PolyMatrix
from ._poly import Poly
from ._settings import Settings, configure, settings
from .errors import (
    ElementError,
    FieldError,
    InconsistentError,
    LimitError,
    ModulusError,
    NotSquareError,
    ParseError,
    ShapeError,
    SingularError,
    ZpxError,
)

__version__ = _native.VERSION
__all__ = [
    "QQ",
    "ElementError",
    "Field",
    "FieldError",
    "InconsistentError",
    "LimitError",
    "ModulusError",
    "NotSquareError",
    "ParseError",
    "Poly",
    "PolyMatrix",
    "Settings",
    "ShapeError",
    "SingularError",
    "ZpxError",
    "configure",
    "division_free",
    "settings",
]

# Pickles name the classes by their public place.
Field.__module__ = Poly.__module__ = PolyMatrix.__module__ = __name__
