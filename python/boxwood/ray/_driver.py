"""Gives boxes to tasks, and merges what comes back.

Every solution is at all times in a region of the merger, in a box of the pool, or in a box that a running task was
given. A task's boxes are dropped only when its outcome is taken, so one that dies with its worker loses nothing.
"""

import math
import pickle
import time
from itertools import chain
from typing import Any

import ray

from .. import _native
from .._errors import Error, unless_interrupted, warn
from .._model import Model
from .._result import Result
from .._settings import Settings
from ._task import search

# A task's time is a share of the run's so far: short tasks spread the work, and long ones cost less.
SLICE_SHARE, SHORTEST_SLICE, LONGEST_SLICE = 0.05, 0.05, 5.0
BOXES_PER_TASK = 256
# How often Ray runs a task again after its worker or node has died.
RETRIES = 10
# The longest that the driver waits before it looks at the clock and at the size of the cluster.
POLL_SECONDS = 1.0
# The default limits on a list of roots, which are those of a local search.
MAX_ROOT_BOXES, MAX_ROOT_INTERVALS = 200_000, 4_000_000

_BYTES_PER_VARIABLE = 16
_SOLUTIONS = [_native.KINDS.index(kind) for kind in ("unique", "inner", "manifold")]


class Driver:
    def __init__(self, model: Model, settings: Settings, merger: _native.Merger, workers: int | None) -> None:
        self.model, self.settings, self.merger, self.workers = model, settings, merger, workers
        self.job = ray.put(pickle.dumps((model, settings)))
        self.task = ray.remote(num_cpus=1, max_retries=RETRIES)(search)
        pending, self.nodes, self.earlier_seconds = merger.opening()
        # The deepest boxes come last.
        self.pool = self._split(pending)
        self.running: dict[Any, list[bytes]] = {}
        self.started = self.saved_at = time.monotonic()
        self.saved_nodes = self.nodes
        self.deadline = self.started + (math.inf if settings.timeout is None else settings.timeout)
        self.shortest_slice = SHORTEST_SLICE
        self.boxes_left = self._box_limit()
        self.cores, self.counted_at = 0, -math.inf

    def _box_limit(self) -> float:
        """As in a local search, a list of roots has a limit in case there turn out to be infinitely many."""
        if self.settings.max_boxes is not None:
            return self.settings.max_boxes
        if self.model._engine.finds_set(self.settings):
            return math.inf
        return min(MAX_ROOT_BOXES, MAX_ROOT_INTERVALS // len(self.model.variables))

    def run(self, checkpoint_every: float) -> Result:
        interruption = None
        try:
            while (status := self._status()) is None:
                self._submit()
                self._gather()
                if time.monotonic() - self.saved_at >= checkpoint_every:
                    self._save()
        except KeyboardInterrupt as caught:
            status, interruption = "interrupted", caught
        else:
            self._save()
        finally:
            for reference in self.running:
                ray.cancel(reference)
        regions, notes = self.merger.finish(self._pending(), status)
        seconds = self.earlier_seconds + time.monotonic() - self.started
        result = Result(self.model, (regions, status, self.nodes, seconds, b""), self.settings, notes)
        return unless_interrupted(result, interruption)._warn_of_notes()

    def _status(self) -> str | None:
        if not (self.pool or self.running):
            return "complete"
        if self.boxes_left <= 0:
            return "limit"
        return "timeout" if time.monotonic() >= self.deadline else None

    def _submit(self) -> None:
        """Gives each idle core a mix of large and small boxes, and keeps a share for the next one that falls idle."""
        now = time.monotonic()
        if now - self.counted_at >= POLL_SECONDS:
            self.cores, self.counted_at = max(1, int(ray.cluster_resources().get("CPU", 0))), now
        seconds = max(self.shortest_slice, min(SLICE_SHARE * (now - self.started), LONGEST_SLICE))
        seconds = min(seconds, max(0.0, self.deadline - now))
        while self.pool and (idle := (self.workers or self.cores) - len(self.running)) > 0:
            stride = idle + 1
            share = slice(-1, -1 - stride * BOXES_PER_TASK, -stride)
            boxes = self.pool[share][::-1]
            # In this order no box is lost, wherever Ctrl-C comes.
            self.running[self.task.remote(self.job, b"".join(boxes), seconds)] = boxes
            del self.pool[share]

    def _gather(self) -> None:
        """Takes the outcome of one task, if any ends soon."""
        try:
            wait = max(0.0, min(POLL_SECONDS, self.deadline - time.monotonic()))
            ready, _ = ray.wait(list(self.running), timeout=wait)
            outcomes = ray.get(ready)
        except BaseException:
            # The driver spends its time here, where nothing is half merged. Elsewhere the last save stands.
            self._save()
            raise
        for reference, ((regions, _, nodes, *_), pending) in zip(ready, outcomes, strict=True):
            self.merger.add(regions)
            left = self._split(pending)
            self.pool += left
            given = self.running.pop(reference)
            self.nodes += nodes
            kinds = regions[0]
            self.boxes_left -= len(kinds)
            if self.settings.first and any(kind in kinds for kind in _SOLUTIONS):
                self.boxes_left = 0
            # A slice that is too short to finish one node would be repeated for ever.
            if len(left) == len(given) and nodes <= len(given):
                self.shortest_slice *= 2

    def _save(self) -> None:
        now = time.monotonic()
        try:
            self.merger.save(self._pending(), self.nodes - self.saved_nodes, now - self.saved_at)
        except Error as error:
            warn(RuntimeWarning(f"{error}. What was found is kept, and each later save tries again"))
        self.saved_nodes, self.saved_at = self.nodes, now

    def _pending(self) -> bytes:
        return b"".join(chain(self.pool, *self.running.values()))

    def _split(self, boxes: bytes) -> list[bytes]:
        size = _BYTES_PER_VARIABLE * len(self.model.variables)
        return [boxes[start : start + size] for start in range(0, len(boxes), size)]
