"""Bringing the diagrams into view that an answer lights up."""

from desgui.explain.overlays.runs import Overlays
from desgui.gui.analysis.system_tab import SystemTab, failing_plants
from desgui.gui.tabs.automaton_tab import AutomatonTab
from desgui.gui.workspace import Workspace
from desgui.model import Observer

_SYSTEM = "whole system"
_TOO_MANY_FOR_HALF_A_PANE = 10
_WIDE_ENOUGH_FOR_TWO = 1400


def show_overlays(workspace: Workspace, overlays: Overlays, observer: Observer | None = None) -> None:
    """One plant is lit on its own canvas, beside the observer. Several come into view together, in one tab."""
    workspace.set_overlays_visible(True)
    workspace.set_overlays(overlays)
    plant, *others = workspace.project.included_plants
    if others:
        take_room(workspace)
        show_system(workspace, observer)
        return
    tab = workspace.open_automaton(plant.key)
    if tab is not None and overlays[plant.key].nodes:
        _look_at(tab, overlays[plant.key].nodes[0].node)
    if observer is not None:
        workspace.open_automaton(observer.key, beside=True)


def show_system(workspace: Workspace, observer: Observer | None = None) -> None:
    tab = workspace.tab_named(_SYSTEM)
    if not isinstance(tab, SystemTab):
        tab = workspace.open_tab(SystemTab(workspace), "Whole system", icon="view-dashboard-outline", name=_SYSTEM)
    tab.show_with(observer)
    workspace.tabs.show_tab(tab)


def show_observer(workspace: Workspace, observer: Observer) -> None:
    """Beside a plant, unless it needs all the room to be read."""
    if len(observer.states) < _TOO_MANY_FOR_HALF_A_PANE:
        show_plant(workspace)
        if tab := workspace.open_automaton(observer.key, beside=True):
            workspace.tabs.suit_layout(tab.view)
    else:
        workspace.tabs.join()
        workspace.open_automaton(observer.key)


def show_plant(workspace: Workspace) -> None:
    """Make a plant that can fail the current tab, so that the next tab can open beside it."""
    plants = [plant.key for plant in failing_plants(workspace.project) or workspace.project.included_plants]
    shown = [tab.key for tab in workspace.tabs.on_view() if isinstance(tab, AutomatonTab) and tab.key in plants]
    for key in (shown or plants)[:1]:
        workspace.open_automaton(key)


def take_room(workspace: Workspace) -> None:
    """For a tab that needs more than half of a narrow window."""
    if workspace.tabs.width() < _WIDE_ENOUGH_FOR_TWO:
        workspace.tabs.join()


def _look_at(tab: AutomatonTab, state: str) -> None:
    """The view moves only if the state cannot be read. A plant too large to draw shows the states around it."""
    if tab.view is not tab.canvas:
        tab.reveal(state)
    elif tab.isVisible():
        tab.view.reveal(state, select=False)
