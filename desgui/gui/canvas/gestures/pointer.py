"""Turning mouse and key events into hovering, clicks and drags."""

from PySide6.QtCore import QEvent, QPointF, Qt, QTimer
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QWidget

from desgui.gui.canvas.gestures.drags import Drag, Pan
from desgui.gui.canvas.ink import Ink
from desgui.gui.canvas.scene import Hit
from desgui.gui.canvas.surface import Surface

_SCROLL_MILLISECONDS = 30
_FASTEST_SCROLL = 24
_DRAG_BUTTONS = (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton)


class PointerSurface(Surface):
    """Holds the one drag in progress. Subclasses say what a press starts."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.hover: Hit | None = None
        self.pointer: QPointF | None = None
        self._drag: Drag | None = None
        self._space_held = False
        self._modifiers = Qt.KeyboardModifier.NoModifier
        self._scroller = QTimer(self, interval=_SCROLL_MILLISECONDS)
        self._scroller.timeout.connect(self._scroll_after_pointer)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def hit_at(self, position: QPointF) -> Hit | None:
        return self.scene.hit(self.to_scene(position), 1 / self.zoom)

    @property
    def dragging(self) -> bool:
        return self._drag is not None and self._drag.started

    def end_drag(self) -> None:
        """One that has not been dropped changes nothing."""
        self._drag = None
        self._scroller.stop()
        self._end_preview()
        self._update_hover()
        self.update()

    def _begin_drag(self, press: QMouseEvent, hit: Hit | None, *, panning: bool) -> Drag:
        raise NotImplementedError

    def _end_preview(self) -> None:
        raise NotImplementedError

    def _cursor_for(self, hit: Hit | None) -> Qt.CursorShape:
        return Qt.CursorShape.PointingHandCursor if hit else Qt.CursorShape.ArrowCursor

    def _hover_inks(self, hit: Hit) -> list[Ink]:
        return self.scene.glow_of(hit.element, 0.18)

    def _adornments(self) -> list[Ink]:
        if self._drag and self._drag.started:
            return self._drag.inks()
        return self._hover_inks(self.hover) if self.hover and self.hover.element in self.scene else []

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        if self._drag:
            self.end_drag()
        elif event.button() in _DRAG_BUTTONS and not self._on_legend(event.position()):
            panning = self._space_held or event.button() == Qt.MouseButton.MiddleButton
            self._drag = self._begin_drag(event, self.hit_at(event.position()), panning=panning)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.pointer, self._modifiers = event.position(), event.modifiers()
        if self._drag is None:
            self._update_hover()
            return
        self._drag.follow(event.position(), event.modifiers())
        if isinstance(self._drag, Pan):
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
            return
        if not self._scroller.isActive():
            self._scroller.start()
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag = self._drag
        if drag is None or event.button() != drag.button:
            return
        self.pointer = event.position()
        drag.follow(event.position(), event.modifiers())
        self._drag = None
        if drag.started:
            drag.drop()
        else:
            drag.click()
        self.end_drag()

    def leaveEvent(self, event: QEvent) -> None:
        self.pointer = None
        self._update_hover()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self._hold_space(True)
        else:
            super().keyPressEvent(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._hold_space(False)
        else:
            super().keyReleaseEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._hold_space(False)
        super().focusOutEvent(event)

    def _on_legend(self, position: QPointF) -> bool:
        return self.legend is not None and position.y() > self.drawing_height

    def _hold_space(self, held: bool) -> None:
        self._space_held = held
        self._update_hover()

    def _update_hover(self) -> None:
        old, self.hover = self.hover, None
        if self.pointer is not None and not self._space_held and not self._on_legend(self.pointer):
            self.hover = self.hit_at(self.pointer)
        self.setCursor(Qt.CursorShape.OpenHandCursor if self._space_held else self._cursor_for(self.hover))
        if old or self.hover:
            self.update()

    def _scroll_after_pointer(self) -> None:
        """A drag that leaves the view pulls the view after it."""
        if self._drag and self._drag.started:
            position = self._drag.position
            beyond = complex(_beyond(position.x(), self.width()), _beyond(position.y(), self.drawing_height))
            if beyond:
                self.pan_by(-beyond)
                self._drag.follow(position, self._modifiers)


def _beyond(place: float, size: float) -> float:
    return max(-_FASTEST_SCROLL, min(_FASTEST_SCROLL, (place - min(max(place, 0), size)) / 2))
