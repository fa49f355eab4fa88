"""A widget that shows a scene, and pans and zooms it."""

from collections.abc import Iterable

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, QSizeF, Qt, Signal
from PySide6.QtGui import (
    QColor,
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
from desgui.gui.canvas.highlights import Element
from desgui.gui.canvas.ink import Ink, paint, qpoint
from desgui.gui.canvas.legend import Legend, legend_of
from desgui.gui.canvas.scene import Scene
from desgui.layout.geometry import Box

LEAST_ZOOM = 0.02
MOST_ZOOM = 8.0
ZOOM_STEP = 1.2
_LEAST_FIT_ZOOM = 0.001
"""Fitting may go further out than the wheel does: a large game is very tall."""
_LEGEND_MARGIN = 8
_MUCH_SMALLER = 0.8
"""A view that loses less than this, as to a line of text below it, must not move under the user's hand."""


class Surface(QWidget):
    """What stands still is kept in a backdrop. A pan paints only what it uncovers; a drag, only what moves."""

    view_changed = Signal()
    """After a pan or a zoom."""

    fit_margin = 28
    """In screen pixels, round `fitted_box`; less in a low view."""
    most_fit_zoom = 1.3

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.scene = Scene(theme.current())
        self.fitted = False
        """Whether the view fits again when it is resized. A pan or a zoom ends that."""
        self._zoom = 1.0
        self._origin = 0j
        self._fit_zoom_cap = self.most_fit_zoom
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

    def to_scene(self, position: QPointF) -> complex:
        return (complex(position.x(), position.y()) - self._origin) / self._zoom

    def to_widget(self, point: complex) -> QPointF:
        return qpoint(point * self._zoom + self._origin)

    def visible_box(self) -> Box:
        return self._box_of(QRectF(self.rect()))

    def set_legend_visible(self, visible: bool) -> None:
        self._legend_visible = visible
        self._keep_clear_of_legend()

    def fit(self) -> None:
        """Show everything, and keep doing so when resized, until the view is moved."""
        self._fit(self.most_fit_zoom)

    def fitted_box(self) -> Box:
        """What a fitted view shows."""
        return self.scene.bounds()

    def shows_every_state(self, size: QSize | None = None) -> bool:
        area = self._box_of(QRectF(QPointF(), QSizeF(self.size() if size is None else size)))
        return all(area.holds(body.outline.centre) for body in self.scene.sheet.bodies.values())

    def under_legend(self, box: Box) -> bool:
        """Whether the legend covers any of a box in the scene."""
        if self._legend is None:
            return False
        top = self.height() - self._legend.height - _LEGEND_MARGIN
        return box.meets(self._box_of(QRectF(_LEGEND_MARGIN, top, self._legend.width, self._legend.height)))

    def bring_all_into_view(self) -> None:
        """Like `fit`, but only if something is cut off or under the legend, and never zooming in."""
        box, visible = self.fitted_box(), self.visible_box()
        hidden = Box.union((box, visible)) != visible or self.under_legend(box)
        if hidden and self.scene.sheet.bodies:
            self._fit(self._fit_zoom_cap if self.fitted else self._zoom)

    def set_zoom(self, zoom: float, about: QPointF | None = None) -> None:
        """The point under `about`, by default the middle of the view, stays where it is."""
        about = QRectF(self.rect()).center() if about is None else about
        zoom = max(min(LEAST_ZOOM, self._zoom), min(zoom, MOST_ZOOM))
        self._look(zoom, complex(about.x(), about.y()) - self.to_scene(about) * zoom)

    def centre_on(self, point: complex) -> None:
        self._look(self._zoom, complex(self.width(), self.height()) / 2 - point * self._zoom)

    def pan_by(self, offset: complex) -> None:
        """Move the picture by some screen pixels."""
        ratio = self.devicePixelRatioF()
        dx, dy = round(offset.real * ratio), round(offset.imag * ratio)
        self._origin += complex(dx, dy) / ratio
        if self._backdrop is not None:
            self._backdrop.scroll(dx, dy)
        self._view_moved()

    def redraw(self) -> None:
        """Call this after any change to the scene."""
        self._backdrop = None
        self._lifted = set()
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
        scene, widest = self.scene, self.width() - 2 * _LEGEND_MARGIN
        shown = self._legend_visible and scene.sheet.bodies
        self._legend = legend_of(scene.sheet.diagram, scene.overlay, scene.colours, widest) if shown else None
        self.update()

    def _keep_clear_of_legend(self) -> None:
        """Renew the legend, and make way if it has grown over a picture that was all on view."""
        before = self._legend.height if self._legend else 0
        self._renew_legend()
        if self._legend and (self.fitted or (self._legend.height > before and self.shows_every_state())):
            self.bring_all_into_view()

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
                painter.translate(_LEGEND_MARGIN + 0.5, self.height() - self._legend.height - _LEGEND_MARGIN - 0.5)
                paint(painter, self._legend.inks)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._backdrop = None
        self._renew_legend()
        old = event.oldSize()
        shrunk = self.width() < old.width() * _MUCH_SMALLER or self.height() < old.height() * _MUCH_SMALLER
        if self.fitted:
            self._fit(self._fit_zoom_cap)
        elif shrunk and self.shows_every_state(old):
            self.bring_all_into_view()

    def wheelEvent(self, event: QWheelEvent) -> None:
        """A wheel zooms and a touchpad pans; Ctrl always zooms and Shift always pans."""
        modifiers, turn = event.modifiers(), event.angleDelta()
        touchpad = event.deviceType() == QInputDevice.DeviceType.TouchPad and not event.pixelDelta().isNull()
        gliding = touchpad and event.phase() != Qt.ScrollPhase.NoScrollPhase
        if modifiers & Qt.KeyboardModifier.ControlModifier:
            self.set_zoom(self._zoom * ZOOM_STEP ** (turn.y() / 120), event.position())
        elif gliding:
            self.pan_by(complex(event.pixelDelta().x(), event.pixelDelta().y()))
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
        box, margins = self.fitted_box(), 2 * min(self.fit_margin, self.height() / 16)
        below = self._legend.height + _LEGEND_MARGIN if self._legend else 0
        width, height = self.width(), max(self.height() - below, self.height() / 2)
        zoom = min((width - margins) / (box.width or 1), (height - margins) / (box.height or 1))
        zoom = max(_LEAST_FIT_ZOOM, min(zoom, zoom_cap))
        if self.scene.sheet.bodies:
            self._look(zoom, complex(width, height) / 2 - box.centre * zoom)
        else:
            self._look(1, 0j)
        self.fitted, self._fit_zoom_cap = True, zoom_cap

    def _look(self, zoom: float, origin: complex) -> None:
        self._zoom, self._origin = zoom, origin
        self._backdrop = None
        self._view_moved()

    def _view_moved(self) -> None:
        self.fitted = False
        self.update()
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
