"""Drawing on a Matplotlib axis that the caller has made."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ._errors import Error
from ._report import centres

if TYPE_CHECKING:
    from ._result import Result
    from ._sweep import Sweep

# From the back to the front, in colours of the caller's own style.
_COLOURS = {"pending": "C7", "inner": "C9", "manifold": "C0", "unknown": "C1", "boundary": "C6", "unique": "C2"}
# A box below this share of the picture's size, both ways, gets a marker unless it is part of a set.
_VISIBLE = 0.01


def draw_result(ax: Any, result: Result, names: list[str]) -> None:
    from matplotlib.collections import PolyCollection

    _label(ax, names, result.variables)
    sides = [result[name] for name in names] + [np.zeros((len(result), 2))] * (len(names) == 1)
    x, y = map(_finite, sides)
    is_small = np.logical_and(*(side[:, 1] - side[:, 0] <= _VISIBLE * _extent(side) for side in (x, y)))
    corners = _corners(x, y)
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


def draw_sweep(ax: Any, sweep: Sweep, names: list[str]) -> None:
    from matplotlib.collections import PolyCollection

    coordinates = (*sweep.variables, sweep.over)
    _label(ax, names, coordinates)
    places = list(map(coordinates.index, names))
    for index, branch in enumerate(sweep.branches):
        ax.plot(*branch.points[:, places].T, color="C0", label=None if index else "branch")
    for index, kind in enumerate(dict.fromkeys(event.kind for event in sweep.events)):
        boxes = np.array([event.bounds[places] for event in sweep.events if event.kind == kind])
        ax.plot(*centres(boxes).T, "o", color=f"C{1 + index}", label=kind)
        # An event that is no point, such as a part that was not searched, shows its extent too.
        corners = _corners(_finite(boxes[:, 0]), _finite(boxes[:, 1]))
        ax.add_collection(PolyCollection(corners, color=f"C{1 + index}", alpha=0.3), autolim=False)


def _corners(x: Any, y: Any) -> Any:
    return np.stack([x[:, [0, 1, 1, 0]], y[:, [0, 0, 1, 1]]], axis=-1)


def _label(ax: Any, names: list[str], known: Sequence[str]) -> None:
    if len(names) > 2 or not set(names) <= set(known):
        raise Error(f"a picture is on one or two of the model's variables, and not on {names}")
    # Matplotlib would read what lies between dollar signs as a formula.
    ax.set(**{axis: name.replace("$", r"\$") for axis, name in zip(("xlabel", "ylabel"), names, strict=False)})


def _extent(side: Any) -> float:
    return float(side.max() - side.min()) if side.size else 0.0


def _finite(side: Any) -> Any:
    """An unbounded box ends a little beyond all the others."""
    finite = side[np.abs(side) < 1e300]
    lo, hi = (finite.min(), finite.max()) if finite.size else (0.0, 0.0)
    margin = (hi - lo) / 10 or 1.0
    return side.clip(lo - margin, hi + margin)
