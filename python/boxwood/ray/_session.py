"""Connecting to a cluster, or starting a Ray that stays on this machine."""

import logging
import os
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from unittest.mock import patch

import ray

from .._errors import Error
from .._settings import check_count

LOOPBACK = "127.0.0.1"

# The tasks pass only boxes, so Ray's default of a third of the memory is not needed.
OBJECT_STORE_BYTES = 512 << 20


def _undo(before: Mapping[str, str], after: Mapping[str, str]) -> None:
    """Undoes one change to the environment, and keeps every change that was made since."""
    for name in before.keys() | after.keys():
        if before.get(name) != after.get(name) == os.environ.get(name):
            if name in before:
                os.environ[name] = before[name]
            else:
                del os.environ[name]


@contextmanager
def _undone_with(stack: ExitStack) -> Iterator[None]:
    """What the body does to the environment is undone when the stack closes."""
    before = dict(os.environ)
    try:
        yield
    finally:
        stack.callback(_undo, before, dict(os.environ))


@contextmanager
def confined() -> Iterator[None]:
    """Meanwhile, a Ray node that is started on the loopback address listens only there, and contacts nothing else.

    Ray has no public switch for two of these, and if it renames them this fails before anything has started.
    """
    with (
        ExitStack() as stack,
        # Otherwise Ray replaces the loopback address with the one that routes to the internet.
        patch("ray._private.ray_constants.ENABLE_RAY_CLUSTER", False),
        # This process starts even with no dashboard and no statistics, and asks the clouds' metadata servers who it is.
        patch("ray._private.node.Node.start_api_server"),
    ):
        with _undone_with(stack):
            os.environ.update(RAY_USAGE_STATS_ENABLED="0", RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER="0")
        yield


@contextmanager
def local(cpus: int | None = None) -> Iterator[None]:
    """Runs a Ray on this machine, so that several calls of `solve` share it. By default it uses every core."""
    check_count("cpus", cpus)
    if ray.is_initialized():
        raise Error("this process is already connected to Ray")
    with confined(), ExitStack() as environment, ExitStack() as session:
        session.callback(ray.shutdown)
        with _undone_with(environment):
            ray.init(
                address="local",
                num_cpus=cpus,
                # On finding a TPU, Ray would ask a metadata server about it.
                resources={"TPU": 0},
                num_gpus=0,
                object_store_memory=OBJECT_STORE_BYTES,
                include_dashboard=False,
                logging_level=logging.WARNING,
                _node_ip_address=LOOPBACK,
            )
        yield


@contextmanager
def connected(address: str | None, cpus: int | None) -> Iterator[None]:
    if address is None and ray.is_initialized():
        yield
    elif address in (None, "local"):
        with local(cpus):
            yield
    elif ray.is_initialized():
        raise Error("this process is already connected to Ray; leave out the address, or call ray.shutdown() first")
    else:
        with ray.init(address=address, logging_level=logging.WARNING):
            yield
