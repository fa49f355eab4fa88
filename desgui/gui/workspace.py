"""What the parts of the window share: the document, the jobs, the tabs, the overlays and the messages."""

from collections.abc import Mapping
from typing import TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from desgui.gui import theme
from desgui.gui.document import Document
from desgui.gui.jobs.activity import Activity
from desgui.gui.jobs.runner import JobRunner
from desgui.gui.tabs.automaton_tab import AutomatonTab
from desgui.gui.tabs.diagram_tab import DiagramTab
from desgui.gui.tabs.tab_area import TabArea
from desgui.model import Automaton, Observer, Point, Project
from desgui.model.diagram import Diagram
from desgui.model.meaning import same_meaning, same_system
from desgui.model.overlay import Overlay

Tab = TypeVar("Tab", bound=QWidget)

_PLANT_ICON = "state-machine"
_OBSERVER_ICON = "eye-outline"
_RESULT_ICON = "graph-outline"


def icon_name(automaton: Automaton) -> str:
    return _OBSERVER_ICON if isinstance(automaton, Observer) else _PLANT_ICON


class Workspace(QObject):
    meaning_changed = Signal()
    """An edit that can change an answer; moving states, bending edges and notes are not. Overlays are gone by then."""
    project_replaced = Signal()
    """Another project was opened and every tab closed: forget results and cancel jobs."""
    why_requested = Signal(object, object)
    """The user asks for the reason behind a Diagnosis of the current project, under an Observer or None."""
    overlays_changed = Signal()
    status_posted = Signal(str)
    error_posted = Signal(str, str)

    def __init__(self, jobs: JobRunner, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = Document(parent=self)
        self.jobs = jobs
        self.activity = Activity(jobs)
        self.activity.cancelled.connect(self.status_posted)
        self.activity.failed.connect(self.error_posted)
        self.tabs = TabArea()
        self.overlays_visible = True
        self.moved_nodes: dict[Diagram, dict[str, Point]] = {}
        """Where the user has put the nodes of computed diagrams."""
        self._overlays: dict[str, Overlay] = {}
        self.document.changed.connect(self._follow)

    @property
    def project(self) -> Project:
        return self.document.project

    def replace_project(self, project: Project) -> None:
        for tab in self.tabs.widgets():
            self.tabs.close_tab(tab)
        self.clear_overlays()
        self.moved_nodes.clear()
        self.document.reset(project)
        self.project_replaced.emit()
        if shown := project.included_plants or project.automata:
            self.open_automaton(shown[0].key)

    def is_current(self, snapshot: Project, *, system_only: bool = False) -> bool:
        """Whether a result for `snapshot` still holds. The system is the events and the included plants."""
        return (same_system if system_only else same_meaning)(snapshot, self.project)

    # Tabs

    def open_automaton(self, key: str, *, beside: bool = False) -> AutomatonTab | None:
        """Show a plant or an observer of the project; None if it is no longer there."""
        automaton = self.project.with_key(key)
        if automaton is None:
            return None
        tab = next((tab for tab in self._tabs_of(AutomatonTab) if tab.key == key), None)
        if tab is not None:
            self.tabs.show_tab(tab, beside=beside)
            return tab
        tab = AutomatonTab(self.document, key, self.jobs)
        tab.message.connect(self.status_posted)
        tab.canvas_replaced.connect(self.tabs.current_changed)
        tab.set_overlay(self.overlay(key))
        self.tabs.add(tab, automaton.name, theme.icon(icon_name(automaton)), beside=beside)
        return tab

    def reveal(self, key: str, state: str | None = None) -> None:
        tab = self.open_automaton(key)
        if tab is not None and state is not None:
            tab.reveal(state)

    def open_diagram(
        self,
        diagram: Diagram,
        overlay: Overlay | None = None,
        *,
        snapshot: Project | None = None,
        observer: Observer | None = None,
        name: str = "",
        beside: bool = False,
    ) -> DiagramTab:
        """Show a result under its title. With the `snapshot` it came from, it shows when it is out of date.

        If it pictures an `observer` of that snapshot, Export Observer takes that.
        """
        tab = DiagramTab(self.jobs, diagram, snapshot, observer)
        tab.set_overlay_visible(self.overlays_visible)
        tab.set_overlay(overlay)
        tab.compare_with(self.project)
        icon = _OBSERVER_ICON if observer else _RESULT_ICON
        return self.open_tab(tab, diagram.title, icon=icon, name=name, beside=beside)

    def open_tab(self, tab: Tab, title: str, *, icon: str = _RESULT_ICON, name: str = "", beside: bool = False) -> Tab:
        """Show any widget, in place of an earlier one of that `name`. `tabs.offers` says how it can offer exports."""
        if earlier := self.tab_named(name):
            self.tabs.close_tab(earlier)
        tab.setObjectName(name)
        self.tabs.add(tab, title, theme.icon(icon), beside=beside)
        return tab

    def toggle_side_by_side(self) -> None:
        """Join the two panes, or else split off a tab or open a second automaton."""
        tabs, shown = self.tabs.widgets(), self.current_automaton()
        if self.tabs.is_split:
            self.tabs.join()
        elif len(tabs) > 1:
            self.tabs.move_across(tabs[-1] if self.tabs.current() is tabs[0] else self.tabs.current() or tabs[-1])
        elif others := [other for other in (*self.project.observers, *self.project.plants) if other is not shown]:
            self.open_automaton(others[0].key, beside=True)

    def tab_named(self, name: str) -> QWidget | None:
        return next((tab for tab in self.tabs.widgets() if name and tab.objectName() == name), None)

    def current_automaton(self) -> Automaton | None:
        tab = self.tabs.current()
        return tab.automaton if isinstance(tab, AutomatonTab) else None

    # Overlays

    @property
    def has_overlays(self) -> bool:
        return bool(self._overlays)

    def overlay(self, key: str) -> Overlay | None:
        """What is shown on an automaton now."""
        return self._overlays.get(key) if self.overlays_visible else None

    def set_overlays(self, overlays: Mapping[str, Overlay]) -> None:
        """Replace all overlays, by automaton key. Tabs that open later get theirs too."""
        self._overlays = dict(overlays)
        self._show_overlays()

    def set_overlay(self, key: str, overlay: Overlay | None) -> None:
        others = {other: kept for other, kept in self._overlays.items() if other != key}
        self.set_overlays(others if overlay is None else others | {key: overlay})

    def clear_overlays(self) -> None:
        if self._overlays:
            self.set_overlays({})

    def set_overlays_visible(self, visible: bool) -> None:
        self.overlays_visible = visible
        for tab in self._tabs_of(DiagramTab):
            tab.set_overlay_visible(visible)
        self._show_overlays()

    # Messages, all in plain text

    def show_status(self, message: str) -> None:
        self.status_posted.emit(message)

    def show_error(self, message: str, details: str = "") -> None:
        """Open a message box, without waiting for it."""
        self.error_posted.emit(message, details)

    def _tabs_of(self, kind: type[Tab]) -> list[Tab]:
        return [tab for tab in self.tabs.widgets() if isinstance(tab, kind)]

    def _show_overlays(self) -> None:
        for tab in self._tabs_of(AutomatonTab):
            tab.set_overlay(self.overlay(tab.key))
        self.overlays_changed.emit()

    def _follow(self, old: Project, new: Project) -> None:
        for tab in self._tabs_of(AutomatonTab):
            automaton = new.with_key(tab.key)
            if automaton is None:
                self.tabs.close_tab(tab)
                continue
            tab.suit_size()
            if automaton.name != tab.windowTitle():
                self.tabs.set_title(tab, automaton.name)
        if not same_meaning(old, new):
            self.clear_overlays()
            for result in self._tabs_of(DiagramTab):
                result.compare_with(new)
            self.meaning_changed.emit()
