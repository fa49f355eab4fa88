"""The table of events: name, kind, cost, fault type and shared sensor."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction

from PySide6.QtCore import Signal

from desgui.gui.document import Document
from desgui.gui.tables import spreadsheet
from desgui.gui.tables.rows import RowsModel
from desgui.gui.tables.table_view import FittedTable
from desgui.model import Event, EventKind, ModelError
from desgui.model.events import parse_cost
from desgui.model.names import counted, listed
from desgui.model.project_edits import remove_events, rename_event, require_event_name, set_seen_as

NAME, KIND, COST, FAULT_TYPE, SEEN_AS = range(5)


class EventsModel(RowsModel[Event]):
    HEADERS = (
        ("Name", "Renaming an event renames it everywhere."),
        ("Kind", "An observable event has a sensor; an unobservable one has none. A fault is what is to be detected."),
        ("Cost", "What its sensor costs, or would cost, for each step that it is on, such as 2, 0.5 or 1/3."),
        ("Type", "The fault type. Faults of one type need not be told apart. Each type is diagnosed separately."),
        ("Seen as", "Another event whose sensor reports this one too, so that the two cannot be told apart."),
    )
    PROMPT = "Add…"

    def read_rows(self) -> Sequence[Event]:
        return self.document.project.events

    def cell(self, row: Event, column: int) -> str | None:
        cost = None if row.seen_as or row.type_name else cost_text(row.cost)
        seen_as = None if row.sensor is None else row.seen_as or ""
        return (row.name, row.kind.value, cost, row.type_name, seen_as)[column]

    def choices(self, column: int) -> Sequence[str]:
        return [kind.value for kind in EventKind] if column == KIND else ()

    def completions(self, column: int) -> Sequence[str]:
        project = self.document.project
        return {FAULT_TYPE: project.fault_types, SEEN_AS: project.sensors}.get(column, ())

    def edit(self, row: Event, column: int, value: str) -> None:
        project = self.document.project
        if column == NAME:
            step, project = f"Rename event {row.name}", rename_event(project, row.name, value)
        elif column == KIND:
            step = f"Make {row.name} {'a fault' if value == 'fault' else value}"
            project = project.with_events([replace(row, kind=_kind(value))])
        elif column == COST:
            step, project = f"Set the cost of {row.name}", project.with_events([replace(row, cost=parse_cost(value))])
        elif column == FAULT_TYPE:
            step = f"Set the fault type of {row.name}"
            project = project.with_events([replace(row, fault_type=value or None)])
        else:
            step, project = f"Set the sensor of {row.name}", set_seen_as(project, row.name, value)
        self.document.apply(step, project)

    def add(self, column: int, value: str) -> None:
        require_event_name(self.document.project, value)
        self.document.apply(f"Add event {value}", self.document.project.with_events([Event(value)]))

    def remove(self, rows: Sequence[Event]) -> None:
        what = f"event {rows[0].name}" if len(rows) == 1 else counted(len(rows), "event")
        self.document.apply(f"Delete {what}", remove_events(self.document.project, [event.name for event in rows]))

    def paste(self, clipboard: str) -> None:
        rows = [(number, (*cells, "", "", "", "")) for number, cells in spreadsheet.from_clipboard(clipboard)]
        _, first = rows[0]
        if first[KIND].lower() == "kind":
            del rows[0]
        events = []
        for number, cells in rows:
            with _in_row(number):
                events.append(self._pasted_event(*cells[:SEEN_AS]))
        project = self.document.project.with_events(events)
        for number, cells in rows:
            with _in_row(number):
                project = set_seen_as(project, cells[NAME], cells[SEEN_AS]) if cells[SEEN_AS] else project
        self.document.apply(f"Paste {counted(len(events), 'event')}", project)

    def _pasted_event(self, name: str, kind: str, cost: str, fault_type: str) -> Event:
        event = self.document.project.event_named.get(name)
        if event is None:
            require_event_name(self.document.project, name)
            event = Event(name)
        return replace(
            event,
            kind=_kind(kind) if kind else event.kind,
            cost=parse_cost(cost) if cost else event.cost,
            fault_type=fault_type or event.fault_type,
        )


class EventTable(FittedTable):
    fault_wanted = Signal(list)
    """With the names of the selected events."""

    def __init__(self, document: Document) -> None:
        super().__init__(EventsModel(document), "Events")
        self.add_command("&Hide: Make Unobservable", self._hide_selected)
        self.add_command("Add a &Fault…", lambda: self.fault_wanted.emit(self._selected_names()))

    def _selected_names(self) -> list[str]:
        return [event.name for event in self.selected_rows()]

    def _hide_selected(self) -> None:
        document, names = self.rows_model.document, self._selected_names()
        document.apply(f"Hide {listed(names, 2)}", document.project.with_hidden(names))


def cost_text(cost: Fraction) -> str:
    """0.25 as people write it, but 1/3 as a fraction."""
    if cost.denominator > 1 and 10**6 % cost.denominator == 0:
        whole, millionths = divmod(int(cost * 10**6), 10**6)
        return f"{whole}.{millionths:06}".rstrip("0")
    return str(cost)


@contextmanager
def _in_row(number: int) -> Iterator[None]:
    try:
        yield
    except ModelError as error:
        raise ModelError(f"Row {number}: {error}") from None


def _kind(word: str) -> EventKind:
    try:
        return EventKind(word.lower())
    except ValueError:
        raise ModelError(f"“{word}” is not a kind of event. Write observable, unobservable or fault.") from None
