"""The tables of a plant's and of an observer's states."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any, ClassVar

from desgui.gui.tables import spreadsheet
from desgui.gui.tables.automaton_rows import AutomatonRows
from desgui.model import State
from desgui.model.edits import (
    add_states,
    move_initial,
    remove_states,
    rename_state,
    set_initial,
    set_watch,
    update_states,
)
from desgui.model.names import counted, listed, names_in

NAME, INITIAL = 0, 1
_COMMON_HEADERS = (
    ("State", "The name of the state."),
    ("Initial", "Runs start here. A tick moves a lone initial state; right-click to add another."),
)


class StatesModel(AutomatonRows[State]):
    HEADERS: ClassVar[Sequence[tuple[str, str]]] = (
        *_COMMON_HEADERS,
        ("Marked", "Drawn with a double ring. Diagnosis ignores it."),
    )
    PROMPT = "Add…"

    def all_rows(self) -> Sequence[State]:
        return self.automaton.states

    def matching(self, rows: Sequence[State], wanted: str) -> Sequence[State]:
        return [state for state in rows if wanted in state.name]

    def cell(self, row: State, column: int) -> str | bool:
        return (row.name, row.initial, row.marked)[column]

    def edit(self, row: State, column: int, value: Any) -> None:
        if column == NAME:
            self.document.apply_automaton(f"Rename state {row.name}", rename_state(self.automaton, row.name, value))
        elif column == INITIAL:
            moves = value and sum(state.initial for state in self.automaton.states) == 1
            changed = (
                move_initial(self.automaton, [row.name]) if moves else set_initial(self.automaton, [row.name], value)
            )
            self.document.apply_automaton(f"Make {row.name} {'initial' if value else 'not initial'}", changed)
        else:
            self._update(f"{'Mark' if value else 'Unmark'} state {row.name}", replace(row, marked=value))

    def add_initial(self, rows: Sequence[State]) -> None:
        changed = set_initial(self.automaton, [state.name for state in rows], True)
        self.document.apply_automaton(f"Add {counted(len(rows), 'initial state')}", changed)

    def add(self, column: int, value: str) -> None:
        self._add(f"Add state {value}", [value])

    def remove(self, rows: Sequence[State]) -> None:
        rest = remove_states(self.automaton, [state.name for state in rows])
        self.document.apply_automaton(f"Delete {counted(len(rows), 'state')}", rest)

    def paste(self, clipboard: str) -> None:
        names = dict.fromkeys(cells[0] for _, cells in spreadsheet.from_clipboard(clipboard, "\t"))
        self._add(f"Paste {counted(len(names), 'state')}", names)

    def _add(self, step: str, names: Collection[str]) -> None:
        empty = not self.automaton.states
        states = [State(name, initial=empty and number == 0) for number, name in enumerate(names)]
        self.document.apply_automaton(step, add_states(self.automaton, states))

    def _update(self, step: str, *states: State) -> None:
        self.document.apply_automaton(step, update_states(self.automaton, states))


class ObserverStatesModel(StatesModel):
    WATCH, ALARM = 2, 3
    HEADERS = (
        *_COMMON_HEADERS,
        ("Watch", "The sensors that are on in this state, with commas between them."),
        ("Alarm", "The fault types that are certain in this state, with commas between them."),
    )

    def cell(self, row: State, column: int) -> str | bool:
        if column < self.WATCH:
            return super().cell(row, column)
        return listed(sorted(row.watch if column == self.WATCH else row.alarm), most=None, empty="")

    def edit(self, row: State, column: int, value: Any) -> None:
        project = self.document.project
        if column == self.WATCH:
            observer = set_watch(self.automaton, row.name, names_in(value, project.sensors, "sensor"))
            self.document.apply_automaton(f"Set the sensors of {row.name}", observer)
        elif column == self.ALARM:
            alarm = names_in(value, project.fault_types, "fault type")
            self._update(f"Set the alarms of {row.name}", replace(row, alarm=alarm))
        else:
            super().edit(row, column, value)
