"""How the solutions of a model change with one of its constants."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._domains import Domain, Domains, Pairs, bounds, by_name, name_of
from ._errors import Error, unless_interrupted
from ._matplotlib import draw_sweep
from ._report import Document, Drawable, Verification, read_only
from ._result import Result
from ._settings import Settings, check_count
from ._shortcuts import prepare


class Range(NamedTuple):
    """Some values of the swept constant, with the proved number of solutions for each, or else what prevents that."""

    bounds: tuple[float, float]
    roots: int | None
    event: str | None


class Event(NamedTuple):
    """A "fold", a "crossing", an "exit" or another place where the number of solutions may change."""

    kind: str
    bounds: NDArray[np.float64]
    """Shape (variables + 1, 2): the variables, and then the swept constant."""


class Branch(NamedTuple):
    """One solution, as a function of the swept constant, which is the last coordinate."""

    points: NDArray[np.float64]
    """Shape (points, variables + 1): an approximate line to draw."""
    boxes: NDArray[np.float64]
    """Shape (boxes, variables + 1, 2): each holds exactly one solution for each value of the constant in it."""


class Sweep(Document, Drawable):
    """The solutions for every value of a constant. What it says holds after an early stop too."""

    @property
    def over(self) -> str:
        """The name of the swept constant."""
        return str(self._fields["over"])

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables."""
        return tuple(self._fields["variables"])

    @cached_property
    def ranges(self) -> tuple[Range, ...]:
        """They cover the swept values in order."""
        return tuple(Range(tuple(each["bounds"]), each["roots"], each.get("event")) for each in self._fields["ranges"])

    @cached_property
    def events(self) -> tuple[Event, ...]:
        """In order. They hold every solution that is on no branch."""
        return tuple(Event(each["kind"], read_only(each["bounds"])) for each in self._fields["events"])

    @cached_property
    def branches(self) -> tuple[Branch, ...]:
        """The solutions, each for as long as it is proved to be a function of the constant."""
        return tuple(Branch(read_only(each["points"]), read_only(each["boxes"])) for each in self._fields["branches"])

    def verify(self, *, effort: int = 1) -> Verification:
        """Proves again each branch, and then that each range has at least as many solutions as it counts."""
        check_count("effort", effort, 2**32 - 1)
        verdicts, interruption = _native.verify_sweep(self._model._engine, self._document, effort)
        return unless_interrupted(Verification._of(verdicts), interruption)

    def to_pandas(self) -> Any:
        """A frame with a row for each point of each branch: the number of the `branch`, the constant, the variables."""
        import pandas

        rows = [(index, point[-1], *point[:-1]) for index, each in enumerate(self.branches) for point in each.points]
        return pandas.DataFrame(rows, columns=["branch", self.over, *self.variables])

    def _write(self, extension: str) -> bytes:
        return _native.write_sweep_as(self._document, extension)

    def _draw(self, axes: list[str], extension: str) -> bytes:
        return _native.plot_sweep(self._document, self._axes(axes), extension)

    def _draw_on(self, ax: Any, axes: list[str]) -> None:
        draw_sweep(ax, self, self._axes(axes))

    def _axes(self, names: list[str]) -> list[str]:
        """One variable alone is drawn against the constant."""
        return names if len(names) > 1 else [self.over, *(names or self.variables[:1])]

    def _repr_svg_(self) -> str:
        return self.plot().svg


def sweep(
    model: object,
    /,
    domains: Domains | Pairs | None = None,
    *,
    over: object,
    parameters: Domains | None = None,
    eps: float | None = None,
    timeout: float | None = None,
    threads: int | None = None,
    **named: Domain,
) -> Sweep:
    """Proves how many solutions there are for each value of a constant, as in `sweep("x^2 = a", over="a", a=(0, 1))`.

    `over` names a variable, a parameter or a plain constant of the text, whose range is given as a domain. `eps` is
    about the width to which the events are narrowed. The other arguments are those of `solve`.
    """
    settings, name = Settings(eps=eps, timeout=timeout, threads=threads), name_of(over)
    problem = prepare(model, domains, parameters, named, swept=name)
    problem._check_solvable()
    problem._find(name)
    document, interruption = _native.sweep(problem._engine, settings, name)
    return unless_interrupted(Sweep(problem, document), interruption)


def solve_each(
    model: object,
    /,
    domains: Domains | Pairs | None = None,
    *,
    over: object,
    values: Iterable[Domain],
    parameters: Domains | None = None,
    eps: float | None = None,
    timeout: float | None = None,
    threads: int | None = None,
    **named: Domain,
) -> list[Result]:
    """Solves a model for each of some values of a constant. It is compiled once, and the threads share the values.

    The timeout is for all of them together. The other arguments are those of `sweep`.
    """
    settings, name = Settings(eps=eps, timeout=timeout, threads=threads), name_of(over)
    given = list(values)
    points = [bounds(name, value) for value in given]
    if not points:
        return []
    # The model is read for the whole span, since its domains may follow the constant.
    span = min(lower[0] for lower, _ in points), max(upper[1] for _, upper in points)
    problem = prepare(model, domains, by_name("parameters", parameters, {name: span}), named, swept=name)
    problem._check_solvable()
    if name not in problem.parameters:
        raise Error(f"{name!r} is no real scalar parameter or constant of the model")
    outcomes, interruption = _native.solve_each(problem._engine, settings, name, points)
    models = (problem._with_bounds({problem._indices[name]: point}) for point in points)
    results = [Result(each, outcome, settings) for each, outcome in zip(models, outcomes, strict=True)]
    return unless_interrupted(results, interruption)
