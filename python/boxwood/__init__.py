"""Finds every real solution of a system of equations and inequalities inside a box, and proves what it reports.

>>> import boxwood
>>> boxwood.solve("x^2 + y^2 = 1; y = x^2", x=(-2, 2), y=(-2, 2)).roots.round(4).tolist()
[[-0.7862, 0.618], [0.7862, 0.618]]
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from . import _functions, _native, _unary
from ._calculus import diff
from ._conditions import integer, where
from ._errors import Error, ModelError, ModelWarning, ResultWarning
from ._expr import Constraint, Expr, symbol, symbols
from ._functions import *  # noqa: F403
from ._functions import round as round
from ._native import backend
from ._shortcuts import dump, evaluate, inner, range, solve, verify
from ._unary import *  # noqa: F403

__version__ = _native.VERSION

EXTENSIONS = tuple(_native.EXTENSIONS)
"""The names of the interval extensions that `range` takes."""

# These need NumPy, which takes longer to import than the command takes to solve most models.
_ON_FIRST_USE = {
    "_evaluation": ("Evaluation",),
    "_model": ("Model",),
    "_numpy": ("array", "jacobian", "vector"),
    "_optimize": ("maximize", "minimize", "optimize"),
    "_optimum": ("Optimum",),
    "_report": ("Picture", "Verification"),
    "_result": ("Result",),
    "_sweep": ("Sweep", "solve_each", "sweep"),
}

if TYPE_CHECKING:
    from ._evaluation import Evaluation
    from ._model import Model
    from ._numpy import array, jacobian, vector
    from ._optimize import maximize, minimize, optimize
    from ._optimum import Optimum
    from ._report import Picture, Verification
    from ._result import Result
    from ._sweep import Sweep, solve_each, sweep
else:

    def __getattr__(name: str) -> object:
        for module, names in _ON_FIRST_USE.items():
            if name in names:
                return getattr(_import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__


__all__ = [
    "Constraint",
    "EXTENSIONS",
    "Error",
    "Evaluation",
    "Expr",
    "Model",
    "ModelError",
    "ModelWarning",
    "Optimum",
    "Picture",
    "Result",
    "ResultWarning",
    "Sweep",
    "Verification",
    "array",
    "backend",
    "diff",
    "dump",
    "evaluate",
    "inner",
    "integer",
    "jacobian",
    "maximize",
    "minimize",
    "optimize",
    "range",
    "solve",
    "solve_each",
    "sweep",
    "symbol",
    "symbols",
    "vector",
    "verify",
    "where",
]
__all__ += _functions.__all__
__all__ += _unary.__all__
