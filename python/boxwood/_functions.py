"""The functions of the model languages, for expressions."""

from collections.abc import Callable
from functools import reduce

from ._expr import Expr, Operand, apply, as_expr


def _unary(operator: str, doc: str) -> Callable[[Operand], Expr]:
    def function(x: Operand) -> Expr:
        return apply(operator, x)

    function.__name__ = function.__qualname__ = "log" if operator == "ln" else operator
    function.__doc__ = doc
    return function


pi = Expr("pi")

sqrt = _unary("sqrt", "The square root, for x ≥ 0.")
exp = _unary("exp", "The exponential.")
log = _unary("ln", "The natural logarithm, for x > 0.")
sign = _unary("sign", "-1, 0 or 1.")
floor = _unary("floor", "The greatest integer ≤ x.")
ceil = _unary("ceil", "The least integer ≥ x.")
saw = _unary("saw", "x - floor(x + 1/2), so that `saw(x) == 0` makes x an integer.")
sin = _unary("sin", "The sine.")
cos = _unary("cos", "The cosine.")
tan = _unary("tan", "The tangent, between its poles.")
asin = _unary("asin", "The inverse sine, for |x| ≤ 1.")
acos = _unary("acos", "The inverse cosine, for |x| ≤ 1.")
atan = _unary("atan", "The inverse tangent.")
sinh = _unary("sinh", "The hyperbolic sine.")
cosh = _unary("cosh", "The hyperbolic cosine.")
tanh = _unary("tanh", "The hyperbolic tangent.")
asinh = _unary("asinh", "The inverse hyperbolic sine.")
acosh = _unary("acosh", "The inverse hyperbolic cosine, for x ≥ 1.")
atanh = _unary("atanh", "The inverse hyperbolic tangent, for |x| < 1.")
sinc = _unary("sinc", "sin(x)/x, and 1 at 0.")


def atan2(y: Operand, x: Operand) -> Expr:
    """The angle in (-π, π] of the point (x, y), away from the origin."""
    return apply("atan2", y, x)


def minimum(first: Operand, *others: Operand) -> Expr:
    """The least of the operands."""
    return reduce(lambda a, b: apply("min", a, b), others, as_expr(first))


def maximum(first: Operand, *others: Operand) -> Expr:
    """The greatest of the operands."""
    return reduce(lambda a, b: apply("max", a, b), others, as_expr(first))


def chi(a: Operand, b: Operand, c: Operand) -> Expr:
    """b where a ≤ 0, and c elsewhere. Only the chosen one needs to be defined."""
    return apply("chi", a, b, c)
