"""A tab that shows a computed diagram, read-only."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from desgui.gui.canvas import DiagramView
from desgui.gui.jobs.runner import JobRunner
from desgui.gui.tabs.offers import Picture
from desgui.gui.widgets.banner import Banner
from desgui.model import Observer, Project
from desgui.model.diagram import Diagram
from desgui.model.meaning import same_system
from desgui.model.overlay import Overlay


class DiagramTab(QWidget):
    """Given the `snapshot` that it was computed from, it says so when the system has changed since."""

    def __init__(
        self, jobs: JobRunner, diagram: Diagram, snapshot: Project | None = None, observer: Observer | None = None
    ) -> None:
        super().__init__()
        self.banner = Banner()
        self.view = DiagramView(jobs)
        self.view.set_diagram(diagram)
        self._snapshot = snapshot
        self._observer = observer
        self._overlay: Overlay | None = None
        self._overlay_visible = True
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.banner)
        layout.addWidget(self.view, 1)
        self.setFocusProxy(self.view)

    def set_overlay(self, overlay: Overlay | None) -> None:
        self._overlay = overlay
        self.view.set_overlay(overlay if self._overlay_visible else None)

    def set_overlay_visible(self, visible: bool) -> None:
        self._overlay_visible = visible
        self.set_overlay(self._overlay)

    def compare_with(self, project: Project) -> None:
        if self._snapshot is None or same_system(self._snapshot, project):
            self.banner.hide()
        else:
            self.banner.say("Out of date: the model has changed since this was computed.")

    def picture(self) -> Picture:
        return Picture(self.view.diagram(), self.view.overlay())

    def offered_observer(self) -> tuple[Project, Observer] | None:
        return (self._snapshot, self._observer) if self._snapshot and self._observer else None
