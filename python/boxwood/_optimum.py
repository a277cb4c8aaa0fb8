"""What an optimisation found."""

from __future__ import annotations

import math
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._domains import name_of
from ._errors import unless_interrupted
from ._report import Document, Verification, centres, read_only
from ._settings import check_count


class Optimum(Document):
    """Proved bounds on a global optimum, and a feasible point. They hold after an early stop too."""

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the entries of `x`."""
        return self._model.variables

    @property
    def outcome(self) -> str:
        """What is proved: "optimal" within the gap, "infeasible", or only the bounds, which is "open"."""
        return str(self._fields["outcome"])

    @property
    def obstacle(self) -> str | None:
        """Why more time would not close an open gap: "unbounded", "undefined", "unproved" or "precision"."""
        return self._fields.get("obstacle")  # type: ignore[no-any-return]

    @property
    def success(self) -> bool:
        """Whether the outcome is "optimal"."""
        return self.outcome == "optimal"

    @property
    def message(self) -> str:
        """The outcome in a sentence."""
        return _native.describe_optimum(self._document)

    @property
    def objective(self) -> tuple[float, float]:
        """Bounds on the optimum. Both are the same infinity if the model is infeasible."""
        lo, hi = self._fields["objective"]
        return float(lo), float(hi)

    @property
    def fun(self) -> float:
        """The end of `objective` that the feasible point is proved to reach, or NaN if there is no such point."""
        return math.nan if self.point is None else self.objective[self._fields["sense"] == "minimize"]

    @cached_property
    def point(self) -> NDArray[np.float64] | None:
        """Shape (variables, 2): a box that is proved to hold a feasible point whose value lies in `objective`."""
        return None if self._box is None else self._box[: len(self.variables)]

    @cached_property
    def _box(self) -> NDArray[np.float64] | None:
        """As `point`, and then the parameters, over whose domains the search runs too."""
        return None if self._fields["point"] is None else read_only(self._fields["point"])

    @property
    def x(self) -> NDArray[np.float64] | None:
        """The centre of `point`."""
        return None if self.point is None else centres(self.point)

    def __getitem__(self, name: object) -> float:
        """The value of one variable or parameter at the centre of the feasible point, or NaN if there is none."""
        index = self._model._indices[name_of(name)]
        return math.nan if self._box is None else float(centres(self._box[index]))

    # Indexing is by name, so Python must not take it for a way to iterate.
    __iter__ = None

    @cached_property
    def boxes(self) -> NDArray[np.float64] | None:
        """Shape (boxes, variables, 2): with `all=True`, boxes that together hold every global optimiser."""
        if "boxes" not in self._fields:
            return None
        size = len(self.variables)
        return read_only([box["bounds"][:size] for box in self._fields["boxes"]]).reshape(-1, size, 2)

    def verify(self, *, effort: int = 1) -> Verification:
        """Proves again that `point` holds a feasible point, and its value. It does not check the other bound."""
        check_count("effort", effort, 2**32 - 1)
        verdict, interruption = _native.verify_optimum(self._model._engine, self._document, effort)
        return unless_interrupted(Verification._of([verdict]), interruption)

    def _write(self, extension: str) -> bytes:
        return _native.write_optimum_as(self._document, extension)
