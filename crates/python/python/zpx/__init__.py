"""Fast matrices of polynomials over any finite field of up to 2^64 elements, and over Q.

>>> a = PolyMatrix(97, [["x", 1], [1, "x"]])
>>> a.hermite_form()
[1        x]
[0 x^2 + 96]
"""

import importlib
from types import ModuleType

from . import _native, division_free
from ._field import QQ, Field
from ._matrix import PolyMatrix
from ._poly import Poly
from ._settings import Settings, checkpoint, configure, settings
from .errors import (
    BadFileError,
    CheckpointError,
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
    "BadFileError",
    "CheckpointError",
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
    "checkpoint",
    "configure",
    "division_free",
    "settings",
]

# Pickles name the classes by their public place.
Field.__module__ = Poly.__module__ = PolyMatrix.__module__ = __name__


def __getattr__(name: str) -> ModuleType:
    """Import ``zpx.distributed`` on its first use, since Dask is optional and slow to load."""
    if name == "distributed":
        return importlib.import_module(".distributed", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
