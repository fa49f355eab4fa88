"""The small map in a corner of a view that shows only a part of its drawing."""

from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QPixmap, QTransform
from PySide6.QtWidgets import QWidget

from desgui.gui.canvas.ink import qpoint, qrect
from desgui.gui.canvas.scene import Scene
from desgui.layout.geometry import Box
from desgui.model.diagram import Diagram

_LARGEST = QSize(140, 100)
_LEAST_SIDE = 28
_MOST_SHARE = 0.25
_GAP = 4
_MOST_ARROWS = 400


class OverviewMap(QWidget):
    pressed = Signal(object)
    """A point of the scene."""

    def __init__(self, scene: Scene, parent: QWidget) -> None:
        super().__init__(parent)
        self._scene = scene
        self._diagram: Diagram | None = None
        self._dots: dict[complex, QPointF] = {}
        """The centres of the states. They outlast an edit, as Qt's points are slow to make."""
        self._states_box = self._whole = self._seen = Box(0, 0, 1, 1)
        self._view_size = QSize()
        self._to_map = QTransform()
        self._picture: QPixmap | None = None
        self._corner = 1 + 1j
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setToolTip("The whole drawing. Click or drag to look elsewhere; Ctrl+0 shows it all.")
        self.hide()

    def follow_scene(self) -> None:
        """Call this after any change to the scene."""
        self._picture, sheet = None, self._scene.sheet
        if sheet.diagram is not self._diagram:
            self._diagram = sheet.diagram
            centres = [body.outline.centre for body in sheet.bodies.values()]
            self._dots = {centre: self._dots.get(centre) or qpoint(centre) for centre in centres}
            self._states_box = box = Box.of_points(centres or [0j])
            self._whole = box.grown(40 + max(box.width, box.height) / 30)
            self._place()

    def follow_size(self, view_size: QSize) -> None:
        self._view_size = view_size
        self._place()

    def follow_view(self, seen: Box) -> None:
        """Show itself while a state is outside `seen`."""
        self._seen = seen
        self.setVisible(bool(self._dots) and not seen.covers(self._states_box))
        self.update()

    def choose_corner(self, seen: Box, zoom: float) -> None:
        """The one where it covers least."""
        width, height = (self.width() + _GAP) / zoom, (self.height() + _GAP) / zoom

        def covered(corner: complex) -> float:
            offset = complex(corner.real * (seen.width - width), corner.imag * (seen.height - height)) / 2
            return self._scene.sheet.space.cost(Box.around(seen.centre + offset, width, height))

        self._corner = min((1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j), key=covered)
        self._place()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._picture is None or self._picture.size() != self.size() * self.devicePixelRatioF():
            self._picture = self._drawn()
        colours, frame = self._scene.colours, QRectF(self.rect()).adjusted(0, 0, -1, -1)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
            painter.setPen(QColor(colours.border))
            painter.drawRect(frame)
            painter.setPen(QColor(colours.accent))
            painter.drawRect(self._to_map.mapRect(qrect(self._seen)) & frame)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            point = self._to_map.inverted()[0].map(event.position())
            self.pressed.emit(self._states_box.nearest(complex(point.x(), point.y())))

    def _place(self) -> None:
        whole, view, room = self._whole, self._view_size, _LARGEST.boundedTo(self._view_size * _MOST_SHARE)
        size = qrect(whole).size().scaled(room.width(), room.height(), Qt.AspectRatioMode.KeepAspectRatio).toSize()
        size = size.expandedTo(QSize(_LEAST_SIDE, _LEAST_SIDE))
        x = view.width() - size.width() - _GAP if self._corner.real > 0 else _GAP
        y = view.height() - size.height() - _GAP if self._corner.imag > 0 else _GAP
        self.setGeometry(x, y, size.width(), size.height())
        scale = QTransform.fromScale(size.width() / whole.width, size.height() / whole.height)
        self._to_map = scale.translate(-whole.left, -whole.top)

    def _drawn(self) -> QPixmap:
        scene, colours, bodies = self._scene, self._scene.colours, self._scene.sheet.bodies

        def spot(key: str) -> QPointF:
            return qpoint(bodies[key].outline.centre)

        picture = QPixmap(self.size() * self.devicePixelRatioF())
        picture.setDevicePixelRatio(self.devicePixelRatioF())
        picture.fill(QColor(colours.window))
        with QPainter(picture) as painter:
            painter.setTransform(self._to_map)
            if len(scene.sheet.arrows) <= _MOST_ARROWS:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(self._pen(colours.border, 1))
                painter.drawLines([QLineF(spot(source), spot(target)) for source, target in scene.sheet.arrows])
            painter.setPen(self._pen(colours.muted, 3 if len(bodies) < 100 else 1.5))
            painter.drawPoints(list(self._dots.values()))
            for element, marks in scene.marks.items():
                if isinstance(element, str) and element in bodies:
                    painter.setPen(self._pen(colours.tones[marks[-1].tone], 4))
                    painter.drawPoint(spot(element))
        return picture

    def _pen(self, colour: str, width: float) -> QPen:
        """Of the same width on screen, however the drawing is scaled."""
        pen = QPen(QColor(colour), width * self.devicePixelRatioF())
        pen.setCosmetic(True)
        return pen
