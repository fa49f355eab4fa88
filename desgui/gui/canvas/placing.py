"""Positions that a view has made up for a diagram that lacks them."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QWidget

from desgui.gui.jobs.runner import Job, JobRunner
from desgui.gui.widgets.text import plain_label
from desgui.layout import lay_out
from desgui.layout.automatic import is_instant
from desgui.layout.placement import place_missing
from desgui.layout.sheet import Ends
from desgui.model import EdgeShape, Point
from desgui.model.diagram import Diagram
from desgui.model.names import counted


class Placements:
    """Remembers made-up positions and shapes, so that the picture stays steady as its diagram changes."""

    def __init__(self) -> None:
        self.positions: dict[str, Point] = {}
        self._shapes: dict[Ends, EdgeShape] = {}

    def learn(self, laid_out: Diagram) -> None:
        self.positions = {node.key: node.position for node in laid_out.nodes if node.position}
        self._shapes = {(edge.source, edge.target): edge.shape for edge in laid_out.edges if edge.shape}

    def rename(self, old: str, new: str) -> None:
        if old in self.positions:
            self.positions[new] = self.positions[old]
            for ends, shape in list(self._shapes.items()):
                source, target = (new if end == old else end for end in ends)
                self._shapes[source, target] = replace(shape, source=source, target=target)

    def keep_only(self, diagram: Diagram) -> None:
        """Forget the nodes that are gone: others may take their places before they return."""
        self.positions = {node.key: self.positions[node.key] for node in diagram.nodes if node.key in self.positions}
        self._shapes = {ends: shape for ends, shape in self._shapes.items() if all(e in self.positions for e in ends)}

    def knows_any_of(self, diagram: Diagram) -> bool:
        return any(node.position or node.key in self.positions for node in diagram.nodes)

    def completed(self, diagram: Diagram) -> Diagram:
        """The diagram with every node placed: where it was before, or else beside its neighbours."""
        unplaced = {node.key for node in diagram.nodes if node.position is None}
        if not unplaced:
            return diagram
        nodes = (replace(n, position=self.positions.get(n.key)) if n.key in unplaced else n for n in diagram.nodes)
        edges = (
            replace(edge, shape=shape)
            if not edge.shape
            and unplaced.issuperset(ends := (edge.source, edge.target))
            and (shape := self._shapes.get(ends))
            else edge
            for edge in diagram.edges
        )
        placed = replace(diagram, nodes=tuple(nodes), edges=tuple(edges))
        if not unplaced <= self.positions.keys():
            placed = place_missing(placed)
            self.positions |= {
                node.key: node.position for node in placed.nodes if node.key in unplaced and node.position
            }
        return placed


def continues(old: Diagram, new: Diagram) -> bool:
    """Whether one diagram looks like the other grown, shrunk or edited, rather than a different one."""
    keys = [{node.key for node in diagram.nodes} for diagram in (old, new)]
    arrows = [{(edge.source, edge.target) for edge in diagram.edges} for diagram in (old, new)]
    shared_keys, shared_arrows = len(keys[0] & keys[1]), len(arrows[0] & arrows[1])
    return 2 * shared_keys > min(map(len, keys)) and 4 * shared_arrows >= 3 * min(map(len, arrows))


class LayoutBanner(QFrame):
    """Runs one layout at a time in the background, and says so with a way to cancel."""

    failed = Signal(str)

    def __init__(self, jobs: JobRunner, parent: QWidget) -> None:
        super().__init__(parent)
        self._jobs = jobs
        self._job: Job | None = None
        self._done: Callable[[Diagram | None], None] = lambda _: None
        self._label = plain_label(wrap=False)
        self.cancel_button = QPushButton("Cancel")
        self.cancel_button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.cancel_button.clicked.connect(self.cancel)
        row = QHBoxLayout(self)
        row.setContentsMargins(10, 4, 4, 4)
        row.addWidget(self._label)
        row.addWidget(self.cancel_button)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setAutoFillBackground(True)
        self.move(8, 8)
        self.hide()

    @property
    def running(self) -> bool:
        return self._job is not None

    def start(self, diagram: Diagram, done: Callable[[Diagram | None], None]) -> None:
        """`done` gets the result, or None after a cancel or a failure. A small diagram is done at once."""
        self.abandon()
        if is_instant(diagram):
            done(lay_out(diagram))
            return
        self._done = done
        self._job = self._jobs.submit(lay_out, diagram)
        self._job.finished.connect(self._finish)
        self._job.failed.connect(self._fail)
        self._job.cancelled.connect(self.cancel)
        self.destroyed.connect(self._job.cancel)
        self._label.setText(f"Laying out {counted(len(diagram.nodes), 'state')}…")
        self.adjustSize()
        self.show()

    def cancel(self) -> None:
        if self.running:
            self._finish(None)

    def abandon(self) -> None:
        """Stop without calling back."""
        job, self._job = self._job, None
        if job is not None:
            job.finished.disconnect(self._finish)
            job.failed.disconnect(self._fail)
            job.cancelled.disconnect(self.cancel)
            job.cancel()
        self.hide()

    def _finish(self, result: Diagram | None) -> None:
        self.abandon()
        self._done(result)

    def _fail(self, cause: str) -> None:
        self.failed.emit(f"The automatic layout failed. {cause}")
        self._finish(None)
