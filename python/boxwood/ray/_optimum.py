"""An optimisation on a cluster. Each task starts from the best point so far, and gets the most promising boxes."""

import pickle
import time
from typing import Any

from .. import _native
from .._model import Model
from .._optimum import Optimum
from .._settings import Goal, Settings
from ._driver import BOXES_PER_TASK, Driver
from ._task import search_share


class OptimumDriver(Driver[Optimum]):
    # Only a task of some seconds can see that a gap will never close.
    SLICE_SHARE = 0.25

    def __init__(
        self, model: Model, settings: Settings, goal: Goal, shares: _native.Shares, workers: int | None
    ) -> None:
        super().__init__(search_share, pickle.dumps((model, settings, goal)), settings.timeout, workers)
        self.model, self.shares, self.earlier_seconds = model, shares, shares.seconds()

    def _has_pending(self) -> bool:
        return self.shares.pending() > 0

    def _start(self, ways: int, seconds: float) -> None:
        number, share = self.shares.lend(min(BOXES_PER_TASK, 1 + self.shares.pending() // ways))
        self.running[self.task.remote(self.job, share, seconds)] = number

    def _take(self, given: Any, outcome: Any) -> bool:
        return self.shares.take_back(given, outcome)

    def _store(self) -> None:
        self.shares.save(self._seconds())

    def _finish(self, status: str) -> Optimum:
        return Optimum(self.model, *self.shares.finish(status, self._seconds()))

    def _seconds(self) -> float:
        return self.earlier_seconds + time.monotonic() - self.started
