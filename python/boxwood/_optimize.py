"""Global optimisation, of a model's objective or of an ordinary function."""

from __future__ import annotations

import time
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from . import _native
from ._conditions import integer
from ._domains import Domains, by_name
from ._errors import Error, ModelError, unless_interrupted
from ._expr import Expr, Node, as_expr
from ._model import Model
from ._numpy import array
from ._optimum import Optimum
from ._settings import Goal, Settings
from ._shortcuts import prepare
from ._source import Source, is_text, objective_source, source_of
from ._trace import Unknowns, is_function


def optimize(
    objective: object,
    subject_to: object = None,
    /,
    domains: Domains | None = None,
    *,
    maximize: bool | None = None,
    parameters: Domains | None = None,
    abs_gap: float = 1e-6,
    rel_gap: float = 1e-6,
    eq_tol: float | None = None,
    all: bool = False,
    eps: float | None = None,
    timeout: float | None = None,
    threads: int | None = None,
    max_boxes: int | None = None,
    max_nodes: int | None = None,
    **named: Any,
) -> Optimum:
    """Finds the global optimum of an objective, with proof. The arguments that are not listed are those of `solve`.

    Args:
        objective: An expression as text or of Boxwood or SymPy, a function, or a whole model that has an objective.
        subject_to: The constraints, which may also be given as `constraints`. For a function it is the bounds, and
            SciPy's `bounds`, `constraints`, `args` and `integrality` are taken too.
        maximize: Whether the greatest value is sought. By default it is as the model says, or else the least.
        abs_gap: Stop when the bounds on the optimum differ by this much.
        rel_gap: Stop when they differ by this share of their magnitude.
        eq_tol: Let each equation hold to within this. By default equations hold exactly.
        all: Enclose every global optimiser, in at most `max_boxes` boxes that are as narrow as `eps`.

    Ctrl-C raises `KeyboardInterrupt`, whose attribute `result` has the bounds so far.
    """
    started = time.monotonic()
    settings = Settings(eps=eps, timeout=timeout, threads=threads, max_boxes=max_boxes, max_nodes=max_nodes)
    goal = Goal(maximize, abs_gap, rel_gap, eq_tol, all)
    problem = problem_of(objective, subject_to, domains, parameters, named)
    left = None if timeout is None else max(0.0, timeout - (time.monotonic() - started))
    (document, notes), interruption = _native.optimize(problem._engine, replace(settings, timeout=left), goal)
    return unless_interrupted(Optimum(problem, document, notes), interruption)._warn_of_notes()


def minimize(
    objective: object, subject_to: object = None, /, domains: Domains | None = None, **options: Any
) -> Optimum:
    """Finds the global minimum, as in `minimize("x*y", "x^2 + y^2 <= 1")` or `minimize(f, bounds)`. See `optimize`."""
    return optimize(objective, subject_to, domains, maximize=False, **options)


def maximize(
    objective: object, subject_to: object = None, /, domains: Domains | None = None, **options: Any
) -> Optimum:
    """Finds the global maximum. See `optimize`."""
    return optimize(objective, subject_to, domains, maximize=True, **options)


def problem_of(
    objective: Any, subject_to: Any, domains: Domains | None, parameters: Domains | None, named: Mapping[str, Any]
) -> Model:
    named = dict(named)
    constraints = named.pop("constraints", None)
    if is_function(objective):
        return _traced(objective, subject_to, constraints, by_name("domains", domains, named), parameters)
    if isinstance(subject_to, Mapping) and domains is None:
        subject_to, domains = None, subject_to
    given = [each for each in (subject_to, constraints) if each is not None]
    if isinstance(objective, Model):
        if given:
            raise TypeError("a Model has its constraints already")
        problem = prepare(objective, domains, parameters, named)
    else:
        problem = Model(_source(objective, given), by_name("domains", domains, named), parameters=parameters)
    if not problem._engine.has_objective():
        raise ModelError("the model has no objective; `solve` finds the points that satisfy its constraints")
    return problem


def _source(objective: object, constraints: list[Any]) -> Source:
    texts = tuple(each for each in constraints if isinstance(each, str))
    others = [each for each in constraints if not isinstance(each, str)]
    if not is_text(objective):
        return objective_source(objective, others).reading_with(subject_to=texts)
    if any(map(np.size, others)):
        raise TypeError("the constraints on an objective in text are text too: one string, parted by semicolons")
    return source_of(objective, bare_is_equation=False).reading_with(subject_to=texts)


def _traced(function: Any, first: Any, constraints: Any, named: dict[str, Any], parameters: Domains | None) -> Model:
    bounds, args, integrality = (named.pop(name, None) for name in ("bounds", "args", "integrality"))
    # SciPy's second argument is a starting point, which gives only the size here.
    size = None if bounds is None or first is None else np.size(first)
    unknowns = Unknowns(first if bounds is None else bounds, named, parameters, size)
    value = unknowns.call(function, () if args is None else args)
    required = list(_required(unknowns, constraints))
    if integrality is not None:
        if np.size(integrality) not in (1, len(unknowns.variables)) or not np.isin(integrality, (0, 1)).all():
            raise Error("integrality must have 0 or 1 for each variable")
        flags = np.broadcast_to(integrality, len(unknowns.variables))
        required += [integer(variable) for variable, flag in zip(unknowns.variables, flags, strict=True) if flag]
    return Model(objective_source(value, required, unknowns.variables), unknowns.domains, parameters=parameters)


def _required(unknowns: Unknowns, constraint: Any) -> Iterator[Node]:
    """Constraints in the forms that SciPy takes, and functions that return comparisons."""
    if isinstance(constraint, list | tuple):
        for each in constraint:
            yield from _required(unknowns, each)
    elif isinstance(constraint, Mapping):
        if constraint.get("type") not in ("eq", "ineq") or "fun" not in constraint:
            raise Error("a constraint in a dict needs a 'fun', and a 'type' that is 'eq' or 'ineq'")
        values = unknowns.call(constraint["fun"], tuple(constraint.get("args", ())))
        yield from _between(values, 0, 0 if constraint["type"] == "eq" else np.inf)
    elif hasattr(constraint, "lb") and hasattr(constraint, "A"):
        matrix = constraint.A.toarray() if hasattr(constraint.A, "toarray") else constraint.A
        yield from _between(np.atleast_2d(matrix) @ array(unknowns.variables), constraint.lb, constraint.ub)
    elif hasattr(constraint, "lb"):
        yield from _between(unknowns.call(getattr(constraint, "fun", lambda x: x)), constraint.lb, constraint.ub)
    elif callable(constraint):
        for output in unknowns.call(constraint):
            if isinstance(output, Expr):
                raise TypeError("a function among the constraints must return comparisons, such as g(x) >= 0")
            yield output
    elif constraint is not None:
        raise TypeError(f"the constraints on a function are functions or SciPy's constraints, and not {constraint!r}")


def _between(values: Any, lower: Any, upper: Any) -> Iterator[Node]:
    ends = (np.broadcast_to(end, len(values)).tolist() for end in (lower, upper))
    for value, lo, hi in zip(map(as_expr, values), *ends, strict=True):
        if lo == hi:
            yield value == lo
        else:
            yield from [value >= lo] if lo != -np.inf else []
            yield from [value <= hi] if hi != np.inf else []
