"""The panels at the left of the window, and the ways to reach a place in them."""

from PySide6.QtCore import QObject

from desgui.gui.panels.model_commands import ModelCommands
from desgui.gui.panels.notes import NotesEditor
from desgui.gui.panels.project_tree import ProjectTree
from desgui.gui.tables.events import EventTable
from desgui.gui.tables.fault_types import IGNORE, FaultTypesModel
from desgui.gui.tables.table_view import FittedTable
from desgui.gui.window.docks import LEFT, Docks
from desgui.gui.workspace import Workspace
from desgui.model import Automaton, Project

_ROOM_MADE = "The side panels have made room. F4 brings them back, and Shift+F4 hides the Analysis panel too."


class SidePanels(QObject):
    def __init__(self, workspace: Workspace, commands: ModelCommands, docks: Docks) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self._docks = docks
        self.tree = ProjectTree(workspace, commands)
        self.events = EventTable(workspace.document)
        self.fault_types = FittedTable(FaultTypesModel(workspace.document), "Fault types", wide_column=IGNORE)
        self.notes = NotesEditor(workspace.document)
        docks.add(self.tree, "Project", LEFT, height=140)
        docks.add(self.events, "Events", LEFT, height=260)
        docks.add(self.fault_types, "Fault types", LEFT, height=100)
        docks.add(self.notes, "Notes", LEFT, height=190)
        for table in (self.events, self.fault_types):
            table.refused.connect(workspace.show_status)
        self.events.fault_wanted.connect(lambda events: commands.add_fault(events=events))
        workspace.document.changed.connect(self._follow_faults)
        workspace.tabs.crowded.connect(self._make_room)
        workspace.project_replaced.connect(self._start_afresh)

    def rename(self, automaton: Automaton) -> None:
        self._docks.go_to(self.tree)
        self.tree.start_renaming(automaton)

    def edit_events(self, name: str | None = None) -> None:
        """Put the cursor on an event, or on the row that adds one."""
        names = list(self._workspace.project.event_named)
        self._docks.go_to(self.events)
        self.events.go_to(names.index(name) if name in names else len(names))

    def edit_fault_types(self) -> None:
        self._docks.go_to(self.fault_types)

    def show_change(self, old: Project, new: Project) -> None:
        """Bring into view what an undo or a redo has changed: a drawing if one has, or else the panel."""
        if self._workspace.show_change(old, new):
            return
        if old.events != new.events:
            self._docks.bring_up(self.events)
            row = next((n for n, event in enumerate(new.events) if event != old.event_named.get(event.name)), None)
            self.events.go_to(len(new.events) if row is None else row)
        elif old.clocks != new.clocks:
            self._docks.bring_up(self.fault_types)
        elif old.note != new.note:
            self._docks.bring_up(self.notes)
        elif old.automata != new.automata:
            self._docks.bring_up(self.tree)

    def edit_notes(self) -> None:
        self._docks.go_to(self.notes)

    def _make_room(self, crowded: bool) -> None:
        """A panel that is being worked in must not vanish."""
        self._docks.set_folded(crowded and not self._docks.left_has_keyboard())
        if self._docks.folded:
            self._workspace.show_status(_ROOM_MADE)

    def _follow_faults(self, old: Project, new: Project) -> None:
        if new.fault_types and not old.fault_types:
            self._docks.set_shown(self.fault_types, True)

    def _start_afresh(self) -> None:
        self._docks.set_folded(False)
        self.events.selectionModel().clear()
        self._docks.set_shown(self.fault_types, bool(self.fault_types.rows_model.rows))
        self._docks.set_shown(self.notes, bool(self._workspace.project.note))
