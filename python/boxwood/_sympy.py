"""SymPy's expressions as Boxwood's. SymPy is imported only once the caller has done so."""

import sys
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any

from . import _unary
from ._errors import ModelError
from ._expr import Constraint, Expr, Node, apply, as_expr, comparison, operands_first, symbol
from ._functions import pi

# By the name of SymPy's class. The operators of the second table take any number of operands.
_FUNCTIONS = {name: name for name in [*_unary.__all__, "atan2", "cot", "sec", "csc"]}
_FUNCTIONS |= {"log": "ln", "Abs": "abs", "ceiling": "ceil", "LambertW": "lambertw"}
_FUNCTIONS |= {name: name for name in ["polygamma", "besselj", "bessely", "besseli", "besselk"]}
_FOLDS = {"Add": "add", "Mul": "mul", "Min": "min", "Max": "max"}
_RELATIONS = {"==": ("==", 1), "!=": ("!=", 1), "<=": ("<=", 1), "<": ("<", 1), ">=": ("<=", -1), ">": ("<", -1)}


def is_sympy(value: object) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic | sympy.MatrixBase)


def assumptions(roots: Iterable[Any]) -> list[Node]:
    """The assumed signs of the symbols, as constraints, since SymPy simplifies on the strength of them."""
    leaves = (node for node in operands_first(roots, _parts) if getattr(node, "is_Symbol", False) and node.is_Atom)
    constraints: list[Node] = []
    names: dict[str, Any] = {}
    for variable in dict.fromkeys(leaves):
        name = name_of(variable)
        if names.setdefault(name, variable) != variable:
            raise ModelError(f"two different symbols are named {name!r}")
        if variable.is_rational or variable.is_real is False:
            raise ModelError(f"the symbol {name!r} is assumed to be an integer, rational or not real; use a plain one")
        if variable.is_extended_nonnegative:
            constraints.append(symbol(name) > 0 if variable.is_extended_positive else symbol(name) >= 0)
        if variable.is_extended_nonpositive:
            constraints.append(symbol(name) < 0 if variable.is_extended_negative else symbol(name) <= 0)
    return constraints


def _parts(node: Any) -> Sequence[Any]:
    parts: Sequence[Any] = list(node) if isinstance(node, sys.modules["sympy"].MatrixBase) else node.args
    return parts


def convert(root: Any) -> list[Node]:
    """An expression or a relation as one node, and a conjunction or a matrix as several."""
    import sympy

    if isinstance(root, sympy.And | sympy.MatrixBase | sympy.Tuple):
        return [node for part in _parts(root) for node in convert(part)]
    if isinstance(root, sympy.Or):
        return [reduce(Constraint.__or__, map(_alternative, root.args))]
    if root is sympy.true or root is sympy.false:
        return [Constraint("<=", (as_expr(0 if root else 1), as_expr(0)))]
    if isinstance(root, sympy.Equality) and isinstance(root.lhs, sympy.MatrixBase):
        return [Constraint("==", (expression(a), expression(b))) for a, b in zip(root.lhs, root.rhs, strict=True)]
    if root.is_Poly:
        return [expression(root.as_expr())]
    if root.is_Relational:
        operator, order = _relation(root)
        return [comparison(operator, (expression(root.lhs), expression(root.rhs))[::order])]
    return [expression(root)]


def _alternative(root: Any) -> Constraint:
    parts = convert(root)
    constraints = [part for part in parts if isinstance(part, Constraint)]
    if len(constraints) < len(parts):
        raise ModelError(f"each alternative of SymPy's Or must be a comparison, and {root} is not")
    return reduce(Constraint.__and__, constraints)


def expression(root: Any) -> Expr:
    done: dict[int, Expr] = {}
    for node in operands_first([root], _operands):
        done[id(node)] = _operation(node, [done[id(operand)] for operand in _operands(node)])
    return done[id(root)]


def _relation(relation: Any) -> tuple[str, int]:
    """The operator, and -1 if the sides must be swapped for it."""
    if getattr(relation, "rel_op", None) not in _RELATIONS:
        raise ModelError(f"Boxwood cannot use SymPy's {type(relation).__name__} as a comparison")
    return _RELATIONS[relation.rel_op]


def _operands(node: Any) -> Sequence[Any]:
    if node.is_Boolean:
        # It is refused by its own name, and not by that of a comparison in it.
        return ()
    if type(node).__name__ != "Piecewise":
        return node.args if node.is_Function or node.is_Add or node.is_Mul or node.is_Pow or _is_fold(node) else ()
    *pieces, (otherwise, last) = (pair.args for pair in node.args)
    if type(last).__name__ != "BooleanTrue" or any(_relation(condition)[0] in ("==", "!=") for _, condition in pieces):
        raise ModelError("a Piecewise needs an inequality for each condition but the last, which must be True")
    return [*(part for value, condition in pieces for part in (value, *condition.args)), otherwise]


def _is_fold(node: Any) -> bool:
    return type(node).__name__ in _FOLDS


def _operation(node: Any, operands: list[Expr]) -> Expr:
    import sympy

    name = type(node).__name__
    if node.is_Symbol:
        return symbol(name_of(node))
    if node.is_Rational or node.is_Float:
        return as_expr(_rational(node))
    if node is sympy.pi:
        return pi
    if node is sympy.E:
        return apply("exp", 1)
    if node.is_Pow:
        return _power(operands[0], operands[1], node.exp)
    if name == "Piecewise":
        return _piecewise(node, operands)
    # A function of the user's own may have the name of one of SymPy's.
    if type(node) is getattr(sympy, name, None):
        if name in _FOLDS:
            return reduce(lambda a, b: apply(_FOLDS[name], a, b), operands)
        if name == "loggamma":
            # SymPy's is not real for x < 0, where the logarithm makes this undefined.
            return apply("lgamma", operands[0]) + 0 * apply("ln", operands[0])
        if name == "factorial":
            return apply("gamma", operands[0] + 1)
        if name in _FUNCTIONS:
            return apply(_FUNCTIONS[name], *operands)
    raise ModelError(f"Boxwood has no counterpart of SymPy's {name}")


def name_of(variable: Any) -> str:
    """Dummies with the same name are different symbols, so theirs carry an index."""
    return f"{variable.name}_{variable.dummy_index}" if getattr(variable, "is_Dummy", False) else str(variable)


def _rational(number: Any) -> Fraction:
    import sympy

    if number.is_Float and not sympy.Float("1e-1000") <= abs(number) <= sympy.Float("1e1000") and not number.is_zero:
        raise ModelError(f"the exponent of {number} is past the limit of ±1000")
    rational = sympy.Rational(number)
    return Fraction(int(rational.p), int(rational.q))


def _power(base: Expr, exponent: Expr, written: Any) -> Expr:
    """SymPy writes a square root as a power."""
    if written.is_Rational and written.q == 2:
        root = apply("sqrt", base)
        return root if written.p == 1 else apply("pow", root, int(written.p))
    return apply("pow", base, exponent)


def _piecewise(node: Any, operands: list[Expr]) -> Expr:
    result = operands[-1]
    for index in reversed(range(len(node.args) - 1)):
        value, *sides = operands[3 * index : 3 * index + 3]
        operator, order = _relation(node.args[index].cond)
        less, greater = sides[::order]
        if operator == "<=":
            result = apply("chi", less - greater, value, result)
        else:
            result = apply("chi", greater - less, result, value)
    return result
