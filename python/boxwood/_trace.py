"""Ordinary functions as models. A function is called once, with symbols in place of numbers."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from . import _sympy
from ._domains import Domain, Domains, by_name, is_pair
from ._errors import Error
from ._expr import Expr, Node, as_expr, symbol
from ._numbers import is_number
from ._numpy import array, vector
from ._source import Source, source_of


def is_function(model: object) -> bool:
    return callable(model) and not _sympy.is_sympy(model)


class Unknowns:
    """What a function is called with: `x` if there are bounds, and a symbol for each argument that has a domain."""

    def __init__(self, bounds: Any, named: Mapping[str, Domain], parameters: Domains | None, size: int | None = None):
        self.x: Any = None
        self.domains: dict[str, Domain] = {}
        if isinstance(bounds, Mapping | None):
            named = by_name("domains", bounds, named)
        elif isinstance(bounds, tuple) and len(bounds) == 2 and not any(map(is_pair, bounds)):
            self.x, self.domains = symbol("x"), {"x": bounds}
        else:
            pairs = _pairs(bounds, size)
            self.x = vector("x", len(pairs))
            self.domains = {entry._text: pair for entry, pair in zip(self.x, pairs, strict=True)}
        self.variables = [symbol(name) for name in self.domains]
        self.domains = by_name("domains", self.domains, named)
        self._names = [*named, *by_name("parameters", parameters, {})]
        if not self.domains:
            raise TypeError("a function needs bounds, such as [(0, 1), (-5, 5)], or domains named as its arguments")

    def call(self, function: Callable[..., Any], args: Any = ()) -> list[Node]:
        """The expressions and constraints that a function returns."""
        # Each call has its own array, since a function may write to it.
        given = [] if self.x is None else [self.x if isinstance(self.x, Expr) else self.x.copy()]
        given += args if isinstance(args, tuple) else [args]
        keywords = {name: symbol(name) for name in _arguments(function)[len(given) :] if name in self._names}
        self.variables += keywords.values()
        return list(_outputs(function(*given, **keywords)))


def trace(
    function: Any, bounds: Any, named: Mapping[str, Any], parameters: Domains | None, *, bare_is_equation: bool
) -> tuple[Source, dict[str, Domain]]:
    """A function as the source of a model, and its domains. `named` may have SciPy's `bounds` and `args`."""
    named = dict(named)
    if bounds is not None and "bounds" in named:
        raise TypeError("the bounds are given twice; there is no need for a starting point")
    bounds, args = named.pop("bounds", bounds), named.pop("args", ())
    unknowns = Unknowns(bounds, named, parameters)
    outputs = unknowns.call(function, args)
    return source_of(outputs, bare_is_equation=bare_is_equation, variables=unknowns.variables), unknowns.domains


def call_on_unknowns(function: Any, names: Iterable[str]) -> Any:
    """Calls a function of a model's unknowns: with those that its arguments name, or else with an array of them all."""
    unknowns, arguments = {name: symbol(name) for name in names}, _arguments(function)
    if arguments and all(name in unknowns for name in arguments):
        return function(**{name: unknowns[name] for name in arguments})
    return function(unknowns["x"] if list(unknowns) == ["x"] else array(list(unknowns.values())))


def _pairs(bounds: Any, size: int | None) -> list[Any]:
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):
        lower, upper, _ = np.broadcast_arrays(np.atleast_1d(bounds.lb), bounds.ub, np.empty(size or 1))
        return list(zip(lower.tolist(), upper.tolist(), strict=True))
    pairs = list(bounds) if is_pair(bounds) else []
    if not (pairs and all(map(is_pair, pairs))):
        raise TypeError(
            "expected bounds, and not a starting point: a pair for each variable, such as [(0, 1), (-5, 5)], "
            "or one tuple (lo, hi) for a function of a number"
        )
    if size not in (None, len(pairs)):
        raise Error(f"the starting point has {size} entries, and there are bounds for {len(pairs)}")
    return pairs


def _arguments(function: Callable[..., Any]) -> list[str]:
    try:
        return list(inspect.signature(function).parameters)
    except (TypeError, ValueError):
        return []


def _outputs(value: Any) -> Iterator[Node]:
    if isinstance(value, Node):
        yield value
    elif is_number(value):
        yield as_expr(value)
    elif isinstance(value, Iterable) and not isinstance(value, bytes | Mapping):
        for part in value.flat if isinstance(value, np.ndarray) else value:
            yield from _outputs(part)
    else:
        raise TypeError(f"the function must return expressions of its argument, and it gave {value!r}")
