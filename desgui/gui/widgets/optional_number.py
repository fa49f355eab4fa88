"""A spin box whose least value stands for "not set"."""

from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QSpinBox


class OptionalNumber(QSpinBox):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        """A digit replaces the words for "not set". Qt would add it to them, and then refuse it."""
        if event.text().isdecimal() and self.text() == self.specialValueText():
            self.lineEdit().selectAll()
        super().keyPressEvent(event)
