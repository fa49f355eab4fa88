"""One automaton on a board."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QPalette, QResizeEvent
from PySide6.QtWidgets import QFrame, QSizePolicy, QVBoxLayout, QWidget

from desgui.explain.drawable import is_drawable
from desgui.gui.board.tiling import Size
from desgui.gui.canvas import DiagramView
from desgui.gui.canvas.scene import Hit
from desgui.gui.jobs.runner import JobRunner
from desgui.gui.tabs.neighbourhood import around
from desgui.gui.tabs.offers import Picture
from desgui.gui.widgets import text
from desgui.layout.geometry import Box
from desgui.model import Automaton, Project
from desgui.model.diagram import diagram_of
from desgui.model.overlay import Overlay

_RING_ROOM = 20
_LEAST_LEGIBLE_ZOOM = 0.36
_LEAST_WORTHWHILE_ZOOM = 0.45
_CLOSE_ZOOM = 0.6
_RECENTRE_MS = 150
_USUAL_EXTENT = (600.0, 350.0)


class _View(DiagramView):
    """Fits tightly, and so that the picture stays put as highlights come and go."""

    hit_clicked = Signal(object)
    double_clicked = Signal()
    focused = Signal()

    fit_margin = 0
    most_fit_zoom = 1.15
    _followed: str | None = None

    def follow(self, state: str | None) -> None:
        """Keep a state in view. A diagram that is illegible when it fits is shown in part."""
        self._followed = state
        body, fitted = self.scene.sheet.bodies.get(state or ""), self.fitted
        if body is None:
            return
        if fitted and self.zoom < _LEAST_LEGIBLE_ZOOM:
            self.set_zoom(_CLOSE_ZOOM)
            self._look_at(body.box.centre)
        elif not self.visible_box().grown(-_RING_ROOM).holds(body.box.centre):
            self._look_at(body.box.centre)
        self.fitted = fitted

    def _look_at(self, point: complex) -> None:
        """With no empty room past the diagram's edge while more of it could be shown."""
        whole, seen = self.fitted_box(), self.visible_box()
        centres = Box.around(whole.centre, max(0, whole.width - seen.width), max(0, whole.height - seen.height))
        x, y = min(max(point.real, centres.left), centres.right), min(max(point.imag, centres.top), centres.bottom)
        self.centre_on(complex(x, y))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.follow(self._followed)

    def fitted_box(self) -> Box:
        return Box.union((self.scene.sheet.bounds().grown(_RING_ROOM), *(badge.box for badge in self.scene.badges)))

    def set_overlay(self, overlay: Overlay | None) -> None:
        """Badges may reach beyond the room kept for rings."""
        before = self.fitted_box()
        super().set_overlay(overlay)
        if self.fitted and self.fitted_box() != before:
            self.fit()
            self.follow(self._followed)

    def click_on(self, hit: Hit | None, *, extending: bool = False) -> None:
        if hit is not None:
            self.hit_clicked.emit(hit)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # These step through the run. At its ends they must not pan instead.
        if event.key() not in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            super().keyPressEvent(event)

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
        self.view.laid_out.connect(lambda: self.view.follow(self._state))
        self.view.set_legend_visible(False)
        del self.view.commands["legend"]
        self.title = text.plain_label(wrap=False)
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.title.setContentsMargins(6, 3, 6, 0)
        self._drawn: tuple[Project, Automaton] | None = None
        self._role = self._heading = ""
        self._state: str | None = None
        self._centre: str | None = None
        self._timer = QTimer(self, singleShot=True, interval=_RECENTRE_MS)
        self._timer.timeout.connect(self._recentre)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.title, 0, Qt.AlignmentFlag.AlignTop)
        layout.addWidget(self.view, 1)

    def extent_in(self, room: Size) -> Size:
        """The diagram's actual size. One that could not be read in all the room is shown in part, and asks for less."""
        if self.view.scene.sheet.bodies and self._is_whole:
            box = self.view.fitted_box()
            if min(room[0] / box.width, room[1] / box.height) > _LEAST_WORTHWHILE_ZOOM:
                return box.width, box.height
        return _USUAL_EXTENT

    def set_automaton(self, project: Project, automaton: Automaton, role: str) -> None:
        old, self._drawn, self._role = self._drawn, (project, automaton), role
        if old is None or old[0].events != project.events or old[1] != automaton:
            self._centre = self._state = None
            if self._is_whole:
                self.view.set_diagram(diagram_of(project, automaton))
                self.view.fit()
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
                self.view.follow(state)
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

    def _fit_title(self) -> None:
        """Names often differ only at their ends."""
        room = self.title.contentsRect().width()
        self.title.setText(self.title.fontMetrics().elidedText(self._heading, Qt.TextElideMode.ElideMiddle, room))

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
