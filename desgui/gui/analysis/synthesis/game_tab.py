"""The picture of the winning region, which keeps the selected node and what follows it in view as it unfolds."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QCloseEvent

from desgui.explain.diagrams.drawing import Drawing
from desgui.explain.diagrams.game_scene import GameScene
from desgui.gui.analysis.diagram_tab import DiagramTab
from desgui.gui.workspace import Workspace
from desgui.model import Project


class GameTab(DiagramTab):
    closed = Signal()

    def __init__(self, workspace: Workspace, scene: GameScene, snapshot: Project) -> None:
        super().__init__(workspace, Drawing(scene.diagram, scene.overlay), snapshot)
        self._frame(scene)

    def show_scene(self, scene: GameScene) -> None:
        unfolded = scene.diagram != self.drawing.diagram
        self.show_drawing(Drawing(scene.diagram, scene.overlay))
        if unfolded:
            self._frame(scene)

    def closeEvent(self, event: QCloseEvent) -> None:
        super().closeEvent(event)
        self.closed.emit()

    def _frame(self, scene: GameScene) -> None:
        near = [scene.selected_key]
        for _ in range(2):
            near += [edge.target for edge in scene.diagram.edges if edge.source in near]
        self.view.fit_readably(near)
