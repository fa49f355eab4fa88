"""The simulator. Workers import this package too, so its widgets load only when it is opened."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from desgui.analysis.core.runs import Witness
    from desgui.analysis.diagnosis.cost import Cost
    from desgui.gui.simulator.tab import SimulatorTab
    from desgui.gui.workspace import Workspace
    from desgui.model import Observer

TAB_NAME = "simulator"
ICON = "play-circle-outline"


def open_simulator(
    workspace: "Workspace",
    *,
    observer: "Observer | None" = None,
    sensors: Iterable[str] | None = None,
    k: int | None = None,
    replay: "Cost | Witness | None" = None,
    fault_type: str | None = None,
) -> "SimulatorTab":
    """Start a run, or replay one. With neither `observer` nor `sensors`, every sensor is on, or as in `replay`.

    There is one simulator; the run that it had stays among its earlier runs."""
    from desgui.explain.simulation.carry_over import setup_for_replay
    from desgui.explain.simulation.frames import Setup
    from desgui.gui.simulator.tab import SimulatorTab

    workspace.tabs.join()  # Half of the room is too little for it.
    tab = workspace.tab_named(TAB_NAME)
    if not isinstance(tab, SimulatorTab):
        tab = workspace.open_tab(SimulatorTab(workspace), "Simulator", icon=ICON, name=TAB_NAME)
    setup = Setup(workspace.project, observer, None if sensors is None else frozenset(sensors))
    if replay is not None and observer is None and sensors is None:
        setup = setup_for_replay(workspace.project, replay)
    tab.begin(setup, replay, k=k, fault_type=fault_type)
    workspace.tabs.show_tab(tab)
    return tab


def simulate(workspace: "Workspace") -> None:
    """The Simulate command: under the observer on view, or else go on where the simulator was."""
    from desgui.gui.tabs.offers import OffersObserver

    current, tab = workspace.tabs.current(), workspace.tab_named(TAB_NAME)
    offer = current.offered_observer() if isinstance(current, OffersObserver) else None
    if tab is None:
        newest = next(reversed(workspace.project.observers), None)
        open_simulator(workspace, observer=offer[1] if offer else newest)
        return
    from desgui.gui.simulator.tab import SimulatorTab

    workspace.tabs.join()
    workspace.tabs.show_tab(tab)
    if offer and isinstance(tab, SimulatorTab):
        tab.top_bar.observe_with(offer[1])
