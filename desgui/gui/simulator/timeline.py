"""The timeline as a widget. It paints only what is in view, so a long run costs no more than a short one."""

from PySide6.QtCore import QEvent, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QToolTip

from desgui.explain.simulation.narration import narration
from desgui.gui import theme
from desgui.gui.simulator.session import Session
from desgui.gui.simulator.timeline_painter import HEADER, KEY, LANE, Timeline
from desgui.gui.widgets.typeset import typeset_tooltip
from desgui.model.overlay import Tone

_STUB = 16
_FUTURE_VEIL = 130


class TimelineView(QAbstractScrollArea):
    jumped = Signal(int)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.timeline: Timeline | None = None
        self._session = session
        self.setAccessibleName("Timeline")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.verticalScrollBar().setSingleStep(LANE)
        session.setup_changed.connect(self._forget)
        session.changed.connect(self._follow)
        theme.changed.connect(self._follow)

    def minimumSizeHint(self) -> QSize:
        return QSize(200, HEADER + 2 * LANE)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._follow()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        column = self._column_at(event.position().x())
        if event.buttons() & Qt.MouseButton.LeftButton and column is not None:
            self.jumped.emit(column)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            session, column = self._session, self._column_at(event.pos().x())
            tip = f"{KEY} Click a step to go there."
            if session.recording and column is not None and column <= session.last_column:
                tip = f"{narration(session.setup.project, session.recording, column)}\n\n{tip}"
            QToolTip.showText(event.globalPos(), typeset_tooltip(tip, session.setup.project.typeset), self)
            return True
        return super().viewportEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        timeline, colours, area = self.timeline, theme.current(), self.viewport().rect()
        with QPainter(self.viewport()) as painter:
            painter.fillRect(area, QColor(colours.canvas))
            if timeline is None:
                return
            first, top = self.horizontalScrollBar().value(), self.verticalScrollBar().value()
            width = timeline.column_width
            columns = range(first, min(first + self._columns_in_view() + 2, len(timeline.recording.frames)))
            rows = range(top // LANE, min((top + area.height()) // LANE + 1, len(timeline.lanes)))
            cursor = QRectF((self._session.column - first) * width, -HEADER, width, area.height())
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setFont(timeline.font)
            painter.translate(timeline.gutter, HEADER)
            if self._session.column in columns:
                painter.fillRect(cursor, QColor(theme.blend(colours.canvas, colours.tones[Tone.CURRENT], 0.22)))
            timeline.paint_header(painter, columns)
            painter.setClipRect(-timeline.gutter, 0, area.width(), area.height())
            painter.translate(0, -top)
            timeline.paint_titles(painter, rows)
            timeline.paint_lanes(painter, columns, rows, self._session.k)
            if self._session.column < self._session.last_column:
                veil = QColor(colours.canvas)
                veil.setAlpha(_FUTURE_VEIL)
                painter.fillRect(QRectF(max(0.0, cursor.right()), top, area.width(), area.height()), veil)

    def _columns_in_view(self) -> int:
        assert self.timeline is not None
        return max(1, (self.viewport().width() - self.timeline.gutter - _STUB) // self.timeline.column_width)

    def _column_at(self, x: float) -> int | None:
        if self.timeline is None or x < self.timeline.gutter:
            return None
        return self.horizontalScrollBar().value() + int(x - self.timeline.gutter) // self.timeline.column_width

    def _forget(self) -> None:
        self.timeline = None

    def _follow(self) -> None:
        session, old = self._session, self.timeline
        self.viewport().update()
        if session.recording is None:
            self.timeline = None
            return
        if old is None or old.recording is not session.recording or old.colours is not theme.current():
            project, sensors = session.setup.project, session.setup.listed_sensors()
            self.timeline = Timeline(project, session.recording, self.font(), theme.current(), sensors)
        assert self.timeline is not None
        shown, across, down = self._columns_in_view(), self.horizontalScrollBar(), self.verticalScrollBar()
        across.setRange(0, max(0, session.last_column + 1 - shown))
        across.setPageStep(shown)
        across.setValue(max(session.column + 1 - shown, min(across.value(), session.column)))
        down.setRange(0, max(0, len(self.timeline.lanes) * LANE + HEADER - self.viewport().height()))
        down.setPageStep(self.viewport().height())
