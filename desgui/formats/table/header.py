"""Finding out how a table of transitions is laid out: its delimiter, its header and the meaning of its columns."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from desgui.formats.common.source import Source, quoted
from desgui.formats.common.vocabulary import EVENT_NAMES, STATE_NAMES, Vocabulary, plain_key, surest
from desgui.model import FormatError
from desgui.model.names import listed

ENDS_AND_EVENT = ("source", "event", "target")

_SPACES = " "
_DELIMITERS = ("\t", ",", ";", "|", _SPACES)
_END = "\x01"
"""A last line of our own: a quote that is never closed swallows it."""
_HEADER_WITHIN = 50
_LIST_HEADINGS = ("event", "events", "state", "states", "name")
_SECOND_TABLE = (
    "A second table seems to start here. Describe events and states in further columns of the table of transitions."
)
# "label" is the event only where no "event" stands beside it.
_COLUMNS = Vocabulary(
    {
        "source": "source from src origin current present x1 quelle von origem origen de depart "
        "state zustand etat estado start",
        "event": "event events evento ereignis evenement label input symbol action trigger sigma on transition",
        "target": "target to dest destination dst next new x2 ziel folgezustand nach destino para cible arrivee end",
        "plant": "plant automaton component",
    }
    | EVENT_NAMES
    | STATE_NAMES
)


class Layout(NamedTuple):
    delimiter: str
    columns: dict[str, int]
    width: int
    header_line: int
    """0 if there is no header."""


def rows_of(source: Source, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    """The rows that are not blank, trimmed, each with its line."""
    # Text pasted from the web or joined from several files brings invisible spaces.
    text = source.text.replace("\u200b", "").replace("\ufeff", "")
    if delimiter == _SPACES:
        text = "\n".join(" ".join(line.split()) for line in text.split("\n"))
    reader = csv.reader(io.StringIO(f"{text}\n{_END}"), delimiter=delimiter, skipinitialspace=True)
    line = 0
    try:
        for row in reader:
            cells = [cell.strip() for cell in row]
            if row and row[-1].endswith(_END):
                if row != [_END]:
                    raise csv.Error
            elif any(cells):
                yield line + 1, cells
            line = reader.line_num
    except csv.Error:
        raise source.error("A quote is not closed, or a cell is far too long.", line + 1) from None


def has_header(source: Source) -> bool:
    """Whether the file starts like a table of transitions, whatever its extension says."""
    head = source.text.lstrip()[:500].split("\n")[:5]
    return any(set(ENDS_AND_EVENT) <= _columns(re.split("[\t,;]", line)).keys() for line in head)


def find_layout(source: Source) -> Layout:
    samples: dict[str, list[tuple[int, list[str]]]] = {}
    for delimiter in _DELIMITERS:
        sample = samples[delimiter] = []
        with suppress(FormatError):
            sample.extend(islice(rows_of(source, delimiter), _HEADER_WITHIN))
        for line, cells in sample:
            columns = _columns(cells)
            if all(role in columns for role in ENDS_AND_EVENT) and (delimiter != _SPACES or len(columns) == len(cells)):
                _check_header(source, line, cells, columns)
                return Layout(delimiter, columns, len(cells), line)
    for delimiter, sample in samples.items():
        for line, cells in sample if delimiter != _SPACES else ():
            missing = [role for role in ENDS_AND_EVENT if role not in _columns(cells)]
            if len(missing) == 1 and (line, cells) == sample[0]:
                raise source.error(f"The table has no column “{missing[0]}”. Its columns: {listed(cells)}.", line)
    if source.extension not in (".csv", ".tsv"):
        raise source.error("This is no model format that desgui reads, nor a table with source, event and target.")
    return _without_header(source, samples)


def refuse_second_header(source: Source, line: int, cells: list[str]) -> None:
    """Checks a row after a blank one. A list of events or states there would be read as more transitions."""
    if cells[0].lower() in _LIST_HEADINGS and (EVENT_NAMES | STATE_NAMES).keys() & _columns(cells[1:]).keys():
        raise source.error(_SECOND_TABLE, line)


def _role(cell: str) -> tuple[str, int] | None:
    return _COLUMNS.role(cell) or _COLUMNS.role(
        re.sub(r"^(?:state|estado)|(?:state|node|name|id)$", "", plain_key(cell))
    )


def _columns(cells: list[str]) -> dict[str, int]:
    columns = surest((_role(cell), index) for index, cell in enumerate(cells))
    # "Initial state" and "Final state" are the two ends where nothing else is.
    if columns.keys() >= {"initial", "event", "marked"} and columns.keys().isdisjoint(("source", "target")):
        columns["source"], columns["target"] = columns.pop("initial"), columns.pop("marked")
    return columns


def _check_header(source: Source, line: int, cells: list[str], columns: dict[str, int]) -> None:
    for gap, heading in enumerate(cells[1:]):
        if (
            not cells[gap]
            and plain_key(heading) in _LIST_HEADINGS
            and set(ENDS_AND_EVENT) <= _columns(cells[:gap]).keys()
        ):
            raise source.error(_SECOND_TABLE, line)
    others = [cell for index, cell in enumerate(cells) if cell and index not in columns.values()]
    for cell in others:
        if (role := _role(cell)) and role[0] in columns and role == _role(cells[columns[role[0]]]):
            raise source.error(f"The table has two columns for “{role[0]}”.", line)
    if others:
        source.note(f"Columns that were left out: {listed(map(quoted, others))}.")


def _without_header(source: Source, samples: dict[str, list[tuple[int, list[str]]]]) -> Layout:
    """Three bare columns are accepted only if the data itself shows that they are source, event and target."""
    for delimiter, sample in samples.items():
        if sample and all(len(cells) == len(ENDS_AND_EVENT) for _, cells in sample):
            rows = [cells for _, cells in rows_of(source, delimiter) if len(cells) == len(ENDS_AND_EVENT)]
            sources, events, targets = map(set, zip(*rows, strict=True))
            later_states = {state for start, _, end in rows[1:] for state in (start, end)}
            starts_with_data = len(rows) == 1 or rows[0][0] in later_states or rows[0][2] in later_states
            if starts_with_data and not events & (sources | targets) and (len(rows) == 1 or sources & targets):
                source.note("The table has no header. Its columns are read as source, event and target.")
                return Layout(delimiter, {role: index for index, role in enumerate(ENDS_AND_EVENT)}, 3, 0)
    raise source.error(
        "It is not clear what the columns are. Give the table a header with source, event and target.", 1
    )
