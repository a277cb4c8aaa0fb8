"""What every kind of result can do: print, save, draw and be verified."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._domains import name_of
from ._errors import Error, ResultWarning, T, check_version, warn

if TYPE_CHECKING:
    from ._model import Model

_Self = TypeVar("_Self", bound="Report")

PICKLE_VERSION = 1
DOUBLE = np.dtype("<f8")

_TABLES = ("txt", "json", "csv", "cov")
_PICTURES = ("svg", "png", "html")


def read_only(values: Any) -> NDArray[np.float64]:
    """An array of doubles. They may be given as the JSON of a result has them, with "inf" as text."""
    array = np.array(values, dtype=DOUBLE)
    array.flags.writeable = False
    return array


def centres(intervals: NDArray[np.float64]) -> NDArray[np.float64]:
    """The middle of each interval along the last axis. That of the whole line is NaN."""
    with np.errstate(invalid="ignore"):
        return read_only(np.clip((intervals / 2).sum(axis=-1), intervals[..., 0], intervals[..., 1]))


@dataclass(frozen=True, repr=False)
class Verification:
    """A verdict on each claim. It is true if every one is confirmed, and no solution is shown to be lost."""

    verdicts: tuple[str, ...]
    """For each box, or each claim of another kind of result: "confirmed", "refuted", "undecided" or "no claim"."""
    reasons: Mapping[int, str]
    """By its index, why a claim is not confirmed."""
    completeness: str = "no claim"
    """The verdict on the claim that no solution was lost, which only a count of complex roots makes checkable."""
    completeness_reason: str | None = None
    """Why that claim is refuted or undecided."""

    def __bool__(self) -> bool:
        return not self.reasons and self.completeness != "refuted"

    def __repr__(self) -> str:
        counts = ", ".join(f"{self.verdicts.count(name)} {name}" for name in ("confirmed", "refuted", "undecided"))
        if self.completeness == "no claim":
            return f"{counts}. {_native.NOT_CHECKED}"
        cause = f", since {self.completeness_reason}" if self.completeness_reason else ""
        return f"{counts}. That no solution was lost is {self.completeness}{cause}."

    @classmethod
    def _of(cls, verdicts: Sequence[_native._Verdict], *completeness: Any) -> Verification:
        reasons = {index: reason for index, (_, reason) in enumerate(verdicts) if reason is not None}
        return cls(tuple(name for name, _ in verdicts), reasons, *completeness)


@dataclass(frozen=True, repr=False)
class Picture:
    """A picture that a notebook shows."""

    svg: str

    def _repr_svg_(self) -> str:
        return self.svg


class Report:
    """A result that the engine writes as the command does."""

    _model: Model
    _notes: tuple[str, ...] = ()

    @property
    def model(self) -> Model:
        """The model, with the domains that were searched."""
        return self._model

    @property
    def notes(self) -> tuple[str, ...]:
        """What is worth knowing about this answer. Each note was also issued as a `ResultWarning`."""
        return self._notes

    def _warn_of_notes(self: _Self) -> _Self:
        for note in self._notes:
            warn(ResultWarning(note))
        return self

    def _write(self, extension: str) -> bytes:
        raise NotImplementedError

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes a .json, .csv or .txt file as the command does."""
        Path(path).write_bytes(self._write(_extension(path, _TABLES)))

    def __str__(self) -> str:
        return self._write("txt").decode().rstrip()

    def __repr__(self) -> str:
        return self._write("brief").decode().rstrip()


class Document(Report):
    """A result that is held, and pickled, as the command's JSON."""

    def __init__(self, model: Model, document: bytes, notes: Sequence[str] = ()) -> None:
        self._model, self._document, self._notes = model, document, tuple(notes)

    @cached_property
    def _fields(self) -> Any:
        return json.loads(self._document)

    @property
    def status(self) -> str:
        """Why the search ended: "complete", "timeout", "limit" or "interrupted"."""
        return str(self._fields["status"])

    @property
    def nodes(self) -> int:
        """The cells of the search tree that were visited."""
        return int(self._fields["stats"]["nodes"])

    @property
    def seconds(self) -> float:
        """The time that the search took."""
        return float(self._fields["stats"]["seconds"])

    def __getstate__(self) -> tuple[Any, ...]:
        return PICKLE_VERSION, self._model, self._document, self._notes

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        check_version(type(self).__name__.lower(), state[0], PICKLE_VERSION)
        _, self._model, self._document, self._notes = state


class Drawable(Report):
    """A result that has a picture."""

    def _draw(self, axes: list[str], extension: str) -> bytes:
        raise NotImplementedError

    def _draw_on(self, ax: Any, axes: list[str]) -> None:
        raise NotImplementedError

    @overload
    def plot(self, *axes: object) -> Picture: ...
    @overload
    def plot(self, *axes: object, ax: T) -> T: ...
    def plot(self, *axes: object, ax: Any = None) -> Any:
        """A picture on one or two variables, by default the first. Given a Matplotlib axis, it draws on that."""
        names = list(map(name_of, axes))
        if ax is None:
            return Picture(self._draw(names, "svg").decode())
        self._draw_on(ax, names)
        return ax

    def save(self, path: str | os.PathLike[str], *, axes: Iterable[object] = ()) -> None:
        """Writes a .json, .csv, .cov or .txt file as the command does, or a .svg, .png or .html picture."""
        extension = _extension(path, _TABLES + _PICTURES)
        contents = self._write(extension) if extension in _TABLES else self._draw(list(map(name_of, axes)), extension)
        Path(path).write_bytes(contents)


def _extension(path: str | os.PathLike[str], known: Sequence[str]) -> str:
    extension = Path(path).suffix[1:].lower()
    if extension not in known:
        raise Error(f"the name {os.fspath(path)!r} must end in one of .{', .'.join(known)}")
    return extension
