"""Typing in place on the canvas."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QColor, QFocusEvent, QKeyEvent, QMouseEvent, QPalette
from PySide6.QtWidgets import QFrame, QLayout, QLineEdit

from desgui.gui import theme
from desgui.gui.canvas.surface import Surface
from desgui.gui.widgets import layouts
from desgui.gui.widgets.text import plain_label
from desgui.layout.geometry import Box
from desgui.model import ModelError

_GAP = 8
_BREAK = "↵"
_PASSING_FOCUS = (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason)


class Entry(QFrame):
    """Enter or a click elsewhere commits; Escape cancels.

    It sits on a point of the scene, or next to a box that must stay in sight.
    `commit` may raise ModelError. After Enter the entry then stays open and shows why."""

    closed = Signal()
    refused = Signal(str)
    """It had to close, and what was typed could not be used."""

    def __init__(self, canvas: Surface, anchor: complex | Box, text: str, commit: Callable[[str], None]) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._anchor = anchor
        self._commit = commit
        self._open = True
        self.line = QLineEdit(text)
        self.line.setMinimumWidth(max(140, min(360, self.line.fontMetrics().horizontalAdvance(text) + 40)))
        self.line.installEventFilter(self)
        self.line.textEdited.connect(lambda: self._complain(""))
        self.complaint = plain_label()
        self.complaint.setMinimumWidth(220)
        palette = self.complaint.palette()
        palette.setColor(QPalette.ColorRole.WindowText, QColor(theme.current().bad))
        self.complaint.setPalette(palette)
        self.complaint.hide()
        self.column = layouts.column(self.line, self.complaint, margin=4, spacing=4)
        self.column.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self.setLayout(self.column)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setAutoFillBackground(True)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        canvas.view_changed.connect(self._place)

    def open(self) -> None:
        self.show()
        self._place()
        self.line.setFocus()
        self.line.selectAll()

    def finish(self) -> None:
        """Commit if that is possible, and close in any case."""
        if self._open and not self._try(self._commit_on_leaving):
            self.refused.emit(self.complaint.text())
            self.cancel()

    def cancel(self) -> None:
        if self._open:
            self._open = False
            self._close()

    def _commit_on_enter(self) -> None:
        self._commit(self.line.text())

    def _commit_on_leaving(self) -> None:
        if self.line.text().strip():
            self._commit_on_enter()

    def _key(self, key: int, shifted: bool) -> bool:
        """Whether the key was dealt with."""
        if key == Qt.Key.Key_Escape:
            self.cancel()
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._try(self._commit_on_enter)
        else:
            return False
        return True

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            return self._key(event.key(), bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            if event.key() == Qt.Key.Key_Escape:
                event.accept()
                return True
            if event.key() == Qt.Key.Key_S and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
                self.finish()  # What is being typed must be in what is saved.
        if isinstance(event, QFocusEvent) and event.lostFocus() and event.reason() not in _PASSING_FOCUS:
            self.finish()
        return False

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """A click between the controls must not reach the canvas."""

    def resizeEvent(self, event: QEvent) -> None:
        self._place()

    def _try(self, commit: Callable[[], None]) -> bool:
        self._open = False  # The commit changes the document, which cancels any entry that is still open.
        try:
            commit()
        except ModelError as error:
            self._open = True
            self._complain(str(error))
            return False
        self._close()
        return True

    def _close(self) -> None:
        if self.line.hasFocus():
            self._canvas.setFocus()
        self.hide()
        self.closed.emit()
        self.deleteLater()

    def _complain(self, text: str) -> None:
        self.complaint.setText(text)
        self.complaint.setVisible(bool(text))

    def _place(self) -> None:
        canvas, anchor = self._canvas, self._anchor
        if isinstance(anchor, Box):
            corner = canvas.to_widget(complex(anchor.centre.real, anchor.bottom)) + QPointF(-self.width() / 2, _GAP)
            above = canvas.to_widget(1j * anchor.top).y() - _GAP - self.height()
            if corner.y() + self.height() > canvas.height() and above >= 0:
                corner.setY(above)
        else:
            corner = canvas.to_widget(anchor) - QPointF(self.width() / 2, self.line.height() / 2 + 5)
        x = max(0, min(round(corner.x()), canvas.width() - self.width()))
        self.move(x, max(0, min(round(corner.y()), canvas.height() - self.height())))


class NoteEntry(Entry):
    """Shift+Enter breaks the line."""

    def __init__(self, canvas: Surface, anchor: complex, text: str, commit: Callable[[str], None]) -> None:
        super().__init__(
            canvas, anchor, text.replace("\n", _BREAK), lambda typed: commit(typed.replace(_BREAK, "\n").strip())
        )
        self.line.setPlaceholderText("A note. Shift+Enter starts a new line")
        self.line.setMinimumWidth(max(280, self.line.minimumWidth()))

    def _key(self, key: int, shifted: bool) -> bool:
        if shifted and key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.line.insert(_BREAK)
            return True
        return super()._key(key, shifted)
