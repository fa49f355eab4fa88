"""A status bar that shows names such as `σ_f` as mathematics."""

from collections.abc import Callable

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QStatusBar

from desgui.gui.widgets.typeset import draw_document, maths_in, rich_document

_MESSAGE_MS = 10_000
_INDENT = 6


class StatusBar(QStatusBar):
    def __init__(self, typeset: Callable[[], bool]) -> None:
        super().__init__()
        self._typeset = typeset

    def say(self, message: str) -> None:
        self.showMessage(" ".join(message.split()), _MESSAGE_MS)

    def paintEvent(self, event: QPaintEvent) -> None:
        rich = maths_in(self.currentMessage(), self._typeset())
        if rich is None:
            super().paintEvent(event)
            return
        free = self.childrenRect().left() if self.childrenRect().isValid() else self.width()
        box = QRectF(_INDENT, 0, free - _INDENT, self.height())
        with QPainter(self) as painter:
            painter.setClipRect(box)
            draw_document(painter, rich_document(rich, self.font()), box, self.palette().windowText().color())
