"""NumPy's functions on expressions, and on arrays of them."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from functools import partial, reduce
from typing import Any

import numpy as np

from ._calculus import diff
from ._conditions import where
from ._errors import ModelError
from ._expr import Constraint, Expr, apply, as_expr, symbol
from ._functions import det, pi

Rule = Callable[..., Any]

# NumPy runs these on objects by Python's own operators.
_NATIVE = {"add", "subtract", "multiply", "divide", "true_divide", "power", "negative", "positive", "matmul"}
_NATIVE |= {"bitwise_and", "bitwise_or"}

# The operator of each ufunc of NumPy and of scipy.special that has one, by the ufunc's name.
_OPERATORS = {name: name for name in ("sqrt", "cbrt", "exp", "log2", "log10", "sign", "floor", "ceil", "hypot")}
_OPERATORS |= {name: name for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh", "erf", "erfc", "gamma")}
_OPERATORS |= {f"arc{name}": f"a{name}" for name in ("sin", "cos", "tan", "tan2", "sinh", "cosh", "tanh")}
_OPERATORS |= {"log": "ln", "absolute": "abs", "fabs": "abs", "square": "sqr", "float_power": "pow"}
_OPERATORS |= {"minimum": "min", "maximum": "max", "gammaln": "lgamma", "psi": "digamma"}
_OPERATORS |= {f"{kind}{order}": f"bessel{kind}" for kind in "jyik" for order in "vn"}


def _compare(test: Rule) -> Rule:
    return lambda a, b: test(as_expr(a), as_expr(b))


def _lambertw(x: Any, branch: Any, _tolerance: Any) -> Expr:
    if branch not in (0, -1):
        raise ModelError(f"the real branches of lambertw are 0 and -1, not {branch}")
    return apply("lambertwm1" if branch else "lambertw", x)


RULES: dict[str, Rule] = {
    **{name: partial(apply, own) for name, own in _OPERATORS.items()},
    **{f"{kind}{order}": partial(apply, f"bessel{kind}", order) for kind in "jyik" for order in (0, 1)},
    "equal": _compare(operator.eq),
    "not_equal": _compare(operator.ne),
    "less": _compare(operator.lt),
    "less_equal": _compare(operator.le),
    "greater": _compare(operator.gt),
    "greater_equal": _compare(operator.ge),
    "logical_and": operator.and_,
    "logical_or": operator.or_,
    "conjugate": lambda x: as_expr(x).conjugate(),
    "reciprocal": lambda x: 1 / as_expr(x),
    "exp2": lambda x: 2 ** as_expr(x),
    "exp10": lambda x: 10 ** as_expr(x),
    "expm1": lambda x: apply("exp", x) - 1,
    "log1p": lambda x: apply("ln", 1 + as_expr(x)),
    "logaddexp": lambda a, b: apply("ln", apply("exp", a) + apply("exp", b)),
    "clip": lambda x, lo, hi: apply("min", apply("max", x, lo), hi),
    "heaviside": lambda x, at_zero: where(as_expr(x) < 0, 0, where(as_expr(x) > 0, 1, at_zero)),
    **dict.fromkeys(["deg2rad", "radians"], lambda x: as_expr(x) * pi / 180),
    **dict.fromkeys(["rad2deg", "degrees"], lambda x: as_expr(x) * 180 / pi),
    "expit": lambda x: 1 / (1 + apply("exp", -as_expr(x))),
    "logit": lambda x: apply("ln", as_expr(x) / (1 - as_expr(x))),
    "ndtr": lambda x: apply("erfc", -as_expr(x) / apply("sqrt", 2)) / 2,
    "_lambertw": _lambertw,
}


def _plain(value: Any) -> Any:
    """An array of objects that NumPy will not hand back to this module."""
    given = np.asarray(value)
    return (given.astype(int) if given.dtype == bool else given).astype(object, copy=False)


def _wrap(value: Any) -> Any:
    if isinstance(value, np.ndarray) and value.dtype == object:
        return value.view(Array) if value.ndim else value[()]
    return type(value)(map(_wrap, value)) if type(value) in (list, tuple) else value


def elementwise(rule: Rule, *operands: Any) -> Any:
    """Applies a rule to the entries of arrays, which are broadcast together."""
    return _wrap(np.frompyfunc(rule, len(operands), 1)(*map(_plain, operands)))


def call_ufunc(ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
    name, (target, *_) = ufunc.__name__, options.pop("out", [None])
    if name not in _NATIVE:
        if name not in RULES:
            raise ModelError(f"Boxwood has no counterpart of the ufunc {name}")
        # Having an identity, even this one that stands for none, lets it reduce along several axes.
        ufunc = np.frompyfunc(RULES[name], ufunc.nin, 1, identity=None)
    if target is not None:
        if target.dtype != object:
            raise TypeError("an array of numbers cannot hold expressions; write a = a + x, or start from zeros_like(x)")
        options["out"] = target.view(np.ndarray)
    options.pop("dtype", None)
    # The second operand of these two is a list of places.
    operands = [
        each if place == 1 and method in ("at", "reduceat") else _plain(each) for place, each in enumerate(inputs)
    ]
    return _wrap(getattr(ufunc, method)(*operands, **options))


def _norm(x: Any, ord: Any = None, axis: Any = None, keepdims: bool = False) -> Any:
    entries, along = array(x), {"axis": axis, "keepdims": keepdims}
    is_vector = entries.ndim <= 1 or isinstance(axis, int)
    if ord is None or ord == (2 if is_vector else "fro"):
        return np.sqrt(np.sum(array(apply("sqrabs", entries)), **along))
    if not is_vector or isinstance(ord, str) or ord < 1:
        raise ModelError(f"Boxwood has no norm of order {ord!r} for this shape")
    if ord in (1, np.inf):
        return (np.sum if ord == 1 else np.max)(abs(entries), **along)
    return np.sum(abs(entries) ** ord, **along) ** (1 / as_expr(ord))


def _select(conditions: Iterable[Any], choices: Iterable[Any], default: Any = 0) -> Any:
    cases = reversed(list(zip(conditions, choices, strict=True)))
    return reduce(lambda otherwise, case: where(case[0], case[1], otherwise), cases, default)


# The functions that are no ufuncs, and whose own code would branch on an entry or turn it into a float.
_FUNCTIONS: dict[Rule, Rule] = {
    np.where: where,
    np.select: _select,
    np.sinc: lambda x: apply("sinc", pi * array(x)),
    np.clip: lambda x, a_min=None, a_max=None, **limits: array(x).clip(**{"min": a_min, "max": a_max, **limits}),
    np.real: lambda x: array(x).real,
    np.imag: lambda x: array(x).imag,
    np.angle: lambda x: apply("atan2", array(x).imag, array(x).real),
    np.i0: RULES["i0"],
    np.linalg.norm: _norm,
    np.linalg.det: det,
}


def call_function(function: Rule, arguments: Any, options: Any) -> Any:
    if function in _FUNCTIONS:
        return _FUNCTIONS[function](*arguments, **options)
    return _wrap(np.empty(0).__array_function__(function, (np.ndarray,), arguments, options))


class Array(np.ndarray[Any, np.dtype[np.object_]]):
    """An array of expressions. Comparing it gives an array of constraints, as in `A @ x == b`."""

    @property  # type: ignore[misc]
    def real(self) -> Any:
        return apply("re", self)

    @property  # type: ignore[misc]
    def imag(self) -> Any:
        return apply("im", self)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        return call_ufunc(ufunc, method, *inputs, **options)

    def __array_function__(self, function: Rule, _types: Any, arguments: Any, options: Any) -> Any:
        return call_function(function, arguments, options)


def array(entries: Any) -> Array:
    """A NumPy array of expressions, which can be compared. NumPy's own arrays take a comparison for a truth."""
    return np.array(_plain(entries)).view(Array)


def vector(name: str, size: int | tuple[int, ...]) -> Array:
    """An array of the symbols `name[0]`, `name[1]` and so on, or `name[0,0]` for a shape."""
    places = np.ndindex(size) if isinstance(size, tuple) else np.ndindex((size,))
    return array([symbol(f"{name}[{','.join(map(str, place))}]") for place in places]).reshape(size).view(Array)


def jacobian(expressions: Any, variables: Any) -> Array:
    """The derivatives of expressions, or of equations' left sides minus their right: a column for each variable."""
    rows = [_residual(row) for row in _plain(expressions).flat]
    columns = list(_plain(variables).flat)
    return array([[diff(row, column) for column in columns] for row in rows])


def _residual(row: Any) -> Expr:
    if not isinstance(row, Constraint):
        return as_expr(row)
    if row._operator != "==":
        raise TypeError("a Jacobian is of expressions or of equations, and not of inequalities")
    return Expr("sub", row._operands)
