"""Every component of the system in one tab, each with its highlights."""

from itertools import chain

from PySide6.QtGui import QCloseEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox

from desgui.gui.board.board import Board
from desgui.gui.workspace import Workspace
from desgui.model import Automaton, Observer, Plant
from desgui.model.names import counted
from desgui.model.overlay import Overlay, merged


class SystemTab(Board):
    """It follows the project and its overlays. A double click opens a diagram for editing."""

    most_in_part = 4

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.jobs)
        self._workspace = workspace
        self._observer_key = ""
        self.others_too = QCheckBox()
        self.add_header(self.others_too)
        self.others_too.toggled.connect(self._refresh)
        self.message.connect(workspace.status_posted)
        self.double_clicked.connect(self._edit)
        workspace.document.changed.connect(self._refresh)
        workspace.overlays_changed.connect(self._refresh)

    def show_with(self, observer: Observer | None) -> None:
        self._observer_key = observer.key if observer else ""
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.stop_layouts()

    def _edit(self, key: str) -> None:
        self._workspace.open_automaton(key)

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        project = self._workspace.project
        plants = self._taking_part() or project.included_plants
        others = [plant for plant in project.included_plants if plant not in plants]
        self.others_too.setText(f"Also show the {counted(len(others), 'component')} with no part in this")
        self.others_too.setVisible(bool(others))
        shown: list[Automaton] = [*plants, *filter(None, [project.with_key(self._observer_key)])]
        if self.others_too.isChecked():
            shown += others
        self.set_automata(project, {each.key: (each, each.name) for each in shown})
        overlays = []
        for automaton in shown:
            overlay = self._workspace.overlay(automaton.key)
            first = _first_marked(overlay) if overlay else None
            initial = next((state.name for state in automaton.states if state.initial), None)
            self.panes[automaton.key].show_state(first or initial, overlay, true_state=False)
            overlays += [overlay] if overlay else []
        self.legend.explain(merged(overlays))

    def _taking_part(self) -> list[Plant]:
        """Those with a highlighted arrow, the ones that can fail first."""
        project = self._workspace.project
        failing = [plant for name in project.fault_types for plant in project.failing_plants(name)]
        lit = (
            plant for plant in project.included_plants if (each := self._workspace.overlay(plant.key)) and each.edges
        )
        return sorted(lit, key=lambda plant: plant not in failing)


def _first_marked(overlay: Overlay) -> str | None:
    return next(chain((mark.source for mark in overlay.edges), (mark.node for mark in overlay.nodes)), None)
