"""From whatever a user gives as a model to a record that can be stored, and that the engine can read."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from . import _native, _sympy
from ._domains import Bounds
from ._errors import ModelError
from ._expr import Expr, Node, as_expr, flatten, is_array

# One byte over the readers' limit, which is enough for them to refuse it.
MAX_BYTES = (64 << 20) + 1

# A result is no model, but it is read so that the error can say what it is.
_FILE_NAME = re.compile(r"[^\n]*\.(bch|mbx|rp|nl)|[^\n=<>]*\.(json|csv|cov)", re.IGNORECASE)
_COMMENT = re.compile(r"//[^\n]*")
_DECLARES = re.compile(r"\bvariables\b", re.IGNORECASE)
_COMPARES = re.compile(r"[=<>≤≥≠]|\bin\b|\binteger\b")

_READERS: dict[str, Callable[..., _native.Model]] = {
    "build": _native.build,
    "read": _native.read,
    "read_inline": _native.read_inline,
    "read_expression": _native.read_expression,
}


class Reading(NamedTuple):
    """What the caller adds to a source: complex names, a constant to free, constraints, or a value to read instead."""

    complex: tuple[str, ...] = ()
    swept: tuple[str, Bounds] | None = None
    subject_to: tuple[str, ...] = ()
    shown: str | None = None


class Source(NamedTuple):
    """The name of the engine's reader, and that reader's arguments."""

    reader: str
    arguments: tuple[Any, ...]
    reading: Reading = Reading()

    @property
    def declares_variables(self) -> bool:
        return self.reader == "read"

    def constant_hint(self, name: str) -> str | None:
        """How to make a name changeable, if it may be a plain constant of the text."""
        return _native.constant_hint(name, self.arguments[1]) if self.declares_variables else None

    @property
    def name(self) -> str:
        """What messages call it."""
        return str(self.arguments[0]) if self.reader == "read" else "<inline>"

    def reading_with(self, **changes: Any) -> "Source":
        return self._replace(reading=self.reading._replace(**changes))

    def load(self) -> _native.Model:
        return _READERS[self.reader](self.reading, *self.arguments)

    def values(self, expression: Any) -> tuple[_native.Model, tuple[int, ...]]:
        """Expressions as the constraints of a model of their own, and their shape, which for one real number is ()."""
        if is_lone := isinstance(expression, str):
            values = self.reading_with(shown=expression).load()
        else:
            steps = flatten(Node("value", (as_expr(part),)) for part in _convert(expression)[0])
            values, is_lone = (
                _native.build(Reading(self.reading.complex), steps, None),
                not isinstance(expression, Iterable),
            )
        count = len(values.constraints())
        return values, () if is_lone and count == 1 else (count,)


def source_of(model: object, *, bare_is_equation: bool, variables: Sequence[Expr] = ()) -> Source:
    """A lone expression that compares nothing stays an expression, unless `bare_is_equation`.

    A model that is made of expressions has the `variables`, whether it uses them or not.
    """
    if isinstance(model, os.PathLike) or (isinstance(model, str) and _FILE_NAME.fullmatch(model)):
        return _file(os.fsdecode(model))
    if isinstance(model, str):
        code = _COMMENT.sub("", model)
        if _DECLARES.search(code):
            return Source("read", ("<model>", model.encode()))
        return Source("read_inline" if bare_is_equation or _COMPARES.search(code) else "read_expression", (model,))
    nodes, assumed = _convert(model)
    if not nodes:
        raise ModelError("the model has no constraints")
    if len(nodes) == 1 and isinstance(nodes[0], Expr) and not bare_is_equation:
        return _built(variables, [Node("objective", (nodes[0],))])
    return _built(variables, nodes + assumed)


def objective_source(objective: object, constraints: object, variables: Sequence[Expr] = ()) -> Source:
    """An objective and constraints that are expressions of Boxwood or SymPy."""
    value, assumed = _convert(objective)
    if len(value) != 1 or not isinstance(value[0], Expr):
        raise ModelError("an objective is one expression, which compares nothing")
    nodes, also_assumed = _convert(constraints)
    return _built(variables, [Node("objective", (value[0],)), *nodes, *assumed, *also_assumed])


def is_text(model: object) -> bool:
    """Whether a model is text, or the path of some."""
    return isinstance(model, str | os.PathLike)


def _built(variables: Sequence[Expr], nodes: list[Node]) -> Source:
    """A bare expression among the nodes is to be zero."""
    stated = [node == 0 if isinstance(node, Expr) else node for node in nodes]
    return Source("build", (flatten([*variables, *stated]), None))


def _convert(model: object) -> tuple[list[Node], list[Node]]:
    """The nodes of Boxwood's and SymPy's objects, and the constraints that SymPy's symbols assume."""
    parts = list(_parts(model))
    nodes = [node for part in parts for node in ([part] if isinstance(part, Node) else _sympy.convert(part))]
    return nodes, _sympy.assumptions(part for part in parts if not isinstance(part, Node))


def _file(path: str) -> Source:
    stem, extension = os.path.splitext(path)
    name, contents = path.encode(errors="replace").decode(), _contents(path)
    if extension.lower() != ".nl":
        return Source("read", (name, contents))
    # The names are kept too, since a pickle may be opened on another machine.
    lists = [_contents(stem + end) if os.path.isfile(stem + end) else None for end in (".col", ".row")]
    return Source("read", (name, contents, lists))


def _contents(path: str) -> bytes:
    with open(path, "rb") as file:
        return file.read(MAX_BYTES)


def _parts(model: object) -> Iterator[object]:
    if isinstance(model, Node) or _sympy.is_sympy(model):
        yield model
    elif isinstance(model, bool):
        raise TypeError(f"a constraint is just {model}: it compares plain numbers, or uses == where SymPy needs Eq")
    elif isinstance(model, Iterable) and not isinstance(model, str | bytes | Mapping):
        for part in model.flat if is_array(model) else model:  # type: ignore[attr-defined]
            yield from _parts(part)
    elif isinstance(model, str):
        raise TypeError("constraints in text are one string, parted by semicolons")
    else:
        raise TypeError(
            f"a model is text, a path, a function, or constraints of Boxwood or SymPy, not a {type(model).__name__}"
        )
