"""Exceptions and warnings."""

import sys
import warnings
from types import FrameType
from typing import TypeVar

T = TypeVar("T")


class Error(ValueError):
    """A request that Boxwood refuses. A search that finds nothing, or stops early, is a result and not an error."""


class _Placed(Exception):
    def __init__(self, text: str, message: str = "", line: int | None = None, column: int | None = None) -> None:
        super().__init__(text)
        self.message = message or text
        self.line = line
        self.column = column


class ModelError(_Placed, Error):
    """A fault in a model. It prints over the marked source, and has a `message`, a `line` and a `column`."""


class ModelWarning(_Placed, UserWarning):
    """What looks like a mistake in a model. It has the attributes of `ModelError`."""


class ResultWarning(UserWarning):
    """An answer that is true, but may not be the one that was meant. The command prints these as notes."""


def unless_interrupted(result: T, interruption: BaseException | None) -> T:
    """Returns a result, or raises the exception that cut its work short, with the result as an attribute."""
    if interruption is None:
        return result
    vars(interruption)["result"] = result
    raise interruption


def warn(warning: Warning) -> None:
    """Issues a warning at the line that called into the package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and str(frame.f_globals.get("__package__")).partition(".")[0] == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)


def check_version(what: str, found: object, expected: int) -> None:
    if found != expected:
        raise Error(f"the pickled {what} has format {found!r}, and this Boxwood reads format {expected}")
