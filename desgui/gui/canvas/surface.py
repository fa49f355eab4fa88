"""A widget that shows a scene, and pans and zooms it."""

from collections.abc import Iterable
from math import ceil

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, QSizeF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QGuiApplication,
    QInputDevice,
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from desgui.gui import theme
from desgui.gui.canvas.backdrop import Backdrop
from desgui.gui.canvas.focus import centre_showing
from desgui.gui.canvas.ink import Ink, paint, qpoint
from desgui.gui.canvas.legend import Legend, legend_of
from desgui.gui.canvas.overview_map import OverviewMap
from desgui.gui.canvas.scene import Scene
from desgui.layout.geometry import Box
from desgui.layout.sheet import Element
from desgui.layout.text_line import SCRIPT_SHARE, TEXT_PIXELS

LEAST_ZOOM = 0.02
MOST_ZOOM = 8.0
ZOOM_STEP = 1.2
LEAST_TEXT_PIXELS = 9
READABLE_ZOOM = LEAST_TEXT_PIXELS / (TEXT_PIXELS * SCRIPT_SHARE)
"""Enough for badges and for the subscripts of names. `Surface.readable_zoom` is exact."""
_LEAST_FIT_ZOOM = 0.001
"""Fitting may go further out than the wheel does: a large game is very tall."""
_MUCH_SMALLER = 0.8
"""A view that changes less than this, as by a line of text below it, must not move under the user's hand."""


class Surface(QWidget):
    """What stands still is kept in a backdrop. A pan paints only what it uncovers; a drag, only what moves."""

    view_changed = Signal()
    """After a pan or a zoom."""

    fit_margin = 20
    """In screen pixels, round `fitted_box`; less in a low view."""
    most_fit_zoom = 1.3

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.scene = Scene(theme.current())
        self.fitted = False
        """Whether the view fits again at any resize. A pan, a zoom or an edit ends that."""
        self.overview = OverviewMap(self.scene, self)
        self.overview.pressed.connect(self.centre_on)
        self._zoom = 1.0
        self._origin = 0j
        self._moved_by_user = False
        self._fit_zoom_cap = self.most_fit_zoom
        self._focus: tuple[Element, ...] | None = ()
        """What a fitted view shows if not all can be read. None asks for everything, however small."""
        self._backdrop: Backdrop | None = None
        self._lifted: set[Element] = set()
        self._legend: Legend | None = None
        self._legend_visible = True
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(160, 120)
        theme.changed.connect(self._follow_theme)

    def sizeHint(self) -> QSize:
        return QSize(720, 480)

    @property
    def zoom(self) -> float:
        return self._zoom

    @property
    def legend(self) -> Legend | None:
        return self._legend

    @property
    def readable_zoom(self) -> float:
        return LEAST_TEXT_PIXELS / self.scene.least_text_pixels()

    @property
    def drawing_height(self) -> int:
        """The legend has a strip of its own below this."""
        return max(self.height() // 2, self.height() - (ceil(self._legend.height) if self._legend else 0))

    def to_scene(self, position: QPointF) -> complex:
        return (complex(position.x(), position.y()) - self._origin) / self._zoom

    def to_widget(self, point: complex) -> QPointF:
        return qpoint(point * self._zoom + self._origin)

    def visible_box(self) -> Box:
        return self._box_of(QRectF(0, 0, self.width(), self.drawing_height))

    def set_legend_visible(self, visible: bool) -> None:
        self._legend_visible = visible
        self._follow_legend()

    def fit(self) -> None:
        """Show everything, and keep doing so when resized, until the view is moved."""
        self._focus = None
        self._fit(self.most_fit_zoom)

    def fit_readably(self, focus: Iterable[Element] = ()) -> None:
        """Like `fit`, unless text would be too small. Then show what has room of `focus`, from its start.

        By default that is what the overlay marks, or else the initial state."""
        self._focus = tuple(focus)
        self._fit(self.most_fit_zoom)

    def keep_in_view(self, element: Element) -> None:
        """Move only if it is out of sight. A fitted view stays fitted, and comes back to it when resized."""
        if self._focus is not None:
            self._focus = (element,)
        if element in self.scene and not self.visible_box().covers(self.scene.box_of(element).grown(4)):
            self._show_part([element], self._zoom)

    def fitted_box(self) -> Box:
        """What a fitted view shows."""
        return self.scene.bounds()

    def shows_every_state(self, size: QSize | None = None) -> bool:
        area = self.visible_box() if size is None else self._box_of(QRectF(QPointF(), QSizeF(size)))
        return all(area.holds(body.outline.centre) for body in self.scene.sheet.bodies.values())

    def bring_all_into_view(self) -> None:
        """Fit again, but only if something is cut off, and never zooming in on what the user chose."""
        if self.scene.sheet.bodies and not self.visible_box().covers(self.fitted_box()):
            self._fit(self._fit_zoom_cap if self.fitted else self._zoom)

    def set_zoom(self, zoom: float, about: QPointF | None = None) -> None:
        """The point under `about`, by default the middle of the view, stays where it is."""
        about = QPointF(self.width(), self.drawing_height) / 2 if about is None else about
        zoom = max(min(LEAST_ZOOM, self._zoom), min(zoom, MOST_ZOOM))
        self._leave_fit()
        self._look(zoom, complex(about.x(), about.y()) - self.to_scene(about) * zoom)

    def centre_on(self, point: complex) -> None:
        self._leave_fit()
        self._put_in_middle(point, self._zoom)

    def pan_by(self, offset: complex) -> None:
        """Move the picture by some screen pixels."""
        ratio = self.devicePixelRatioF()
        dx, dy = round(offset.real * ratio), round(offset.imag * ratio)
        self._origin += complex(dx, dy) / ratio
        if self._backdrop is not None:
            self._backdrop.scroll(dx, dy)
        self._leave_fit()
        self._view_moved()

    def redraw(self) -> None:
        """Call this after any change to the scene."""
        self._backdrop = None
        self._lifted = set()
        self.overview.follow_scene()
        self.overview.follow_view(self.visible_box())
        self.update()

    def lift(self, elements: Iterable[Element]) -> None:
        """Paint these afresh in every frame, above the rest, until the next `redraw`."""
        count = len(self._lifted)
        self._lifted.update(elements)
        if len(self._lifted) > count:
            self._backdrop = None
        self.update()

    def _adornments(self) -> list[Ink]:
        """Passing things above the scene, in its coordinates."""
        return []

    def _renew_legend(self) -> None:
        scene, widest = self.scene, self.width()
        shown = self._legend_visible and scene.sheet.bodies
        self._legend = legend_of(scene.sheet.diagram, scene.overlay, scene.colours, widest) if shown else None
        self.overview.follow_size(QSize(self.width(), self.drawing_height))
        self.overview.follow_view(self.visible_box())
        self.update()

    def _follow_legend(self) -> None:
        """Renew the legend. Then make way for it, for the small text of badges, or for highlights out of sight."""
        height, all_shown = self.drawing_height, self.shows_every_state()
        self._renew_legend()
        if self.fitted and self._focus is not None and self._zoom < min(self.readable_zoom, self._fit_zoom_cap):
            self._fit(self._fit_zoom_cap)
        elif all_shown and (self.fitted or self.drawing_height < height):
            self.bring_all_into_view()
        elif not (all_shown or self._moved_by_user) and self._focus == () and self.scene.marks:
            self._fit(self._fit_zoom_cap)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._backdrop is None or self._backdrop.ratio != self.devicePixelRatioF():
            self._backdrop = Backdrop(self.size(), self.devicePixelRatioF())
        with QPainter(self) as painter:
            # Round a banner the region has a hole, and Qt copies pixels quickly only into a plain rectangle.
            for part in event.region():  # type: ignore[attr-defined]  # The stubs omit that it iterates.
                painter.setClipRect(part)
                self._backdrop.draw(painter, self._paint_still_part)
            painter.setClipping(False)
            self._paint_scene(painter, self.scene.inks_of(self._lifted))
            self._paint_scene(painter, self._adornments())
            if self._legend:
                painter.translate(0, self.drawing_height)
                painter.fillRect(self.rect(), QColor(self.scene.colours.canvas))
                painter.fillRect(0, 0, self.width(), 1, QColor(self.scene.colours.window))
                if event.rect().bottom() >= self.drawing_height:  # A pan or a zoom leaves the strip alone.
                    paint(painter, self._legend.inks)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._backdrop = None
        self._renew_legend()
        old = event.oldSize()
        shrunk = self.width() < old.width() * _MUCH_SMALLER or self.height() < old.height() * _MUCH_SMALLER
        grown = old.width() < self.width() * _MUCH_SMALLER or old.height() < self.height() * _MUCH_SMALLER
        squeezed = not self._moved_by_user and self._zoom < min(1, self._fit_zoom_cap)
        if self.fitted or (squeezed and (grown or shrunk)):
            self._fit(self._fit_zoom_cap)
        elif shrunk and self.shows_every_state(old):
            self.bring_all_into_view()

    def wheelEvent(self, event: QWheelEvent) -> None:
        """A wheel zooms and a touchpad pans; Ctrl always zooms and Shift always pans."""
        modifiers, turn = event.modifiers(), event.angleDelta()
        if modifiers & Qt.KeyboardModifier.ControlModifier:
            self.set_zoom(self._zoom * ZOOM_STEP ** (turn.y() / 120), event.position())
        elif event.phase() != Qt.ScrollPhase.NoScrollPhase:
            self.pan_by(complex(event.pixelDelta().x(), event.pixelDelta().y()) or complex(turn.x(), turn.y()) / 2)
        elif _is_touchpad(event.device()):
            self.pan_by(complex(turn.x(), turn.y()) / 2)
        elif modifiers & Qt.KeyboardModifier.ShiftModifier or not turn.y():
            self.pan_by((turn.x() or turn.y()) / 2)
        else:
            self.set_zoom(self._zoom * ZOOM_STEP ** (turn.y() / 120), event.position())

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            self.set_zoom(self._zoom * (1 + event.value()), event.position())
            return True
        return super().event(event)

    def _fit(self, zoom_cap: float) -> None:
        box, height = self.fitted_box(), self.drawing_height
        least = _LEAST_FIT_ZOOM if self._focus is None else min(self.readable_zoom, zoom_cap)
        margins = 2 * min(self.fit_margin, height / 16)
        zoom = min((self.width() - margins) / (box.width or 1), (height - margins) / (box.height or 1), zoom_cap)
        self.fitted, self._moved_by_user, self._fit_zoom_cap = True, False, zoom_cap
        if not self.scene.sheet.bodies:
            self._look(1, 0j)
        elif zoom >= least:
            self._put_in_middle(box.centre, zoom)
        else:
            self._show_part(self._focus or (), least)
            self.overview.choose_corner(self.visible_box(), least)

    def _show_part(self, focus: Iterable[Element], zoom: float) -> None:
        room = complex(self.width(), self.drawing_height) / zoom
        self._put_in_middle(centre_showing(self.scene, focus, self.fitted_box(), room), zoom)

    def _put_in_middle(self, centre: complex, zoom: float) -> None:
        self._look(zoom, complex(self.width(), self.drawing_height) / 2 - centre * zoom)

    def _look(self, zoom: float, origin: complex) -> None:
        self._zoom, self._origin = zoom, origin
        self._backdrop = None
        self._view_moved()

    def _leave_fit(self) -> None:
        self.fitted, self._moved_by_user = False, True

    def _view_moved(self) -> None:
        self.overview.follow_view(self.visible_box())
        self.update(0, 0, self.width(), self.drawing_height)
        self.view_changed.emit()

    def _follow_theme(self) -> None:
        self.scene.set_colours(theme.current())
        self._renew_legend()
        self.redraw()

    def _paint_still_part(self, painter: QPainter, area: QRectF) -> None:
        painter.fillRect(area, QColor(self.scene.colours.canvas))
        self._paint_scene(painter, self.scene.inks_in(self._box_of(area), self._lifted))

    def _paint_scene(self, painter: QPainter, inks: list[Ink]) -> None:
        painter.save()
        painter.translate(qpoint(self._origin))
        painter.scale(self._zoom, self._zoom)
        paint(painter, inks, zoom=self._zoom)
        painter.restore()

    def _box_of(self, area: QRectF) -> Box:
        return Box.of_points((self.to_scene(area.topLeft()), self.to_scene(area.bottomRight())))


def _is_touchpad(device: QInputDevice) -> bool:
    """X11 sends no scroll phase, and may know a touchpad only by its name."""
    if QGuiApplication.platformName().startswith(("wayland", "cocoa")):
        return False  # These send phases, and may call a mouse a touchpad.
    name = device.name().lower()
    return device.type() == QInputDevice.DeviceType.TouchPad or "touchpad" in name or "trackpad" in name
