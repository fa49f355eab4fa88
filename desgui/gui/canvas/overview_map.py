"""The small map in a corner of a view that shows only a part of its drawing."""

from PySide6.QtCore import QLineF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QPixmap, QTransform
from PySide6.QtWidgets import QWidget

from desgui.gui.canvas.ink import qpoint, qrect
from desgui.gui.canvas.scene import Scene
from desgui.layout.geometry import Box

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
        self._centres: Box | None = None
        self._picture: QPixmap | None = None
        self._seen = Box(0, 0, 0, 0)
        self._corner = 1 + 1j
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setToolTip("The whole drawing. Click or drag to look elsewhere; Ctrl+0 shows it all.")
        self.hide()

    def forget_picture(self) -> None:
        self._centres = self._picture = None

    def follow(self, seen: Box, width: int, height: int) -> None:
        """Show itself while a state is outside `seen`, which fills a view of that size."""
        self._seen = seen
        wanted = bool(self._scene.sheet.bodies) and not seen.covers(self._states_box())
        if wanted:
            whole, room = self._whole(), _LARGEST.boundedTo(QSize(width, height) * _MOST_SHARE)
            size = qrect(whole).size().scaled(room.width(), room.height(), Qt.AspectRatioMode.KeepAspectRatio).toSize()
            self.resize(size.expandedTo(QSize(_LEAST_SIDE, _LEAST_SIDE)))
            x = width - self.width() - _GAP if self._corner.real > 0 else _GAP
            self.move(x, height - self.height() - _GAP if self._corner.imag > 0 else _GAP)
            self.update()
        self.setVisible(wanted)

    def choose_corner(self, seen: Box, zoom: float) -> None:
        """The one where it covers least."""
        width, height = (self.width() + _GAP) / zoom, (self.height() + _GAP) / zoom

        def covered(corner: complex) -> float:
            offset = complex(corner.real * (seen.width - width), corner.imag * (seen.height - height)) / 2
            return self._scene.sheet.space.cost(Box.around(seen.centre + offset, width, height))

        self._corner = min((1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j), key=covered)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._picture is None or self._picture.size() != self.size() * self.devicePixelRatioF():
            self._picture = self._drawn()
        colours, frame = self._scene.colours, QRectF(self.rect()).adjusted(0, 0, -1, -1)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
            painter.setPen(QColor(colours.border))
            painter.drawRect(frame)
            painter.setPen(QColor(colours.accent))
            painter.drawRect(self._to_map().mapRect(qrect(self._seen)) & frame)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            point = self._to_map().inverted()[0].map(event.position())
            self.pressed.emit(self._states_box().nearest(complex(point.x(), point.y())))

    def _states_box(self) -> Box:
        if self._centres is None:
            self._centres = Box.of_points([body.outline.centre for body in self._scene.sheet.bodies.values()] or [0j])
        return self._centres

    def _whole(self) -> Box:
        box = self._states_box()
        return box.grown(40 + max(box.width, box.height) / 30)

    def _to_map(self) -> QTransform:
        whole = self._whole()
        scale = QTransform.fromScale(self.width() / whole.width, self.height() / whole.height)
        return scale.translate(-whole.left, -whole.top)

    def _drawn(self) -> QPixmap:
        scene, colours, to_map = self._scene, self._scene.colours, self._to_map()
        spots = {key: to_map.map(qpoint(body.outline.centre)) for key, body in scene.sheet.bodies.items()}
        picture = QPixmap(self.size() * self.devicePixelRatioF())
        picture.setDevicePixelRatio(self.devicePixelRatioF())
        picture.fill(QColor(colours.window))
        with QPainter(picture) as painter:
            if len(scene.sheet.arrows) <= _MOST_ARROWS:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(QColor(colours.border))
                painter.drawLines([QLineF(spots[source], spots[target]) for source, target in scene.sheet.arrows])
            painter.setPen(QPen(QColor(colours.muted), 3 if len(spots) < 100 else 1.5))
            painter.drawPoints(list(spots.values()))
            for element, marks in scene.marks.items():
                if isinstance(element, str) and element in spots:
                    painter.setPen(QPen(QColor(colours.tones[marks[-1].tone]), 4))
                    painter.drawPoint(spots[element])
        return picture
