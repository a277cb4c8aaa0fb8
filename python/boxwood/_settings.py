"""The options of a search."""

import math
import numbers
from dataclasses import dataclass

from ._domains import is_pair
from ._errors import Error


@dataclass(frozen=True)
class Settings:
    eps: float | None = None
    rel_eps: float = 0.0
    timeout: float | None = None
    threads: int | None = None
    max_boxes: int | None = None
    max_nodes: int | None = None
    first: bool = False
    pave: bool = False
    periodic: tuple[str, ...] = ()
    max_width: float | None = None

    def __post_init__(self) -> None:
        for name in ("eps", "rel_eps", "timeout", "max_width"):
            check_size(name, getattr(self, name))
        for name in ("threads", "max_boxes", "max_nodes"):
            check_count(name, getattr(self, name))
        for name in ("first", "pave"):
            _check_type(name, getattr(self, name), bool, "True or False")
        for name in ("rel_eps", "first", "pave"):
            if getattr(self, name) is None:
                raise TypeError(f"the option {name} cannot be None")


@dataclass(frozen=True)
class Goal:
    """What an optimisation is to find."""

    maximize: bool | None
    abs_gap: float
    rel_gap: float
    eq_tol: float | None
    all: bool = False

    def __post_init__(self) -> None:
        for name in ("abs_gap", "rel_gap", "eq_tol"):
            check_size(name, getattr(self, name))
        for name in ("maximize", "all"):
            _check_type(name, getattr(self, name), bool, "True or False")


def _check_type(name: str, value: object, kind: type, expected: str) -> None:
    if value is not None and not isinstance(value, kind):
        hint = f"; give the domain of a variable with that name as domains={{{name!r}: ...}}" if is_pair(value) else ""
        raise TypeError(f"the option {name} must be {expected}, not {value!r}{hint}")


def check_size(name: str, value: float | None) -> None:
    _check_type(name, value, numbers.Real, "a number")
    if value is not None and not 0 <= value < math.inf:
        raise Error(f"{name} must be a finite number that is not negative, not {value}")


def check_count(name: str, value: int | None, limit: int = 2**63) -> None:
    _check_type(name, value, numbers.Integral, "a whole number")
    if value is not None and not 1 <= value <= limit:
        raise Error(f"{name} must be from 1 to {limit}, not {value}")
