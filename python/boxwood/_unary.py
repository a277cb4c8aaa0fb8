"""The functions of one argument, written from the operator table by `UPDATE_PYTHON=1 cargo test -p boxwood-isa`."""

from ._expr import Expr, Operand, apply

__all__ = [
    "sqrt",
    "exp",
    "log",
    "sign",
    "floor",
    "ceil",
    "saw",
    "sin",
    "cos",
    "tan",
    "asin",
    "acos",
    "atan",
    "sinh",
    "cosh",
    "tanh",
    "asinh",
    "acosh",
    "atanh",
    "sinc",
    "cbrt",
    "erf",
    "erfc",
    "gamma",
    "lgamma",
]


def sqrt(x: Operand) -> Expr:
    """The square root, for x ≥ 0."""
    return apply("sqrt", x)


def exp(x: Operand) -> Expr:
    """eˣ."""
    return apply("exp", x)


def log(x: Operand) -> Expr:
    """The natural logarithm, for x > 0."""
    return apply("ln", x)


def sign(x: Operand) -> Expr:
    """−1, 0 or 1. It jumps at 0."""
    return apply("sign", x)


def floor(x: Operand) -> Expr:
    """The greatest integer ≤ x. It jumps at the integers."""
    return apply("floor", x)


def ceil(x: Operand) -> Expr:
    """The least integer ≥ x. It jumps at the integers."""
    return apply("ceil", x)


def saw(x: Operand) -> Expr:
    """x − floor(x + ½), which is zero exactly at the integers. It jumps halfway between them."""
    return apply("saw", x)


def sin(x: Operand) -> Expr:
    """The sine."""
    return apply("sin", x)


def cos(x: Operand) -> Expr:
    """The cosine."""
    return apply("cos", x)


def tan(x: Operand) -> Expr:
    """The tangent, between its poles."""
    return apply("tan", x)


def asin(x: Operand) -> Expr:
    """The inverse sine, for |x| ≤ 1."""
    return apply("asin", x)


def acos(x: Operand) -> Expr:
    """The inverse cosine, for |x| ≤ 1."""
    return apply("acos", x)


def atan(x: Operand) -> Expr:
    """The inverse tangent."""
    return apply("atan", x)


def sinh(x: Operand) -> Expr:
    """The hyperbolic sine."""
    return apply("sinh", x)


def cosh(x: Operand) -> Expr:
    """The hyperbolic cosine."""
    return apply("cosh", x)


def tanh(x: Operand) -> Expr:
    """The hyperbolic tangent."""
    return apply("tanh", x)


def asinh(x: Operand) -> Expr:
    """The inverse hyperbolic sine."""
    return apply("asinh", x)


def acosh(x: Operand) -> Expr:
    """The inverse hyperbolic cosine, for x ≥ 1."""
    return apply("acosh", x)


def atanh(x: Operand) -> Expr:
    """The inverse hyperbolic tangent, for |x| < 1."""
    return apply("atanh", x)


def sinc(x: Operand) -> Expr:
    """sin(x)/x, and 1 at 0."""
    return apply("sinc", x)


def cbrt(x: Operand) -> Expr:
    """The real cube root."""
    return apply("cbrt", x)


def erf(x: Operand) -> Expr:
    """The error function."""
    return apply("erf", x)


def erfc(x: Operand) -> Expr:
    """1 − erf(x)."""
    return apply("erfc", x)


def gamma(x: Operand) -> Expr:
    """Γ(x), except at 0, −1, −2, …."""
    return apply("gamma", x)


def lgamma(x: Operand) -> Expr:
    """ln |Γ(x)|, except at 0, −1, −2, …."""
    return apply("lgamma", x)
