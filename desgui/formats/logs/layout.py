"""Finding out from the first lines of a log how it is laid out."""

from collections import Counter
from collections.abc import Collection, Sequence
from functools import cached_property
from itertools import zip_longest

from desgui.formats.logs.cells import ALIGNED, BLANKS, WHOLE_LINE, Splitter, comment_in
from desgui.formats.logs.headings import is_event_heading, is_time_heading, is_title, may_head_events
from desgui.formats.logs.stamps import is_figure, is_stamp, time_columns

_WEIGHTS = {ALIGNED: 0.9, BLANKS: 0.5}
"""Blanks also part the words of a sentence, so an event between them proves less."""


class Layout:
    """The lines as one splitter cuts them: where the header, the events and their times are.

    `wanted` is the heading or the number of the column that the user chose."""

    def __init__(self, lines: Sequence[str], split: Splitter, names: Collection[str], wanted: str | None) -> None:
        self.split = split
        self._lines = lines
        self._names = names
        self._wanted = wanted
        self.rows = [[] if self._is_remark(line) else split(line) for line in lines]

    @property
    def merit(self) -> tuple[float, bool, int]:
        """Higher for the better reading."""
        rows = self._data
        if self.split.at_blanks and not (self._headed or self._wanted):
            rows = [row for row in rows if any(is_figure(cell) for cell in row if cell not in self._names)]
        most = max(self._known_cells(rows).values(), default=0)
        stamped = 0 if most else sum(len(row) > 1 and any(map(is_stamp, row)) for row in self.rows)
        return most * _WEIGHTS.get(self.split.separator, 1), bool(self._headed), stamped

    @cached_property
    def candidates(self) -> list[int]:
        """The columns that may hold the events: just one, if all is clear."""
        if self._wanted is not None:
            numbers = [column for column in range(self.width) if self._wanted.strip() == str(column + 1)]
            return self._headed[:1] or numbers
        known = self._known_cells(self._data)
        if not known:
            return self._headed[:1] or ([0] if self.width <= 1 else [])
        if headed := [column for column in self._headed if known[column]]:
            known = Counter({column: known[column] for column in headed})
        elif self._with_words:
            # An event called 1 also fits a counter or a value.
            known = Counter({column: known[column] for column in self._with_words})
        pure = [column for column in known if known[column] == sum(bool(cell_at(row, column)) for row in self._data)]
        most = max(known.values())
        likely = [column for column in known if 2 * known[column] >= most]
        if any(known[column] == most for column in pure):
            likely = pure
        by_contents = {self._contents(column): column for column in sorted(likely, reverse=True)}
        return sorted(by_contents.values())

    @property
    def rivals(self) -> list[int]:
        """The columns that hold events too but read differently, where no heading has decided against them."""
        if self._wanted is not None or self.event in self._headed:
            return []
        return sorted(column for column in self._with_words if self._contents(column) != self._contents(self.event))

    @property
    def is_sure(self) -> bool:
        """Whether more lines need not be waited for."""
        if not self._data:
            return False
        row = self.rows[-1]
        known = [column for column, cell in enumerate(row) if cell in self._names]
        if self._wanted is not None or self._headed:
            return any(column in known or is_figure(cell_at(row, column)) for column in self._headed or self.candidates)
        if len(known) != 1 or not (len(row) == 1 or self._is_word(row[known[0]]) or any(map(is_stamp, row))):
            return False
        others = [cell for cell in (row[:2] if self.split.at_blanks else row) if cell and cell not in self._names]
        return not others or any(map(may_head_events, self.headings)) or any(map(is_figure, others))

    @property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)

    @property
    def event(self) -> int:
        return self.candidates[0]

    @cached_property
    def time(self) -> tuple[int, ...]:
        return time_columns(self._example, self.headings, self.event)

    @cached_property
    def offset(self) -> int:
        """How far into its line the first event stands."""
        at = min(self._first_known, len(self._lines) - 1)
        return max(0, self._lines[at].find(f" {cell_at(self.rows[at], self.event)}") + 1)

    @cached_property
    def start(self) -> int:
        """The first line of data. It may lie above the first that has a known event."""
        below_header = 0 if self.header is None else self.header + 1
        return next((at for at in range(below_header, self._first_known) if self._is_data(at)), self._first_known)

    @cached_property
    def header(self) -> int | None:
        return self._strange_header() if self.familiar_header is None else self.familiar_header

    @cached_property
    def familiar_header(self) -> int | None:
        """The nearest line above the first event that has a familiar heading. It may be a comment."""
        for at in reversed(range(self._first_known)):
            cells = self.rows[at] or self.split(comment_in(self._lines[at]) or "")
            fits = bool(self.rows[at]) or len(cells) == len(self._example)
            if fits and not any(map(is_figure, cells)) and any(map(self._heads, cells)):
                return at
        return None

    @cached_property
    def headings(self) -> list[str]:
        at = self.header
        return [] if at is None else self.rows[at] or self.split(comment_in(self._lines[at]) or "")

    def title_of(self, column: int) -> str:
        """What the user calls the column to choose it."""
        heading = cell_at(self.headings, column)
        return heading if heading and self.headings.count(heading) == 1 else str(column + 1)

    @cached_property
    def _headed(self) -> list[int]:
        """The columns that their headings mark as those of the events."""
        if self._wanted is not None:
            exact = [column for column, heading in enumerate(self.headings) if heading == self._wanted]
            return exact or [column for column, heading in enumerate(self.headings) if self._is_wanted(heading)]
        return [column for column, heading in enumerate(self.headings) if is_event_heading(heading)]

    @cached_property
    def _first_known(self) -> int:
        """The first row of data with a known event. A title or a header may hold the name of one too."""
        filled = [at for at, row in enumerate(self.rows) if row]
        below = 0
        for at, after in zip_longest(filled, filled[1:]):
            row = self.rows[at]
            if self._has_event(row) and any(map(is_stamp, row)):
                break
            if _is_header_of(row, [] if after is None else self.rows[after]):
                below = at + 1
                break
        return next((at for at in filled if at >= below and self._has_event(self.rows[at])), len(self.rows))

    @cached_property
    def _data(self) -> list[list[str]]:
        """The rows that have a known event."""
        return list(filter(self._has_event, self.rows[self._first_known :]))

    @cached_property
    def _example(self) -> list[str]:
        """A row of data."""
        return next(filter(None, (*self._data, *reversed(self.rows))), [])

    @cached_property
    def _with_words(self) -> set[int]:
        """The columns with an event that is no number."""
        return {column for row in self._data for column, cell in enumerate(row) if self._is_word(cell)}

    def _contents(self, column: int) -> tuple[str, ...]:
        return tuple(cell_at(row, column) for row in self._data)

    def _is_data(self, at: int) -> bool:
        row, example = self.rows[at], self._example
        if len(row) <= self.event:
            return False
        if figures := [column for column, cell in enumerate(example) if is_figure(cell) and column != self.event]:
            return is_figure(cell_at(row, figures[0]))
        if self.header is None and is_title(self._lines[at]):
            return False
        return self.header is not None or self.split.separator == WHOLE_LINE or len(row) == len(example)

    def _strange_header(self) -> int | None:
        """A full row of words above the first event, none of which comes again in the data."""
        data = {cell for row in self._data for cell in row}
        for at, row in enumerate(self.rows[: self._first_known]):
            words = set(filter(None, row))
            if len(row) == len(self._example) and len(words) > 1 and not self.split.at_blanks:
                return at if words.isdisjoint(data) and not any(map(is_figure, row)) else None
        return None

    def _heads(self, cell: str) -> bool:
        if self._is_wanted(cell) or may_head_events(cell):
            return True
        return self.split.separator != WHOLE_LINE and is_time_heading(cell)

    def _is_wanted(self, cell: str) -> bool:
        return self._wanted is not None and cell.casefold() == self._wanted.strip().casefold()

    def _is_remark(self, line: str) -> bool:
        return line.strip() not in self._names and (comment_in(line) is not None or self.split.is_filler(line))

    def _is_word(self, cell: str) -> bool:
        return cell in self._names and not is_figure(cell)

    def _has_event(self, row: Sequence[str]) -> bool:
        return any(cell in self._names for cell in row)

    def _known_cells(self, rows: Sequence[Sequence[str]]) -> Counter[int]:
        return Counter(column for row in rows for column, cell in enumerate(row) if cell in self._names)


def _is_header_of(row: Sequence[str], below: Sequence[str]) -> bool:
    if len(row) < 2 or any(map(is_figure, row)):
        return False
    times = [column for column, cell in enumerate(row) if is_time_heading(cell)]
    if any(is_event_heading(cell) for cell in row):
        return bool(times) or any(map(is_stamp, below))
    return any(is_figure(cell_at(below, column)) for column in times)


def cell_at(row: Sequence[str], column: int) -> str:
    return row[column] if column < len(row) else ""
