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
from desgui.gui.tabs.offers import OffersUndo
from desgui.gui.tabs.tab_area import TabArea
from desgui.model import Automaton, Observer, Point, Project
from desgui.model.diagram import Diagram
from desgui.model.meaning import same_meaning, same_system
from desgui.model.overlay import Overlay
from desgui.model.typesetting import unicode_text

Tab = TypeVar("Tab", bound=QWidget)

_PLANT_ICON = "state-machine"
_OBSERVER_ICON = "eye-outline"
_RESULT_ICON = "graph-outline"


def icon_name(automaton: Automaton) -> str:
    return _OBSERVER_ICON if isinstance(automaton, Observer) else _PLANT_ICON


def _drawing(automaton: Automaton) -> object:
    return automaton.states, automaton.transitions, automaton.shapes, automaton.text_notes


class Workspace(QObject):
    meaning_changed = Signal()
    """An edit that can change an answer; moving states, bending edges and notes are not. Overlays are gone by then."""
    project_replaced = Signal()
    """Another project was opened and every tab closed: forget results and cancel jobs."""
    why_requested = Signal(object, object)
    """The user asks for the reason behind a Diagnosis of the current project, under an Observer or None."""
    fault_wanted = Signal(object, list, list)
    """The user wants to add a fault: the Plant or None, and the states and events that were pointed at."""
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

    def shut_down(self) -> None:
        for owner in (self.document, *self.tabs.widgets()):
            if isinstance(owner, OffersUndo):
                owner.undo_stack.blockSignals(True)  # It would announce its own destruction.
        for tab in self.tabs.widgets():
            tab.close()
        self.jobs.cancel_all()

    def is_current(self, snapshot: Project, *, system_only: bool = False) -> bool:
        """Whether a result for `snapshot` still holds. The system is the events and the included plants."""
        return (same_system if system_only else same_meaning)(snapshot, self.project)

    # Tabs

    def open_automaton(self, key: str, *, beside: bool = False) -> AutomatonTab | None:
        """Show a plant or an observer of the project; None if it is no longer there."""
        automaton = self.project.with_key(key)
        if automaton is None:
            return None
        tab = next((tab for tab in self._automaton_tabs() if tab.key == key), None)
        if tab is not None:
            self.tabs.show_tab(tab, beside=beside)
            return tab
        tab = AutomatonTab(self.document, key, self.jobs)
        tab.message.connect(self.status_posted)
        tab.fault_wanted.connect(self.fault_wanted)
        tab.canvas_replaced.connect(self.tabs.current_changed)
        tab.set_overlay(self.overlay(key))
        self.tabs.add(
            tab, unicode_text(automaton.name, self.project.typeset), theme.icon(icon_name(automaton)), beside=beside
        )
        return tab

    def reveal(self, key: str, state: str | None = None) -> None:
        tab = self.open_automaton(key)
        if tab is not None and state is not None:
            tab.reveal(state)

    def show_change(self, old: Project, new: Project) -> bool:
        """Bring a drawing that differs into view, unless one is. False if no drawing differs."""
        changed = {
            automaton.key: before
            for automaton in new.automata
            if (before := old.with_key(automaton.key)) is None or _drawing(before) != _drawing(automaton)
        }
        if not changed:
            return False
        on_view = (tab for tab in self.tabs.on_view() if isinstance(tab, AutomatonTab) and tab.key in changed)
        tab = next(on_view, None) or self.open_automaton(next(iter(changed)))
        if tab is not None and (before := changed[tab.key]):
            tab.show_change(before)
        return True

    def open_tab(self, tab: Tab, title: str, *, icon: str = _RESULT_ICON, name: str = "", beside: bool = False) -> Tab:
        """Show any widget, in place of an earlier one of that `name`. `tabs.offers` says how it can offer exports."""
        if earlier := self.tab_named(name):
            self.tabs.close_tab(earlier)
        tab.setObjectName(name)
        self.tabs.add(tab, unicode_text(title, self.project.typeset), theme.icon(icon), beside=beside)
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

    def clear_overlays(self) -> None:
        if self._overlays:
            self.set_overlays({})

    def set_overlays_visible(self, visible: bool) -> None:
        self.overlays_visible = visible
        self._show_overlays()

    # Messages, all in plain text

    def show_status(self, message: str) -> None:
        self.status_posted.emit(message)

    def show_error(self, message: str, details: str = "") -> None:
        """Open a message box, without waiting for it."""
        self.error_posted.emit(message, details)

    def _automaton_tabs(self) -> list[AutomatonTab]:
        return [tab for tab in self.tabs.widgets() if isinstance(tab, AutomatonTab)]

    def _show_overlays(self) -> None:
        for tab in self._automaton_tabs():
            tab.set_overlay(self.overlay(tab.key))
        self.overlays_changed.emit()

    def _follow(self, old: Project, new: Project) -> None:
        for tab in self._automaton_tabs():
            automaton = new.with_key(tab.key)
            if automaton is None:
                self.tabs.close_tab(tab)
                continue
            tab.suit_size()
            if (title := unicode_text(automaton.name, new.typeset)) != tab.windowTitle():
                self.tabs.set_title(tab, title)
        if not same_meaning(old, new):
            self.clear_overlays()
            self.meaning_changed.emit()
