"""Solves and optimises on a Ray cluster. It needs `pip install "boxwood[ray]"`, on every node."""

import os
from contextlib import closing
from dataclasses import replace
from typing import Any

try:
    import ray  # noqa: F401
except ModuleNotFoundError as cause:
    raise ModuleNotFoundError('boxwood.ray needs Ray: pip install "boxwood[ray]"', name="ray") from cause

from .. import _native
from .._domains import Domain, Domains, Pairs
from .._errors import Error
from .._optimize import problem_of
from .._optimum import Optimum
from .._result import Result
from .._settings import Goal, Settings, check_count, check_size
from .._shortcuts import prepare
from ._optimum import OptimumDriver
from ._session import connected, local
from ._solutions import SolutionDriver

__all__ = ["local", "maximize", "minimize", "optimize", "solve"]


def solve(
    model: object,
    /,
    domains: Domains | Pairs | None = None,
    *,
    parameters: Domains | None = None,
    address: str | None = None,
    workers: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    checkpoint_every: float = 60.0,
    resume: bool = False,
    eps: float | None = None,
    rel_eps: float = 0.0,
    timeout: float | None = None,
    max_boxes: int | None = None,
    first: bool = False,
    pave: bool = False,
    periodic: object = (),
    max_width: float | None = None,
    **named: Domain,
) -> Result:
    """Finds every solution of a model on a cluster. The arguments that are not listed are those of `boxwood.solve`.

    Args:
        address: The cluster, as `ray.init` takes it. By default it is the one that this process is connected to, or
            else a local Ray that lasts for this call.
        workers: The most tasks at a time, each on one core. The default is all the cores of the cluster.
        checkpoint: A file to save the search in, at intervals, on Ctrl-C and at the end. The command can resume it too.
        checkpoint_every: The seconds between saves.
        resume: Go on from the checkpoint, if it exists.
    """
    settings = Settings(
        eps=eps, rel_eps=rel_eps, timeout=timeout, max_boxes=max_boxes, first=first, pave=pave, max_width=max_width
    )
    resume, interval = _saving(workers, checkpoint, checkpoint_every, resume)
    problem = prepare(model, domains, parameters, named)
    problem._check_solvable()
    settings = replace(settings, periodic=problem._periodic(periodic))
    with closing(_native.Merger(problem._engine, settings, checkpoint, resume)) as merger, connected(address, workers):
        return SolutionDriver(problem, settings, merger, workers).run(interval)._warn_of_notes()


def optimize(
    objective: object,
    subject_to: object = None,
    /,
    domains: Domains | None = None,
    *,
    maximize: bool | None = None,
    parameters: Domains | None = None,
    address: str | None = None,
    workers: int | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    checkpoint_every: float = 60.0,
    resume: bool = False,
    abs_gap: float = 1e-6,
    rel_gap: float = 1e-6,
    eq_tol: float | None = None,
    eps: float | None = None,
    timeout: float | None = None,
    **named: Any,
) -> Optimum:
    """Finds a global optimum on a cluster. The arguments are those of `boxwood.optimize` and of `solve` here."""
    settings, goal = Settings(eps=eps, timeout=timeout), Goal(maximize, abs_gap, rel_gap, eq_tol)
    resume, interval = _saving(workers, checkpoint, checkpoint_every, resume)
    problem = problem_of(objective, subject_to, domains, parameters, named)
    shares = _native.Shares(problem._engine, settings, goal, checkpoint, resume)
    with closing(shares), connected(address, workers):
        return OptimumDriver(problem, settings, goal, shares, workers).run(interval)._warn_of_notes()


def minimize(
    objective: object, subject_to: object = None, /, domains: Domains | None = None, **options: Any
) -> Optimum:
    """Finds the global minimum on a cluster. See `optimize`."""
    return optimize(objective, subject_to, domains, maximize=False, **options)


def maximize(
    objective: object, subject_to: object = None, /, domains: Domains | None = None, **options: Any
) -> Optimum:
    """Finds the global maximum on a cluster. See `optimize`."""
    return optimize(objective, subject_to, domains, maximize=True, **options)


def _saving(
    workers: int | None, checkpoint: str | os.PathLike[str] | None, every: float, resume: bool
) -> tuple[bool, float]:
    """Checks the options of a cluster. It says whether there is a checkpoint to resume, and the time between saves."""
    check_count("workers", workers)
    check_size("checkpoint_every", every)
    if checkpoint is None:
        if resume:
            raise Error("resume needs a checkpoint")
        return False, float("inf")
    return resume and os.path.exists(checkpoint), every
