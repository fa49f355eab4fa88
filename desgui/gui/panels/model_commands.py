"""Commands on the project's list of automata: add, duplicate, delete and compose."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from desgui.gui.files.faults_dialog import FaultsDialog
from desgui.gui.jobs import background
from desgui.gui.workspace import Workspace
from desgui.model import Automaton, Observer, Plant, Project
from desgui.model.automata import new_key
from desgui.model.names import counted, unused_name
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

    def choose_faults(self) -> None:
        FaultsDialog(self._workspace.document, self._window).open()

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
