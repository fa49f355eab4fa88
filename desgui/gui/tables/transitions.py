"""The table of transitions. A name that is new creates its state or event."""

from collections.abc import Sequence

from PySide6.QtCore import QObject

from desgui.gui.document import Document
from desgui.gui.tables import spreadsheet
from desgui.gui.tables.automaton_rows import AutomatonRows
from desgui.model import EPSILON_TEXT, ModelError, Transition
from desgui.model.edits import remove_transitions
from desgui.model.names import counted
from desgui.model.project_edits import enter_transitions

FROM, EVENT, TO = range(3)

_TITLES = {
    **dict.fromkeys(("from", "source"), FROM),
    **dict.fromkeys(("event", "label"), EVENT),
    **dict.fromkeys(("to", "target", "destination"), TO),
}


class TransitionsModel(AutomatonRows[Transition]):
    HEADERS = (
        ("From", "The state that the transition leaves. A new name creates the state."),
        ("Event", "A new name creates the event. Leave it empty for the silent move ε."),
        ("To", "The state that the transition enters. A new name creates the state."),
    )
    PROMPT = "Add…"

    def __init__(self, document: Document, key: str, parent: QObject | None = None) -> None:
        super().__init__(document, key, parent)
        self._draft = ["", "", ""]

    def all_rows(self) -> Sequence[Transition]:
        return self.automaton.transitions

    def matching(self, rows: Sequence[Transition], wanted: str) -> Sequence[Transition]:
        return [t for t in rows if wanted in t.source or wanted in t.target or wanted in (t.event or EPSILON_TEXT)]

    def cell(self, row: Transition, column: int) -> str:
        return row[column] or EPSILON_TEXT

    def blank_cell(self, column: int) -> str:
        return self._draft[column]

    def completions(self, column: int) -> Sequence[str]:
        return list(self.document.project.event_named if column == EVENT else self.automaton.state_named)

    def edit(self, row: Transition, column: int, value: str) -> None:
        cells = [row.source, row.event or "", row.target]
        cells[column] = value
        self._enter("Change transition", [_transition(cells)], instead_of=row)

    def add(self, column: int, value: str) -> None:
        self._draft[column] = value
        if self._draft[FROM] and self._draft[TO]:
            self._enter("Add transition", [_transition(self._draft)])
            self._draft = ["", "", ""]

    def remove(self, rows: Sequence[Transition]) -> None:
        step = f"Delete {counted(len(rows), 'transition')}"
        self.document.apply_automaton(step, remove_transitions(self.automaton, rows))

    def paste(self, clipboard: str) -> None:
        transitions = pasted_transitions(clipboard)
        self._enter(f"Paste {counted(len(transitions), 'transition')}", transitions)

    def _enter(self, step: str, transitions: Sequence[Transition], instead_of: Transition | None = None) -> None:
        project = enter_transitions(self.document.project, self.automaton, transitions, instead_of=instead_of)
        self.document.apply(step, project)


def pasted_transitions(clipboard: str) -> list[Transition]:
    """Three columns: from, event and to, or in the order that a header row gives."""
    rows = spreadsheet.from_clipboard(clipboard)
    titles = [_TITLES.get(cell.lower()) for cell in rows[0][1]]
    has_header = {FROM, EVENT, TO} <= set(titles)
    columns = [titles.index(column) if has_header else column for column in (FROM, EVENT, TO)]
    transitions = []
    for number, cells in rows[1:] if has_header else rows:
        if len(cells) <= max(columns) or (not has_header and any(cells[3:])):
            raise ModelError(f"Row {number} has {counted(len(cells), 'cell')}, but it takes three: from, event, to.")
        if not (cells[columns[FROM]] and cells[columns[TO]]):
            raise ModelError(f"Row {number} lacks the state that the transition leaves or enters.")
        transitions.append(_transition([cells[column] for column in columns]))
    return transitions


def _transition(cells: Sequence[str]) -> Transition:
    return Transition(cells[FROM], None if cells[EVENT] in ("", EPSILON_TEXT) else cells[EVENT], cells[TO])
