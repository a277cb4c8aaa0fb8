"""The search for solutions on a cluster.

Every solution is at all times in a region of the merger, in a box of the pool, or in a box that a running task was
given.
"""

import math
import pickle
import time
from itertools import chain
from typing import Any

from .. import _native
from .._model import Model
from .._result import Result
from .._settings import Settings
from ._driver import BOXES_PER_TASK, Driver
from ._task import search

# The default limits on a list of roots, which are those of a local search.
MAX_ROOT_BOXES, MAX_ROOT_INTERVALS = 200_000, 4_000_000

_BYTES_PER_VARIABLE = 16
_SOLUTIONS = [_native.KINDS.index(kind) for kind in ("unique", "inner", "manifold")]


class SolutionDriver(Driver[Result]):
    def __init__(self, model: Model, settings: Settings, merger: _native.Merger, workers: int | None) -> None:
        super().__init__(search, pickle.dumps((model, settings)), settings.timeout, workers)
        self.model, self.settings, self.merger = model, settings, merger
        pending, self.nodes, self.earlier_seconds = merger.opening()
        # The deepest boxes come last.
        self.pool = self._split(pending)
        self.saved_nodes = self.nodes
        self.boxes_left = self._box_limit()

    def _box_limit(self) -> float:
        """As in a local search, a list of roots has a limit in case there turn out to be infinitely many."""
        if self.settings.max_boxes is not None:
            return self.settings.max_boxes
        if self.model._engine.finds_set(self.settings):
            return math.inf
        return min(MAX_ROOT_BOXES, MAX_ROOT_INTERVALS // len(self.model.variables))

    def _has_pending(self) -> bool:
        return bool(self.pool)

    def _start(self, ways: int, seconds: float) -> None:
        """A task gets a mix of large and small boxes."""
        share = slice(-1, -1 - ways * BOXES_PER_TASK, -ways)
        boxes = self.pool[share][::-1]
        # In this order no box is lost, wherever Ctrl-C comes.
        self.running[self.task.remote(self.job, b"".join(boxes), seconds)] = boxes
        del self.pool[share]

    def _take(self, given: Any, outcome: Any) -> bool:
        (regions, _, nodes, *_), pending = outcome
        self.merger.add(regions)
        left, kinds = self._split(pending), regions[0]
        self.pool += left
        self.nodes += nodes
        self.boxes_left -= len(kinds)
        self.is_at_limit |= self.boxes_left <= 0 or (self.settings.first and any(kind in kinds for kind in _SOLUTIONS))
        return len(left) != len(given) or nodes > len(given)

    def _store(self) -> None:
        nodes, self.saved_nodes = self.nodes - self.saved_nodes, self.nodes
        self.merger.save(self._pending(), nodes, time.monotonic() - self.saved_at)

    def _finish(self, status: str) -> Result:
        regions, notes = self.merger.finish(self._pending(), status)
        seconds = self.earlier_seconds + time.monotonic() - self.started
        return Result(self.model, (regions, status, self.nodes, seconds, b""), self.settings, notes)

    def _pending(self) -> bytes:
        return b"".join(chain(self.pool, *self.running.values()))

    def _split(self, boxes: bytes) -> list[bytes]:
        size = _BYTES_PER_VARIABLE * len(self.model.variables)
        return [boxes[start : start + size] for start in range(0, len(boxes), size)]
