"""Evaluating a model's expressions on a batch of boxes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._errors import Error
from ._report import DOUBLE


@dataclass(frozen=True, eq=False)
class Evaluation:
    """What is known about each expression on each box."""

    values: NDArray[np.float64]
    """Shape (boxes, expressions, 2): bounds on the value where it is defined, and NaN if it is nowhere."""
    defined: NDArray[np.bool_]
    """Shape (boxes, expressions): it is certainly defined on the whole box."""
    continuous: NDArray[np.bool_]
    """Shape (boxes, expressions): it is certainly defined and continuous on the whole box."""


def evaluate(engine: _native.Model, boxes: ArrayLike) -> Evaluation:
    names = engine.variables()
    given, count = np.asarray(boxes), len(names)
    cells = given.astype(DOUBLE) if given.dtype.kind in "fiu" else None
    if cells is None or not np.array_equal(cells.astype(given.dtype), given, equal_nan=True):
        raise TypeError("the boxes must hold numbers that doubles represent exactly")
    if cells.ndim == 2:
        cells = np.stack([cells, cells], axis=-1)
    if cells.shape[1:] != (count, 2) or not count:
        raise Error(f"expected an array of shape (n, {count}, 2) or (n, {count}), not {given.shape}")
    is_valid = (cells[..., 0] <= cells[..., 1]) & (cells[..., 0] < np.inf) & (cells[..., 1] > -np.inf)
    if not is_valid.all():
        box, variable = np.argwhere(~is_valid)[0]
        raise Error(f"box {box} holds no real number for {names[variable]!r}")
    constants = np.array([(lower[0], upper[1]) for lower, upper in engine.domains()[count:]]).reshape(-1, 2)
    cells = np.concatenate([cells, np.broadcast_to(constants, (len(cells), *constants.shape))], axis=1)
    values, *flags = engine.evaluate(cells.astype(DOUBLE, copy=False).tobytes())
    shape = (len(engine.constraints()) + engine.has_objective(), len(cells))
    defined, continuous = (np.frombuffer(flag, np.bool_).reshape(shape).T for flag in flags)
    return Evaluation(np.frombuffer(values, DOUBLE).reshape(*shape, 2).swapaxes(0, 1), defined, continuous)
