"""What a search found."""

from __future__ import annotations

import base64
import html
from collections.abc import Sequence
from dataclasses import asdict
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._domains import name_of
from ._errors import ResultWarning, check_version, warn
from ._inspect import Inspection
from ._matplotlib import draw_result
from ._report import DOUBLE, Drawable, Verification, centres
from ._settings import Settings

# Older pickles look for this class here.
from ._report import Picture as Picture  # isort: skip

if TYPE_CHECKING:
    from ._model import Model

# Version 2 adds the boxes' reasons, and the notes. Version 3 adds the count of complex roots.
PICKLE_VERSION = 3
PLACE = np.dtype("<u4")

# What a notebook's table shows at most.
TABLE_ROWS, TABLE_COLUMNS = 20, 8


class Result(Drawable, Inspection):
    """Boxes that together hold every solution, also after an early stop. The arrays are read-only."""

    def __init__(
        self, model: Model, outcome: _native._Outcome, settings: Settings | None, notes: Sequence[str] = ()
    ) -> None:
        """The settings are those of the search. An inner box has none."""
        self._model, self._outcome, self._settings, self._notes = model, outcome, settings, tuple(notes)

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the columns."""
        return self._model.variables

    @property
    def status(self) -> str:
        """Why the search ended: "complete", "timeout", "limit" or "interrupted"."""
        return self._outcome[1]

    @property
    def nodes(self) -> int:
        """The cells of the search tree that were visited."""
        return self._outcome[2]

    @property
    def seconds(self) -> float:
        """The time on the clock, from the call to the answer."""
        return self._outcome[3]

    @cached_property
    def kinds(self) -> NDArray[np.str_]:
        """What is proved of each box: "unique", "boundary", "inner", "manifold", "unknown" or "pending"."""
        kinds = np.array(_native.KINDS)[np.frombuffer(self._outcome[0][0], np.uint8)]
        kinds.flags.writeable = False
        return kinds

    @property
    def bounds(self) -> NDArray[np.float64]:
        """Shape (boxes, variables, 2): the lower and upper bounds."""
        return self._boxes(self._outcome[0][1])

    @property
    def proofs(self) -> NDArray[np.float64]:
        """As `bounds`: a wider box in which a proved root is alone, or NaN."""
        return self._boxes(self._outcome[0][2])

    @property
    def free(self) -> NDArray[np.bool_]:
        """Shape (boxes, variables): the variables that parametrise a piece of a manifold."""
        return np.frombuffer(self._outcome[0][3], np.bool_).reshape(-1, len(self.variables))

    @cached_property
    def reasons(self) -> NDArray[np.str_]:
        """Why each "unknown" box is undecided, such as "undefined" or "singular". For other boxes it is empty."""
        return self._diagnoses(0, np.str_)

    @cached_property
    def constraints(self) -> NDArray[np.object_]:
        """The constraint that each box's reason concerns, such as "line 5: 1/x = y", or an empty string."""
        return self._diagnoses(1, np.object_)

    @cached_property
    def exists(self) -> NDArray[np.bool_]:
        """Whether each box is proved to hold a solution by other means than Newton's method, as at a multiple root."""
        return self._diagnoses(2, np.bool_)

    def _diagnoses(self, field: int, dtype: type[np.generic]) -> NDArray[Any]:
        *_, places, distinct = self._outcome[0]
        column = np.array([diagnosis[field] for diagnosis in distinct], dtype)[np.frombuffer(places, PLACE)]
        column.flags.writeable = False
        return column

    @property
    def roots(self) -> NDArray[np.float64]:
        """Shape (roots, variables): the centres of the "unique" boxes. It warns if there are other boxes."""
        if len(self._centres) < len(self):
            others = ", ".join(f"{count} {kind}" for kind, count in self._counts.items() if kind != "unique")
            warn(
                ResultWarning(f"`roots` leaves out boxes that may hold solutions ({others}); see `kinds` and `bounds`")
            )
        return self._centres

    @cached_property
    def _centres(self) -> NDArray[np.float64]:
        return centres(self.bounds[self.kinds == "unique"])

    @cached_property
    def _counts(self) -> dict[str, int]:
        """How many boxes there are of each kind that is present."""
        return {kind: count for code, kind in enumerate(_native.KINDS) if (count := self._outcome[0][0].count(code))}

    def _boxes(self, data: bytes) -> NDArray[np.float64]:
        return np.frombuffer(data, DOUBLE).reshape(-1, len(self.variables), 2)

    def __len__(self) -> int:
        return len(self._outcome[0][0])

    # Indexing is by variable, so Python must not take it for a way to iterate.
    __iter__ = None

    def __getitem__(self, variable: object) -> NDArray[np.float64]:
        """Shape (boxes, 2): one variable's bounds."""
        name = name_of(variable)
        index = self._model._indices.get(name)
        if index is None or index >= len(self.variables):
            raise KeyError(name)
        return self.bounds[:, index]

    def verify(self, *, effort: int = 1) -> Verification:
        """Proves each claim again, with the reference interpreter alone. `effort` multiplies the work allowed."""
        return self._model.verify(self, effort=effort)

    def to_pandas(self) -> Any:
        """A frame with a row for each box: its `kind`, each variable's centre, and its bounds as `x_lo` and `x_hi`."""
        import pandas

        names = [*self.variables, *(f"{name}_{end}" for name in self.variables for end in ("lo", "hi"))]
        ends = self.bounds.reshape(len(self), 2 * len(self.variables))
        frame = pandas.DataFrame(np.hstack([centres(self.bounds), ends]), columns=names)
        return pandas.concat([pandas.Series(self.kinds, name="kind"), frame], axis=1)

    def _draw(self, axes: list[str], extension: str) -> bytes:
        return _native.plot(self.variables, self._outcome[0], axes, extension)

    def _draw_on(self, ax: Any, axes: list[str]) -> None:
        draw_result(ax, self, axes or list(self.variables[:2]))

    def _write(self, extension: str) -> bytes:
        engine = self._model._engine
        subject = "inner box" if self._settings is None else "set" if engine.finds_set(self._settings) else "roots"
        return engine.write(self._outcome, subject, extension)

    def _repr_html_(self) -> str:
        def row(tag: str, cells: list[str]) -> str:
            cells += ["…"] * (len(self.variables) > TABLE_COLUMNS)
            return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"

        rows = [row("th", ["", "kind", *self.variables[:TABLE_COLUMNS]])]
        for index, box in enumerate(self.bounds[:TABLE_ROWS, :TABLE_COLUMNS].tolist()):
            rows.append(row("td", [str(index), self.kinds[index], *map(str, box)]))
        counts = ", ".join(f"{count} {kind}" for kind, count in self._counts.items()) or "no boxes"
        shown = f" The table has the first {TABLE_ROWS}." if len(self) > TABLE_ROWS else ""
        # As an image, the picture can neither style the page nor be stripped by the notebook's sanitiser.
        picture = base64.b64encode(self._draw([], "svg")).decode()
        # The classes keep MathJax from reading a name such as $x$ as a formula.
        return (
            f'<div class="tex2jax_ignore mathjax_ignore"><p>{html.escape(self.status)}: {counts}.{shown}</p>'
            f'<table>{"".join(rows)}</table><img alt="The boxes" src="data:image/svg+xml;base64,{picture}"/></div>'
        )

    def __getstate__(self) -> tuple[Any, ...]:
        return PICKLE_VERSION, self._model, self._outcome, self._settings and asdict(self._settings), self._notes

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        if state[0] == 1:
            _, model, (regions, *ending), settings = state
            places = bytes(PLACE.itemsize * len(regions[0]))
            state = 2, model, ((*regions, places, [("", "", False)]), *ending), settings, ()
        if state[0] == 2:
            state = 3, state[1], (*state[2], b""), *state[3:]
        check_version("result", state[0], PICKLE_VERSION)
        _, self._model, self._outcome, settings, self._notes = state
        self._settings = settings and Settings(**settings)
