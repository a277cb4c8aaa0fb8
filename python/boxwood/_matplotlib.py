"""Drawing on a Matplotlib axis that the caller has made."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ._domains import name_of
from ._errors import Error

if TYPE_CHECKING:
    from ._result import Result

# From the back to the front, in colours of the caller's own style.
_COLOURS = {"pending": "C7", "inner": "C9", "manifold": "C0", "unknown": "C1", "boundary": "C6", "unique": "C2"}
# A box below this share of the picture's size, both ways, gets a marker unless it is part of a set.
_VISIBLE = 0.01


def draw_result(ax: Any, result: Result, axes: Sequence[object]) -> Any:
    from matplotlib.collections import PolyCollection

    names = list(map(name_of, axes)) or list(result.variables[:2])
    if len(names) > 2 or not set(names) <= set(result.variables):
        raise Error(f"a picture is on one or two of the model's variables, and not on {names}")
    sides = [result[name] for name in names] + [np.zeros((len(result), 2))] * (len(names) == 1)
    x, y = map(_finite, sides)
    is_small = np.logical_and(*(side[:, 1] - side[:, 0] <= _VISIBLE * _extent(side) for side in (x, y)))
    corners = np.stack([x[:, [0, 1, 1, 0]], y[:, [0, 0, 1, 1]]], axis=-1)
    is_set = np.isin(result.kinds, ["inner", "manifold"]).any()
    for kind, colour in _COLOURS.items():
        chosen = result.kinds == kind
        dots = chosen & (kind in ("unique", "boundary") or not is_set) & (is_small | (kind == "unique"))
        if (boxes := chosen & ~(dots & is_small)).any():
            ax.add_collection(PolyCollection(corners[boxes], color=colour, linewidth=0.5, label=kind))
        if dots.any():
            label = None if boxes.any() else kind
            ax.plot((x[dots] / 2).sum(axis=1), (y[dots] / 2).sum(axis=1), "o", color=colour, label=label)
    ax.autoscale_view()
    ax.set(**dict(zip(("xlabel", "ylabel"), map(literal, names), strict=False)))
    return ax


def literal(name: str) -> str:
    """Matplotlib would read what lies between dollar signs as a formula."""
    return name.replace("$", r"\$")


def _extent(side: Any) -> float:
    return float(side.max() - side.min()) if side.size else 0.0


def _finite(side: Any) -> Any:
    """An unbounded box ends a little beyond all the others."""
    finite = side[np.abs(side) < 1e300]
    lo, hi = (finite.min(), finite.max()) if finite.size else (0.0, 0.0)
    margin = (hi - lo) / 10 or 1.0
    return side.clip(lo - margin, hi + margin)
