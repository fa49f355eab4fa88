"""Reading the events of a log as a stream, each with its line and its time stamp."""

import io
import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import BinaryIO, NamedTuple, cast

from desgui.formats.common.files import FilePath
from desgui.formats.logs.cells import BLANKS, SEPARATORS, Splitter, comment_in
from desgui.formats.logs.layout import Layout, cell_at
from desgui.formats.logs.lines import Line, read_lines
from desgui.formats.logs.stamps import STAMP, is_figure, runs_backwards
from desgui.model import FormatError, Project
from desgui.model.names import counted, listed, spellings

_ENOUGH_EVENTS = 30
"""To tell the layout from."""
_MOST_LINES_HELD = 2000
_MOST_UNKNOWN_NAMED = 8


class LogEntry(NamedTuple):
    line: int
    event: str
    time: str | None
    """The log's own stamp, as it stands there."""


class UnknownEvent(FormatError):
    """The log has an event that the project lacks."""


class UnclearColumn(FormatError):
    """It is not clear which column holds the events."""

    candidates: Sequence[str] = ()
    """Each is a value for `column`."""


class LogReader:
    """Iterate over it once. It waits for no line that it does not need, and its memory does not grow with the log.

    `column` is the heading of the events' column, or its number from 1. Raises FormatError."""

    def __init__(
        self,
        source: FilePath | BinaryIO,
        project: Project,
        *,
        column: str | int | None = None,
        skip_unknown: bool = False,
        file: str | None = None,
    ) -> None:
        self.file = file or (os.fspath(source) if isinstance(source, str | os.PathLike) else "The log")
        self.unknown = 0
        """How many events have been passed over because the project lacks them."""
        self._source = source
        self._column = None if column is None else str(column)
        self._skip_unknown = skip_unknown
        self._spelling = spellings(project.event_named)
        self._splitters = {separator: Splitter(separator, self._spelling) for separator in SEPARATORS}
        self._unknown_names: dict[str, None] = {}
        self._notes: list[str] = []

    @property
    def notes(self) -> list[str]:
        """What was assumed or passed over so far."""
        if not self.unknown:
            return list(self._notes)
        names = [f"“{name}”" for name in self._unknown_names]
        examples = ", ".join(names[:_MOST_UNKNOWN_NAMED]) + (" and others" if len(names) > _MOST_UNKNOWN_NAMED else "")
        return [*self._notes, f"Passed over {counted(self.unknown, 'unknown event')}: {examples}."]

    def __iter__(self) -> Iterator[LogEntry]:
        try:
            with _opened(self._source) as stream:
                yield from self._read(read_lines(stream, self.file, self._spelling), live=not stream.seekable())
        except OSError as error:
            raise FormatError(f"The log cannot be read: {error.strerror or error}.", self.file) from None

    def _read(self, lines: Iterator[Line], *, live: bool) -> Iterator[LogEntry]:
        head = self._head(lines, live=live)
        if not head:
            return
        layout = self._layout(head)
        if len(layout.candidates) != 1:
            raise self._unclear(layout, head)
        self._note_doubts(layout, head)
        titles = {line.text for line in head[: layout.start]}
        yield from self._entries(layout, chain(head[layout.start :], lines), titles)

    def _head(self, lines: Iterator[Line], *, live: bool) -> list[Line]:
        """The lines to tell the layout from. Of a `live` log, as few as will do."""
        head: list[Line] = []
        events = 0
        for line in lines:
            if self._holds_event(line.text):
                head.append(line)
                events += 1
                if events == _ENOUGH_EVENTS or (live and self._layout(head).is_sure):
                    break
            elif len(head) < _MOST_LINES_HELD:
                head.append(line)
            elif self._skip_unknown and not events:
                self.unknown += 1 if comment_in(line.text) is None else 0
            else:
                return [*head, line]
        return head

    def _holds_event(self, text: str) -> bool:
        return any(cell in self._spelling for split in self._splitters.values() for cell in split(text))

    def _may_be_footer(self, text: str) -> bool:
        """A last row that is laid out differently must not be lost as one."""
        return not self._skip_unknown and not (re.search(STAMP, text) and self._holds_event(text))

    def _layout(self, head: Sequence[Line]) -> Layout:
        texts = [line.text for line in head]
        layouts = (Layout(texts, split, self._spelling, self._column) for split in self._splitters.values())
        return max(layouts, key=lambda layout: layout.merit)

    def _unclear(self, layout: Layout, head: Sequence[Line]) -> UnclearColumn:
        titles = [layout.title_of(column) for column in layout.candidates or range(layout.width)]
        columns = listed(title if title.isdigit() else f"“{title}”" for title in titles)
        if layout.candidates:
            cause = f"Several columns hold events of the project: {columns}."
        elif self._column is None:
            cause = f"No column holds an event of the project. The columns: {columns}."
        else:
            cause = f"There is no column “{self._column}”. The columns: {columns}."
        error = UnclearColumn(cause, self.file, head[layout.header or 0].number)
        error.candidates = titles
        return error

    def _note_doubts(self, layout: Layout, head: Sequence[Line]) -> None:
        above = [line.number for line, row in zip(head[: layout.start], layout.rows, strict=False) if row]
        if above and layout.familiar_header is None:
            where = f"line {above[0]}" if len(above) == 1 else f"lines {above[0]} to {above[-1]}"
            self._notes.append(f"Took {where} of {self.file} for a title or a header.")
        if not any(cell_at(row, layout.event) for row in layout.rows[layout.start :]):
            self._notes.append(
                f"The first rows of {self.file} have no event in column {layout.title_of(layout.event)}."
            )
        if layout.rivals:
            taken, others = layout.title_of(layout.event), listed(map(layout.title_of, layout.rivals))
            self._notes.append(f"Took the events of {self.file} from column {taken}. There are also some in: {others}.")
        stamps = [_stamp(layout, row) for row in layout.rows[layout.start :]]
        if runs_backwards([stamp for stamp in stamps if stamp]):
            self._notes.append(f"The times in {self.file} run backwards. Sort it with the oldest event first.")

    def _entries(self, layout: Layout, lines: Iterable[Line], titles: set[str]) -> Iterator[LogEntry]:
        """`titles` come again where logs were joined, or a report has pages."""
        spelling, split, column = self._spelling, layout.split, layout.event
        footer: LogEntry | None = None
        for number, text in lines:
            if event := spelling.get(text.strip()):
                time = None
            elif comment_in(text) is not None:
                continue
            else:
                row = split.raw(text)
                name, time = split.plain(cell_at(row, column)), _stamp(layout, row)
                event = spelling.get(name) or self._shifted_event(layout, text)
            if event:
                if footer:
                    self._pass_over(footer)
                    footer = None
                yield LogEntry(number, event, time)
            elif text in titles or split.is_filler(text) or (not name and len(row) > column and not split.at_blanks):
                continue
            elif layout.time and (time or not name) and not is_figure(time or "") and self._may_be_footer(text):
                footer = footer or LogEntry(number, name or text.strip(), None)
            else:
                self._pass_over(LogEntry(number, name or text.strip(), time))
        if footer:
            self._notes.append(f"Took the end of {self.file}, from line {footer.line}, for a footer.")

    def _shifted_event(self, layout: Layout, text: str) -> str | None:
        """Between blanks, an empty or a wordy cell shifts the others, but the event starts where the first did."""
        if not layout.split.at_blanks or not text[layout.offset - 1 : layout.offset].isspace():
            return None
        return self._spelling.get(cell_at(self._splitters[BLANKS](text[layout.offset :]), 0))

    def _pass_over(self, entry: LogEntry) -> None:
        if not self._skip_unknown:
            raise UnknownEvent(f"“{entry.event}” is not an event of the project.", self.file, entry.line)
        self.unknown += 1
        if len(self._unknown_names) <= _MOST_UNKNOWN_NAMED:
            self._unknown_names[entry.event] = None


@contextmanager
def _opened(source: FilePath | BinaryIO) -> Iterator[io.BufferedReader]:
    """A stream that the caller gave is left open."""
    if isinstance(source, str | os.PathLike):
        with Path(source).open("rb") as stream:
            yield stream
    elif hasattr(source, "peek"):
        yield cast(io.BufferedReader, source)
    else:
        stream = io.BufferedReader(cast(io.RawIOBase, source))
        try:
            yield stream
        finally:
            if not stream.closed:
                stream.detach()


def _stamp(layout: Layout, row: Sequence[str]) -> str | None:
    return " ".join([layout.split.plain(cell_at(row, column)) for column in layout.time]).strip() or None
