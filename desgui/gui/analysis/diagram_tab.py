"""A tab that shows a computed diagram. Its nodes can be moved, with an undo history of their own."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from PySide6.QtGui import QUndoCommand, QUndoStack
from PySide6.QtWidgets import QWidget

from desgui.explain.diagrams.drawing import Drawing
from desgui.explain.subject import EVERY_SENSOR, Subject
from desgui.gui.analysis.controls import button
from desgui.gui.analysis.stale_banner import StaleBanner
from desgui.gui.canvas import DiagramView
from desgui.gui.tabs.offers import Picture
from desgui.gui.widgets.layouts import column, row
from desgui.gui.workspace import Workspace
from desgui.model import Automaton, Observer, Plant, Project
from desgui.model.automata import Point, new_key
from desgui.model.diagram import Diagram
from desgui.model.names import unused_name
from desgui.model.overlay import EdgeMark, Overlay, Tone

_Positions = Mapping[str, Point]
_FEW_ARROWS = 24


class DiagramTab(QWidget):
    def __init__(
        self, workspace: Workspace, drawing: Drawing, snapshot: Project, subject: Subject = EVERY_SENSOR
    ) -> None:
        super().__init__()
        self._workspace = workspace
        self.drawing = drawing
        self._traced: list[EdgeMark] = []
        self.undo_stack = QUndoStack(self)
        self.banner = StaleBanner(workspace, snapshot, subject)
        self.view = DiagramView(workspace.jobs)
        self.keep_button = button("Keep as automaton", self._keep, "Add a copy to the project that you can edit")
        self._tools = row(self.keep_button)
        self._tools.setContentsMargins(6, 0, 6, 0)
        self._tools.insertStretch(0)
        self.setLayout(column(self.banner, self._tools, self.view, stretch=self.view, spacing=0))
        self.setFocusProxy(self.view)
        self.keep_button.setVisible(drawing.automaton is not None)
        self.keep_button.setEnabled(self.banner.is_current)
        self.banner.compared.connect(self.keep_button.setEnabled)
        self.view.selection_changed.connect(self._drop_traces)
        self.view.node_clicked.connect(self._trace_arrows_from)
        self.view.nodes_moved.connect(self._note_move)
        self.view.commands["lay_out"].triggered.connect(self._forget_moves)
        workspace.overlays_changed.connect(self._show_overlay)
        self._show_overlay()
        self._show_diagram()

    def add_tool(self, widget: QWidget) -> None:
        self._tools.insertWidget(0, widget)

    def show_drawing(self, drawing: Drawing) -> None:
        """Another diagram is laid out afresh, since new nodes squeezed between the old ones cannot be read."""
        earlier, self.drawing = self.drawing, drawing
        self._show_overlay()
        if drawing.diagram != earlier.diagram:
            self._show_diagram()

    def picture(self) -> Picture:
        return Picture(self.view.diagram(), self.view.overlay())

    def offered_observer(self) -> tuple[Project, Observer] | None:
        automaton = self.drawing.automaton
        return (self.banner.snapshot, automaton) if isinstance(automaton, Observer) else None

    def _show_diagram(self) -> None:
        self.undo_stack.clear()
        self.view.set_diagram(self.drawing.diagram, afresh=True)
        self.view.place(self._workspace.moved_nodes.get(self.drawing.diagram, {}))

    def _show_overlay(self) -> None:
        overlay = self.drawing.overlay if self._workspace.overlays_visible else None
        if self._traced:
            overlay = overlay or Overlay("")
            overlay = replace(overlay, edges=(*overlay.edges, *self._traced))
        self.view.set_overlay(overlay)

    def _trace_arrows_from(self, key: str) -> None:
        """Among many arrows, the eye cannot follow those of one node."""
        edges = self.drawing.diagram.edges
        if len(edges) > _FEW_ARROWS:
            self._traced = [EdgeMark(edge.source, edge.target, Tone.CURRENT) for edge in edges if edge.source == key]
            self.view.keep_in_view(key)
            self._show_overlay()

    def _drop_traces(self) -> None:
        self._traced = []
        self._show_overlay()

    def _note_move(self, before: _Positions, after: _Positions) -> None:
        self.undo_stack.push(_Move(self._place, before, after))

    def _place(self, positions: _Positions) -> None:
        self._workspace.moved_nodes.setdefault(self.drawing.diagram, {}).update(positions)
        self.view.place(positions)

    def _forget_moves(self) -> None:
        self._workspace.moved_nodes.pop(self.drawing.diagram, None)
        self.undo_stack.clear()

    def _keep(self) -> None:
        assert self.drawing.automaton is not None
        workspace = self._workspace
        kept = _editable(self.drawing.automaton, self.view.diagram(), workspace.project)
        workspace.document.apply_automaton(f"Keep “{kept.name}”", kept)
        workspace.open_automaton(kept.key)
        if isinstance(kept, Plant):
            workspace.show_status(f"“{kept.name}” is not ticked, so the system stays as it was.")


class _Move(QUndoCommand):
    def __init__(self, place: Callable[[_Positions], None], before: _Positions, after: _Positions) -> None:
        super().__init__("Move nodes")
        self._place, self._before, self._after = place, before, after

    def redo(self) -> None:
        self._place(self._after)

    def undo(self) -> None:
        self._place(self._before)


def _editable(automaton: Automaton, shown: Diagram, project: Project) -> Automaton:
    """A plant stays as it is arranged. An observer is laid out anew, since its states grow by their sensors."""
    name = unused_name(automaton.name, {each.name for each in project.automata})
    if not isinstance(automaton, Plant):
        return replace(automaton, name=name, key=new_key())
    states = tuple(replace(s, position=node.position) for s, node in zip(automaton.states, shown.nodes, strict=True))
    shapes = tuple(edge.shape for edge in shown.edges if edge.shape)
    return replace(automaton, name=name, key=new_key(), states=states, shapes=shapes, included=False)
