"""π, and the functions of expressions that are not one operator of one argument."""

from collections.abc import Iterable

from . import _unary
from ._errors import ModelError
from ._expr import Expr, Operand, apply, as_expr

# `round` is left out, so that `from boxwood import *` does not hide Python's own.
__all__ = [
    "arccos",
    "arccosh",
    "arcsin",
    "arcsinh",
    "arctan",
    "arctan2",
    "arctanh",
    "atan2",
    "besseli",
    "besselj",
    "besselk",
    "bessely",
    "chi",
    "cot",
    "csc",
    "det",
    "digamma",
    "hypot",
    "lambertw",
    "log10",
    "log2",
    "maximum",
    "minimum",
    "norm",
    "nthroot",
    "pi",
    "polygamma",
    "sec",
]

pi = Expr("pi")


def atan2(y: Operand, x: Operand) -> Expr:
    """The angle in (-π, π] of the point (x, y), away from the origin."""
    return apply("atan2", y, x)


def minimum(first: Operand, *others: Operand) -> Expr:
    """The least of the operands."""
    return apply("min", first, *others) if others else as_expr(first)


def maximum(first: Operand, *others: Operand) -> Expr:
    """The greatest of the operands."""
    return apply("max", first, *others) if others else as_expr(first)


def chi(a: Operand, b: Operand, c: Operand) -> Expr:
    """b where a ≤ 0, and c elsewhere. Only the chosen one needs to be defined."""
    return apply("chi", a, b, c)


arcsin, arccos, arctan, arctan2 = _unary.asin, _unary.acos, _unary.atan, atan2
arcsinh, arccosh, arctanh = _unary.asinh, _unary.acosh, _unary.atanh


def log10(x: Operand) -> Expr:
    """The logarithm to the base 10, for x > 0."""
    return apply("log10", x)


def log2(x: Operand) -> Expr:
    """The logarithm to the base 2, for x > 0."""
    return apply("log2", x)


def cot(x: Operand) -> Expr:
    """cos(x)/sin(x)."""
    return apply("cot", x)


def sec(x: Operand) -> Expr:
    """1/cos(x)."""
    return apply("sec", x)


def csc(x: Operand) -> Expr:
    """1/sin(x)."""
    return apply("csc", x)


def round(x: Operand) -> Expr:
    """The nearest integer. A half goes away from zero, where Python's and NumPy's goes to the even one."""
    return apply("round", x)


def hypot(*coordinates: Operand) -> Expr:
    """The square root of the sum of the squares."""
    return apply("hypot", *coordinates)


def norm(vector: Iterable[Operand]) -> Expr:
    """The Euclidean norm."""
    return hypot(*vector)


def det(matrix: Iterable[Iterable[Operand]]) -> Expr:
    """The determinant of a square matrix, given by its rows. It may have 12 rows, or 64 if most entries are 0."""
    rows = [list(row) for row in matrix]
    if any(len(row) != len(rows) for row in rows):
        raise ModelError("det takes a square matrix")
    return apply("det", *(entry for row in rows for entry in row))


def nthroot(x: Operand, n: int) -> Expr:
    """The real n-th root, for n from 1 to 100. For an even n, x must not be negative."""
    return apply("nthroot", x, n)


def lambertw(x: Operand, k: int = 0) -> Expr:
    """The w with w·eʷ = x. On the branch k = 0 it is at least -1, and on the branch k = -1 at most -1."""
    return apply("lambertw", x, k)


def digamma(x: Operand) -> Expr:
    """The derivative of ln |Γ(x)|."""
    return apply("digamma", x)


def polygamma(n: int, x: Operand) -> Expr:
    """The n-th derivative of `digamma`, for n from 0 to 100."""
    return apply("polygamma", n, x)


def besselj(n: int, x: Operand) -> Expr:
    """Bessel's function Jₙ(x), for n from -100 to 100."""
    return apply("besselj", n, x)


def bessely(n: int, x: Operand) -> Expr:
    """Bessel's function Yₙ(x), for x > 0 and n from -100 to 100."""
    return apply("bessely", n, x)


def besseli(n: int, x: Operand) -> Expr:
    """The modified Bessel function Iₙ(x), for n from -100 to 100."""
    return apply("besseli", n, x)


def besselk(n: int, x: Operand) -> Expr:
    """The modified Bessel function Kₙ(x), for x > 0 and n from -100 to 100."""
    return apply("besselk", n, x)
