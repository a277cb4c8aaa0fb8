"""π and the functions of several arguments, for expressions."""

from functools import reduce

from ._expr import Expr, Operand, apply, as_expr

pi = Expr("pi")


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
