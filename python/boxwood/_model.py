"""A model, and what can be asked of it."""

from __future__ import annotations

import difflib
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from numbers import Number
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native, _shortcuts
from ._domains import Bounds, Domain, Domains, bounds, by_name, has_complex_end, is_pair, name_of, part_of
from ._errors import Error, ModelError, ModelWarning, ResultWarning, check_version, unless_interrupted, warn
from ._evaluation import Evaluation, evaluate
from ._report import Verification
from ._result import Result
from ._settings import Goal, Settings, check_count, check_size
from ._source import Reading, Source, source_of
from ._trace import is_function, trace

# Version 2 adds how the source is read.
PICKLE_VERSION = 2
# How many of a model's names are compared with one that is misspelt.
MAX_SPELLINGS = 1000


class Model:
    """Constraints, or one expression, with the domains of the variables and parameters.

    The source is text, a path, a function, or expressions of Boxwood or SymPy. A model never changes, and threads may
    share it. It is compiled when it is first solved, and `with_domains` keeps that code.
    """

    _engine: _native.Model
    # The new places of the source's variables and parameters, if they were rearranged.
    _order: tuple[list[int], list[int]] | None

    def __init__(
        self, source: object, /, domains: Any = None, *, parameters: Domains | None = None, **named: Domain
    ) -> None:
        if is_function(source):
            (source, domains), named = trace(source, domains, named, parameters, bare_is_equation=False), {}
        record = source if isinstance(source, Source) else source_of(source, bare_is_equation=False)
        given, constants = by_name("domains", domains, named), by_name("parameters", parameters, {})
        complex = [name for name, domain in (given | constants).items() if has_complex_end(domain)]
        record = record.reading_with(complex=(*record.reading.complex, *complex))
        self._source, self._order = record, None
        written = record.load()
        self._adopt(written)
        if not record.declares_variables:
            constants = by_name("parameters", constants, {k: v for k, v in given.items() if not is_pair(v)})
            given = {name: domain for name, domain in given.items() if is_pair(domain)}
        changes = by_name("domains", given, constants)
        self._arrange([] if record.declares_variables else list(given), list(constants))
        self._engine = self._engine.declare(self._resolve(changes))
        for remark in written.warnings(record.name, self._engine, list(changes)):
            warn(ModelWarning(*remark))

    def _warn_of_new_domains(self, earlier: Model) -> None:
        """Issues the warnings that the earlier domains did not call for, as of a base that can now be negative."""
        if remarks := self._engine.warnings(self._source.name, self._engine, []):
            known = self._engine.warnings(self._source.name, earlier._engine, [])
            for remark in remarks:
                if remark not in known:
                    warn(ModelWarning(*remark))

    def _adopt(self, engine: _native.Model) -> None:
        self._engine = engine
        self._variables, self._parameters = tuple(engine.variables()), tuple(engine.parameters())
        self._indices: dict[str, int] = {}
        # A literal such as [1, 2] is a parameter named by its text, so a name can be repeated.
        for index, name in enumerate(self._variables + self._parameters):
            self._indices.setdefault(name, index)

    def _arrange(self, leading: list[str], constants: list[str]) -> None:
        """Puts some variables first, and turns others into parameters."""
        count, size = len(self._variables), len(self._variables) + len(self._parameters)
        parameters = dict.fromkeys([*self._find_all(constants), *range(count, size)])
        variables = dict.fromkeys(k for k in [*self._find_all(leading), *range(count)] if k not in parameters)
        order = (list(variables), list(parameters))
        if order != (list(range(count)), list(range(count, size))):
            self._order = order
            self._adopt(self._engine.arrange(*order))

    def _find_all(self, names: list[str]) -> list[int]:
        return [index for name in names for index in self._find(name)]

    def _find(self, name: str) -> list[int]:
        """The index of a scalar, or those of all the entries of a vector or matrix."""
        if name in self._indices:
            return [self._indices[name]]
        entries = [
            index for known, index in self._indices.items() if known.startswith((f"{name}(", f"{name}[", f"{name}."))
        ]
        if not entries:
            raise ModelError(f"the model has no variable or parameter {name!r}{self._hint(name)}")
        return entries

    def _hint(self, unknown: str) -> str:
        if hint := self._source.constant_hint(unknown):
            return f": {hint}"
        names = [*list(self._indices)[:MAX_SPELLINGS], *Settings.__dataclass_fields__, *Goal.__dataclass_fields__]
        near = difflib.get_close_matches(unknown, names, 1)
        return f"; did you mean {near[0]!r}?" if near and near[0] != unknown else ""

    def _periodic(self, given: object) -> tuple[str, ...]:
        """The scalars that a name or a symbol stands for, or several of those."""
        keys = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
        if any(key is None or isinstance(key, Number) for key in keys):
            hint = "give the domain of a variable with that name as domains={'periodic': ...}"
            raise TypeError(f"the option periodic must be names of variables, not {given!r}; {hint}")
        names = self._variables + self._parameters
        return tuple(names[index] for index in self._find_all(list(map(name_of, keys))))

    def _resolve(self, domains: Mapping[str, Domain]) -> dict[int, Bounds]:
        changes: dict[int, Bounds] = {}
        names = self._variables + self._parameters
        for name, domain in domains.items():
            places = self._find(name)
            parts = [None if name in self._indices else self._part_of(names[place]) for place in places]
            ends = {part: bounds(name, part_of(domain, part) if part else domain) for part in set(parts)}
            changes |= {place: ends[part] for place, part in zip(places, parts, strict=True)}
        return changes

    def _part_of(self, name: str) -> str | None:
        """Which part of a complex unknown a scalar is, if any."""
        return name[-2:] if self._source.reading.complex and name.endswith((".re", ".im")) else None

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables, in the order of a result's columns."""
        return self._variables

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names of the parameters."""
        return self._parameters

    @property
    def constraints(self) -> tuple[str, ...]:
        """A line of text for each constraint."""
        return tuple(self._engine.constraints())

    @property
    def domains(self) -> dict[str, tuple[float, float]]:
        """The domains of the variables and parameters, rounded outward."""
        ends = self._engine.domains()
        return {name: (ends[index][0][0], ends[index][1][1]) for name, index in self._indices.items()}

    def with_domains(self, domains: Domains | None = None, /, **named: Domain) -> Model:
        """The same model with other domains for some variables or parameters. Nothing is compiled again."""
        changes = self._resolve(by_name("domains", domains, named))
        model = self._with_bounds(changes)
        if changes:
            model._warn_of_new_domains(self)
        return model

    def _with_bounds(self, changes: Mapping[int, Bounds]) -> Model:
        model = object.__new__(Model)
        vars(model).update(vars(self), _engine=self._engine.with_domains(changes))
        return model

    def solve(self, /, domains: Domains | None = None, **options: Any) -> Result:
        """Finds every solution. It takes the options and the domains of `boxwood.solve`."""
        return _shortcuts.solve(self, domains, **options)

    def _solve(self, settings: Settings, started: float) -> Result:
        """The timeout and the result's time count from `started`, a reading of the monotonic clock."""
        self._check_solvable()
        left = None if settings.timeout is None else max(0.0, settings.timeout - (time.monotonic() - started))
        ((regions, status, nodes, _, count), notes), interruption = self._engine.solve(replace(settings, timeout=left))
        result = Result(self, (regions, status, nodes, time.monotonic() - started, count), settings, notes)
        return unless_interrupted(result, interruption)._warn_of_notes()

    def _check_solvable(self) -> None:
        if not self._variables:
            raise ModelError("the model has no variables")
        if not self._source.declares_variables and self._engine.has_objective():
            raise ModelError("the model is an expression that compares nothing; make it an equation or inequality")

    def inner(self, *, start: Sequence[float] | None = None, order: Sequence[Any] | None = None) -> Result:
        """Grows a point into a box in which every point is a solution. See `boxwood.inner`."""
        self._check_solvable()
        if isinstance(order, str):
            raise TypeError("order must be a list of names, such as ['y', 'x']")
        point = None if start is None else [float(coordinate) for coordinate in start]
        outcome, interruption = self._engine.inner(point, None if order is None else list(map(name_of, order)))
        return unless_interrupted(Result(self, outcome, None), interruption)

    def range(self, *, extension: str | None = None, tolerance: float | None = None) -> NDArray[np.float64]:
        """Bounds the model's expressions on its domain. See `boxwood.range`."""
        check_size("tolerance", tolerance)
        if extension is not None and tolerance is not None:
            raise Error("give an extension or a tolerance, not both")
        if tolerance is None:
            ends, interruption = self._engine.bound(_native.EXTENSIONS if extension is None else [extension])
            is_loose = False
        else:
            ranges, interruption = self._engine.true_range(tolerance)
            ends, is_loose = [outer for outer, _ in ranges], not all(converged for _, converged in ranges)
        has_constraints = bool(self._engine.constraints())
        rows = unless_interrupted(np.array(ends).reshape((-1, 2) if has_constraints else 2), interruption)
        if has_constraints:
            warn(ResultWarning(_native.RANGE_IGNORES_CONSTRAINTS))
        if is_loose:
            warn(RuntimeWarning(_native.RANGE_IS_LOOSE))
        return rows

    def evaluate(self, boxes: ArrayLike) -> Evaluation:
        """Evaluates the model's expressions on boxes of shape (n, variables, 2), or on points of shape (n, variables).

        The expressions are each constraint's left side minus its right side, turned round for `>` and `>=`, and then
        the objective or the lone expression. The parameters range over their domains.
        """
        return evaluate(self._engine, boxes)

    def verify(self, result: Result, *, effort: int = 1) -> Verification:
        """Proves each claim of a result again for this model, with the reference interpreter alone."""
        check_count("effort", effort, 2**32 - 1)
        if not isinstance(result, Result):
            raise TypeError(f"verify takes the model first and then a Result, not a {type(result).__name__}")
        if result.variables != self._variables:
            raise Error("the result belongs to another model: its variables are not the same, in the same order")
        (verdicts, completeness), interruption = self._engine.verify(result._outcome, effort)
        return unless_interrupted(Verification._of(verdicts, *completeness), interruption)

    def dump(self) -> str:
        """The bytecode that the constraints compile to, as text."""
        self._check_solvable()
        return self._engine.dump()

    def __repr__(self) -> str:
        sizes = f"variables={len(self._variables)} parameters={len(self._parameters)}"
        return f"<boxwood.Model {sizes} constraints={len(self.constraints)}>"

    def __getstate__(self) -> tuple[Any, ...]:
        return PICKLE_VERSION, (*self._source[:2], *self._source.reading), self._order, self._engine.domains()

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        if state[0] != 1:
            check_version("model", state[0], PICKLE_VERSION)
        _, (reader, arguments, *reading), self._order, domains = state
        self._source = Source(reader, arguments, Reading(*reading))
        engine = self._source.load()
        self._adopt((engine.arrange(*self._order) if self._order else engine).declare(dict(enumerate(domains))))
