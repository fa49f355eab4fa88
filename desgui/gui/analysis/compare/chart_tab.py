"""The tab with the chart of cost against delay."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from desgui.analysis.synthesis.result import Synthesis
from desgui.explain import wording
from desgui.gui import theme
from desgui.gui.analysis.compare.chart import Chart, chart_rendering
from desgui.gui.analysis.controls import button
from desgui.gui.analysis.paragraphs import Paragraph
from desgui.gui.analysis.stale_banner import StaleBanner
from desgui.gui.pictures.rendering import Rendering
from desgui.gui.widgets.layouts import column, row
from desgui.gui.workspace import Workspace
from desgui.layout.picture_style import PictureStyle
from desgui.model import Project

_HINT = "Click a point, or use the arrow keys and Enter, to open its observer."
_STEPS: dict[int, int] = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}


class ChartView(QWidget):
    pointed = Signal(object)
    chosen = Signal(object)

    def __init__(self, project: Project) -> None:
        super().__init__(accessibleName="Cost against delay", mouseTracking=True)
        self._project = project
        self.points: Sequence[Synthesis] = ()
        self._pointed: Synthesis | None = None
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(260, 180)
        theme.changed.connect(self.update)

    @property
    def chart(self) -> Chart:
        return Chart(self.points, self._project, self.size(), theme.current(), self.font())

    def show_points(self, points: Sequence[Synthesis]) -> None:
        self.points = points
        self._point_at(next((p for p in points if self._pointed and p.k == self._pointed.k), None))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self.chart.paint(painter, self._pointed)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        near = self.chart.point_near(event.position())
        self.setCursor(Qt.CursorShape.PointingHandCursor if near else Qt.CursorShape.ArrowCursor)
        self._point_at(near or self._pointed)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (near := self.chart.point_near(event.position())):
            self._point_at(near)
            self.chosen.emit(near)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        found = [point for point in self.points if point.exists]
        if event.key() in _STEPS and found:
            index = found.index(self._pointed) + _STEPS[event.key()] if self._pointed in found else 0
            self._point_at(found[max(0, min(index, len(found) - 1))])
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self._pointed:
            self.chosen.emit(self._pointed)
            self.setFocus()
        else:
            super().keyPressEvent(event)

    def _point_at(self, point: Synthesis | None) -> None:
        self._pointed = point
        self.pointed.emit(point)
        self.update()


class ChartTab(QWidget):
    def __init__(self, workspace: Workspace, snapshot: Project, export_picture: Callable[[], None]) -> None:
        super().__init__()
        self._workspace = workspace
        self._export_picture = export_picture
        self.banner = StaleBanner(workspace, snapshot)
        self.view = ChartView(snapshot)
        self.readout = Paragraph(_HINT)
        self.readout.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self.export_button = button("Export…", self._export, "Save the chart as SVG, PDF or PNG")
        foot = row(self.readout, self.export_button, stretch=self.readout, margin=6)
        self.setLayout(column(self.banner, self.view, foot, stretch=self.view, spacing=0))
        self.setFocusProxy(self.view)
        self.view.pointed.connect(self._read_out)

    def rendering(self, style: PictureStyle) -> Rendering:
        return chart_rendering(self.view.points, style, self.banner.snapshot)

    def _read_out(self, point: Synthesis | None) -> None:
        self.readout.say(
            f"k = {point.k}: {wording.synthesis_headline(point, self.banner.snapshot)}" if point else "", _HINT
        )

    def _export(self) -> None:
        self._workspace.tabs.show_tab(self)
        self._export_picture()
