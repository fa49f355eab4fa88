"""A strip with a message and a few buttons, for news that should not interrupt."""

from collections.abc import Callable, Mapping

from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from desgui.gui.widgets import text

_TINT = QColor(230, 159, 0, 56)
"""Translucent, so that it suits both themes."""


class Banner(QWidget):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.label = text.plain_label()
        self.buttons: dict[str, QPushButton] = {}
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(10, 5, 6, 5)
        self._row.addWidget(self.label, 1)
        self.hide()

    def say(self, message: str, buttons: Mapping[str, Callable[[], object]] | None = None) -> None:
        self.label.setText(message)
        for old in self.buttons.values():
            old.hide()
            old.deleteLater()
        self.buttons = {}
        for title, slot in (buttons or {}).items():
            button = self.buttons[title] = QPushButton(title)
            button.clicked.connect(lambda _checked=False, slot=slot: slot())
            self._row.addWidget(button)
        self.show()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), _TINT)
