"""Derivatives of expressions."""

from ._expr import Expr, Operand, apply, as_expr, symbol


def diff(expression: Operand, variable: Expr | str, *others: Expr | str) -> Expr:
    """The derivative by a symbol, and then by each of the others. It is undefined at a kink or a jump."""
    for by in (variable, *others):
        by = symbol(by) if isinstance(by, str) else as_expr(by)
        if by._operator != "symbol":
            raise TypeError(f"a derivative is by a symbol, and {by!r} is none; for the second, write diff(e, x, x)")
        expression = apply("diff", expression, by)
    return expression  # type: ignore[return-value]
