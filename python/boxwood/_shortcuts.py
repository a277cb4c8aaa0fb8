"""One call from a model's source to an answer."""

from __future__ import annotations

import time
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ._domains import Domain, Domains, Pairs, bounds, by_name
from ._settings import Settings
from ._source import source_of

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

    from ._evaluation import Evaluation
    from ._model import Model
    from ._report import Verification
    from ._result import Result


def prepare(
    model: object,
    domains: Any,
    parameters: Domains | None,
    named: Mapping[str, Domain],
    *,
    bare_is_equation: bool = True,
    swept: str | None = None,
) -> Model:
    """The model that a call is about. A `swept` name may be a plain constant of its text, if it is given a domain."""
    from ._model import Model
    from ._result import Result
    from ._trace import is_function, trace

    if is_function(model):
        source, given = trace(model, domains, named, parameters, bare_is_equation=bare_is_equation)
        return Model(source, given, parameters=parameters)
    if isinstance(model, Result):
        raise TypeError("this is a result, and not a model. Its model is `result.model`, and `verify` takes that first")
    given, constants = by_name("domains", domains, named), by_name("parameters", parameters, {})
    if not isinstance(model, Model):
        source = source_of(model, bare_is_equation=bare_is_equation)
        if swept and source.declares_variables and (span := (given | constants).get(swept)) is not None:
            source = source.reading_with(swept=(swept, bounds(swept, span)))
        return Model(source, given, parameters=parameters)
    for name in constants.keys() & set(model.variables):
        raise TypeError(f"{name!r} is a variable of this Model; its parameters are chosen when it is made")
    return model.with_domains(given, **constants)


def solve(
    model: object,
    /,
    domains: Domains | Pairs | None = None,
    *,
    parameters: Domains | None = None,
    eps: float | None = None,
    rel_eps: float = 0.0,
    timeout: float | None = None,
    threads: int | None = None,
    max_boxes: int | None = None,
    max_nodes: int | None = None,
    first: bool = False,
    pave: bool = False,
    periodic: object = (),
    max_width: float | None = None,
    **named: Domain,
) -> Result:
    """Finds every solution of a model, as in `solve("x^2 + y^2 = 1; y = x^2", x=(-2, 2), y=(-2, 2))`.

    Args:
        model: Text, a path, constraints of Boxwood or SymPy, a `Model`, or a function of an array, which is called
            once with symbols and returns what should be zero. It may have `args`, as in SciPy.
        domains: Domains by name or symbol, or for a function a pair of bounds for each entry of its array. Other
            keyword arguments are domains too.
        parameters: The names that stand for uncertain constants, with their domains.
        eps: The width below which a box is not split. The default suits each variable's scale, or the size of a set.
        rel_eps: An interval whose width is below this share of its magnitude is not split.
        timeout: Stop this many seconds after the call.
        threads: The most threads to use. The default is one for each core.
        max_boxes: Stop after this many boxes. The default is 200,000 for roots, and none for a set.
        max_nodes: Stop after about this many nodes.
        first: Stop at the first proved solution.
        pave: With parameters, pave the solutions of a square system instead of giving a box for each branch.
        periodic: The names or symbols of variables, such as angles, whose domain is one period. A root at its two ends
            is reported once.
        max_width: The greatest width of a piece of a manifold.

    Ctrl-C raises `KeyboardInterrupt`, whose attribute `result` has what was found.
    """
    started = time.monotonic()
    settings = Settings(eps, rel_eps, timeout, threads, max_boxes, max_nodes, first, pave, max_width=max_width)
    problem = prepare(model, domains, parameters, named)
    return problem._solve(replace(settings, periodic=problem._periodic(periodic)), started)


def inner(
    model: object,
    /,
    domains: Domains | None = None,
    *,
    parameters: Domains | None = None,
    start: Sequence[float] | None = None,
    order: Sequence[Any] | None = None,
    **named: Domain,
) -> Result:
    """Grows a point into one box in which every point is a solution. The result does not cover the other solutions.

    `start` is a solution that the box must hold, and `order` names the variables that grow first.
    """
    return prepare(model, domains, parameters, named).inner(start=start, order=order)


def range(
    expression: object,
    /,
    domains: Domains | None = None,
    *,
    extension: str | None = None,
    tolerance: float | None = None,
    **named: Domain,
) -> NDArray[np.float64]:
    """Bounds an expression on a box, as `[lo, hi]`, or as NaN if it is defined nowhere there.

    By default this is the intersection of all `EXTENSIONS`. With a `tolerance` the box is subdivided until both ends
    are that close to the true range. A model with constraints gives a row for each expression of `Model.evaluate`.
    """
    model = prepare(expression, domains, None, named, bare_is_equation=False)
    return model.range(extension=extension, tolerance=tolerance)


def evaluate(model: object, boxes: ArrayLike, /, domains: Domains | None = None, **named: Domain) -> Evaluation:
    """Evaluates an expression, or each of a model's, on a batch of boxes or points. See `Model.evaluate`."""
    return prepare(model, domains, None, named, bare_is_equation=False).evaluate(boxes)


def dump(model: object, /, domains: Domains | None = None, **named: Domain) -> str:
    """The bytecode that a model compiles to, as text."""
    return prepare(model, domains, None, named).dump()


def verify(
    model: object,
    result: Result,
    /,
    domains: Domains | None = None,
    *,
    parameters: Domains | None = None,
    effort: int = 1,
    **named: Domain,
) -> Verification:
    """Proves each claim of a result again for a model, with the reference interpreter alone."""
    return prepare(model, domains, parameters, named).verify(result, effort=effort)
