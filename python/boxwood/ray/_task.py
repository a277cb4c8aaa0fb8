"""What a worker runs."""

import pickle
from dataclasses import replace
from functools import lru_cache

from .. import _native
from .._model import Model
from .._settings import Settings


@lru_cache(maxsize=4)
def _open(job: bytes) -> tuple[Model, Settings]:
    """Keeping the model keeps its compiled code, so a worker compiles once."""
    model, settings = pickle.loads(job)
    return model, settings


def search(job: bytes, boxes: bytes, seconds: float) -> tuple["_native._Outcome", bytes]:
    """Searches boxes for a while, and returns what it found and what is pending. Running it twice does no harm."""
    model, settings = _open(job)
    return model._engine.search(replace(settings, timeout=seconds, threads=1), boxes)


@lru_cache(maxsize=4)
def _open_shares(job: bytes) -> _native.Shares:
    model, settings, goal = pickle.loads(job)
    return _native.Shares(model._engine, replace(settings, threads=1), goal, None, False)


def search_share(job: bytes, share: bytes, seconds: float) -> bytes:
    """As `search`, for a share of an optimisation."""
    return _open_shares(job).search(share, seconds)
