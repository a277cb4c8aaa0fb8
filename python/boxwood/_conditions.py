"""Expressions that depend on a condition, and the condition of being a whole number."""

from collections.abc import Sequence
from typing import Any

from ._expr import Constraint, Expr, Node, Operand, apply, as_expr, is_array, operands_first


def integer(expression: Operand) -> Constraint:
    """The constraint that a variable, or any expression, is a whole number."""
    return apply("saw", expression) == 0


def where(condition: Any, then: Any, otherwise: Any) -> Any:
    """`then` where a constraint holds, and `otherwise` elsewhere. Only the chosen one needs to be defined.

    Arrays are taken entry by entry. The value is undefined where a comparison that it needs is.
    """
    if any(is_array(each) or isinstance(each, list | tuple) for each in (condition, then, otherwise)):
        from ._numpy import elementwise

        return elementwise(where, condition, then, otherwise)
    if isinstance(condition, Expr):
        raise TypeError("the condition must be a comparison, such as x > 0")
    if not isinstance(condition, Constraint):
        return then if condition else otherwise
    # Each formula becomes an expression that is at most zero where it holds, or else exactly where it fails.
    tests: dict[int, tuple[Expr, bool]] = {}

    def choose(formula: Node, holds: Operand, fails: Operand) -> Expr:
        test, is_opposite = tests[id(formula)]
        return apply("chi", test, fails, holds) if is_opposite else apply("chi", test, holds, fails)

    root = condition._formula()
    for formula in operands_first([root], _joined):
        a, b = formula._operands
        if formula._operator == "and":
            tests[id(formula)] = choose(a, choose(b, -1, 1), 1), False
        elif formula._operator == "or":
            tests[id(formula)] = choose(a, -1, choose(b, -1, 1)), False
        else:
            gap = Expr("sub", (b, a) if formula._operator == "is<" else (a, b))
            tests[id(formula)] = (
                abs(gap) if formula._operator in ("is==", "is!=") else gap,
                formula._operator in ("is<", "is!="),
            )
    return choose(root, as_expr(then), as_expr(otherwise))


def _joined(formula: Node) -> Sequence[Node]:
    return formula._operands if formula._operator in ("and", "or") else ()
