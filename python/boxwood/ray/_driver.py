"""Gives work to tasks for a short time each, and takes back what they found and what they left."""

import math
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, Generic

import ray

from .._errors import Error, T, unless_interrupted, warn

SHORTEST_SLICE, LONGEST_SLICE = 0.05, 5.0
BOXES_PER_TASK = 256
# How often Ray runs a task again after its worker or node has died.
RETRIES = 10
# The longest that the driver waits before it looks at the clock and at the size of the cluster.
POLL_SECONDS = 1.0


class Driver(ABC, Generic[T]):
    """What a task was given is dropped only when its outcome is taken, so one that dies loses nothing."""

    # A task's time is this share of the run's so far: short tasks spread the work, and long ones cost less.
    SLICE_SHARE = 0.05

    def __init__(self, task: Callable[..., Any], job: bytes, timeout: float | None, workers: int | None) -> None:
        self.task, self.job, self.workers = ray.remote(num_cpus=1, max_retries=RETRIES)(task), ray.put(job), workers
        # What each task was given, by the reference to its outcome.
        self.running: dict[Any, Any] = {}
        self.started = self.saved_at = time.monotonic()
        self.deadline = self.started + (math.inf if timeout is None else timeout)
        self.shortest_slice = SHORTEST_SLICE
        self.cores, self.counted_at = 0, -math.inf
        self.is_at_limit = False

    @abstractmethod
    def _has_pending(self) -> bool:
        """Whether any work is waiting for a task."""

    @abstractmethod
    def _start(self, ways: int, seconds: float) -> None:
        """Starts a task on one of so many parts of the waiting work, and adds it to those that are running."""

    @abstractmethod
    def _take(self, given: Any, outcome: Any) -> bool:
        """Merges a task's outcome, and says whether it got anywhere."""

    @abstractmethod
    def _store(self) -> None:
        """Saves the checkpoint, if there is one."""

    @abstractmethod
    def _finish(self, status: str) -> T: ...

    def run(self, checkpoint_every: float) -> T:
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
        return unless_interrupted(self._finish(status), interruption)

    def _status(self) -> str | None:
        if not (self.running or self._has_pending()):
            return "complete"
        if self.is_at_limit:
            return "limit"
        return "timeout" if time.monotonic() >= self.deadline else None

    def _submit(self) -> None:
        """Gives work to each idle core, and keeps a share for the next one that falls idle."""
        now = time.monotonic()
        if now - self.counted_at >= POLL_SECONDS:
            self.cores, self.counted_at = max(1, int(ray.cluster_resources().get("CPU", 0))), now
        seconds = max(self.shortest_slice, min(self.SLICE_SHARE * (now - self.started), LONGEST_SLICE))
        seconds = min(seconds, max(0.0, self.deadline - now))
        while self._has_pending() and (idle := (self.workers or self.cores) - len(self.running)) > 0:
            self._start(idle + 1, seconds)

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
        for reference, outcome in zip(ready, outcomes, strict=True):
            # A slice that is too short to finish one node would be repeated for ever.
            if not self._take(self.running[reference], outcome):
                self.shortest_slice *= 2
            del self.running[reference]

    def _save(self) -> None:
        try:
            self._store()
        except Error as error:
            warn(RuntimeWarning(f"{error}. What was found is kept, and each later save tries again"))
        self.saved_at = time.monotonic()
