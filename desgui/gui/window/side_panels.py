"""The panels at the left of the window, and the ways to reach a place in them."""

from PySide6.QtCore import QObject

from desgui.gui.panels.model_commands import ModelCommands
from desgui.gui.panels.notes import NotesEditor
from desgui.gui.panels.project_tree import ProjectTree
from desgui.gui.tables.events import EventTable
from desgui.gui.window.docks import LEFT, Docks
from desgui.gui.workspace import Workspace
from desgui.model import Automaton


class SidePanels(QObject):
    def __init__(self, workspace: Workspace, commands: ModelCommands, docks: Docks) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self._docks = docks
        self.tree = ProjectTree(workspace, commands)
        self.events = EventTable(workspace.document)
        self.notes = NotesEditor(workspace.document)
        docks.add(self.tree, "Project", LEFT, height=140)
        docks.add(self.events, "Events", LEFT, height=300)
        docks.add(self.notes, "Notes", LEFT, height=190)
        self.events.refused.connect(workspace.show_status)
        workspace.project_replaced.connect(self._start_afresh)

    def rename(self, automaton: Automaton) -> None:
        self._docks.go_to(self.tree)
        self.tree.start_renaming(automaton)

    def edit_events(self, name: str | None = None) -> None:
        """Put the cursor on an event, or on the row that adds one."""
        names = list(self._workspace.project.event_named)
        self._docks.go_to(self.events)
        self.events.go_to(names.index(name) if name in names else len(names))

    def edit_notes(self) -> None:
        self._docks.go_to(self.notes)

    def _start_afresh(self) -> None:
        self.events.selectionModel().clear()
        self._docks.set_shown(self.notes, bool(self._workspace.project.note))
