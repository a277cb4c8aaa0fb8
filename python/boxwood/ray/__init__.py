"""Solves on a Ray cluster. It needs `pip install "boxwood[ray]"`, on every node."""

import os
from contextlib import closing
from dataclasses import replace

try:
    import ray  # noqa: F401
except ModuleNotFoundError as cause:
    raise ModuleNotFoundError('boxwood.ray needs Ray: pip install "boxwood[ray]"', name="ray") from cause

from .. import _native
from .._domains import Domain, Domains, Pairs
from .._errors import Error
from .._result import Result
from .._settings import Settings, check_count, check_size
from .._shortcuts import prepare
from ._driver import Driver
from ._session import connected, local

__all__ = ["local", "solve"]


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
    settings = Settings(eps=eps, rel_eps=rel_eps, timeout=timeout, max_boxes=max_boxes, first=first, pave=pave, max_width=max_width)
    check_count("workers", workers)
    check_size("checkpoint_every", checkpoint_every)
    if resume and checkpoint is None:
        raise Error("resume needs a checkpoint")
    problem = prepare(model, domains, parameters, named)
    problem._check_solvable()
    settings = replace(settings, periodic=problem._periodic(periodic))
    resume = resume and checkpoint is not None and os.path.exists(checkpoint)
    with closing(_native.Merger(problem._engine, settings, checkpoint, resume)) as merger, connected(address, workers):
        return Driver(problem, settings, merger, workers).run(checkpoint_every if checkpoint else float("inf"))
