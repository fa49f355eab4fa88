"""Plants as a table of transitions. Columns after the first three appear only when they say something."""

import csv
import io
import re
from collections.abc import Iterator

from desgui.formats.common.attributes import Described, describe_events
from desgui.formats.common.fitting import EVENT_ATTRIBUTES, note_losses, with_fitting_names
from desgui.formats.common.labels import is_silent
from desgui.model import EPSILON_TEXT, Plant, Project, State

Row = Described

_NEEDS_GUARD = re.compile(r"'*[=+\-@]")
_OPTIONAL_COLUMNS = (
    "kind cost fault_type seen_as clock_local clock_ignore controllable in_alphabet initial marked plant"
)


def guarded(name: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running a name as a formula, and an event from being read as ε."""
    return f"'{name}" if _NEEDS_GUARD.match(name) or is_silent(name.lstrip("'")) else name


def unguarded(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and cell[1:] and guarded(cell[1:]) == cell else cell


def write(project: Project, notes: list[str]) -> bytes:
    return _table(project, notes, ",")


def write_tabs(project: Project, notes: list[str]) -> bytes:
    return _table(project, notes, "\t")


def _table(project: Project, notes: list[str], delimiter: str) -> bytes:
    note_losses(project, notes, holds=EVENT_ATTRIBUTES)
    project = with_fitting_names(project, notes)
    rows = [row for plant in project.plants for row in _rows(project, plant)]
    wanted = {"kind", "initial", *(key for row in rows for key in row)}
    if len(project.plants) == 1:
        wanted.discard("plant")
    columns = ["source", "event", "target", *(column for column in _OPTIONAL_COLUMNS.split() if column in wanted)]
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=delimiter, lineterminator="\n")
    writer.writerow(columns)
    words: dict[str | bool, str] = {True: "yes", False: "no"}
    writer.writerows([words.get(cell := row.get(column, ""), cell) for column in columns] for row in rows)
    text = stream.getvalue()
    # Without a byte-order mark, Excel reads other scripts in a local code page.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def _rows(project: Project, plant: Plant) -> Iterator[Row]:
    """A row's `initial` and `marked` are about its source. What no transition can tell gets a row of its own."""
    events: dict[str | None, Row] = {None: {"event": EPSILON_TEXT}}
    for name, described in describe_events(project, plant).items():
        values = {"event": name} | described
        events[name] = {key: guarded(value) if isinstance(value, str) else value for key, value in values.items()}
    title: Row = {"plant": guarded(plant.name)}
    states = {state.name: _state_cells(state) | title for state in plant.states}
    for source, event, target in plant.transitions:
        yield states[source] | events[event] | {"target": states[target]["source"]}
    sources = {source for source, _, _ in plant.transitions}
    targets = {target for _, _, target in plant.transitions}
    for state in plant.states:
        if state.name not in sources and (state.initial or state.marked or state.name not in targets):
            yield {"initial": False} | states[state.name]
    yield from (row | title for name, row in events.items() if name is not None and name not in plant.used_events)
    if not plant.states and not plant.alphabet:
        yield {"initial": False} | title


def _state_cells(state: State) -> Row:
    flags = {"initial": state.initial, "marked": state.marked}
    return {"source": guarded(state.name), **{name: True for name, value in flags.items() if value}}
