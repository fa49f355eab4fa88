"""The picture of the winning region, which stays readable and in its place as it unfolds."""

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QCloseEvent

from desgui.explain.diagrams.game_scene import GameScene
from desgui.gui.jobs.runner import JobRunner
from desgui.gui.tabs.diagram_tab import DiagramTab
from desgui.layout.geometry import Box
from desgui.model import Project
from desgui.model.overlay import Tone

_READABLE_ZOOM = 0.55
_MARGIN = 16


class GameTab(DiagramTab):
    """Each unfolding lays the game out afresh, since new nodes squeezed between the old ones cannot be read."""

    closed = Signal()

    def __init__(self, jobs: JobRunner, scene: GameScene, snapshot: Project) -> None:
        super().__init__(jobs, scene.diagram, snapshot)
        self._scene = scene
        self._held: tuple[complex, float] | None = None
        """Where on the screen the selected node was before it unfolded, and the zoom."""
        self.view.laid_out.connect(self._frame)
        QTimer.singleShot(0, self, self._frame)

    def show_scene(self, scene: GameScene) -> None:
        view, earlier, self._scene = self.view, self._scene, scene
        if scene.diagram != earlier.diagram:
            body = view.scene.sheet.bodies.get(scene.selected_key)
            if body is not None and earlier.nodes[scene.selected_key] == scene.request.selected:
                spot = view.to_widget(body.box.centre)
                self._held = complex(spot.x(), spot.y()), view.zoom
            view.set_diagram(scene.diagram)
            if not view.laying_out:
                view.lay_out_again()
        self.set_overlay(scene.overlay)

    def closeEvent(self, event: QCloseEvent) -> None:
        super().closeEvent(event)
        self.closed.emit()

    def _frame(self) -> None:
        """After a layout, which leaves the view fitted: move the selected node as little as shows what follows it."""
        view, held, self._held = self.view, self._held, None
        body = view.scene.sheet.bodies.get(self._scene.selected_key)
        whole = view.zoom >= _READABLE_ZOOM
        if body is None or (whole and held is None):
            return
        spot, zoom = held or (complex(0, view.height() / 2), _READABLE_ZOOM)
        view.set_zoom(min(zoom, view.zoom) if whole else _READABLE_ZOOM if zoom < 1 else 1)
        now = view.to_widget(body.box.centre)
        view.pan_by(spot - complex(now.x(), now.y()))
        for box in (view.fitted_box(), *self._next_boxes(), body.box):
            self._pan_to(box)

    def _next_boxes(self) -> list[Box]:
        """Around what lies up to two arrows on from the selected node: all of it, and what the strategy plays."""
        scene, bodies, boxes = self._scene, self.view.scene.sheet.bodies, []
        played = [mark for mark in scene.overlay.edges if mark.tone is Tone.STRATEGY]
        for arrows in (scene.diagram.edges, played):
            near = {scene.selected_key}
            for _ in range(2):
                near |= {arrow.target for arrow in arrows if arrow.source in near}
            boxes.append(Box.union(bodies[key].box for key in near))
        return boxes

    def _pan_to(self, box: Box) -> None:
        """By the least that shows the box above the legend, or as much of it as there is room for."""
        view = self.view
        seen = view.visible_box().grown(-_MARGIN / view.zoom)
        floor = seen.bottom - (view.legend.height / view.zoom if view.legend else 0)
        x = _nearest_zero(seen.left - box.left, seen.right - box.right)
        y = _nearest_zero(seen.top - box.top, floor - box.bottom)
        view.pan_by(complex(x, y) * view.zoom)


def _nearest_zero(one: float, other: float) -> float:
    """Of the values between the two."""
    return sorted((one, 0, other))[1]
