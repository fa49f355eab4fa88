"""The dialog that adds a missed, stuck or spurious fault, with a preview of the plant as it will be."""

from collections.abc import Collection, Iterable, Sequence

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QTabBar,
    QWidget,
)

from desgui.gui.canvas import DiagramView
from desgui.gui.tabs.automaton_tab import too_large_to_draw
from desgui.gui.tabs.neighbourhood import around
from desgui.gui.widgets import text
from desgui.gui.widgets.layouts import boxed, column, row
from desgui.gui.widgets.tick_list import TickList
from desgui.gui.workspace import Workspace
from desgui.model import ModelError, Plant, Project, faults
from desgui.model.diagram import diagram_of
from desgui.model.names import counted, listed
from desgui.model.overlay import EdgeMark, LegendEntry, NodeMark, Overlay, Tone
from desgui.model.typesetting import unicode_text

MISSED, STUCK, SPURIOUS = range(3)
_KINDS = (
    ("&Missed", "The event happens, but its sensor does not report it. This changes every plant that shares it."),
    ("&Stuck", "In one of the ticked states the plant stays as it is for good. It accepts the commands to no effect."),
    ("S&purious", "In one of the ticked states the sensor reports the event, though nothing has happened."),
)
_MOST_LISTED = 2000


class AddFaultDialog(QDialog):
    """It starts from what the user pointed at: states suggest a stuck plant, and an event a missed one."""

    def __init__(
        self,
        workspace: Workspace,
        parent: QWidget,
        plant: Plant,
        states: Sequence[str] = (),
        events: Sequence[str] = (),
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Add a Fault")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._workspace = workspace
        self._pointed_states, self._pointed_events = states, events
        project = workspace.project
        self.kinds = QTabBar()
        for title, _ in _KINDS:
            self.kinds.addTab(title)
        self.kinds.setCurrentIndex(STUCK if states else MISSED)
        self.meaning, self.summary = text.plain_label(), text.plain_label()
        self.plants, self.events, self.fault_type = QComboBox(), QComboBox(), QComboBox(editable=True)
        for box in (self.plants, self.events, self.fault_type):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self._fill(self.plants, (each.name for each in project.plants), plant.name)
        self.fault_type.addItems(["", *project.fault_types])
        if line := self.fault_type.lineEdit():
            line.setPlaceholderText("A type of its own")
        self.states, self.commands = TickList(lambda: project.typeset), TickList(lambda: project.typeset)
        self.preview = DiagramView(workspace.jobs)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.add_button = buttons.addButton("&Add the Fault", QDialogButtonBox.ButtonRole.AcceptRole)
        self._arrange(buttons)
        self.add_button.setDefault(True)

        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.kinds.currentChanged.connect(self._offer_events)
        self.plants.currentIndexChanged.connect(self._offer_events)
        self.events.currentIndexChanged.connect(self._offer_states)
        self.states.itemChanged.connect(self._offer_commands)
        self.commands.itemChanged.connect(self._show_preview)
        self.fault_type.currentTextChanged.connect(self._show_preview)
        self._commands_suggested: set[str] = set()
        self._offer_events()

    def accept(self) -> None:
        plant = self._plant
        self._workspace.document.apply(f"Add a fault to {plant.name}", self._changed_project())
        super().accept()
        self._workspace.show_status(self.summary.text())
        if tab := self._workspace.open_automaton(plant.key):
            tab.view.lay_out_within(None)  # As in the preview, unless the user has placed the states.
            tab.view.fit_readably()

    @property
    def _plant(self) -> Plant:
        return self._workspace.project.plant(self.plants.currentData())

    def _arrange(self, buttons: QDialogButtonBox) -> None:
        self._form = QFormLayout()
        self._form.addRow(self.kinds)
        self._form.addRow(self.meaning)
        self._form.addRow("P&lant", self.plants)
        self._form.addRow("&Event", self.events)
        self._form.addRow("S&tates", self.states)
        self._form.addRow("C&ommands", self.commands)
        self._form.addRow("&Fault type", self.fault_type)
        self._form.setContentsMargins(0, 0, 0, 0)
        choices = boxed(self._form)
        choices.setFixedWidth(310)
        top = row(choices, self.preview, stretch=self.preview)
        self.setLayout(column(top, row(self.summary, buttons, stretch=self.summary), stretch=top, margin=11))
        self.resize(1020, 560)

    def _fill(self, box: QComboBox, names: Iterable[str], wanted: str | None) -> None:
        with QSignalBlocker(box):
            box.clear()
            for name in names:
                box.addItem(unicode_text(name, self._workspace.project.typeset), name)
            box.setCurrentIndex(max(box.findData(wanted), 0))

    def _offer_events(self) -> None:
        kind, own = self.kinds.currentIndex(), self._plant.used_events
        self.meaning.setText(_KINDS[kind][1])
        self._form.setRowVisible(self.events, kind != STUCK)
        self._form.setRowVisible(self.states, kind != MISSED)
        self._form.setRowVisible(self.commands, kind == STUCK)
        seen = [event.name for event in self._workspace.project.events if event.sensor and event.name in own]
        pointed = next((name for name in self._pointed_events if name in seen), None)
        self._fill(self.events, seen, self.events.currentData() or pointed)
        self._offer_states()

    def _offer_states(self) -> None:
        plant = self._plant
        ticked = {name for name in self._pointed_states if name in plant.state_named}
        if not ticked and self.kinds.currentIndex() == SPURIOUS:
            ticked = set(faults.states_without(plant, self.events.currentData()))
        _offer(self.states, plant.state_named, ticked)
        self._offer_commands()

    def _offer_commands(self) -> None:
        """Until the user chooses, the commands are the events that leave the ticked states, unless uncontrollable."""
        plant, states, ticked = self._plant, set(self.states.ticked()), set(self.commands.ticked())
        events = [e for e in self._workspace.project.events if e.name in plant.events and e.type_name is None]
        if ticked == self._commands_suggested:
            leaving = {event for source, event, target in plant.transitions if source in states and target != source}
            ticked = self._commands_suggested = {
                e.name for e in events if e.name in leaving and e.controllable is not False
            }
        _offer(self.commands, (event.name for event in events), ticked)
        self._show_preview()

    def _changed_project(self) -> Project:
        project, plant, kind = self._workspace.project, self._plant.name, self.kinds.currentIndex()
        event, fault_type = self.events.currentData(), self.fault_type.currentText().strip()
        if kind == STUCK:
            return faults.add_stuck_fault(project, plant, self.states.ticked(), self.commands.ticked(), fault_type)
        if event is None:
            raise ModelError(f"“{plant}” has no transition with an observable event.")
        if kind == MISSED:
            return faults.add_missed_fault(project, event, fault_type)
        return faults.add_spurious_fault(project, plant, event, self.states.ticked(), fault_type)

    def _show_preview(self) -> None:
        before, plant = self._workspace.project, self._plant
        try:
            after = self._changed_project()
            self.summary.setText(_summary(before, after))
        except ModelError as error:
            after = before
            self.summary.setText(str(error))
        self.add_button.setEnabled(after is not before)
        changed = after.plant(plant.name)
        overlay = _additions(plant, changed)
        if too_large_to_draw(changed):
            changed, _ = around(changed, overlay.edges[0].source if overlay.edges else changed.states[0].name, 1)
        self.preview.set_diagram(diagram_of(after, changed), afresh=True)
        self.preview.set_overlay(overlay)
        self.preview.fit_readably()


def _offer(choices: TickList, names: Iterable[str], ticked: Collection[str]) -> None:
    choices.offer(sorted(names, key=lambda name: name not in ticked)[:_MOST_LISTED], ticked)


def _additions(old: Plant, new: Plant) -> Overlay:
    nodes = (NodeMark(state.name, Tone.FAULTY) for state in new.states if state.name not in old.state_named)
    arrows = dict.fromkeys((source, target) for source, _, target in new.transitions[len(old.transitions) :])
    legend = (LegendEntry(Tone.FAULTY, "new"),) if arrows else ()
    return Overlay("", tuple(nodes), tuple(EdgeMark(*ends, Tone.FAULTY) for ends in arrows), legend)


def _summary(before: Project, after: Project) -> str:
    fault = next(event for event in after.events if event.name not in before.event_named)
    changed = [(old, new) for old, new in zip(before.plants, after.plants, strict=True) if new is not old]
    transitions = sum(len(new.transitions) - len(old.transitions) for old, new in changed)
    plants = listed((new.name for _, new in changed), 4)
    return f"New: the fault “{fault.name}”, with {counted(transitions, 'transition')} in {plants}."
