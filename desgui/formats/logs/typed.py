"""Events that a user types or pastes: a list, or a table as a file would hold it."""

from collections.abc import Iterator

from desgui.formats.logs.cells import BLANKS, comment_in
from desgui.formats.logs.headings import is_time_heading
from desgui.formats.logs.lines import Line
from desgui.formats.logs.reader import LogEntry, LogReader
from desgui.formats.logs.stamps import is_figure


class TypedLogReader(LogReader):
    """In a list, commas part the events. So do blanks, between words that are all events."""

    def _read(self, lines: Iterator[Line], *, live: bool) -> Iterator[LogEntry]:
        typed = list(lines)
        items = [LogEntry(number, item, None) for number, text in typed for item in self._items(text.strip())]
        unknown = [item.event for item in items if item.event not in self._spelling]
        if self._column is not None or any(map(_belongs_to_table, unknown)):
            yield from super()._read(iter(typed), live=live)
            return
        for item in items:
            if item.event in self._spelling:
                yield item._replace(event=self._spelling[item.event])
            else:
                self._pass_over(item)

    def _items(self, line: str) -> Iterator[str]:
        if line in self._spelling or comment_in(line) is None:
            for item in filter(None, self._splitters[","](line)):
                words = self._splitters[BLANKS](item)
                yield from words if all(word in self._spelling for word in words) else [item]


def _belongs_to_table(item: str) -> bool:
    return any(mark in item for mark in ";\t|") or is_time_heading(item) or any(map(is_figure, [item, item.split()[0]]))
