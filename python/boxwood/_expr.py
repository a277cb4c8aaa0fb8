"""Expressions and constraints, built with Python's operators. Nothing here recurses, so they may be of any depth."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any, NoReturn, TypeAlias, TypeVar

from . import _native
from ._errors import ModelError, check_version
from ._numbers import Number, exact, is_complex, is_number

# An operator, the earlier steps that are its operands, and a symbol's name or a number as a hexadecimal fraction.
Step: TypeAlias = tuple[str, list[int], str]

PICKLE_VERSION = 1

_BRACKETS = "& and | join Boxwood's constraints, each in its own brackets: (x < 0) | (x > 1)"

_BRANCHES = "To choose between two values, write boxwood.where(condition, a, b), or np.minimum or np.maximum"

_Tree = TypeVar("_Tree")


def operands_first(roots: Iterable[_Tree], operands: Callable[[_Tree], Sequence[_Tree]]) -> Iterator[_Tree]:
    """Each object under the roots once, from left to right, after its operands."""
    # Holding the objects keeps their identities from being used again.
    seen: dict[int, _Tree] = {}
    stack = [(root, False) for root in reversed(list(roots))]
    while stack:
        node, is_expanded = stack.pop()
        if is_expanded:
            yield node
        elif id(node) not in seen:
            seen[id(node)] = node
            stack.append((node, True))
            stack.extend((operand, False) for operand in reversed(operands(node)))


class Node:
    """An operator and its operands."""

    __slots__ = ("_operands", "_operator", "_text")

    def __init__(self, operator: str, operands: tuple[Node, ...] = (), text: str = "") -> None:
        self._operator = operator
        self._operands = operands
        self._text = text

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickle, (PICKLE_VERSION, flatten([self]))

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **options: Any) -> Any:
        from ._numpy import call_ufunc

        return call_ufunc(ufunc, method, *inputs, **options)

    def __array_function__(self, function: Any, _types: Any, arguments: Any, options: Any) -> Any:
        from ._numpy import call_function

        return call_function(function, arguments, options)


def flatten(roots: Iterable[Node]) -> list[Step]:
    """The steps that compute the roots. Symbols with the same name are one step."""
    steps: list[Step] = []
    places: dict[int, int] = {}
    symbols: dict[str, int] = {}
    for node in operands_first(roots, lambda node: node._operands):
        place = symbols.setdefault(node._text, len(steps)) if node._operator == "symbol" else len(steps)
        places[id(node)] = place
        if place == len(steps):
            steps.append((node._operator, [places[id(operand)] for operand in node._operands], node._text))
    return steps


def _unpickle(version: int, steps: list[Step]) -> Node:
    check_version("expression", version, PICKLE_VERSION)
    nodes: list[Node] = []
    for operator, operands, text in steps:
        kind = Constraint if operator in ("==", "<=", "<", "require") else Expr
        nodes.append(kind(operator, tuple(nodes[step] for step in operands), text))
    return nodes[-1]


class Constraint(Node):
    """An equation or inequality, made by comparing expressions, or several joined by `&` (and) and `|` (or).

    An alternative that is undefined at a point is false there, and the others may still hold.
    """

    __slots__ = ()

    def __bool__(self) -> NoReturn:
        # Python runs `a < x < b` as `(a < x) and (x < b)`, so any answer here would drop one of the two.
        raise TypeError(
            f"a constraint is neither true nor false. {_BRANCHES}. Write a < x < b as (a < x) & (x < b), use & and | "
            "for `and` and `or`, and compare arrays that come from boxwood.array or boxwood.vector"
        )

    def __and__(self, other: Constraint) -> Constraint:
        return self._join("and", other)

    def __or__(self, other: Constraint) -> Constraint:
        return self._join("or", other)

    def _join(self, connective: str, other: object) -> Constraint:
        if is_array(other):
            return NotImplemented  # type: ignore[no-any-return]
        if not isinstance(other, Constraint):
            raise TypeError(_BRACKETS)
        return Constraint("require", (Node(connective, (self._formula(), other._formula())),))

    def _formula(self) -> Node:
        """What it says, as a node that requires nothing by being on the tape."""
        return self._operands[0] if self._operator == "require" else Node(f"is{self._operator}", self._operands)

    def __repr__(self) -> str:
        from ._source import Reading

        return _native.build(Reading(), flatten([self]), None).constraints()[0]


_Made = TypeVar("_Made", bound=Node)


def _method(kind: Callable[..., _Made], operator: str, *, swap: bool = False) -> Callable[[Expr, Operand], _Made]:
    def method(self: Expr, other: Operand) -> _Made:
        if not (isinstance(other, Expr) or is_number(other)):
            return NotImplemented  # type: ignore[no-any-return]
        operands = (self, as_expr(other))
        return kind(operator, operands[::-1] if swap else operands)

    return method


def comparison(operator: str, operands: tuple[Node, ...]) -> Constraint:
    """The constraint of `==`, `!=`, `<=` or `<`."""
    return Constraint("require", (Node("is!=", operands),)) if operator == "!=" else Constraint(operator, operands)


def _expr(operator: str, operands: tuple[Node, ...]) -> Expr:
    return Expr(operator, operands)


class Expr(Node):
    """An expression, kept as it is written. Start from `symbols`."""

    __slots__ = ()

    __add__, __radd__ = _method(_expr, "add"), _method(_expr, "add", swap=True)
    __sub__, __rsub__ = _method(_expr, "sub"), _method(_expr, "sub", swap=True)
    __mul__, __rmul__ = _method(_expr, "mul"), _method(_expr, "mul", swap=True)
    __truediv__, __rtruediv__ = _method(_expr, "div"), _method(_expr, "div", swap=True)
    __pow__, __rpow__ = _method(_expr, "pow"), _method(_expr, "pow", swap=True)
    __le__, __ge__ = _method(Constraint, "<="), _method(Constraint, "<=", swap=True)
    __lt__, __gt__ = _method(Constraint, "<"), _method(Constraint, "<", swap=True)
    __eq__ = _method(Constraint, "==")  # type: ignore[assignment]
    __ne__ = _method(comparison, "!=")  # type: ignore[assignment]

    def __hash__(self) -> int:
        return id(self)

    # These bind tighter than a comparison, so `x < 0 | x > 1` ends up here.
    def __or__(self, other: object) -> NoReturn:
        raise TypeError(_BRACKETS)

    __ror__ = __and__ = __rand__ = __or__

    def __bool__(self) -> NoReturn:
        raise TypeError(f"an expression is neither true nor false. {_BRANCHES}")

    def __float__(self) -> NoReturn:
        raise TypeError(
            "an expression is not a float. Use the functions of NumPy or Boxwood, and not those of `math`, and keep "
            "expressions in a list or in np.zeros_like(x), and not in an array of floats"
        )

    if not TYPE_CHECKING:
        # On a plain array of objects, a ufunc calls the method of its own name.
        def __getattr__(self, name: str) -> Callable[..., Expr]:
            if "numpy" in sys.modules and not name.startswith("_"):
                from ._numpy import RULES

                if name in RULES:
                    return partial(RULES[name], self)
            raise AttributeError(f"an expression has no attribute {name!r}")

    def __neg__(self) -> Expr:
        return Expr("neg", (self,))

    def __pos__(self) -> Expr:
        return self

    def __abs__(self) -> Expr:
        return Expr("abs", (self,))

    @property
    def real(self) -> Expr:
        return Expr("re", (self,))

    @property
    def imag(self) -> Expr:
        return Expr("im", (self,))

    def conjugate(self) -> Expr:
        return Expr("conj", (self,))

    def __repr__(self) -> str:
        return repr(self == 0).removesuffix(" = 0")


Operand: TypeAlias = Expr | Number | complex

UNIT = Expr("unit")


def constant(value: Fraction) -> Expr:
    return Expr("number", text=f"{value.numerator:x}/{value.denominator:x}")


def as_expr(value: object) -> Expr:
    if is_complex(value):
        return as_expr(value.real) + UNIT * value.imag if value.real else UNIT * value.imag
    return value if isinstance(value, Expr) else constant(exact(value))


def is_array(value: object) -> bool:
    numpy = sys.modules.get("numpy")
    return numpy is not None and isinstance(value, numpy.ndarray)


def apply(operator: str, *operands: Any) -> Expr:
    """An operation on expressions and numbers, or an array of them if an operand is one."""
    if any(map(is_array, operands)):
        from ._numpy import elementwise

        return elementwise(partial(apply, operator), *operands)  # type: ignore[no-any-return]
    return Expr(operator, tuple(map(as_expr, operands)))


def symbol(name: str) -> Expr:
    """The variable or parameter with this name."""
    if not (isinstance(name, str) and name and name.isprintable()):
        raise ModelError(f"{name!r} cannot be the name of a symbol")
    return Expr("symbol", text=name)


def symbols(names: str | Iterable[str]) -> tuple[Expr, ...]:
    """A symbol for each name. The names in a string are parted by spaces or commas."""
    return tuple(map(symbol, names.replace(",", " ").split() if isinstance(names, str) else names))
