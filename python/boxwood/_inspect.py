"""What can be learnt at the proved boxes of a result: derived values, more digits, and the Jacobian."""

from __future__ import annotations

from collections import Counter
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._errors import ResultWarning, warn
from ._report import DOUBLE, centres
from ._settings import check_count
from ._trace import call_on_unknowns, is_function

if TYPE_CHECKING:
    from ._model import Model


class Inspection:
    """The part of a `Result` that looks more closely at its proved boxes."""

    _model: Model
    _outcome: _native._Outcome

    @property
    def roots(self) -> NDArray[np.float64]:
        raise NotImplementedError

    def value(self, expression: object) -> NDArray[np.float64]:
        """Shape (boxes, 2): bounds on an expression in each proved box, wherever it is defined there, or else NaN.

        Text may use the names that the model's own text defines, and a function is called as `solve` calls one. Several
        expressions, a vector or a complex number give the shape (boxes, entries, 2).
        """
        values, shape = self._values(expression)
        bounds = _native.values(self._model._engine, self._outcome[0], values)
        return np.frombuffer(bounds, DOUBLE).reshape(len(self._outcome[0][0]), *shape, 2)

    def _values(self, expression: object) -> tuple[_native.Model, tuple[int, ...]]:
        if is_function(expression):
            names = (name[:-3] if self._model._part_of(name) else name for name in self._model.variables)
            expression = call_on_unknowns(expression, names)
        return self._model._source.values(expression)

    def digits(self, digits: int, expression: object = None) -> NDArray[np.object_]:
        """Shape (roots, variables, 2): bounds on each of `roots`, as `Decimal`s with this many significant digits.

        Given an expression, they are bounds on that, in the shape that `value` has. NaN marks what was not refined.
        """
        check_count("digits", digits)
        values, shape = (None, (len(self._model.variables),)) if expression is None else self._values(expression)
        found = _native.digits(self._model._engine, self._outcome[0], digits, values)
        for reason, count in Counter(root for root in found if isinstance(root, str)).items():
            warn(ResultWarning(f"{count} of the roots have no more digits: {reason}"))
        missing: list[Any] = [None] * int(np.prod(shape))
        pairs = (pair or ("nan", "nan") for root in found for pair in (missing if isinstance(root, str) else root))
        return np.array([Decimal(end) for pair in pairs for end in pair], object).reshape(len(self.roots), *shape, 2)

    @cached_property
    def jacobian_bounds(self) -> NDArray[np.float64]:
        """Shape (roots, equations, variables, 2): bounds on the derivatives of each left side minus right side."""
        entries = np.frombuffer(_native.jacobians(self._model._engine, self._outcome[0]), DOUBLE)
        shape = self._model._engine.equations(), len(self._model.variables)
        return entries.reshape(len(self.roots), *shape, 2)

    @property
    def jacobians(self) -> NDArray[np.float64]:
        """Shape (roots, equations, variables): the Jacobian at each of `roots`, as for `np.linalg.eigvals`."""
        return centres(self.jacobian_bounds)

    @property
    def complex_roots(self) -> NDArray[np.complex128]:
        """As `roots`, with the two columns of each complex unknown as one."""
        names, roots = self._model.variables, self.roots
        places = {name: place for place, name in enumerate(names)}
        columns = [
            roots[:, place] + (1j * roots[:, places[f"{name[:-3]}.im"]] if self._model._part_of(name) == "re" else 0j)
            for place, name in enumerate(names)
            if self._model._part_of(name) != "im"
        ]
        return np.stack(columns, axis=-1)
