"""The picture of the states around a chosen one, for an automaton too large to draw whole."""

from dataclasses import replace

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QLineEdit, QSpinBox, QWidget

from desgui.explain.wording import automaton_size
from desgui.gui.canvas import DiagramView
from desgui.gui.document import Document
from desgui.gui.jobs.runner import JobRunner
from desgui.gui.widgets import text
from desgui.gui.widgets.layouts import column, row
from desgui.model import Project, Transition
from desgui.model.diagram import diagram_of
from desgui.model.edits import A
from desgui.model.meaning import same_automaton
from desgui.model.overlay import LegendEntry, NodeMark, Overlay, Tone

_MOST_STATES = 40
_MOST_TRANSITIONS = 160
_REDRAW_DELAY_MS = 120


def around(automaton: A, centre: str, steps: int) -> tuple[A, bool]:
    """The part within `steps` transitions of `centre`, in either direction, and whether it had to be cut short."""
    near = {centre: None}
    walked: dict[Transition, None] = {}
    frontier, cut = {centre}, False
    for _ in range(steps):
        touching = [t for t in automaton.transitions if t[0] in frontier or t[2] in frontier]
        known = set(near)
        for transition in touching:
            ends = dict.fromkeys((transition.source, transition.target))
            if len(near | ends) > _MOST_STATES or len(walked) >= _MOST_TRANSITIONS:
                cut = True
                break
            near |= ends
            walked[transition] = None
        frontier = near.keys() - known
        if cut or not frontier:
            break
    states = tuple(replace(automaton.state_named[name], position=None) for name in near)
    return replace(automaton, states=states, transitions=tuple(walked), shapes=(), text_notes=()), cut


class NeighbourhoodView(QWidget):
    message = Signal(str)

    def __init__(self, document: Document, key: str, jobs: JobRunner, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._key = key
        self._overlay: Overlay | None = None
        self.centre = ""
        self._drawn_around: tuple[str, int] | None = None
        self.view = DiagramView(jobs)
        self.view.node_clicked.connect(self.reveal)
        self.state_field = QLineEdit()
        self.state_field.setAccessibleName("State to look around")
        self.state_field.returnPressed.connect(self._state_typed)
        self.steps = QSpinBox(minimum=1, maximum=9, value=1)
        self.steps.setAccessibleName("Steps")
        self.steps.valueChanged.connect(self._schedule)
        self.summary = text.plain_label()
        self._timer = QTimer(self, singleShot=True, interval=_REDRAW_DELAY_MS)
        self._timer.timeout.connect(self._redraw)

        around_label, steps_label = text.plain_label("Around state", wrap=False), text.plain_label("steps", wrap=False)
        controls = row(around_label, self.state_field, steps_label, self.steps, stretch=self.state_field)
        self.setLayout(column(column(self.summary, controls, margin=6), self.view, stretch=self.view, spacing=0))
        self.setFocusProxy(self.view)
        document.changed.connect(self._follow)
        self._redraw()

    def reveal(self, state: str) -> None:
        if state != self.centre:
            self.centre = state
            self._schedule()

    def set_overlay(self, overlay: Overlay | None) -> None:
        """Without one, the chosen state is marked."""
        self._overlay = overlay
        legend = (LegendEntry(Tone.CURRENT, "chosen state"),)
        self.view.set_overlay(overlay or Overlay("", (NodeMark(self.centre, Tone.CURRENT),), legend=legend))

    def _schedule(self) -> None:
        self._timer.start()

    def _follow(self, old: Project, new: Project) -> None:
        before, after = old.with_key(self._key), new.with_key(self._key)
        if not (before and after and same_automaton(before, after) and old.events == new.events):
            self._schedule()

    def _state_typed(self) -> None:
        automaton, name = self._document.project.with_key(self._key), self.state_field.text().strip()
        if automaton and name in automaton.state_named:
            self.reveal(name)
        else:
            self.message.emit(f"There is no state “{name}”.")

    def _redraw(self) -> None:
        automaton = self._document.project.with_key(self._key)
        if automaton is None or not automaton.states:
            return
        if self.centre not in automaton.state_named:
            self.centre = next((state for state in automaton.states if state.initial), automaton.states[0]).name
        part, cut = around(automaton, self.centre, self.steps.value())
        self.state_field.setText(self.centre)
        self.summary.setText(
            f"Too large to draw whole: {automaton_size(automaton)}. Click a state to look around it."
            + (" Some neighbours are left out; the table has them all." if cut else "")
        )
        before, self._drawn_around = self._drawn_around, (self.centre, self.steps.value())
        self.view.set_diagram(diagram_of(self._document.project, part), afresh=before != self._drawn_around)
        self.set_overlay(self._overlay)
        self.view.fit_readably([self.centre])
