"""What every reader is given, and what it gives back."""

import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import PurePath
from typing import TypeVar

from desgui.formats.common.decoding import decode
from desgui.model import FormatError, Progress, ProgressHook, Project
from desgui.model.names import listed

T = TypeVar("T")

_REPORT_SECONDS = 0.1
_LONGEST_QUOTE = 80


class Source:
    """The text of one file, with the means to complain about it, remark on it and report progress."""

    def __init__(self, data: bytes | None, file: str | None = None, progress: ProgressHook | None = None) -> None:
        """`data` is None for a model that comes from memory and not from a file."""
        self.file = file
        # A file name need not be valid Unicode, but a plant's name must.
        path = PurePath((file or "Plant").encode(errors="replace").decode())
        self.name, self.stem, self.extension = path.name, path.stem, path.suffix.lower()
        self.notes: dict[str, None] = {}
        self.passed_over: dict[str, None] = {}
        self._progress = progress
        self._reported = float("-inf")
        self.report(0)
        self.text, note = ("", None) if data is None else decode(data, file)
        if note:
            self.note(note)

    def error(self, cause: str, line: int | None = None) -> FormatError:
        return FormatError(cause, self.file, line)

    def note(self, text: str) -> None:
        """Add a sentence to the import report, once."""
        self.notes[text] = None

    def pass_over(self, attribute: str) -> None:
        """Have the import report name an attribute that was not read."""
        self.passed_over[attribute] = None

    def passed_over_notes(self) -> list[str]:
        names = listed(map(quoted, self.passed_over))
        return [f"Attributes that were passed over: {names}."] if self.passed_over else []

    def line_at(self, offset: int) -> int:
        return self.text.count("\n", 0, offset) + 1

    def report(self, done: int, total: int | None = None) -> None:
        if self._progress and time.monotonic() - self._reported >= _REPORT_SECONDS:
            self._reported = time.monotonic()
            self._progress(Progress(f"Reading {self.name}", done, total))

    def tracked(self, items: Iterable[T], total: int | None = None) -> Iterator[T]:
        """Go through `items`, reporting progress."""
        for done, item in enumerate(items):
            if not done & 0xFFF:
                self.report(done, total)
            yield item


@dataclass(frozen=True)
class Contents:
    """A file's project, and how much of its event table the file really states."""

    project: Project
    assumed: frozenset[str] = frozenset()
    """Events whose kind is only our default, so that another file may say otherwise."""
    priced: frozenset[str] = frozenset()
    """Events whose cost is stated."""
    doubtful_faults: bool = False
    """Some events are faults only because a column of fault types has a word for them."""
    complete: bool = False
    """Saving the project would write back all that the file holds."""


def quoted(text: str) -> str:
    """A piece of a file for a message, on one line and not too long."""
    shown = text[:_LONGEST_QUOTE].replace("\n", " ").replace("\t", " ")
    return f"“{shown}{'…' if len(text) > _LONGEST_QUOTE else ''}”"
