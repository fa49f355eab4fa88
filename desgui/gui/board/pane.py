"""One automaton on a board."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QPalette, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QFrame, QSizePolicy, QWidget

from desgui.explain.drawable import is_drawable
from desgui.gui.board.tiling import Size
from desgui.gui.canvas import DiagramView
from desgui.gui.canvas.scene import Hit
from desgui.gui.canvas.surface import READABLE_ZOOM
from desgui.gui.jobs.runner import JobRunner
from desgui.gui.tabs.neighbourhood import around
from desgui.gui.tabs.offers import Picture
from desgui.gui.widgets import text
from desgui.gui.widgets.layouts import column
from desgui.gui.widgets.typeset import set_typeset_text
from desgui.layout.geometry import Box
from desgui.model import Automaton, Project
from desgui.model.diagram import diagram_of
from desgui.model.overlay import Overlay

_RING_ROOM = 20
_FRAME = 8
_SUBSCRIPT_ROOM = 5
_RECENTRE_MS = 150
_USUAL_SIZE = (450.0, 260.0)


class _View(DiagramView):
    """Fits tightly, and so that the picture stays put as highlights come and go."""

    hit_clicked = Signal(object)
    double_clicked = Signal()
    focused = Signal()

    fit_margin = 0
    most_fit_zoom = 1.15
    leaves_wheel = False
    """On a board that scrolls, the wheel scrolls it. With Ctrl it still zooms."""

    def fitted_box(self) -> Box:
        return Box.union((self.scene.sheet.bounds().grown(_RING_ROOM), *(badge.box for badge in self.scene.badges)))

    def click_on(self, hit: Hit | None, *, extending: bool = False) -> None:
        if hit is not None:
            self.hit_clicked.emit(hit)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # These step through the run. At its ends they must not pan instead.
        if event.key() not in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            super().keyPressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.leaves_wheel and not event.modifiers():
            event.ignore()
        else:
            super().wheelEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        super().mouseDoubleClickEvent(event)
        self.double_clicked.emit()

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.focused.emit()


class Pane(QFrame):
    """An automaton that is too large to draw shows the states around its current one."""

    def __init__(self, jobs: JobRunner, parent: QWidget) -> None:
        super().__init__(parent)
        self.view = _View(jobs)
        self.view.setMinimumSize(0, 0)
        self.view.laid_out.connect(self._follow_state)
        self.view.set_legend_visible(False)
        del self.view.commands["legend"]
        self.title = text.plain_label(wrap=False)
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.title.setContentsMargins(6, 2, 6, 0)
        self.title.setFixedHeight(self.fontMetrics().height() + _SUBSCRIPT_ROOM)
        self._drawn: tuple[Project, Automaton] | None = None
        self._role = self._heading = ""
        self._state: str | None = None
        self._centre: str | None = None
        self._timer = QTimer(self, singleShot=True, interval=_RECENTRE_MS)
        self._timer.timeout.connect(self._recentre)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.setLayout(column(self.title, self.view, stretch=self.view, spacing=0))

    def readable_size(self) -> Size:
        """The least at which all of the diagram can be read."""
        if not self.view.scene.sheet.bodies or not self._is_whole:
            return _USUAL_SIZE
        box, zoom = self.view.fitted_box(), max(READABLE_ZOOM, self.view.readable_zoom)
        return box.width * zoom + _FRAME, box.height * zoom + _FRAME

    def set_automaton(self, project: Project, automaton: Automaton, role: str) -> None:
        """Under another role, the automaton is laid out afresh."""
        old, afresh = self._drawn, role != self._role
        self._drawn, self._role = (project, automaton), role
        if old is None or (old[0].events, old[0].typeset) != (project.events, project.typeset) or old[1] != automaton:
            self._centre = self._state = None
            if self._is_whole:
                self.view.set_diagram(diagram_of(project, automaton), afresh=afresh)
                self.view.fit_readably()
        self.view.setAccessibleName(role)

    def show_state(self, state: str | None, overlay: Overlay | None, *, true_state: bool = True) -> None:
        """Keeps `state` in view."""
        moved, self._state = state != self._state, state
        self.view.set_overlay(overlay)
        where = f": in {state}" if state is not None and true_state else ""
        self._heading = f"{self._role}{where}{'' if self._is_whole else ' (in part)'}"
        self._fit_title()
        if state is None:
            return
        if self._is_whole:
            if moved:
                self._follow_state()
        elif state != self._centre and not self._timer.isActive():
            self._timer.start()

    def set_chosen(self, chosen: bool) -> None:
        font = self.title.font()
        font.setBold(chosen)
        self.title.setFont(font)
        hint = "Export Picture takes this diagram." if chosen else "Click the diagram, and Export Picture takes it."
        self.title.setToolTip(text.tooltip(f"{self._role}\n{hint}"))
        self._fit_title()

    def picture(self) -> Picture:
        return Picture(self.view.diagram(), self.view.overlay())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_title()

    def _follow_state(self) -> None:
        if self._state is not None:
            self.view.keep_in_view(self._state)

    def _fit_title(self) -> None:
        """Names often differ only at their ends."""
        room = self.title.contentsRect().width()
        heading = self.title.fontMetrics().elidedText(self._heading, Qt.TextElideMode.ElideMiddle, room)
        set_typeset_text(self.title, heading, self._drawn is None or self._drawn[0].typeset)

    @property
    def _is_whole(self) -> bool:
        return self._drawn is None or is_drawable(len(self._drawn[1].states), len(self._drawn[1].transitions))

    def _recentre(self) -> None:
        if self._drawn is None or self._state not in self._drawn[1].state_named or self._is_whole:
            return
        assert self._state is not None
        project, automaton = self._drawn
        self._centre = self._state
        self.view.set_diagram(diagram_of(project, around(automaton, self._state, 1)[0]))
        self.view.lay_out_again()
