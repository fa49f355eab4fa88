"""Every component of the system in one tab, each with its highlights."""

from collections.abc import Iterator
from dataclasses import replace
from operator import itemgetter

from PySide6.QtGui import QCloseEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox

from desgui.gui.board.board import Board
from desgui.gui.workspace import Workspace
from desgui.model import Automaton, Observer, Plant, Project
from desgui.model.overlay import Overlay, Tone, merged

_MOST_SHOWN_WHOLE = 10


class SystemTab(Board):
    """It follows the project and its overlays. A double click opens a diagram for editing."""

    most_in_part = 4

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace.jobs)
        self._workspace = workspace
        self._observer_key = ""
        self.everything = QCheckBox("Also show the components and states that take no part")
        self.add_header(self.everything)
        self.everything.toggled.connect(self._refresh)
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
        project, overlay_of = self._workspace.project, self._workspace.overlay
        lit = self._taking_part()
        others = [plant for plant in failing_first(project) if plant not in lit]
        parts = [_lit_part(plant, overlay) for plant in lit if (overlay := overlay_of(plant.key))]
        self.everything.setVisible(bool(lit) and (bool(others) or parts != lit))
        shown: list[Automaton] = [*lit, *others] if self.everything.isChecked() or not lit else [*parts]
        shown += filter(None, [project.with_key(self._observer_key)])
        self.set_automata(project, {each.key: (each, _title(project, each)) for each in shown})
        overlays = []
        for automaton in shown:
            overlay = overlay_of(automaton.key)
            first = next(_marked_states(overlay), None) if overlay else None
            initial = next((state.name for state in automaton.states if state.initial), None)
            self.panes[automaton.key].show_state(first or initial, overlay, true_state=False)
            overlays += [overlay] if overlay else []
        self.legend.explain(merged(overlays))

    def _taking_part(self) -> list[Plant]:
        """Those with a highlighted arrow. The ones on a cycle come first, but after those where a fault happens."""
        project = self._workspace.project
        failing, ranked = failing_plants(project), []
        for plant in failing_first(project):
            if (overlay := self._workspace.overlay(plant.key)) and overlay.edges:
                fails = plant in failing and any(mark.tone is Tone.FAULTY for mark in overlay.edges)
                ranked.append((plant, (fails, any(mark.repeating for mark in overlay.edges))))
        return [plant for plant, _ in sorted(ranked, key=itemgetter(1), reverse=True)]


def failing_plants(project: Project) -> list[Plant]:
    return [plant for name in project.fault_types for plant in project.failing_plants(name)]


def failing_first(project: Project) -> list[Plant]:
    failing = failing_plants(project)
    return sorted(project.included_plants, key=lambda plant: plant not in failing)


def _lit_part(plant: Plant, overlay: Overlay) -> Plant:
    """Of a large plant only the highlighted states and the arrows between them, to be laid out on their own."""
    marked = set(_marked_states(overlay))
    if len(plant.states) <= _MOST_SHOWN_WHOLE or len(marked) == len(plant.states):
        return plant
    states = tuple(replace(state, position=None) for state in plant.states if state.name in marked)
    transitions = tuple(each for each in plant.transitions if each.source in marked and each.target in marked)
    return replace(plant, states=states, transitions=transitions, shapes=(), text_notes=())


def _title(project: Project, shown: Automaton) -> str:
    size = len((project.with_key(shown.key) or shown).states)
    return shown.name if len(shown.states) == size else f"{shown.name}: {len(shown.states):,} of its {size:,} states"


def _marked_states(overlay: Overlay) -> Iterator[str]:
    for edge in overlay.edges:
        yield from (edge.source, edge.target)
    yield from (mark.node for mark in overlay.nodes)
