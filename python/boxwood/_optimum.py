"""What an optimisation found."""

from __future__ import annotations

import json
import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._domains import name_of
from ._errors import ResultWarning, check_version, unless_interrupted, warn
from ._model import Model
from ._report import Report, Verification, centres, read_only
from ._settings import check_count

PICKLE_VERSION = 1


class Optimum(Report):
    """Proved bounds on a global optimum, and a feasible point. They hold after an early stop too."""

    def __init__(self, model: Model, document: bytes, notes: Sequence[str] = ()) -> None:
        self._model, self._document, self._notes = model, document, tuple(notes)

    def _warn_of_notes(self) -> Optimum:
        for note in self._notes:
            warn(ResultWarning(note))
        return self

    @cached_property
    def _fields(self) -> Any:
        return json.loads(self._document)

    @property
    def model(self) -> Model:
        """The model, with the domains that were searched."""
        return self._model

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the entries of `x`."""
        return self._model.variables

    @property
    def status(self) -> str:
        """Why the search ended: "complete", "timeout", "limit" or "interrupted"."""
        return str(self._fields["status"])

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
    def notes(self) -> tuple[str, ...]:
        """What is worth knowing about this answer. Each note was also issued as a `ResultWarning`."""
        return self._notes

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

    @property
    def nodes(self) -> int:
        """The cells of the search tree that were visited."""
        return int(self._fields["stats"]["nodes"])

    @property
    def seconds(self) -> float:
        """The time that the search took."""
        return float(self._fields["stats"]["seconds"])

    def verify(self, *, effort: int = 1) -> Verification:
        """Proves again that `point` holds a feasible point, and its value. It does not check the other bound."""
        check_count("effort", effort, 2**32 - 1)
        verdict, interruption = _native.verify_optimum(self._model._engine, self._document, effort)
        return unless_interrupted(Verification._of([verdict]), interruption)

    def _write(self, extension: str) -> bytes:
        return _native.write_optimum_as(self._document, extension)

    def __getstate__(self) -> tuple[Any, ...]:
        return PICKLE_VERSION, self._model, self._document, self._notes

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        check_version("optimum", state[0], PICKLE_VERSION)
        _, self._model, self._document, self._notes = state
