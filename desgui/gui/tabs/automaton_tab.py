"""The tab of a plant or an observer: its canvas, and its tables beside it."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QCloseEvent, QResizeEvent
from PySide6.QtWidgets import QSplitter

from desgui.gui.canvas import AutomatonEditor, DiagramView
from desgui.gui.document import Document
from desgui.gui.jobs.runner import JobRunner
from desgui.gui.tables.automaton_tables import AutomatonTables
from desgui.gui.tabs.neighbourhood import NeighbourhoodView
from desgui.gui.tabs.offers import Picture
from desgui.gui.widgets.pending_edits import commit_pending_edits
from desgui.model import Automaton, Observer, Project
from desgui.model.overlay import Overlay

_MOST_DRAWN_STATES = 1500
_MOST_DRAWN_TRANSITIONS = 6000
_NARROW = 620
_TABLES_SIZE = 250


def too_large_to_draw(automaton: Automaton) -> bool:
    return len(automaton.states) > _MOST_DRAWN_STATES or len(automaton.transitions) > _MOST_DRAWN_TRANSITIONS


class AutomatonTab(QSplitter):
    message = Signal(str)
    canvas_replaced = Signal()
    fault_wanted = Signal(object, list, list)

    def __init__(self, document: Document, key: str, jobs: JobRunner) -> None:
        super().__init__()
        self.key = key
        self._document = document
        self._jobs = jobs
        self._overlay: Overlay | None = None
        self.setChildrenCollapsible(False)
        self.canvas = self._new_canvas()
        self.tables = AutomatonTables(document, key)
        self.tables.refused.connect(self.message)
        self.tables.state_chosen.connect(self._look_around)
        self.addWidget(self.canvas)
        self.addWidget(self.tables)
        self.setStretchFactor(0, 1)
        self.setFocusProxy(self.canvas)
        self.show_tables(isinstance(self.canvas, NeighbourhoodView))

    @property
    def automaton(self) -> Automaton | None:
        return self._document.project.with_key(self.key)

    @property
    def view(self) -> DiagramView:
        """The editor, or the read-only neighbourhood of a large automaton."""
        return self.canvas.view if isinstance(self.canvas, NeighbourhoodView) else self.canvas

    def show_tables(self, visible: bool) -> None:
        self.tables.setVisible(visible)
        self._share_room()

    def toggle_tables(self) -> None:
        """The keyboard goes with them."""
        self.show_tables(self.tables.isHidden())
        if self.tables.isHidden():
            self.canvas.setFocus()
        else:
            self.tables.start_typing()

    def reveal(self, state: str) -> None:
        self.canvas.reveal(state)

    def show_change(self, before: Automaton) -> None:
        """Move the view to where the automaton differs from `before`, unless some of that is on view."""
        now, view = self.automaton or before, self.view
        names = {state.name for state in {*now.states} ^ {*before.states}}
        names.update(end for t in {*now.transitions} ^ {*before.transitions} for end in (t.source, t.target))
        names.update(end for shape in {*now.shapes} ^ {*before.shapes} for end in (shape.source, shape.target))
        positions = {state.name: state.position for state in before.states}
        positions |= {node.key: node.position for node in view.diagram().nodes}
        points = [position for name in sorted(names) if (position := positions.get(name))]
        points += [note.position for note in {*now.text_notes} ^ {*before.text_notes}]
        if isinstance(self.canvas, NeighbourhoodView):
            self.canvas.reveal(min(names & now.state_named.keys(), default=self.canvas.centre))
        elif points and not any(view.visible_box().holds(complex(*point)) for point in points):
            view.centre_on(complex(*points[0]))

    def set_overlay(self, overlay: Overlay | None) -> None:
        self._overlay = overlay
        self.canvas.set_overlay(overlay)

    def picture(self) -> Picture:
        return Picture(self.view.diagram(), self.view.overlay())

    def offered_observer(self) -> tuple[Project, Observer] | None:
        automaton = self.automaton
        return (self._document.project, automaton) if isinstance(automaton, Observer) else None

    def suit_size(self) -> None:
        """Swap the canvas if the automaton has grown too large to draw, or small enough again."""
        automaton = self.automaton
        if automaton is None or too_large_to_draw(automaton) == isinstance(self.canvas, NeighbourhoodView):
            return
        old = self.canvas
        self._document.disconnect(old)  # It must not try to draw the model that it is too small for.
        self.canvas = self._new_canvas()
        self.replaceWidget(0, self.canvas)
        old.deleteLater()
        self.setStretchFactor(0, 1)
        self.setFocusProxy(self.canvas)
        self.set_overlay(self._overlay)
        self.show_tables(True)
        self.canvas_replaced.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        orientation = Qt.Orientation.Vertical if self.width() < _NARROW else Qt.Orientation.Horizontal
        if orientation != self.orientation() or not event.oldSize().isValid():
            self.setOrientation(orientation)
            self._share_room()

    def closeEvent(self, event: QCloseEvent) -> None:
        commit_pending_edits(self)

    def _new_canvas(self) -> AutomatonEditor | NeighbourhoodView:
        automaton = self.automaton
        kind = NeighbourhoodView if automaton and too_large_to_draw(automaton) else AutomatonEditor
        canvas: AutomatonEditor | NeighbourhoodView = kind(self._document, self.key, self._jobs)
        canvas.message.connect(self.message)
        if isinstance(canvas, AutomatonEditor):
            canvas.fault_wanted.connect(lambda states, events: self.fault_wanted.emit(self.automaton, states, events))
        return canvas

    def _share_room(self) -> None:
        room = self.width() if self.orientation() == Qt.Orientation.Horizontal else self.height()
        tables = min(_TABLES_SIZE, room // 2)
        self.setSizes([room - tables, tables])

    def _look_around(self, state: str) -> None:
        if isinstance(self.canvas, NeighbourhoodView):
            self.canvas.reveal(state)
