"""The exceptions. Each is also the built-in one that SageMath raises in its place."""


class ZpxError(Exception):
    """Any of the exceptions below."""


class ModulusError(ZpxError, ValueError):
    """The modulus is not a prime below 2^64, or two operands lie over different fields."""


class FieldError(ModulusError):
    """The polynomial of a field is not monic, reducible or not known, or the field is too large."""


class ElementError(ZpxError, ValueError):
    """An integer stands for no element of an extension field, or might stand for two."""


class ShapeError(ZpxError, ValueError):
    """The shapes of the operands, or the length of a list, do not fit."""


class NotSquareError(ShapeError, ArithmeticError):
    """The matrix must be square."""


class SingularError(ZpxError, ZeroDivisionError):
    """The matrix, the constant term of a series, or the divisor has no inverse."""


class InconsistentError(ZpxError, ValueError):
    """The linear system has no solution."""


class ParseError(ZpxError, ValueError):
    """The text cannot be read; the message gives line, column and cause."""


class BadFileError(ZpxError, ValueError):
    """A binary file is truncated, corrupt, or not what was asked for."""


class CheckpointError(ZpxError, ValueError):
    """The folder of a checkpoint belongs to another job, or is in use."""


class LimitError(ZpxError, MemoryError):
    """The job exceeds the memory limit, or the limit on rows and columns."""

    def __reduce__(self) -> tuple[object, ...]:
        """Dask's own way to pickle an exception fails for a subclass of ``MemoryError``."""
        return type(self), self.args, self.__dict__
