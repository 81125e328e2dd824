"""The matrix, which gathers its parts."""

from ._fractions import Fractions


class PolyMatrix(Fractions):
    """A matrix of polynomials over a finite field or Q, with the methods and conventions of SageMath.

    ``PolyMatrix(modulus, rows)`` takes a prime or a field, and text or rows of entries, as ``Poly``
    takes them. A third argument gives the number of columns where there are no rows.

    ``shifts`` has one integer per column of the result, which is added to the degrees there.
    ``row_wise=False`` means transpose, compute, transpose back. ``transformation=True`` also
    returns the unimodular U for which U*self is the form above zero rows. ``normal_form=True``
    gives a basis in Popov form, instead of ordered weak Popov form. ``by_degree=True`` orders rows by
    degree before pivot. A vector is a list of entries. Over ``QQ``, forms and bases are
    those over Q[x], for integers too.

    >>> a = PolyMatrix(7, [[[0, 1], 1], ["x^2", "x + 1"]])
    >>> popov, u = a.popov_form(transformation=True)
    >>> popov
    [x 0]
    [0 1]
    >>> u * a == popov
    True
    """

    __slots__ = ()
