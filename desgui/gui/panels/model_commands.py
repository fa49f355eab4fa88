"""Commands on the project's list of automata: add, duplicate, delete, compose, tidy, and give faults."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from desgui.gui.files.faults_dialog import FaultsDialog
from desgui.gui.jobs import background
from desgui.gui.panels.add_fault_dialog import AddFaultDialog
from desgui.gui.widgets.pending_edits import commit_pending_edits
from desgui.gui.workspace import Workspace
from desgui.model import Automaton, Observer, Plant, Project, tidy
from desgui.model.automata import new_key
from desgui.model.names import counted, listed, unused_name
from desgui.model.project_edits import put_automaton, remove_automaton


class ModelCommands(QObject):
    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self._window = window

    def add_plant(self) -> None:
        self._add("Add plant", Plant(self._free_name("Plant")))

    def add_observer(self) -> None:
        self._add("Add observer", Observer(self._free_name("Observer")), beside=not self._workspace.tabs.is_split)

    def duplicate(self, automaton: Automaton) -> None:
        copy = replace(automaton, name=self._free_name(f"{automaton.name} copy"), key=new_key())
        # Two copies in the system would run in lockstep, which nobody means.
        self._add(f"Duplicate {automaton.name}", replace(copy, included=False) if isinstance(copy, Plant) else copy)

    def delete(self, automaton: Automaton) -> None:
        self._workspace.document.apply(
            f"Delete {automaton.name}", remove_automaton(self._workspace.project, automaton.key)
        )
        self._workspace.show_status(f"Deleted “{automaton.name}”. Undo brings it back.")

    def compose(self) -> None:
        snapshot = self._workspace.project
        call = partial(background.compose_system, snapshot)
        self._workspace.activity.run("compose", "Composing the plants", call, partial(self._add_product, snapshot))

    def choose_faults(self, summary: str = "", notes: Sequence[str] = ()) -> None:
        """After an import, the dialog is also its report."""
        dialog = FaultsDialog(self._workspace.document, self._window, summary, notes)
        dialog.adding_wanted.connect(self.add_fault)
        dialog.open()

    def add_fault(self, plant: Plant | None = None, states: Sequence[str] = (), events: Sequence[str] = ()) -> None:
        """By default in a plant that has one of the `events`, preferably the one on view."""
        commit_pending_edits(self._window)
        project = self._workspace.project
        candidates = (plant, self._workspace.current_automaton(), *project.included_plants, *project.plants)
        plants = [each for each in candidates if isinstance(each, Plant)]
        if plants:
            chosen = next((each for each in plants if not each.used_events.isdisjoint(events)), plants[0])
            AddFaultDialog(self._workspace, self._window, chosen, states, events).open()

    def remove_unreachable(self, automaton: Automaton) -> None:
        self._tidy("Remove unreachable states", tidy.remove_unreachable, automaton, "has no unreachable states")

    def merge_equivalent(self, automaton: Automaton) -> None:
        self._tidy("Merge equivalent states", tidy.merge_equivalent, automaton, "has no equivalent states")

    def toggle_typesetting(self) -> None:
        project = self._workspace.project
        step = "Show names as typed" if project.typeset else "Typeset names"
        self._workspace.document.apply(step, replace(project, typeset=not project.typeset))

    def _tidy(self, title: str, step: Callable[[Project, Automaton], Project], old: Automaton, if_tidy: str) -> None:
        workspace = self._workspace
        snapshot = workspace.project

        def adopt(new: Automaton) -> None:
            if workspace.project is not snapshot:
                workspace.show_error("The project changed while it was being tidied. Try again.")
            elif len(new.states) == len(old.states):
                workspace.show_status(f"“{old.name}” {if_tidy}.")
            else:
                workspace.document.apply_automaton(title, new)
                workspace.open_automaton(new.key)
                message = f"“{new.name}” went from {len(old.states):,} to {counted(len(new.states), 'state')}."
                if isinstance(new, Plant) and (blocked := sorted((new.events & old.used_events) - new.used_events)):
                    message += f" It still blocks {listed(blocked)}, so that no answer changes."
                workspace.show_status(message)

        workspace.activity.run("tidy", title, partial(background.tidy, step, snapshot, old), adopt)

    def _add_product(self, snapshot: Project, product: Plant) -> None:
        if not self._workspace.is_current(snapshot, system_only=True):
            self._workspace.show_error("The plants changed while they were being composed. Compose them again.")
            return
        product = replace(product, name=self._free_name(product.name), included=False, key=new_key())
        self._add("Compose plants", product)
        self._workspace.show_status(
            f"“{product.name}” has {counted(len(product.states), 'state')}. "
            "It is not ticked, because its components already make up the system."
        )

    def _free_name(self, wanted: str) -> str:
        return unused_name(wanted, {automaton.name for automaton in self._workspace.project.automata})

    def _add(self, step: str, automaton: Automaton, *, beside: bool = False) -> None:
        self._workspace.document.apply(step, put_automaton(self._workspace.project, automaton))
        self._workspace.open_automaton(automaton.key, beside=beside)
