"""Domains as users give them: a pair of ends, or one number."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from . import _native, _sympy
from ._errors import Error
from ._expr import Expr, Operand, as_expr, flatten
from ._numbers import exact, is_complex

Domain: TypeAlias = Operand | Sequence[Operand | None]
# A key is a name, or a symbol of Boxwood or of SymPy.
Domains: TypeAlias = Mapping[Any, Domain]
# The bounds of a function's argument: a pair for each entry of an array, or one pair for a number.
Pairs: TypeAlias = Iterable[Any]
# The lower and the upper end. Each starts with the doubles below and above it, and may go on to give it exactly.
Bounds: TypeAlias = tuple[Sequence[float], Sequence[float]]


def name_of(key: object) -> str:
    if isinstance(key, str):
        return key
    if isinstance(key, Expr) and key._operator == "symbol":
        return key._text
    if _sympy.is_sympy(key):
        return _sympy.name_of(key)
    raise TypeError(f"expected a name or a symbol, not {key!r}")


def by_name(argument: str, domains: Domains | None, named: Mapping[str, Domain]) -> dict[str, Domain]:
    """The domains of a mapping, and then those of keyword arguments."""
    if not isinstance(domains, Mapping | None):
        raise TypeError(f"{argument} must be a mapping, such as {argument}={{'x': (0, 1)}}")
    merged: dict[str, Domain] = {}
    for key, domain in [*(domains or {}).items(), *named.items()]:
        name = name_of(key)
        if name in merged:
            raise Error(f"the domain of {name!r} is given twice")
        merged[name] = domain
    return merged


def is_pair(domain: object) -> bool:
    return isinstance(domain, Iterable) and not isinstance(domain, str | bytes)


def has_complex_end(domain: Any) -> bool:
    return any(map(is_complex, domain if is_pair(domain) else [domain]))


def part_of(domain: Any, part: str) -> Any:
    """The domain of the part "re" or "im", from two corners or one number. Two real ends are those of both parts."""

    def of_number(number: Any) -> Any:
        re, im = (number.real, number.imag) if is_complex(number) else (number, 0)
        return re if part == "re" else im

    if not is_pair(domain):
        return of_number(domain)
    return list(map(of_number, domain)) if has_complex_end(domain) else domain


def bounds(name: str, domain: Any) -> Bounds:
    if is_pair(domain) and (isinstance(domain, Mapping | set | frozenset) or len(domain) != 2):
        raise TypeError(f"the domain of {name!r} must be a pair (lo, hi) or one number")
    if domain is None:
        raise TypeError(f"the domain of {name!r} is None; the whole line is (None, None)")
    lo, hi = domain if is_pair(domain) else (domain, domain)
    try:
        lower, upper = _end(lo, -math.inf), _end(hi, math.inf)
    except (Error, TypeError) as error:
        error.args = (f"in the domain of {name!r}: {error}",)
        raise
    if not (lower[0] <= upper[1] and lower[0] < math.inf and upper[1] > -math.inf):
        raise Error(f"the domain of {name!r}, from {lo} to {hi}, holds no real number")
    if lower[1] > upper[0] and lo is not hi:
        # The doubles around the ends overlap, so only their exact values can show that the domain is not empty.
        try:
            _native.check_order(_exact_text(lo), _exact_text(hi))
        except Error as error:
            raise Error(f"in the domain of {name!r}: {error}") from None
    return lower, upper


def _exact_text(end: Any) -> str:
    if isinstance(end, str):
        return end
    value = _sympy.expression(end) if _sympy.is_sympy(end) else end
    return repr(value) if isinstance(value, Expr) else str(exact(value))


def _end(value: Any, missing: float) -> Sequence[float]:
    if value is None:
        return [missing, missing]
    if isinstance(value, str):
        return _native.read_bound(value)
    if _sympy.is_sympy(value):
        value = float(value) if value.is_infinite and value.is_extended_real else _sympy.expression(value)
    is_double = isinstance(value, float) or (isinstance(value, int) and abs(value) <= 2**53)
    if is_double or (not isinstance(value, Expr) and value in (-math.inf, math.inf)):
        return [float(value), float(value)]
    return _native.enclose_constant(flatten([as_expr(value)]))
